/* The few dozen nodes of the augmented graph that a person needs, to see what gives and why. Each
 * edge is one of its constraints. */
#pragma once

#include "mediator/explain/reading.h"

/* `concessions` holds struct concession, dearest first. */
Entente__Graph *drawing_of_concessions(const struct reading *reading, const GArray *concessions);

/* `breaches` holds struct cg_net_breach. */
Entente__Graph *drawing_of_conflict(const struct reading *reading, const GArray *breaches);
