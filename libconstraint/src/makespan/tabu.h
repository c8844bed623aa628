/* The schema for a plain shop (paths.h), committing by tabu search. */
#pragma once

#include "makespan/paths.h"

struct tabu;

struct tabu *tabu_new(struct paths *paths, uint64_t seed);
void tabu_free(struct tabu *tabu);

/* Searches on from the paths as they stand, until `patience` moves in a row bring nothing better or
 * the makespan is down to `enough`. Writes the best that it meets. */
void tabu_search(struct tabu *tabu, struct budget budget, int patience, int32_t enough,
                 struct layout *best);
