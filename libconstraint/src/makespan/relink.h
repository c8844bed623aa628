/* The search of a plain shop: tabu searches, each from halfway between two earlier results. */
#pragma once

#include "threads/searcher.h"

/* Starts from a checkpoint, and replaces it with each shorter sequence, which it also submits. */
void relink(struct searcher *searcher, struct budget budget, struct checkpoint *checkpoint);
