/* What orders that have left for the archive drew and made, which a stock must still count. */
#pragma once

#include "common/kinds/resources/stock.h"

struct carried;

struct carried *carried_new(void);
void carried_free(struct carried *carried);

void carried_add(struct carried *carried, Entente__Carried *const *moves, size_t count);
Entente__Carried *carried_message(Arena *arena, const struct move *move);

/* Tells `visit` of a material's moves. */
void carried_each(const struct carried *carried, const char *material, move_visitor *visit,
                  void *context);

/* Forgets the moves that a count has since taken in, and gives the rest as a Prepare's. */
Entente__Prepare *carried_sum_up(struct carried *carried, Arena *arena,
                                 const struct scenario *scenario);
