/* The archive: the jobs that have left the live plan. None of it is held in memory. */
#pragma once

#include "mediator/state/state.h"

/* Inside a transaction. Takes these, of struct job, out of the stored plan. */
void shelves_add(struct mediator *mediator, const GPtrArray *jobs);

bool shelves_have(const struct mediator *mediator, const char *order);
/* NULL if the archive has no such order. */
struct job *shelves_job(const struct mediator *mediator, Arena *arena, const char *order);

/* The names of the orders that left at this revision or later. With a span, it leaves out most of
 * those that had no work in it. */
GPtrArray *shelves_orders(const struct mediator *mediator, Arena *arena, uint64_t revision,
                          const Entente__Span *span);
/* All of them, of struct job. */
GPtrArray *shelves_jobs(const struct mediator *mediator, Arena *arena);
