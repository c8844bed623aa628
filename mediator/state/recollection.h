/* The record of each mediation, which is less as it gets older:
 *
 *   open                   whole, to be offered again after a restart
 *   among the latest few   in brief (brief.h)
 *   older                  abridged to an outline, whose size does not depend on the plant's */
#pragma once

#include "mediator/state/state.h"

/* Inside a transaction. */
void archive_mediation(struct mediator *mediator, const Entente__Mediation *mediation);
/* NULL if there is none. */
Entente__Mediation *archived_mediation(const struct mediator *mediator, Arena *arena,
                                       uint64_t number);
