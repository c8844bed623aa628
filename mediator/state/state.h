/* What the mediator knows between one request and the next. */
#pragma once

#include "common/model/commitments.h"
#include "common/model/name_set.h"
#include "common/model/rows.h"
#include "entente/stored.pb-c.h"
#include "mediator/state/defaults.h"

enum { TIMER_QUEUE, TIMER_CALLS, TIMER_UPDATES, TIMER_STATUS, TIMER_PROGRESS };

/* Stamps are counted from the wall clock's second, so that they rise even past a lost store. */
enum { STAMP_BITS = 30 };

#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)

/* The kinds of row that lie with one factory or another, and are found by name. */
enum listing {
    LISTED_RESOURCES,
    LISTED_OUTAGES,
    LISTED_OVERTIME,
    /* Of these the directory has any one factory: outages that lie with all, and those with no end.
     */
    LISTED_HOLIDAYS,
    LISTED_ENDLESS,
    LISTINGS
};

/* How far the search for finished orders has come. */
struct leaving {
    uint64_t revision;     /* the plan's when it was last looked at, plus 1 */
    cg_time latest, since; /* `now` at that revision, and at the one before */
    bool looked;           /* none is due at it */
    int64_t retry_us;
};

struct mediator {
    struct host *host;
    struct mediator_settings defaults;
    int64_t started_us;
    /* Numbers revisions, transactions and requests. It starts above all that an earlier run used.
     */
    uint64_t stamp;
    uint64_t run; /* tells this start from every other */

    /* Durable. */
    Arena *state_arena;
    Entente__StoredState *state;
    struct settings settings; /* from state->settings */
    struct commitments *plan;
    GPtrArray *members;  /* order acquisition, the resource manager, then the others */
    GPtrArray *managers; /* those of them that are */
    GHashTable *directory[LISTINGS];

    GPtrArray *refused;
    GPtrArray *routed_resources; /* those that the resource manager named when it joined */

    /* Until the first survey. */
    char *failure;
    bool ready;

    /* Requests are served one at a time; searches run beside them. */
    GQueue tasks;
    struct inquiry *inquiry;
    int64_t survey_after_us, mediate_after_us;
    struct search *search, *what_if;
    struct leaving leaving;

    /* The disruption so far: what has happened since a proposal was last accepted. */
    GPtrArray *events_told, *broken_told;
    int64_t event_arrived_us, event_taken_us; /* of the latest event; 0 if it has been dealt with */
    int64_t pause_us; /* that the latest event's search waits for the rest of a burst */
    Entente__SearchOptions event_options;
    bool unattended; /* an event has opened the mediation, and no planner has taken it up */

    Arena *mediation_arena;
    Entente__Mediation *mediation; /* the latest; its number is 0 if there has been none */
    GArray *waiters, *watchers;
};

static inline uint64_t next_stamp(struct mediator *mediator)
{
    return ++mediator->stamp;
}

static inline int64_t clock_us(const struct mediator *mediator)
{
    return host_monotonic_us(mediator->host);
}

static inline void set_timer_at(struct mediator *mediator, unsigned timer, int64_t when_us)
{
    int64_t delay = MAX(0, when_us - clock_us(mediator));
    host_set_timer(mediator->host, timer, (delay + MILLISECOND - 1) / MILLISECOND);
}

/* Every event closes the work that has ended by its time. To spare a pass over the plan, a booking
 * is marked only when its job is next looked at: no end has moved unless its job was. */
static inline bool has_ended(const struct booking *booking, uint64_t events, cg_time now)
{
    return booking->ended ? booking_started(booking, now)
                          : booking->job->events < events && !booking_is_open(booking, now);
}

/* A copy of a job of the plan, with those marks made. */
static inline struct job *job_as_of(Arena *arena, const struct job *job, uint64_t events,
                                    cg_time now)
{
    struct job *copy = job_copy(arena, job, 0);
    JOB_FOREACH (booking, copy)
        booking->ended = has_ended(booking, events, now);
    return copy;
}
