/* Schedules as proposals, and back. */
#pragma once

#include "mediator/explain/tally.h"

/* What the proposals of one search are measured against. */
struct baseline {
    const struct augmented *graph;
    const struct tally *committed;
    bool what_if; /* the plan that clients hold lacks the event */
};

/* With no id, and with a graph if it is `drawn`. It keeps nothing of the baseline. */
Entente__Proposal *proposal_new(Arena *arena, const struct baseline *baseline,
                                const struct cg_net_schedule *schedule, bool drawn);

/* The commitments, with as much of a proposal as the graph has parts for. The proposal may be NULL.
 * The caller frees it. */
struct cg_net_schedule *proposal_as_hint(const struct augmented *graph,
                                         const Entente__Proposal *proposal);
