/* The mediator's records in its store. The functions that write are for use inside a transaction.
 */
#pragma once

#include "mediator/state/directory.h"

/* Loads the state from the store or, if that is new, from the scenario's settings and plan. */
bool archive_open(struct mediator *mediator, GError **error);

/* Takes a copy as the state in memory. */
void state_replace(struct mediator *mediator, const Entente__StoredState *state);

/* A scenario that holds only the state's settings, and an empty plan. */
struct scenario *state_scenario(const Entente__StoredState *state);
void state_set_settings(Arena *arena, Entente__StoredState *state, const struct scenario *scenario);

void archive_state(struct mediator *mediator, const Entente__StoredState *state);
void archive_member(struct mediator *mediator, const struct member *member);
void archive_dismissal(struct mediator *mediator, const struct member *member);
void archive_job(struct mediator *mediator, const struct job *job, uint64_t events);
void archive_downtime(struct mediator *mediator, const Entente__Downtime *downtime);

/* An entry of the directory; a NULL factory removes it. */
struct listed {
    enum listing listing;
    const char *name;
    struct member *factory;
};
void archive_directory(struct mediator *mediator, const GArray *entries);

/* The replies to decisions, by a key of the caller's. They come back marked as repeated. */
void archive_receipt(struct mediator *mediator, const char *key, const Entente__Receipt *receipt);
Entente__Receipt *archived_receipt(const struct mediator *mediator, Arena *arena, const char *key);
