/* A schedule as the primitives read it. Each primitive finds the tuples of values that its
 * constraints apply to, and is a constraint type of section 3.1.1 over such a tuple. */
#pragma once

#include "net/calendars.h"

/* The RelaxationCost of what cannot be relaxed. */
#define FORBIDDEN ((cg_price)-1)

struct tuple;

struct constraint_type {
    bool (*satisfied)(const struct cg_net_constraint *constraint, const struct tuple *tuple);
    /* The least relaxation that the tuple satisfies, as the amount of a breach. */
    int64_t (*generate_relaxation)(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple);
    cg_price (*relaxation_cost)(const struct cg_net_constraint *constraint,
                                const struct tuple *tuple, int64_t amount);
};

struct tuple {
    const struct constraint_type *type;
    int constraint, activity, other, resource; /* as in a breach */
    struct cg_span span;
    cg_price value, bound; /* in its type's terms */
    /* If `delays`, the constraint lets the activity start from `ready` on. As in a cause. */
    bool delays;
    cg_time ready;
    int by;
};

/* A time point's value, and the activity that sets it. */
struct moment {
    cg_time time;
    int activity;
};

struct job_times {
    bool has_work_left;
    struct moment start, end, free_end, ready;
};

/* What an activity, or else a demand, holds of a resource. */
struct hold {
    struct cg_span span;
    int amount;
    int activity, demand;
    bool by_way;
};

struct reading {
    const struct cg_net *net;
    const struct net_index *index;
    const struct cg_net_schedule *schedule;
    struct calendars *calendars;
    struct arena arena;
    bool *placed; /* by activity: it is there, and has a resource */
    struct job_times *jobs;
    struct moment last_end;
    struct hold *holds;
    struct groups holds_on; /* by resource, and then by start and end */

    void (*take)(struct reading *reading, const struct tuple *tuple);
    void *context;
};

/* Hands every tuple of the schedule to `take`. `calendars` may have been used before. */
void read_schedule(const struct net_index *index, struct calendars *calendars,
                   const struct cg_net_schedule *schedule,
                   void (*take)(struct reading *reading, const struct tuple *tuple), void *context);

/* False if the point does not exist. */
bool read_point(const struct reading *reading, struct cg_point point, bool hard,
                struct moment *moment);

/* The primitives, each in its file. */
void read_activity(struct reading *reading, int activity);
void read_choice(struct reading *reading, int constraint);
void read_window(struct reading *reading, int constraint);
void read_arc(struct reading *reading, int constraint);
void read_hours(struct reading *reading, int activity);
void read_capacity(struct reading *reading, int constraint);
void read_sequence(struct reading *reading, int resource);
void read_flows(struct reading *reading, int stock);

static inline struct tuple tuple_of(const struct constraint_type *type, int constraint,
                                    int activity)
{
    return (struct tuple){.type = type,
                          .constraint = constraint,
                          .activity = activity,
                          .other = CG_NONE,
                          .resource = CG_NONE,
                          .by = CG_NONE};
}

static inline const struct cg_net_placement *placement_of(const struct reading *reading, int a)
{
    return &reading->schedule->placements[a];
}

static inline struct cg_span run_of(const struct reading *reading, int a)
{
    return (struct cg_span){placement_of(reading, a)->start, placement_of(reading, a)->end};
}

/* Whether constraints bind it. */
static inline bool is_bound(const struct reading *reading, int a)
{
    return a != CG_NONE && reading->placed[a] && !reading->net->activities[a].fixed;
}

static inline bool counts(const struct reading *reading, int constraint)
{
    return cg_guard_holds(reading->net->constraints[constraint].guard, reading->schedule->taken);
}

/* The RelaxationCost that most types share. */
static inline cg_price price_and_rate(const struct cg_net_constraint *constraint,
                                      const struct tuple *tuple, int64_t amount)
{
    (void)tuple;
    return constraint->hard ? FORBIDDEN
                            : constraint->price + constraint->rate * later(amount, -amount);
}

/* That of a type which is always hard. */
static inline cg_price forbidden(const struct cg_net_constraint *constraint,
                                 const struct tuple *tuple, int64_t amount)
{
    (void)constraint, (void)tuple, (void)amount;
    return FORBIDDEN;
}

/* Links and changeovers have a price for each pair that they apply to. `bound` is their time. */
extern const struct constraint_type passage_type;
