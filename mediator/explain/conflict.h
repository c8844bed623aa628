/* Hard constraints that are broken or that clash, with their owners. */
#pragma once

#include <constraint/solve.h>

#include "common/model/name_set.h"
#include "mediator/explain/reading.h"
#include "mediator/graph/augmented.h"

/* Adds the conflict of a search that has no schedule, and its graph. */
void conflict_describe(Arena *arena, const struct augmented *graph, const struct cg_solved *solved,
                       Entente__Mediation *mediation);

/* Audits the committed plan. Adds the orders that are broken to `orders`, and a sentence for the
 * first few breaks to `lines`. */
void conflict_in_commitments(Arena *arena, const struct augmented *graph, struct name_set *orders,
                             GPtrArray *lines);

/* Adds what a proposal holds and breaks as a last resort, and leads its summary with that. */
void conflict_add_resorts(const struct reading *reading, const struct augmented *graph,
                          Entente__Proposal *proposal);
