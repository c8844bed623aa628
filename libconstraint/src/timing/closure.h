/* The closed set of greatest weight in a graph of implications, by minimum cut (Picard 1976). */
#pragma once

#include "constraint/schema.h"

struct closure;

struct closure *closure_new(int count);
void closure_free(struct closure *closure);

/* Forgets all weights and implications. */
void closure_clear(struct closure *closure);

/* Adds to its weight. */
void closure_weigh(struct closure *closure, int member, cg_cost weight);
void closure_forbid(struct closure *closure, int member);

/* To hold `member` without `other` takes so much off the set's weight; CG_INFINITE forbids it. */
void closure_imply(struct closure *closure, int member, int other, cg_cost loss);

/* Finds the set and returns its weight, which is 0 if it is empty. Adds its steps to `work`. */
cg_cost closure_solve(struct closure *closure, uint64_t *work);
bool closure_holds(const struct closure *closure, int member);
