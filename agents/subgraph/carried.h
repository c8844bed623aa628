/* What orders that have left for the archive drew and made, which a stock must still count;
 * and the numbers that their work orders have used up. */
#pragma once

#include "common/kinds/resources/stock.h"

struct carried;

struct carried *carried_new(void);
void carried_free(struct carried *carried);

/* Takes in a stored vote, or what carried_sum_up gave. */
void carried_add(struct carried *carried, const Entente__Prepare *vote);
Entente__Carried *carried_message(Arena *arena, const struct move *move);

/* Tells the stocks of it, once all are open. */
void carried_enter(const struct carried *carried, struct stocks *stocks);

/* Forgets the moves that a count has since taken in, and gives the rest as a Prepare's. */
Entente__Prepare *carried_sum_up(struct carried *carried, Arena *arena,
                                 const struct scenario *scenario);
