/* A search on a thread of its own, and the mediation that it keeps up to date. It begins as the
 * last of an inquiry's answers comes in, but shows nothing until it is adopted. */
#pragma once

#include "mediator/graph/augmented.h"
#include "mediator/state/task.h"

struct search;

struct commission {
    struct dossier *dossier; /* whose arena holds all of this */
    const struct augmented *graph;
    Entente__SearchOptions options;
    int64_t since_us;                      /* the time limit runs from here */
    const GPtrArray *restrictions, *hints; /* the hints are proposals */
    bool what_if;
};

struct search *search_begin(struct mediator *mediator, const struct commission *commission);

/* How many of the region's commitments are. */
unsigned search_broken_count(const struct search *search);

/* Makes it the mediator's what-if, whose result is the reply to a task. */
void search_adopt_what_if(struct search *search, const struct task *task, const GPtrArray *events,
                          const GPtrArray *broken);

/* Once its inquiry is committed: it becomes the mediator's, as the latest mediation. */
void search_adopt(struct search *search);

/* Ends it soon, with its best so far. */
void search_stop(struct search *search);

/* Ends it with no result. The caller forgets it. */
void search_abandon(struct search *search);

/* Whether it is a what-if that this peer waits for. */
bool search_is_for(const struct search *search, uint64_t peer);

void search_timer(struct mediator *mediator);
