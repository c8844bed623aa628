/* Annealing a shop that is too large to prove: which sequences to cool, from what heat, and for how
 * long. */
#pragma once

#include "threads/team.h"

/* Improves the team's best checkpoint. `share` is the last round's, of what is then left. */
void campaign(struct team *team, double share);

/* The same in one round, without straying far from it. */
void campaign_nearby(struct team *team, double share);
