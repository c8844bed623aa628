/* First sequences, for the search to start from. Each replaces the dispatcher's sequence. */
#pragma once

#include "random.h"
#include "timing/dispatch.h"

/* What a planner does by hand: the committed order and resources, with work pushed later. */
void first_from_commitments(struct sequence *seq, struct dispatcher *dispatcher);

/* The same, but what is in the way pushes nothing else: it takes the gaps that the rest leave.
 * False as for a dispatch. */
bool first_by_eviction(struct sequence *seq, struct dispatcher *dispatcher, struct budget budget);

/* The sequence of a schedule, which need not be lawful or whole. */
void first_from_schedule(struct sequence *seq, struct dispatcher *dispatcher,
                         const struct cg_net_schedule *schedule);

/* One job after another in a random order, each task in the gap where it ends soonest. */
void first_at_random(struct sequence *seq, struct dispatcher *dispatcher, struct random *random);

/* Which of the classic rules fall to one of several searchers. */
struct turn_taking {
    int first, stride;
};

/* Tries classic dispatching rules and then variations on the best of them, and keeps in `best` any
 * sequence that is better. Each begins within the budget, and is given up at the limit. The
 * sequence must then be loaded anew. */
void first_from_rules(struct sequence *seq, struct dispatcher *dispatcher, struct random *random,
                      struct budget budget, struct budget limit, struct turn_taking turns,
                      struct checkpoint *best);
