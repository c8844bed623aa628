/* What is kept of a mediation that has ended. */
#pragma once

#include "mediator/state/state.h"

/* It borrows from the mediation. An accepted one must be given before the plan has changed. */
Entente__Mediation *mediation_in_brief(Arena *arena, const struct mediator *mediator,
                                       const Entente__Mediation *mediation);
