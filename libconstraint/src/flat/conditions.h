/* All that follows from a choice of offers, whatever the sequence: which tasks and arcs are there,
 * the calendars, the ends of fixed work, and what is left of each pool and lot. */
#pragma once

#include "flat/flat.h"
#include "net/calendars.h"

/* What a queue was left with by the work that has started. */
struct queue_head {
    cg_time end;
    int family; /* CG_NONE if nothing has run on it */
};

/* From `time` on, fixed work and losses hold so much of a pool. */
struct step {
    cg_time time;
    int64_t load;
};

struct pool_base {
    struct step *steps; /* the first is at time 0 */
    int *repeating;     /* the demands that repeat */
    int step_count, repeating_count;
    bool binds;
};

struct conditions {
    const struct flat *flat;
    struct arena arena;
    bool *taken;  /* by the network's offer */
    bool *absent; /* by task */
    bool *arc_off, *wait_off;
    struct calendars *calendars;
    cg_time *fixed_end; /* by activity */
    cg_time *early_by;  /* by arc from a fixed task: how long before its end the point comes */
    struct queue_head *heads;
    struct pool_base *bases;
    int64_t *lot_quantity; /* what others' draws leave of it */
    cg_price *lot_sums;    /* the same, with the lots of its stock before it */
    cg_price *owed;        /* by stock: what they have drawn beyond that */
    cg_cost offer_cost;
    struct lot *scratch;
};

struct conditions *conditions_new(const struct flat *flat);
void conditions_free(struct conditions *conditions);

/* Takes just these offers. False if that is no change. */
bool conditions_take(struct conditions *conditions, const bool *taken);

/* So much of a pool. */
struct share {
    int pool, amount;
};

/* How a task is done, given its way and fillers. */
struct usage {
    const struct cg_calendar *calendar; /* null if it takes no notice of any */
    cg_time work, least_span;
    cg_time steady; /* from here on it simply takes as long as its work */
    cg_cost price;
    bool pausable;
    int share_count;
    struct share *shares;
};

/* `shares` has room for the flat network's most shares. */
struct usage usage_of(const struct conditions *conditions, int task, int way, const int *fillers,
                      struct share *shares);

/* The earliest run from `ready` on, by the calendar alone. */
static inline struct cg_span usage_fit(const struct flat *flat, const struct usage *usage,
                                       cg_time ready)
{
    if (ready < usage->steady) {
        struct cg_span run = calendar_fit(usage->calendar, ready, usage->work, usage->pausable);
        run.to = later(run.to, run.from + usage->least_span);
        if (run.to <= flat->horizon)
            return run;
        ready = later(ready, flat_nowhere(flat));
    }
    return (struct cg_span){ready, ready + usage->work};
}

/* The first time from which `work` of it is not done before `end`, and the last from which it is
 * done by then, or -1. */
static inline cg_time usage_start_for(const struct usage *usage, cg_time end, cg_time work)
{
    return end - work > usage->steady || !usage->calendar
               ? end - work
               : calendar_start_for_end(usage->calendar, end, work);
}

static inline cg_time usage_latest_start(const struct usage *usage, cg_time end, cg_time work)
{
    return end - work >= usage->steady ? end - work
           : !usage->calendar          ? -1
                                       : calendar_fit_back(usage->calendar, 0, end, work, true);
}

/* The work that a task has done at an arc's first point. The arc has `ahead`. */
static inline cg_time arc_work(const struct flat *flat, const struct arc *arc, int way,
                               const struct usage *usage)
{
    int index = flat->ways[way].index;
    return index == CG_NONE ? 0 : past(usage->work, arc->ahead[index]);
}

/* When an arc's first point comes. */
static inline cg_time arc_departure(const struct conditions *conditions, const struct arc *arc,
                                    int way, const struct usage *usage, struct cg_span run)
{
    const struct flat *flat = conditions->flat;
    if (arc->from_start || !arc->ahead)
        return arc->from_start ? run.from : run.to;
    if (flat->tasks[arc->from].kind == TASK_FIXED)
        return run.to - conditions->early_by[arc - flat->arcs];
    cg_time work = arc_work(flat, arc, way, usage);
    return earlier(run.to, run.from >= usage->steady
                               ? run.from + work
                               : cg_calendar_finish(usage->calendar, run.from, work));
}

/* The earliest start that brings an arc's second point no sooner than `arrival`. */
static inline cg_time arc_start(const struct arc *arc, const struct usage *usage, cg_time arrival)
{
    return arc->to_end ? usage_start_for(usage, arrival, usage->work) : arrival;
}

/* When a setup that begins at `from` is over. */
static inline cg_time conditions_set_up(const struct conditions *conditions, int resource,
                                        cg_time from, cg_time setup)
{
    if (!setup)
        return from;
    cg_time done = cg_calendar_finish(calendar_of(conditions->calendars, resource), from, setup);
    return done <= conditions->flat->horizon ? done : later(from, flat_nowhere(conditions->flat));
}

/* The units of a pool that are left for tasks at `time`, and until when that surely lasts. */
int64_t pool_room(const struct conditions *conditions, int pool, cg_time time, cg_time *until);

/* When a stock has brought `drawn` in all. `made_at` says by task when each lot that is made comes,
 * or CG_NEVER. */
cg_time stock_covers(const struct conditions *conditions, int stock, cg_price drawn,
                     const cg_time *made_at);

/* A schedule, not yet audited, from a way, fillers and a run for each task. */
struct cg_net_schedule *conditions_schedule(const struct conditions *conditions, const int *ways,
                                            const int *fillers, const struct cg_span *runs);
