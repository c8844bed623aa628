/* The latest mediation: its states, and those who wait for it. */
#pragma once

#include "mediator/state/state.h"

#define MEDIATION(state) ENTENTE__MEDIATION__STATE__##state

enum mediation_event {
    ON_IMPROVED,
    ON_FINISHED,
    ON_SUPERSEDED,
    ON_ACCEPTED,
    ON_ALL_REJECTED,
    MEDIATION_EVENTS
};

/* The state that an event leads to, or NONE if it cannot happen in this one. */
Entente__Mediation__State mediation_after(Entente__Mediation__State state,
                                          enum mediation_event event);

/* Whether mediation `number` is the latest, and can still be decided. */
bool mediation_is_live(const struct mediator *mediator, uint64_t number);

/* After a start: offers an open mediation again, or owes a new one if a search was cut short. */
void mediation_resume(struct mediator *mediator);

/* Makes this the latest mediation, or the latest version of it, and tells everyone. Takes the
 * arena. */
void mediation_publish(struct mediator *mediator, Arena *arena, Entente__Mediation *mediation);

/* Stores a mediation whose search has ended, with its proposals in the history, and publishes it.
 */
void mediation_finish(struct mediator *mediator, Arena *arena, Entente__Mediation *mediation);

/* Ending the live mediation, if there is one: inside a transaction, and once that is committed.
 * `accepted` is the proposal, for ON_ACCEPTED. */
void mediation_write_end(struct mediator *mediator, enum mediation_event event,
                         const Entente__Proposal *accepted);
void mediation_end(struct mediator *mediator, enum mediation_event event,
                   const Entente__Proposal *accepted);

/* The reply, or NULL if it is to come later. */
void *mediation_get(struct mediator *mediator, Arena *arena, uint64_t peer, uint64_t request,
                    const Entente__GetMediation *which);

struct waiter {
    uint64_t peer, request, number;
};

/* Refuses those who wait for a mediation that is not coming after all. */
void mediation_release_waiters(struct mediator *mediator);
void mediation_forget_peer(struct mediator *mediator, uint64_t peer);
