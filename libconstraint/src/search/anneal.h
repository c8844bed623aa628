/* Annealing a sequence, or the subgraph that it has been narrowed to. */
#pragma once

#include "constraint/solve.h"
#include "timing/sequence.h"

struct annealer;

struct annealer *annealer_new(struct sequence *seq, enum cg_texture texture, uint64_t seed);
void annealer_free(struct annealer *annealer);

/* The harm that a typical move does to the sequence as it stands: the scale for temperatures. */
double annealer_gauge(struct annealer *annealer);

/* Temperatures, in units of cost. */
struct cooling {
    double hot, cold;
};

/* Toggles a few offers at random, for the next anneal to make the best of. */
void annealer_kick(struct annealer *annealer);

/* Cools the sequence from one temperature to another, and keeps in `best` any that is better. Stops
 * early at a lawful sequence that costs `enough` or less. */
void anneal(struct annealer *annealer, struct budget budget, struct cooling cooling, cg_cost enough,
            struct checkpoint *best);
