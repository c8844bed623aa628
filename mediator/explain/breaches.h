/* What is broken in the committed plan, one commitment at a time. */
#pragma once

#include "mediator/graph/augmented.h"

/* Fills in a mediation's `breaches`. */
void breaches_list(Arena *arena, const struct augmented *graph, Entente__Mediation *mediation);
