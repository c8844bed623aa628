/* Proof for a small shop: that no schedule is cheaper than the best, or that none is lawful. */
#pragma once

#include "threads/searcher.h"

/* Submits any better schedule that it meets, and raises the searcher's bound if it finishes. */
void prove(struct searcher *searcher, struct budget budget);

/* Raises the bound of a network that is too large for that, or returns at once if it cannot. */
void prove_bound(struct searcher *searcher, struct budget budget);
