/* The repair search as the thesis's second route (3.5): relax one subgraph after another. */
#pragma once

#include "threads/team.h"

/* False if, in the time that is left, the network is best searched as one subgraph. */
bool loop_may_pay(struct team *team);

/* Improves the team's best checkpoint in a share of what is left. */
void loop(struct team *team, double share);

/* The same, but it changes no more activities than the board allows. The team's network has a toll,
 * and is `tolled`. */
void loop_within_cap(struct team *team, struct flat *tolled, double share);
