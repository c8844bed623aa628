/* The state of a repair search: a way and fillers for each task, a sequence in each queue, and one
 * order of all tasks, kept timed and priced. A task takes the first room in its pools that those
 * before it in that order leave. So every state without a cycle is a schedule, and every edit is
 * lawful but for hard limits and waits, whose overrun is the `excess`.
 *
 * Each task has two starts. `early` is as early as the sequence allows, and prices lateness.
 * `start` is then as near to where the task would like to be as its successors allow, and prices
 * holding, waits and early retiming. An edit (edit.h) is followed by retiming (retime.h), and is
 * then kept or undone; all three cost only what the edit reaches. */
#pragma once

#include "flat/budget.h"
#include "flat/conditions.h"

/* A task, the head of a queue, or the one `nil` node that stands for no neighbour. What retiming
 * reads for every task comes first. */
struct node {
    cg_time early, end;
    cg_time release, work;
    cg_time wait;   /* after `pred` */
    int pred, succ; /* by its one arc in and out, unless it forks */
    int prev, next; /* in its queue */
    int parent;     /* the node that `early` waits for */
    bool forks;     /* it has more or other arcs than those, or waits, or a stock that is made */
    bool special;   /* it may hold a pool or join a batch, and has its `detail` to keep */
    bool overdraws; /* it pays for going beyond a soft capacity, and does not wait for room */
    bool saved;     /* by the edit in hand */

    cg_time steady;  /* from here on its calendar can be ignored */
    cg_time setup;   /* after `prev` */
    cg_time pivot;   /* its committed start, or its due time */
    cg_time limit;   /* `early` past this is excess */
    cg_cost rate;    /* for each tick of `early` past the pivot */
    double pressure; /* what a tick's delay would add, here and through all that wait for it */
    cg_time shift;   /* of `end`, by the edit in hand */
    cg_time start;

    cg_time goal;                   /* where `start` would be if nothing followed */
    cg_cost early_rate, later_rate; /* for each tick of `start` before and past the pivot */
    cg_cost holding_rate;           /* saved by each tick of `start` */
    cg_cost change_price;           /* for a `start` other than the pivot */
    cg_cost price;                  /* of its way and fillers, its links and its setup */
    int way, queue;
    int resource, family;
};

/* What retiming finds for a special task. */
struct detail {
    cg_time ready;     /* were it not for its pools */
    cg_cost surcharge; /* for overdrawing, or a mark's price for being late */
    int load;          /* of its batch, up to and including it */
    bool joined;       /* it is in one batch with `prev` */
};

/* A sequence put aside. */
struct checkpoint {
    int *order, *ways, *fillers;
    cg_time *floors;
    bool *overdraws, *taken;
    int *draw_queue, *lot_queue;
    cg_cost cost;
    cg_time excess;
};

/* What the edit in hand has changed. */
struct journal {
    struct saved_node {
        int index;
        bool overtook; /* in `order` */
        cg_time floor;
        struct node node;
    } * nodes;
    struct saved_timing {
        int index, parent;
        cg_time early, end;
    } * timings;
    struct saved_value {
        int index;
        cg_time value;
    } * starts, *overs;
    struct detail *details; /* by task, for each special one among `timings` */
    int *fillers;           /* by a task's roles, for each among `nodes` */
    int *order;             /* as it was, within `reordered` */
    struct range reordered;
    int *stocks, *draw_queue, *lot_queue; /* those dealt anew, and their queues as they were */
    int node_count, timing_count, start_count, over_count, stock_count;
    cg_cost cost;
    cg_time excess;
};

/* Each stock's lots are dealt out to its draws in the order of two queues. */
struct dealing {
    int *draw_queue, *lot_queue;
    cg_time *supplied;   /* by draw: when the last of its lots that have a time comes */
    struct range *pegs;  /* by draw: its lots, in their queue */
    struct range *feeds; /* by lot: its draws, in theirs */
};

/* A subgraph: the tasks that a search may change, while the rest is held. See scope.h. */
struct scope {
    int *tasks, count;
    bool *inside;           /* by task */
    bool *open;             /* by resource: a task may be moved there */
    struct cg_span *holds;  /* by task: its least and its greatest start */
    struct range positions; /* in `order`, which nothing inside leaves */
};

struct sequence {
    const struct flat *flat;
    struct conditions *conditions;
    struct meter *meter;
    struct arena arena;
    const struct scope *scope; /* null if everything may change */

    struct node *nodes; /* tasks, then the heads of queues, then `nil` */
    int count, nil;
    int *order, *position; /* of tasks, each after all that it waits for */
    bool sorted;           /* `order` is also by `early` */
    int *cursor;           /* by queue: where to begin looking for a time */
    int *newest;           /* by queue: what was dispatched to it last */
    int *fillers;          /* by a task's roles */
    cg_time *floors;       /* by task: it is not to start earlier */
    struct usage *usages;
    struct detail *details;
    struct pools *pools;
    struct dealing dealing;
    cg_time *over; /* by wait: the ticks too many */

    cg_cost cost;
    cg_time excess;
    cg_cost wait_cost; /* the waits' part of those two */
    cg_time wait_excess;
    double penalty;  /* for a tick of excess */
    bool two_starts; /* `start` matters, and is kept up to date */

    struct journal journal;
    uint64_t *pending, *pending_late; /* positions whose `early` and `start` wait to be retimed */
    double *carry;                    /* by node: a change of pressure on its way */
    int *scratch, *neighbours;
    int *trial_fillers, *slot_fillers; /* see slot.h */
    struct share *trial_shares;
};

struct sequence *sequence_new(const struct flat *flat, struct meter *meter);
void sequence_free(struct sequence *seq);

struct checkpoint *checkpoint_new(const struct flat *flat);
void checkpoint_free(struct checkpoint *checkpoint);
void checkpoint_copy(const struct flat *flat, struct checkpoint *to, const struct checkpoint *from);

void sequence_save(const struct sequence *seq, struct checkpoint *checkpoint);
void sequence_load(struct sequence *seq, const struct checkpoint *checkpoint);

/* Takes every task out of its queue and its pools, under the present conditions. */
void sequence_clear(struct sequence *seq);

/* Derives a task's usage from its way and fillers. */
void sequence_use(struct sequence *seq, int task);

/* Derives the rest of its node from that and from its neighbours. */
void sequence_refresh(struct sequence *seq, int task);

/* Makes `order` follow `early`. Not within an edit. */
void sequence_sort(struct sequence *seq);

/* The tasks that come straight before or after one by its arcs and stocks, in `neighbours`. Returns
 * how many. */
int sequence_neighbours(const struct sequence *seq, int task, bool after);

static inline int queue_head(const struct sequence *seq, int queue)
{
    return seq->count + queue;
}

static inline bool is_task(const struct sequence *seq, int node)
{
    return node < seq->count;
}

static inline bool is_absent(const struct sequence *seq, int task)
{
    return seq->conditions->absent[task];
}

static inline bool is_work(const struct sequence *seq, int node)
{
    return is_task(seq, node) && seq->flat->tasks[node].kind == TASK_WORK && !is_absent(seq, node);
}

static inline int *fillers_of(const struct sequence *seq, int task)
{
    return seq->fillers + seq->flat->tasks[task].first_role;
}

/* Whether it is work that the search may change. */
static inline bool is_free(const struct sequence *seq, int node)
{
    return is_work(seq, node) && (!seq->scope || seq->scope->inside[node]);
}

/* Whether it has the way and the fillers that it is committed to. */
static inline bool is_at_home(const struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    return seq->nodes[t].way == task->home &&
           !memcmp(fillers_of(seq, t), flat->home_fillers + task->first_role,
                   (size_t)range_size(flat->ways[task->home].roles) * sizeof(int));
}

/* The positions in `order` among which tasks may move. */
static inline struct range free_range(const struct sequence *seq)
{
    return seq->scope ? seq->scope->positions : (struct range){0, seq->count};
}

static inline cg_time start_of(const struct sequence *seq, int task)
{
    return seq->two_starts ? seq->nodes[task].start : seq->nodes[task].early;
}

/* A task's earliest run from `ready` on, by its calendar alone. */
static inline struct cg_span run_from(const struct sequence *seq, int task, cg_time ready)
{
    const struct node *node = &seq->nodes[task];
    return ready >= node->steady ? (struct cg_span){ready, ready + node->work}
                                 : usage_fit(seq->flat, &seq->usages[task], ready);
}

static inline struct cg_span early_run(const struct sequence *seq, int task)
{
    return (struct cg_span){seq->nodes[task].early, seq->nodes[task].end};
}

static inline struct cg_span late_run(const struct sequence *seq, int task)
{
    const struct node *node = &seq->nodes[task];
    return node->start <= node->early ? early_run(seq, task) : run_from(seq, task, node->start);
}

/* The earliest start that an arc leaves a way and usage of its second task, if its first has `run`.
 */
static inline cg_time arc_ready(const struct sequence *seq, const struct arc *arc,
                                struct cg_span run, int way, const struct usage *usage)
{
    int from = seq->nodes[arc->from].way;
    return arc_start(arc, usage,
                     arc_departure(seq->conditions, arc, from, &seq->usages[arc->from], run) +
                         arc_passage(seq->flat, arc, from, way).time);
}

static inline void queue_insert(struct sequence *seq, int task, int after)
{
    struct node *nodes = seq->nodes, *node = &nodes[task];
    node->queue = nodes[after].queue;
    node->prev = after;
    node->next = nodes[after].next;
    nodes[after].next = nodes[node->next].prev = task;
}

static inline int batch_units(const struct sequence *seq, int queue)
{
    return queue == CG_NONE ? 0 : seq->flat->queues[queue].batch_units;
}

static inline void mark_in(const struct sequence *seq, uint64_t *pending, int node)
{
    unsigned position = (unsigned)seq->position[node];
    pending[position / 64] |= (uint64_t)1 << position % 64;
}

/* Any excess is worse than any cost. */
static inline bool is_better(cg_time excess, cg_cost cost, const struct checkpoint *than)
{
    return excess != than->excess ? excess < than->excess : cost < than->cost;
}

static inline void checkpoint_keep_if_better(const struct flat *flat,
                                             const struct checkpoint *checkpoint,
                                             struct checkpoint *best)
{
    if (is_better(checkpoint->excess, checkpoint->cost, best))
        checkpoint_copy(flat, best, checkpoint);
}

static inline bool sequence_keep_if_better(const struct sequence *seq, struct checkpoint *best)
{
    bool better = is_better(seq->excess, seq->cost, best);
    if (better)
        sequence_save(seq, best);
    return better;
}
