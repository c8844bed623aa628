/* A line of cause and effect for each thing that a proposal gives up. */
#pragma once

#include "mediator/explain/reading.h"
#include "mediator/explain/tally.h"

/* All but its cost. It keeps nothing of the graph. */
Entente__Relaxation *concession_as_relaxation(const struct reading *reading,
                                              const struct concession *given);

/* The effect alone. */
const char *concession_effect(const struct reading *reading, const struct concession *given);

/* The activity that it shows in most, or CG_NONE. */
int concession_activity(const struct reading *reading, const struct concession *given);

/* One line for some concessions, dearest first. */
const char *concessions_in_short(const struct reading *reading, const GArray *concessions);
