/* Handing agents their commitments. One that misses an update is simply sent them all again. */
#pragma once

#include "mediator/state/directory.h"

/* Sends an update on top of the member's present revision, which it raises. */
void update_send(struct mediator *mediator, Arena *arena, struct member *member,
                 Entente__Update *update);

/* Sends all its commitments, unless that has only just been done. */
void update_resend(struct mediator *mediator, struct member *member);

/* Asks it to confirm its revision, now and until it does. */
void update_probe(struct mediator *mediator, struct member *member);

/* False if the reply is to something else. */
bool update_replied(struct mediator *mediator, struct member *member,
                    const Entente__Envelope *reply);
void updates_timer(struct mediator *mediator);

/* Whether a member is told of a job, which may be NULL. */
bool job_concerns(const struct job *job, const struct member *member);
/* The job as this member is told it. */
Entente__Job *job_for_member(Arena *arena, const struct job *job, const struct member *member);
