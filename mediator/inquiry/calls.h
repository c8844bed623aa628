/* An inquiry's requests to agents: sent again until they are answered or their time is up. */
#pragma once

#include "mediator/inquiry/inquiry.h"

struct call {
    struct share *share;
    uint64_t id;
    uint64_t peer;                  /* the connection that it went by, or 0 */
    const void *request;            /* a Question or a Prepare */
    const Entente__Envelope *reply; /* an Answer or a Done; NULL if there was none */
    const void *about;              /* for the phase that made it */
    bool over;
    int64_t patience_us, resend_us, deadline_us;
};

/* A question under the inquiry's changes, with nothing asked yet. */
Entente__Question *question_new(struct inquiry *inquiry, struct share *share);

/* Adds a call to the round. If it is not answered, the inquiry fails where the share is needed, and
 * otherwise goes on with it missing. One that is missing already is not asked, and gives NULL. */
struct call *call_ask(struct inquiry *inquiry, struct share *share,
                      const Entente__Question *question);
void call_prepare(struct inquiry *inquiry, struct share *share, const Entente__Prepare *prepare);

/* Takes an answer that makes no sense as none. */
void call_disregard(struct inquiry *inquiry, struct call *call);

/* A phase's `hear` that leaves the answer in `fetched`, for the next phase. */
void call_keep(struct inquiry *inquiry, struct call *call);

void calls_set_timer(struct inquiry *inquiry);

/* These may carry the inquiry to its end. calls_replied takes the arena. The member may be NULL. */
void calls_timer(struct mediator *mediator);
void calls_replied(struct mediator *mediator, Arena *arena, struct member *member,
                   const Entente__Envelope *reply, size_t size);
void calls_member_changed(struct mediator *mediator, struct member *member);
/* A phase's `hear` for Prepares. */
void call_hear_vote(struct inquiry *inquiry, struct call *call);
