/* A network compiled for the searches: the work that is left, as tasks joined by arcs, with costs
 * in 64 bits. It does not change while searches run, so threads share it.
 *
 * A job's tasks lie together, in an order of precedence, and its marks follow them. A mark is a
 * time point with no work, which carries a window. The last task of all is the mark of the last
 * end.
 *
 * A resource that takes one at a time, or one batch, has a queue. Any other capacity is a pool. */
#pragma once

#include "net/index.h"

enum task_kind { TASK_WORK, TASK_FIXED, TASK_MARK };

struct task {
    enum task_kind kind;
    int activity, job, family;
    cg_guard guards[3];
    struct range ways, arcs_in, arcs_out, draws;
    int lot;        /* that it brings, or CG_NONE */
    int first_role; /* among the roles of all tasks, counting the most that a way of each has */
    int first_share, share_room; /* the same for its shares of pools */
    int home;                    /* the way that it is committed to, or CG_NONE */
    bool committed, pinned;
    bool queues; /* a fixed task that is still to come stands in its resource's queue */
    bool has_waits;
    cg_time start;          /* as committed */
    cg_time release, limit; /* of its start */
    cg_time pivot;          /* from which these count: */
    cg_cost early_rate, late_rate;
    cg_cost change_price; /* of work, for any other start; of a mark, for a later one */
    cg_cost holding_rate; /* saved by each tick that it starts later */
    cg_cost offset_rate;  /* of a mark: the part of its late rate that later starts can win back */
    cg_cost price;        /* whenever it is there */
};

struct filler {
    int resource, amount;
    int index; /* in the network's role */
    cg_time work;
    cg_cost price;
};

struct way {
    int resource, amount; /* CG_NONE for a mark, and for work that has no way */
    int index;            /* in the network's activity */
    int queue;            /* CG_NONE if it needs none */
    struct range roles;
    bool pausable;
    bool simple;  /* it has no roles, and holds no pool */
    bool changes; /* it is not the way for which its task's change price is about the start */
    cg_time work, least_span;
    cg_time release, limit;
    cg_cost price; /* of all that depends on this choice alone */
};

/* A least distance. It is `simple` if that is from an end to a start, and the same in every way. */
struct arc {
    int from, to;
    cg_guard guard;
    bool from_start, to_end, travels, simple;
    cg_time least;
    const cg_time *ahead, *extra; /* by the network's way */
};

/* A greatest distance, from a task's end to another's start. */
struct wait {
    int from, to;
    cg_guard guard;
    cg_time most;
    cg_cost rate;
    bool hard;
};

struct job {
    struct range tasks, marks; /* the first of the marks is its end */
    bool linked;               /* by an arc or a stock to another job */
};

struct queue {
    int resource;
    int batch_units; /* 0 if it takes one at a time */
    bool sets_up;
};

struct pool {
    int resource, units;
    cg_guard guard;
    cg_cost rate; /* for going beyond; CG_INFINITE if nothing may */
};

/* Only stocks that can run short have draws and lots. */
struct draw {
    int task, stock;
    int64_t quantity;
};

/* What comes into a stock, at a time or with a task; or, if negative, what others draw. */
struct lot {
    int task, stock; /* `task` is CG_NONE if it has a time */
    cg_guard guard;
    cg_time time;
    int64_t quantity;
};

struct stock {
    struct range draws; /* into `draws_by_stock` */
    struct range lots;  /* by time, and then those that are made */
    bool made;
};

struct offer {
    int index; /* in the network */
    cg_cost price;
    bool drops;   /* a job */
    bool helps;   /* it only opens time or brings stock sooner */
    bool opens;   /* it changes hours */
    cg_time from; /* when it first does */
};

struct flat {
    const struct cg_net *net;
    struct net_index *index;
    struct arena arena;

    struct task *tasks;
    struct way *ways;
    struct range *roles; /* into `fillers` */
    struct filler *fillers;
    int *home_fillers; /* by a task's roles, as committed; CG_NONE for one that is not allowed */
    struct arc *arcs;  /* by their `to` */
    int *arcs_out;
    struct wait *waits;
    struct groups waits_from, waits_to;
    struct job *jobs;
    struct queue *queues;
    struct pool *pools;
    struct draw *draws;
    struct lot *lots;
    struct stock *stocks;
    int *draws_by_stock;
    struct offer *offers; /* those that can be of use */
    int task_count, way_count, role_count, filler_count, arc_count, wait_count;
    int queue_count, pool_count, draw_count, lot_count, offer_count;
    int work_count, role_slots, share_slots, most_shares, most_roles;

    int *task_of;           /* by activity; CG_NONE if it is no task */
    int *queue_of;          /* by resource, or CG_NONE */
    struct range *pools_of; /* by resource */
    int *order;             /* of tasks: each after its arcs, and after what makes its stocks */

    cg_price unit;     /* of a cg_cost, once that is divided by `scale` */
    cg_cost scale;     /* above 1, it leaves room for what breaks ties: */
    cg_cost tardiness; /* for a tick of lateness; if above 1, a changed activity costs 1 */
    cg_cost toll;      /* see toll.h */
    bool exact;        /* no price was rounded, and no constraint narrowed or left out */
    cg_time horizon;   /* no sensible schedule ends later */
    cg_time grain;     /* every time and duration is a multiple */
    cg_time mean_work; /* at least 1 */

    bool has_setups, has_links, has_shifts, has_batches, has_made, has_overdrafts;
    bool has_wide_pools;          /* that hundreds may hold at once */
    bool has_guards;              /* on tasks or arcs */
    bool has_holding, has_retime; /* either makes a later start worth something */
    bool has_priced_moves;
};

/* What decides between schedules of one cost, if the costs leave room for that. */
enum tie_break {
    TIES_STAND,
    TIES_BY_LATENESS,
    TIES_BY_CHANGES, /* after lateness */
    TIES_BY_TOLL,    /* which may then be a fraction of the unit */
};

struct flat *flat_new(const struct cg_net *net, enum tie_break ties);
void flat_free(struct flat *flat);

static inline cg_cost flat_cost(const struct flat *flat, cg_price price)
{
    return price ? (cg_cost)(price / flat->unit) * flat->scale : 0;
}

/* Of an audited schedule. */
static inline cg_cost flat_cost_of(const struct flat *flat, const struct cg_net_schedule *schedule)
{
    return flat_cost(flat, schedule->cost) + flat->tardiness * schedule->lateness +
           (flat->tardiness > 1 ? schedule->changes : 0);
}

/* Where work goes that fits nowhere: far past every limit. */
static inline cg_time flat_nowhere(const struct flat *flat)
{
    return 2 * flat->horizon;
}

static inline const struct task *flat_last_end(const struct flat *flat)
{
    return &flat->tasks[flat->task_count - 1];
}

/* The mark of a job's end. The job has tasks. */
static inline const struct task *job_end(const struct flat *flat, int job)
{
    return &flat->tasks[flat->jobs[job].marks.first];
}

/* What each tick adds that a task's job ends later, if its starts stay as they are. */
static inline cg_cost task_haste(const struct flat *flat, int t)
{
    int job = flat->tasks[t].job;
    return (job == CG_NONE ? 0 : job_end(flat, job)->late_rate) + flat_last_end(flat)->late_rate;
}

static inline cg_time task_limit(const struct flat *flat, int t, int way)
{
    return earlier(flat->tasks[t].limit, flat->ways[way].limit);
}

/* What a start costs the task itself. */
static inline cg_cost task_start_cost(const struct flat *flat, int t, int way, cg_time start)
{
    const struct task *task = &flat->tasks[t];
    bool changed = task->kind == TASK_MARK ? start > task->pivot
                                           : start != task->pivot && !flat->ways[way].changes;
    return task->late_rate * past(start, task->pivot) +
           task->early_rate * past(task->pivot, start) - task->holding_rate * start +
           (changed ? task->change_price : 0);
}

/* Whether the last end is its only cost, and nothing else has a limit. */
bool flat_is_about_makespan(const struct flat *flat);

/* The least work of a way, and of any way of a task. */
cg_time way_least_work(const struct flat *flat, int way);
cg_time task_least_work(const struct flat *flat, int t);

/* The way that has all of a placement's resources, with its fillers; or one on its resource, with
 * CG_NONE for the fillers that it lacks; or CG_NONE. */
int flat_find_way(const struct flat *flat, int t, const struct cg_net_placement *placement,
                  int *fillers);

/* A wait and its cost. */
struct passage {
    cg_time time;
    cg_cost cost;
};

/* Between two resources, either of which may be CG_NONE. */
static inline struct passage flat_link(const struct flat *flat, int from, int to)
{
    bool none = !flat->has_links || from == CG_NONE || to == CG_NONE;
    int c = none ? CG_NONE : net_link(flat->index, from, to);
    if (c == CG_NONE)
        return (struct passage){0, 0};
    const struct cg_net_constraint *link = &flat->net->constraints[c];
    return (struct passage){link->link.time, flat_cost(flat, link->price)};
}

/* Between two families in a queue. Any of the three may be CG_NONE. */
static inline struct passage flat_setup(const struct flat *flat, int queue, int from, int to)
{
    bool none = !flat->has_setups || queue == CG_NONE || from == CG_NONE || to == CG_NONE ||
                !flat->queues[queue].sets_up;
    int c = none ? CG_NONE : net_changeover(flat->index, flat->queues[queue].resource, from, to);
    if (c == CG_NONE)
        return (struct passage){0, 0};
    const struct cg_net_constraint *setup = &flat->net->constraints[c];
    return (struct passage){setup->sequence.time, flat_cost(flat, setup->price)};
}

/* What an arc asks between two ways. */
static inline struct passage arc_passage(const struct flat *flat, const struct arc *arc, int from,
                                         int to)
{
    const struct way *next = &flat->ways[to];
    struct passage passage = arc->travels
                                 ? flat_link(flat, flat->ways[from].resource, next->resource)
                                 : (struct passage){0, 0};
    passage.time +=
        arc->least + (arc->extra && next->index != CG_NONE ? arc->extra[next->index] : 0);
    passage.cost = arc->to_end ? 0 : passage.cost;
    return passage;
}
