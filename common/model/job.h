/* One order's commitments. Booking and Job in proto/entente/plan.proto explain the fields. All
 * names are interned. */
#pragma once

#include <constraint/calendar.h>

#include "common/model/message.h"
#include "common/tables/scenario.h"

struct assignment {
    const char *role, *resource, *factory;
    int64_t amount;
    unsigned slot; /* among the bookings that hold its resource */
};

struct sibling {
    const char *resource;
    cg_time work;
};

#define BEGUN(how) ENTENTE__BOOKING__START__##how

/* What the floor has counted of one step. */
struct counts {
    bool has_good;
    int64_t good, scrap;
    cg_time counted_at, worked_before;
};

struct booking {
    struct job *job;
    int64_t step;
    const char *name, *resource, *factory;
    const char *family; /* NULL for the product */
    cg_time start, end, work, latest_end;
    int64_t amount, done;
    cg_time began;           /* CG_NEVER unless it was once interrupted */
    cg_time worked;          /* with `may_restart` */
    struct assignment *with; /* by the name_compare of their roles */
    struct sibling *siblings;
    int with_count, sibling_count;
    unsigned slot; /* among the bookings that hold its resource */
    bool pinned, ended, unpausable, reduced, unrouted, may_restart;
    Entente__Booking__Start begun;
    bool end_reported, reopened, said_assumed;
    struct counts counts;
    int64_t drawn;
};

struct job {
    const char *order, *product, *makes;
    int64_t quantity;
    cg_time due, agreed_late;
    cg_time last_start,
        last_end;    /* -1 with no bookings; work that is waiting may start at any time */
    uint64_t events; /* the mediator's count when the ends were worked out */
    unsigned slot;   /* among the jobs */
    bool cancelled, done, deleted, held, excused, partial, all_steps;
    int count;
    struct booking bookings[];
};

#define JOB_FOREACH(item, job)                                                                     \
    for (__typeof__ (&(job)->bookings[0])(item) = (job)->bookings;                                 \
         (item) < (job)->bookings + (job)->count; (item)++)

/* With room for so many bookings, and none yet. With a NULL arena, the caller g_frees it. */
struct job *job_new(Arena *arena, const char *order, int room);
/* With room for `more` further bookings, and its own copy of their arrays. */
struct job *job_copy(Arena *arena, const struct job *job, int more);

/* Call after changing its bookings: puts them in order and sums them up. */
void job_tidy(struct job *job);

/* The booking of a step, or NULL. The job may be NULL. */
struct booking *job_find(const struct job *job, int64_t step);

bool job_same_terms(const struct job *a, const struct job *b);
bool job_equal(const struct job *a, const struct job *b);
bool booking_equal(const struct booking *a, const struct booking *b);

/* A booking of a step with nothing else set. */
struct booking booking_blank(struct job *job, int64_t step);

/* Whether its start is a fact, and not an assumption. */
static inline bool booking_surely_started(const struct booking *booking)
{
    return booking->begun == BEGUN(REPORTED) || booking->begun == BEGUN(IMPLIED);
}

/* Whether it is known not to have started, wherever the clock is. */
static inline bool booking_is_waiting(const struct booking *booking)
{
    return booking->begun >= BEGUN(WITHDRAWN);
}

static inline bool booking_started(const struct booking *booking, cg_time now)
{
    return booking->begun == BEGUN(AS_PLANNED) ? booking->start < now
                                               : booking_surely_started(booking);
}

/* Whether it runs, with a count from which the rest of its work follows. */
static inline bool booking_is_paced(const struct booking *booking)
{
    return booking->counts.has_good && !booking->end_reported;
}

/* Forgets all that was known or assumed of its start and end. */
void booking_unstart(struct booking *booking, Entente__Booking__Start why);

/* Whether it is still to start or to end. */
static inline bool booking_is_open(const struct booking *booking, cg_time now)
{
    return booking->end > now || !booking_started(booking, now);
}

/* The end by which its factory has promised it. */
static inline cg_time booking_promised(const struct booking *booking)
{
    return MAX(booking->latest_end, booking->end);
}

/* Each resource that it holds: that of its way, and then those of its roles. */
#define EACH_HELD(name, booking)                                                                   \
    for (int name##_role = -1, name##_go = 1; name##_go && name##_role < (booking)->with_count;    \
         name##_role++, name##_go = !name##_go)                                                    \
        for (const char *(name) = booking_holds(booking, name##_role); name##_go; name##_go = 0)

static inline const char *booking_holds(const struct booking *booking, int role)
{
    return role < 0 ? booking->resource : booking->with[role].resource;
}

/* NULL if nobody has that role. */
const struct assignment *booking_role(const struct booking *booking, const char *role);
/* Gives a role to a resource, or with NULL to nobody. The arena holds the new array. */
void booking_assign(Arena *arena, struct booking *booking, const char *role, const char *resource);
/* Gives it just these roles. */
void booking_assign_all(Arena *arena, struct booking *booking, Entente__Assignment *const *with,
                        size_t count);

/* The last `now` at which it has work left. */
static inline cg_time job_open_until(const struct job *job)
{
    return MAX(job->last_start, job->last_end - 1);
}

static inline cg_time job_lateness(const struct job *job)
{
    return MAX(0, job->last_end - job->due);
}

/* Whether work that is still to start may depend on the lane between two factories. */
bool job_may_cross(const struct job *job, const char *from, const char *to, cg_time now);

/* Whether someone who is told only of some bookings is told of this one. */
typedef bool booking_filter(const struct booking *booking, const void *context);

Entente__Job *job_to_message(Arena *arena, const struct job *job);
/* With the bookings that pass, and no more of the order than its name and product. */
Entente__Job *job_in_part(Arena *arena, const struct job *job, booking_filter *passes,
                          const void *context);
/* The arena may not be NULL: job_copy makes one for the heap. */
struct job *job_from_message(Arena *arena, const Entente__Job *message);
/* Sets what order acquisition decides. */
void job_take_terms(struct job *job, const Entente__Job *message);

/* Orders bookings by start, then end, then name. For g_ptr_array_sort. */
int booking_compare(const void *a, const void *b);

/* Cuts a list of one resource's bookings down to those that bear on the future, and sorts them: all
 * that have not ended by `now`, and the last that has, from which a changeover may be due. */
void bookings_keep_relevant(GPtrArray *bookings, cg_time now);

/* "O3 step 20 (paint)". The step's name may be NULL or blank. */
const char *activity_label(Arena *arena, const char *order, int64_t step, const char *name);
const char *booking_label(Arena *arena, const struct booking *booking);

/* Sets what a row of the plan table gives. What it says of the past is fact, unless it is
 * `assumed`. Without an actual_end, the end is a guess from the work. */
void booking_from_row(struct booking *booking, const struct row *row, cg_time now);
struct row *booking_to_row(const struct booking *booking, cg_time now);
/* What has been reported of it, as a row of the progress table; or NULL. */
struct row *booking_to_report(const struct booking *booking);
/* Takes such a row as fact. A count is of `now`. */
void booking_take_report(struct booking *booking, const struct row *report, cg_time now);
struct row *assignment_to_row(const struct booking *booking, int role);

/* What the plan and the assignments of a scenario commit an order to. */
struct job *job_from_rows(Arena *arena, const struct scenario *scenario, const char *order);
