/* Serving one task, or a fold of events, by a fixed series of phases. A phase may put a round of
 * calls to the agents; the inquiry goes on when all are answered or have timed out. Nothing changes
 * anywhere before the commit, so an inquiry that fails is simply dropped. */
#pragma once

#include "mediator/graph/dossier.h"
#include "mediator/state/task.h"

/* A member's part in an inquiry. */
struct share {
    struct member *member;
    GPtrArray *changes;         /* of Entente__Row */
    ProtobufCBinaryData sealed; /* its vote for them */
    bool needed;                /* without it the inquiry fails */
    bool missing;
    bool surveyed;
    bool reprices; /* its changes may give it a standing cost */
};

/* Where it stands among its phases, and how it ends. */
struct course {
    const struct phase *const *phase;
    bool repeats; /* the phase wants another round */
    Entente__Refusal *refusal;
    const struct member *refuser;
    const void *reply; /* if it is known without a commit */
};

/* Who takes part, and the calls that are out. */
struct round {
    GPtrArray *shares, *calls;
    unsigned awaited;
    GPtrArray *fetched; /* of struct call: the answers that hold rows */
};

/* What it would change. */
struct change_set {
    struct scenario *own;           /* the settings as they would be, and the plan's changed rows */
    GPtrArray *events;              /* of struct event, from all the tasks */
    GArray *listings;               /* of struct listed: changes to the directory, in order */
    GHashTable *relisted[LISTINGS]; /* the same by name: the factory, or NULL */
    struct name_set *touched;       /* resources */
    bool transfers;                 /* rows go from one factory to another */
    uint64_t transaction;
    GPtrArray *lots, *decisions; /* of their messages */
    /* The earliest time that it tells news of; and that from which the clock passes over a broken
     * plan. Each may be CG_NEVER. */
    cg_time since, doubted_since;
    const Entente__StoredStep *undone; /* or NULL */
};

/* What is wanted of the search. */
struct wish {
    bool searches;
    int64_t pause_us; /* if not 0, the search waits so long for the rest of a burst */
    GPtrArray *restrictions, *hints;
    Entente__Proposal *local_repair; /* the hint that the factories' own repairs make; or NULL */
};

/* What it has to tell people. */
struct story {
    GPtrArray *event_lines, *broken_lines;
    GPtrArray *dialogue;       /* of Entente__Entry, held back until the outcome is known */
    struct name_set *unlawful; /* the orders that a survey finds broken */
    struct name_set *doubts;   /* the owners' sentences on changes that look like slips */
    bool broken;
    bool newly_bound; /* the plan goes against a rule of a manager who has just joined */
};

struct inquiry {
    struct mediator *mediator;
    struct dossier *dossier;
    Arena *arena; /* the dossier's */
    GPtrArray *tasks;
    const struct task *task; /* the last of them */
    int64_t since_us;        /* the time limit runs from here */

    struct course course;
    struct round round;
    struct change_set change;
    struct wish wish;
    struct story story;
    struct gathering *gathering; /* private to those phases */
    struct hindsight *hindsight;
    struct search *search;
};

struct call;

struct phase {
    /* Sets `repeats` to be called again after its round. */
    void (*act)(struct inquiry *inquiry);
    /* For each call that was answered, in the order in which they were made. May be NULL. */
    void (*hear)(struct inquiry *inquiry, struct call *call);
};

/* Takes the tasks. `phases` ends with NULL. */
void inquiry_begin(struct mediator *mediator, GPtrArray *tasks, const struct phase *const *phases);
void inquiry_continue(struct inquiry *inquiry);
void inquiry_free(struct inquiry *inquiry);

/* From a phase that puts no calls: goes on with an earlier one. */
void inquiry_go_back(struct inquiry *inquiry, const struct phase *phase);

/* The first refusal stands. */
void inquiry_fail(struct inquiry *inquiry, Entente__Refusal *refusal);
/* True if there are no errors among the problems. Otherwise fails. */
bool inquiry_passes(struct inquiry *inquiry, const struct problems *problems);

struct share *inquiry_share(struct inquiry *inquiry, struct member *member);

/* The directory as the changes would leave it. */
struct member *inquiry_holder(const struct inquiry *inquiry, enum listing listing,
                              const char *name);
void inquiry_relist(struct inquiry *inquiry, enum listing listing, const char *name,
                    struct member *factory);

/* Brings an order into the region, as one that the changes bear on. */
struct order_file *inquiry_disturb(struct inquiry *inquiry, const char *order);
/* Likewise a resource, with the orders whose ends may depend on it; or, with `all`, every order
 * that is booked on it. */
void inquiry_touch(struct inquiry *inquiry, const char *resource, bool all);
/* Every resource of a manager, which may be NULL. */
void inquiry_touch_watched(struct inquiry *inquiry, const struct member *manager);
/* Opens a resource's file with its factory. With `wanted`, its facts will be asked for. */
struct resource_file *inquiry_resource(struct inquiry *inquiry, const char *name, bool wanted);

/* Notes that the start or the end of a booking is not as it was thought. `before` may be NULL. */
void inquiry_tell_of_work(struct inquiry *inquiry, const struct booking *before,
                          const struct booking *after);
/* Adds a change of the mediator's own, and takes the row. */
void inquiry_decide(struct inquiry *inquiry, struct row *row);
/* Makes the settings as they would be the dossier's. */
void inquiry_take_settings(struct inquiry *inquiry);
/* For the mediation, until a proposal is accepted. */
void inquiry_warn(struct inquiry *inquiry, const char *format, ...) G_GNUC_PRINTF(2, 3);

void inquiry_say(struct inquiry *inquiry, const char *kind, const char *from, const char *to,
                 const char *text);

/* The search options of the task, over the mediator's own. */
Entente__SearchOptions inquiry_options(const struct inquiry *inquiry);

static inline bool inquiry_is(const struct inquiry *inquiry, enum task_kind kind)
{
    return inquiry->task->kind == kind;
}

/* Whether it only moves a live clock on. */
static inline bool inquiry_ticks(const struct inquiry *inquiry)
{
    return inquiry_is(inquiry, TASK_EVENT) && inquiry->task->role == ROLE_MEDIATOR;
}
