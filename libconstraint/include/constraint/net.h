/* A constraint network over activities (section 5.2). An activity's variables are its way, the
 * filler of each of that way's roles, and its start; an offer is a variable that is taken or not.
 * Every rule and every cost is a constraint, of one of a few primitives. solve.h searches it.
 *
 * The caller owns every array, and parts refer to each other by index. A zeroed field is not a
 * default unless it says so: write CG_NONE or CG_NEVER where there is nothing.
 *
 * The past is never a violation, and is not for sale: no constraint binds a fixed activity, and
 * before `now` the hours are as if no offer were taken. */
#pragma once

#include <stdbool.h>

#include "constraint/calendar.h"
#include "constraint/schema.h"

/* An exact, non-negative price in a unit of the caller's choice. A rate is a price per tick. */
__extension__ typedef __int128 cg_price;

/* Switches something on by an offer. 0 is always. */
typedef int cg_guard;
#define CG_IF(offer) ((offer) + 1)
#define CG_UNLESS(offer) (-(offer)-1)

static inline bool cg_guard_holds(cg_guard guard, const bool *taken)
{
    return !guard || (guard > 0 ? taken[guard - 1] : !taken[-guard - 1]);
}

/* Variables */

/* One way to fill a role. Its work and price add to those of the way. */
struct cg_filler {
    int resource, amount;
    cg_time work;
    cg_price price;
};

struct cg_role {
    int name; /* the same number in every way that has this role */
    int filler_count;
    const struct cg_filler *fillers;
};

/* One way to do an activity, which has at most one on each resource. The work starts when all
 * that it holds is open, and pauses while any is closed. With no work it holds nothing. */
struct cg_way {
    int resource, amount;
    cg_time work;
    cg_time least_span; /* from its start to its end, for hours that the network does not know */
    cg_price price;
    const struct cg_role *roles;
    int role_count;
    bool unpausable;
};

/* The values of an activity's variables. */
struct cg_net_placement {
    int resource; /* CG_NONE if it is left out */
    int way;      /* CG_NONE if it has none on that resource */
    cg_time start, end;
    int *fillers; /* by role of the way; CG_NONE for one that is not filled */
};

struct cg_net_activity {
    int job;    /* CG_NONE if it belongs to none */
    int family; /* for sequences; 0 or more */
    cg_guard guard;
    bool fixed; /* it has started, or is not ours to move: it keeps `committed`, and has that way */
    const struct cg_way *ways;
    int way_count;
    cg_time rest; /* from its end until what it has made is ready */
    /* Only a fixed activity's end is read, and if that is CG_NEVER it follows from the work.
     * Null fillers are all 0. */
    struct cg_net_placement committed;
};

/* A job has work left unless all its activities are fixed and have ended by `now`. Until then its
 * time points exist. */
struct cg_point {
    enum cg_anchor {
        CG_AT_TIME,
        CG_AT_START, /* of activity `of` */
        CG_AT_END,
        CG_AT_JOB_START, /* the first start in job `of`, of those that are not fixed */
        CG_AT_JOB_END,   /* the last end; to a hard window, of those that are not fixed */
        CG_AT_JOB_READY, /* the last end plus rest */
        CG_AT_ALL_END,   /* the last end of any job */
    } at;
    int of;
    cg_time time; /* CG_AT_TIME, or the least that a job's end or that of all counts as */
};

/* Primitives */

enum cg_primitive {
    CG_CHOICE,
    CG_WINDOW,
    CG_ARC,
    CG_LINK, /* adds to arcs */
    CG_HOURS,
    CG_CAPACITY,
    CG_DEMAND, /* adds to what a capacity bounds */
    CG_SEQUENCE,
    CG_FLOW,
};

struct cg_choice {
    enum cg_choice_form {
        CG_FORGO, /* offer `subject` is not taken */
        CG_KEEP,  /* activity `subject` has `resource` for its way, or in its role */
        CG_AVOID, /* it has not */
    } form;
    int subject;
    int role; /* a role's name, or CG_NONE for the way */
    int resource;
};

/* A time point lies from `earliest` to `latest`. The rate is for each tick outside. */
struct cg_window {
    struct cg_point point;
    cg_time earliest, latest;
    int place; /* an activity that is not on this resource is outside too; or CG_NONE */
    int on;    /* it binds an activity only on this resource; or CG_NONE */
};

#define CG_NO_LEAST (-CG_NEVER)

/* The distance from one time point to another. The rate is for each tick beyond `most`. Arcs that
 * have a least distance, which is 0 or more, must form no cycle. */
struct cg_arc {
    struct cg_point from, to;
    cg_time least, most; /* CG_NO_LEAST and CG_NEVER for none */
    bool travels;        /* the link between the two activities' sites adds to `least` */
    /* Both may be null. By way of `from`: the point comes when all but so much of its work is done.
     * By way of `to`: what adds to `least`. */
    const cg_time *ahead, *extra;
};

/* What an arc that travels takes from one site to another. One that leads to a start pays the
 * price. */
struct cg_net_link {
    int from, to;
    cg_time time;
};

/* A resource with no shift is always open. Closing outranks the rest. Hours decide when work ends,
 * so they are always hard: sell them by a guard. */
struct cg_net_hours {
    enum cg_effect { CG_SHIFT, CG_OPENS, CG_CLOSES } effect;
    int resource;
    struct cg_span span;
    cg_time period; /* a shift repeats, and all a resource's shifts have one period */
};

/* What is held of a resource comes to at most `units`. The rate is for each unit beyond that, and
 * each tick from `now`. A resource with no capacity has no limit. */
struct cg_capacity {
    int resource, units;
};

/* So much of a resource is held by an activity, beside what its way holds, or else in a span. The
 * resource's hours play no part. */
struct cg_demand {
    int resource, amount;
    int activity; /* or CG_NONE */
    int on;       /* as in a window */
    struct cg_span span;
    cg_time period; /* after which the span repeats; or 0 */
};

/* What neighbours owe each other on the resource of their ways. Always hard, and without a guard.
 * Of the changeovers (from, to), (from, any), (any, to), (any, any) the first applies, and within
 * one family only (from, to). Each pair of neighbours pays its price. */
struct cg_sequence {
    int resource;
    bool batch;   /* those that overlap have one start, end and family; the rest is not read */
    int from, to; /* families, or CG_NONE for any */
    cg_time time; /* between them, in the resource's open ticks */
};

/* A quantity comes into a stock or, if it is negative, is drawn. A draw from `now` on must be
 * covered. Always hard: sell a way out by a guard. */
struct cg_flow {
    int stock;
    int64_t quantity;
    struct cg_point point;
};

/* A constraint counts while its guard holds and the activities and jobs that it names are there.
 * Unless it is hard, relaxing it costs its price, and its rate for each unit of the amount. */
struct cg_net_constraint {
    enum cg_primitive primitive;
    cg_guard guard;
    bool hard;
    cg_price price, rate;
    union {
        struct cg_choice choice;
        struct cg_window window;
        struct cg_arc arc;
        struct cg_net_link link;
        struct cg_net_hours hours;
        struct cg_capacity capacity;
        struct cg_demand demand;
        struct cg_sequence sequence;
        struct cg_flow flow;
    };
};

struct cg_net {
    cg_time now;
    const int *sites;     /* by resource */
    const cg_guard *jobs; /* an activity is there while its own guard and its job's hold */
    const struct cg_net_activity *activities;
    const struct cg_net_constraint *constraints;
    int resource_count, job_count, activity_count, constraint_count, offer_count, stock_count;
};

/* Whether the arcs that have a least distance form a cycle. */
bool cg_net_has_cycle(const struct cg_net *net);

/* Schedules */

/* A value for every variable. Of two that cost the same, the one with less lateness is better, and
 * then the one with fewer changes. */
struct cg_net_schedule {
    struct cg_net_placement *placements; /* by activity */
    bool *taken;                         /* by offer */
    cg_price cost;
    int64_t lateness; /* the ticks by which jobs end past their soft windows */
    int changes;      /* the activities that are not as committed */
};

/* With every activity left out. */
struct cg_net_schedule *cg_net_schedule_new(const struct cg_net *net);
struct cg_net_schedule *cg_net_schedule_copy(const struct cg_net *net,
                                             const struct cg_net_schedule *from);
void cg_net_schedule_free(struct cg_net_schedule *schedule);

/* The commitments, with no offer taken and the ends that work and hours now give. */
struct cg_net_schedule *cg_net_committed(const struct cg_net *net);

/* The work of a placement that has a way: the way's and its fillers'. */
cg_time cg_net_work(const struct cg_net_activity *activity,
                    const struct cg_net_placement *placement);

/* A new calendar of the time in which all these resources are open. */
struct cg_calendar *cg_net_calendar(const struct cg_net *net, const bool *taken,
                                    const int *resources, int count);

/* A constraint that a schedule does not meet as it stands, and its least relaxation.
 *
 *   primitive  activity            other               amount
 *   choice     its own, or none                        1
 *   window     that sets the point                     ticks past it, or minus ticks before it
 *   arc        of `to`             of `from`           ticks too long, or minus ticks too short
 *   link       the later           the earlier         its time
 *   hours      that cannot run so                      ticks by which its end is wrong, or 0
 *   capacity   that finds no room                      units too many; if soft, times ticks
 *   sequence   the later           the earlier         its time; if hard, the ticks that it lacks
 *   flow       that draws, or none                     the quantity short
 *
 * Every activity has one constraint that is not listed: it is there just when its guards say,
 * starts no earlier than `now`, has a way with every role filled, and ends when its work is done.
 * It is a choice that costs the prices of the way and the fillers, and its `constraint` is CG_NONE.
 */
struct cg_net_breach {
    int constraint;
    int activity, other;
    int resource;        /* or CG_NONE */
    struct cg_span span; /* when it happens */
    int64_t amount;
    bool hard;
    cg_price price;
};

typedef void cg_net_visitor(void *context, const struct cg_net_breach *breach);

/* Holds a schedule to every constraint, exactly and apart from any search. Sets its cost, lateness
 * and changes, tells `visit` (which may be null) of each breach, even a free one, and returns
 * whether none is hard. */
bool cg_net_audit(const struct cg_net *net, struct cg_net_schedule *schedule, cg_net_visitor *visit,
                  void *context);

/* Why an activity starts no earlier than it does: of all that it waits for, the last to let go. */
struct cg_net_cause {
    enum cg_wait {
        CG_WAITS_BY_CHOICE, /* once let go: an earlier start would cost more, or no less */
        CG_WAITS_FIXED,     /* it is fixed or left out */
        CG_WAITS_FOR_NOW,
        CG_WAITS_FOR_CONSTRAINT,
    } kind;
    int constraint;
    int other;     /* the activity whose progress let go, or CG_NONE */
    int by;        /* the flow or demand that did, or CG_NONE */
    cg_time ready; /* when; from then to the start it waits by choice, or for open time */
};

/* Fills `causes`, one for each activity. */
void cg_net_causes(const struct cg_net *net, const struct cg_net_schedule *schedule,
                   struct cg_net_cause *causes);

/* Fills `slack`, by activity: how much later it could end, by its arcs and the windows on its job's
 * end, before anything else moves or its job is any later. */
void cg_net_slack(const struct cg_net *net, const struct cg_net_schedule *schedule, cg_time *slack);
