/* A plan as each resource sees it, for charts and dispatch lists. */
#pragma once

#include "common/client/plan.h"

/* What a resource does at one go: one activity, or all that go into a batch resource together. */
struct load {
    int64_t start, end;
    GPtrArray *work; /* of struct planned */
    bool changed;    /* any of it is */
};

/* For each resource's name, a list of the struct planned that hold it, as their way or in a role,
 * in order of start. The arena owns it all. */
GHashTable *work_by_resource(Arena *arena, const GArray *activities);

/* One of those lists, which may be NULL, as a list of struct load. */
GPtrArray *loads_of(Arena *arena, const GPtrArray *work, bool batch);

/* "O3", or "O3+2" for three together. */
const char *load_label(Arena *arena, const struct load *load);

/* "operator W1, die D2", without the role of `except`, which may be NULL; or "". */
const char *crew_in_words(Arena *arena, Entente__Assignment *const *with, size_t count,
                          const char *except);

/* Whether it is an outage or maintenance that closes the resource. */
bool period_stops_work(const Entente__Plant__Period *period);

/* Whether the proposal, which may be NULL, buys this overtime or waives this maintenance. */
bool proposal_opens(const Entente__Proposal *proposal, const Entente__Plant__Period *period);
