/* The smallest repair: the best of the first subgraph, which is what the disruption reaches. */
#pragma once

#include "threads/team.h"

/* The first searcher has just dispatched the commitments. Searches in a share of what is left, and
 * submits what it finds. Returns a copy for the caller, or null if it found nothing lawful, or if
 * nothing is out of reach. */
struct cg_net_schedule *find_smallest(struct team *team, double share);
