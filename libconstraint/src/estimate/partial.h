/* A partial schedule of a shop, as a graph of activities (5.3.1): each has one resource and a
 * domain of start times.
 *
 * A domain is kept as its two ends. The holes between them are wherever the resource is closed or
 * full, so neither time nor memory depends on the tick. */
#pragma once

#include "constraint/shop.h"
#include "estimate/lookup.h"
#include "estimate/usage.h"
#include "memory.h"
#include "ticks.h"

/* The first and last consistent start, with the end of each. */
struct domain {
    struct cg_span first, last;
};

static inline bool domain_is_empty(const struct domain *domain)
{
    return domain->first.from > domain->last.from;
}

struct node {
    int job;
    int resource; /* CG_NONE if it takes no part */
    cg_time work;
    bool pausable;
    bool assigned;
    bool watched; /* an assignment that empties its domain fails */
    cg_time tail; /* the least time from its start to the end of its job */
    cg_price expense;
    struct domain domain, original;

    cg_time end_by;   /* scratch for the backward pass */
    uint64_t visited; /* the last propagation that counted it */
};

struct saved_domain {
    int activity;
    struct domain domain;
};

struct partial {
    const struct cg_shop *shop;
    cg_time horizon; /* the deadline of a job that has none */
    cg_time grain;   /* start times closer than this are hardly worth telling apart */
    struct node *nodes;
    cg_time **gaps;       /* by activity and place in its `after`: the least wait after that one */
    struct groups by_job; /* each job in an order of its precedences */
    struct groups by_resource;
    struct groups successors;
    struct shop_lookup *lookup;
    const struct cg_calendar **calendars; /* with no offer taken */
    cg_time *steady;                      /* by resource: the tick from which it is always open */
    struct usage *usages;

    struct saved_domain *trail; /* the context stack of 5.3.3.2 */
    size_t trail_count, trail_room;
    uint64_t propagations;
    uint64_t changes; /* ChangeActivity */
    struct arena arena;
};

/* partial.c. Fixed and pinned activities are assigned, except `source` (which may be CG_NONE).
 * The horizon leaves room to start the source as late as `last_start`. */
struct partial *partial_schedule_new(const struct cg_shop *shop, int source, cg_time last_start);
void partial_schedule_free(struct partial *partial);

static inline bool partial_is_open(const struct partial *partial, int activity)
{
    return !partial->nodes[activity].assigned && partial->nodes[activity].resource != CG_NONE;
}

/* fit.c. The first placement that starts from `start` on, and the last that ends by `end`, for
 * which the resource is open and has room. They are at CG_NEVER and -CG_NEVER if there is none. */
struct cg_span partial_first_fit(const struct partial *partial, int activity, cg_time start);
struct cg_span partial_last_fit(const struct partial *partial, int activity, cg_time end);

/* propagate.c. Makes a job's domains those that the assignments leave. */
void partial_narrow(struct partial *partial, int job);

/* Whether `start` is in the domain of an activity that is not assigned. */
bool partial_admits(const struct partial *partial, int activity, cg_time start);

/* Assigns a start from the domain and propagates it over all hard constraints (5.3.3.1). Returns
 * false if that leaves a watched activity no value. Either way, partial_retract undoes it, given
 * the trail's count from before. */
bool partial_assign(struct partial *partial, int activity, cg_time start);
void partial_retract(struct partial *partial, int activity, size_t trail_count);

/* Moves an assigned activity to the consistent start that is `fraction` of the way through its
 * domain, and narrows its job alone. Returns false if it has no other start. */
bool partial_move(struct partial *partial, int activity, double fraction);

/* pricing.c. What a job's relaxable constraints cost, with each activity that is not assigned
 * at its worst (5.3.4) or at its best. */
cg_price partial_price(const struct partial *partial, int job, bool best_case);
