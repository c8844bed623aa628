/* A request that needs the agents, while it waits or is served. */
#pragma once

#include "common/model/repeats.h"
#include "mediator/state/state.h"

enum task_kind {
    TASK_SURVEY,
    TASK_EVENT,
    TASK_WHAT_IF,
    TASK_MEDIATE,
    TASK_ACCEPT,
    TASK_WITHDRAW,
    TASK_PLANT,
    TASK_TABLES,
    TASK_ARCHIVE,
    TASK_KINDS
};

struct task {
    Arena *arena; /* holds it */
    enum task_kind kind;
    uint64_t peer, request; /* 0 for the mediator's own */
    enum role role;
    const char *who;
    int64_t arrived_us;
    const Entente__Envelope *envelope; /* or NULL */

    const char *receipt_key;  /* of a decision that counts once */
    struct event_marks marks; /* of an event, once it has left the queue */
    const Entente__SearchOptions *options;
    GPtrArray *restrictions;
    bool keeps_restrictions; /* those of the latest mediation hold as well */
    bool only_if_broken;
    bool extends;

    uint64_t mediation; /* if not 0, it is stale unless this one is live */
    const Entente__Proposal *proposal;
    const char *decision; /* for the history */

    unsigned fold; /* the most events to take with it, itself included */
};

/* Takes the arena. A NULL peer and envelope make a task of the mediator's own. */
struct task *task_new(struct mediator *mediator, Arena *arena, enum task_kind kind,
                      const struct peer *peer, const Entente__Envelope *envelope);
void task_free(void *task);
void task_reply(struct mediator *mediator, const struct task *task, const void *body);

/* How long after a request's arrival an agent that it needs may still be starting. */
#define ABSENCE_US (5 * SECOND)

/* Has the queue look for something to begin, after the messages that have already arrived. */
void queue_wake(struct mediator *mediator);

bool queue_has_events(const struct mediator *mediator);
