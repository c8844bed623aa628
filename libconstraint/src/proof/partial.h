/* A schedule built in the order of time, for the complete search: tasks are placed one after
 * another, each starting no earlier than the last, and taken back in reverse. */
#pragma once

#include "proof/dual.h"
#include "proof/memo.h"

enum { PARTIAL_MOST_TASKS = 64 };

struct choice {
    int task, mode;
    struct cg_span run;
};

struct partial {
    const struct dual *dual;
    const struct modes *modes;
    const struct conditions *conditions;
    struct arena arena;

    struct partial_totals {
        uint64_t placed; /* a bit for each task; absent ones count as placed */
        cg_time clock;   /* the last start */
        int last_rank;   /* of its task */
        cg_cost cost;
    } now;
    uint64_t everything, marks, sharers;
    int *rank;                 /* by task: its place in the flat network's order */
    uint64_t *needs;           /* by task: its predecessors */
    uint64_t *feeds;           /* and its successors */
    struct passage **passages; /* by arc, and then by the pair of its tasks' ways */
    cg_time *longest;          /* by arc: of those */

    int *chosen; /* by placed task: its mode */
    struct cg_span *runs;
    cg_time *made_at; /* by task: its end, or CG_NEVER until it is placed */
    struct partial_queue {
        struct cg_span run; /* of its last, or of its last batch */
        int family, load;
        bool fixed; /* its last is not ours to move */
    } * queues;
    cg_price *drawn; /* by stock */
    int32_t *times, *at_most;
};

/* What a placement changed. */
struct partial_undo {
    struct partial_totals totals;
    struct partial_queue queue_was;
};

struct partial *partial_new(const struct dual *dual);
void partial_free(struct partial *partial);

/* Empties it, under the present conditions. False if that is unlawful already. */
bool partial_reset(struct partial *partial);

static inline uint64_t bit(int task)
{
    return (uint64_t)1 << task;
}

static inline bool partial_may_place(const struct partial *partial, int task)
{
    return !(partial->now.placed & bit(task)) && !(partial->needs[task] & ~partial->now.placed);
}

/* The earliest that a mode could start, were it not for the clock and its pools: as the next in its
 * queue, or with `joining` in the last batch there. */
cg_time partial_ready(const struct partial *partial, int mode, bool joining);

/* Its first run from `ready` on that has room in its pools. */
struct cg_span partial_fit(const struct partial *partial, int mode, cg_time ready);

/* Also places each mark that is then due. False if a limit or a wait is broken. */
bool partial_place(struct partial *partial, struct choice choice, struct partial_undo *undo);
void partial_take_back(struct partial *partial, struct choice choice,
                       const struct partial_undo *undo);

/* The dual's least for a chain, from its first task that is not placed. */
double partial_chain_bound(const struct partial *partial, int task);

/* No completion costs less, counting the tasks alone. */
double partial_bound(const struct partial *partial);

/* It is in context.c. */
struct memo_context partial_context(struct partial *partial);

/* Of one that is whole; not yet audited. */
struct cg_net_schedule *partial_schedule(const struct partial *partial);
