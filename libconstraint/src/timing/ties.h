/* What one task's run asks of another's while a sequence stays as it is. */
#pragma once

#include "timing/sequence.h"

struct tie {
    enum { TIE_ARC, TIE_AFTER, TIE_QUEUE, TIE_BATCH, TIE_WAIT } kind;
    int from, to;
    int index; /* of the arc or the wait */
};

struct ties {
    struct tie *items;
    int count;
    int lasting;          /* the first so many do not depend on the runs */
    struct cg_span *room; /* by task: what fixed work and losses leave it of its pools */
};

/* Those of the sequence's arcs, stocks, queues and waits. */
struct ties ties_new(const struct sequence *seq);
void ties_free(struct ties *ties);

/* Adds those of the pools, in place of any before: each unit is handed from one task to the next,
 * the one that has been free longest first. They hold for runs that move up to `reach` from these.
 */
void ties_chain_pools(struct ties *ties, const struct sequence *seq, const struct cg_span *runs,
                      cg_time reach);

/* The earliest start that a tie leaves its second task. It is no wait or batch. */
cg_time tie_ready(const struct sequence *seq, struct tie tie, struct cg_span from);

/* CG_INFINITE if these runs break it. */
cg_cost tie_cost(const struct sequence *seq, struct tie tie, struct cg_span from,
                 struct cg_span to);
