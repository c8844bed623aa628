/* The hard constraints that a person or an agent adds to one search. */
#pragma once

#include "common/tables/problems.h"
#include "mediator/graph/augmented.h"

/* Adds them to the graph's network, with the last resorts that stand, and leaves its plain net
 * without. */
void restrictions_impose(struct augmented *graph, const GPtrArray *restrictions);

/* Adds an error for each of these that names what there is not, or cannot apply. */
void restrictions_check(const struct augmented *graph, const GPtrArray *restrictions,
                        struct problems *problems);
