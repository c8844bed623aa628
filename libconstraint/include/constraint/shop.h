/* A shop: jobs of activities on resources, with a price on each constraint that may be relaxed.
 * It is a ready-made shape of network (net.h), in which an activity holds one resource. repair.h
 * searches it.
 *
 * The caller owns every array, and parts refer to each other by index. A zeroed field is not a
 * default: write CG_NONE or CG_NEVER where there is nothing. */
#pragma once

#include <stdbool.h>

#include "constraint/net.h"

/* The time and price between consecutive activities of two families on one resource. The first of
 * (from, to), (from, any), (any, to), (any, any) applies; within one family only the first. */
struct cg_setup {
    int from, to; /* CG_NONE for any family */
    cg_time time; /* in open ticks */
    cg_price price;
};

struct cg_resource {
    int site; /* links join sites */
    int capacity;
    struct cg_hours hours;         /* with no offer taken; `closed` outranks every offer */
    const struct cg_setup *setups; /* capacity 1 only */
    int setup_count;
    cg_price move_price; /* to take a committed activity off it */
    cg_price retime_rate;
};

/* What it takes to go on at site `to` after an activity at site `from`. */
struct cg_link {
    int from, to;
    cg_time time;
    cg_price price;
};

/* One way to do an activity. An activity has at most one on each resource. */
struct cg_mode {
    int resource;
    cg_time work;
    bool pausable;
    cg_price price;
    cg_price penalty; /* for a second-best result; a relaxation of its own, apart from `price` */
};

/* An activity takes `quantity` from a stock as it starts. */
struct cg_draw {
    int stock;
    int64_t quantity;
};

enum cg_freedom {
    CG_FREE,
    CG_PINNED, /* keeps `resource` and `start`, and every rule binds it */
    CG_FIXED,  /* started, or not ours to move: as pinned, but no rule binds it */
};

/* A fixed activity costs only its holding, and draws nothing: the caller nets it out of the
 * arrivals. One that starts at or after `now` also keeps its setup time from the activity before
 * it, and that setup is priced. */
struct cg_activity {
    int job;    /* CG_NONE if it only stands in the way; it is then fixed */
    int family; /* for setups; 0 or more */
    enum cg_freedom freedom;

    const struct cg_mode *modes; /* may be empty if `end` is given */
    const int *after;            /* the activities of its job that it follows; no cycles */
    const struct cg_draw *draws;
    int mode_count, after_count, draw_count;

    cg_time lag;           /* the wait after it */
    cg_price holding_rate; /* from its start to the later of its job's end and due time */

    /* Its commitment. The resource need not be among its modes, unless it is fixed without `end`.
     */
    int resource; /* CG_NONE if it has none */
    cg_time start;
    cg_time end; /* fixed activities only; CG_NEVER if it follows from the mode and the calendar */
};

/* A job whose activities are all fixed and ended by `now` costs nothing. */
struct cg_job {
    cg_time release;
    cg_time due;      /* CG_NEVER for none */
    cg_time deadline; /* CG_NEVER for none */
    cg_price late_rate;
};

/* A change in a stock's level. A negative quantity is a draw by someone outside the shop, which
 * must stay covered. */
struct cg_arrival {
    int stock;
    int64_t quantity;
    cg_time time; /* CG_NEVER if it comes only by an offer */
};

enum cg_offer_kind {
    CG_OFFER_DROP,  /* job `subject` is left out, with all its costs */
    CG_OFFER_OPEN,  /* resource `subject` is also open in `span` */
    CG_OFFER_LIFT,  /* resource `subject` is closed in `span` unless this is taken */
    CG_OFFER_HURRY, /* arrival `subject` comes at `span.from` instead */
};

/* A relaxation that is taken whole or not at all. It opens nothing before `now`. */
struct cg_offer {
    enum cg_offer_kind kind;
    int subject;
    struct cg_span span;
    cg_price price;
};

struct cg_shop {
    cg_time now;
    cg_price makespan_rate;
    cg_time makespan_floor; /* the latest end outside the shop, or 0 */

    const struct cg_resource *resources;
    const struct cg_link *links;
    const struct cg_job *jobs;
    const struct cg_activity *activities;
    const struct cg_arrival *arrivals;
    const struct cg_offer *offers;
    int resource_count, link_count, job_count, activity_count, arrival_count, offer_count;
    int stock_count;
};

struct cg_placement {
    int resource; /* CG_NONE if its job is dropped */
    cg_time start, end;
};

/* A value for every variable of a shop. */
struct cg_schedule {
    struct cg_placement *placements; /* by activity */
    bool *taken;                     /* by offer */
    cg_price cost;
};

struct cg_schedule *cg_schedule_new(const struct cg_shop *shop);
struct cg_schedule *cg_schedule_copy(const struct cg_shop *shop, const struct cg_schedule *from);
void cg_schedule_free(struct cg_schedule *schedule);

/* The constraints of a shop. The comment names what `subject` indexes. */
enum cg_rule {
    /* These have a price. */
    CG_RULE_DUE,      /* job; the amount is ticks late */
    CG_RULE_HOLDING,  /* activity; ticks held */
    CG_RULE_MODE,     /* activity */
    CG_RULE_PENALTY,  /* activity */
    CG_RULE_LINK,     /* activity, from activity `other` */
    CG_RULE_SETUP,    /* activity, after activity `other` */
    CG_RULE_MOVE,     /* activity, off resource `other` */
    CG_RULE_RETIME,   /* activity; the new start less the committed one */
    CG_RULE_OFFER,    /* offer */
    CG_RULE_MAKESPAN, /* nothing; the latest end */
    /* These are hard. */
    CG_RULE_DEADLINE,   /* job; ticks over */
    CG_RULE_PIN,        /* activity; the new start less the pinned one */
    CG_RULE_RELEASE,    /* activity; ticks before `now` or its job's release */
    CG_RULE_PLACEMENT,  /* activity: left out, on no mode of its own, or with a wrong end */
    CG_RULE_OPEN,       /* activity, on resource `other`: starts while closed, or may not pause */
    CG_RULE_CAPACITY,   /* activity, on resource `other` */
    CG_RULE_PRECEDENCE, /* activity, after activity `other`; ticks too early */
    CG_RULE_SETUP_TIME, /* activity, after activity `other`; open ticks short */
    CG_RULE_STOCK,      /* activity, of stock `other`; the quantity short */
};

static inline bool cg_rule_is_hard(enum cg_rule rule)
{
    return rule >= CG_RULE_DEADLINE;
}

/* One constraint that a schedule does not meet as it stands. */
struct cg_breach {
    enum cg_rule rule;
    int subject, other;
    int64_t amount;
    cg_price price; /* 0 if the rule is hard */
};

typedef void cg_breach_visitor(void *context, const struct cg_breach *breach);

/* Holds a schedule to every rule, exactly and apart from any search. Sets its cost, tells `visit`
 * (which may be null) of each breach, and returns whether no hard rule is broken. Lateness, moves,
 * retimings and offers are told even when they are free; the other priced rules only when paid. */
bool cg_shop_audit(const struct cg_shop *shop, struct cg_schedule *schedule,
                   cg_breach_visitor *visit, void *context);

/* The commitments as a schedule: no offer taken, ends as today's work and calendars give them, and
 * an activity with no commitment left out. Audit it to learn which are broken. */
struct cg_schedule *cg_shop_committed(const struct cg_shop *shop);

/* Why an activity starts no earlier than it does. */
struct cg_cause {
    enum {
        CG_CAUSE_CHOICE,     /* nothing holds it: an earlier start would cost more or no less */
        CG_CAUSE_FIXED,      /* it is pinned or fixed */
        CG_CAUSE_RELEASE,    /* `now`, or its job's release */
        CG_CAUSE_PRECEDENCE, /* activity `subject` of its job */
        CG_CAUSE_RESOURCE,   /* activity `subject` on its resource */
        CG_CAUSE_STOCK,      /* arrival `subject` */
    } kind;
    int subject;
    cg_time ready; /* when that let go; if before the start, the resource was closed in between */
};

/* Fills `causes`, one for each activity of a lawful schedule. */
void cg_shop_causes(const struct cg_shop *shop, const struct cg_schedule *schedule,
                    struct cg_cause *causes);
