/* The committed plan as it was. Each revision stores only the bookings that it replaced, so an
 * earlier plan is found by undoing them, latest first. */
#pragma once

#include "mediator/state/state.h"

enum { REVISIONS_KEPT = 5000 };

/* Inside the transaction of a start. Format 1 kept no earlier plans, so they begin here. */
void versions_begin(struct mediator *mediator);

/* Inside the transaction that makes `after` the state, while the plan is still the old one.
 * `jobs` are the new ones, of struct job. */
void versions_write(struct mediator *mediator, const Entente__StoredState *after,
                    const GPtrArray *jobs);

/* The revision at which a plan version was committed; the one before it has the plan that the
 * acceptance replaced. False if that is not known. */
bool revision_of_version(const struct mediator *mediator, uint64_t version, uint64_t *revision);

/* These give lists of struct job, or NULL if the revision is yet to come or is no longer kept.
 * Archived orders are left out. */

/* The jobs that have changed since, as they were then: `deleted` if there was no such order. */
GPtrArray *jobs_changed_since(const struct mediator *mediator, Arena *arena, uint64_t revision);
/* The whole plan. A job that has not changed since is the plan's own. */
GPtrArray *plan_at_revision(const struct mediator *mediator, Arena *arena, uint64_t revision);
GPtrArray *plan_at_version(const struct mediator *mediator, Arena *arena, uint64_t version);
