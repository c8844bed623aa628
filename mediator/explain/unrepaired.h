/* The plan with no repair: all work keeps its resources and order, and is only pushed later. */
#pragma once

#include "mediator/graph/augmented.h"

/* What the region then costs. False if that breaks a rule, or runs into work outside it. */
bool unrepaired_cost(const struct augmented *graph, cg_price *cost);
