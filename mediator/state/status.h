/* How the set is, and the clients that have asked to be told. */
#pragma once

#include "mediator/state/state.h"

struct watcher {
    uint64_t peer;
    bool dialogue;
};

Entente__Status *status_of(const struct mediator *mediator, Arena *arena);

/* Tells the watchers, once for all that changes before the loop is next idle. */
void status_changed(struct mediator *mediator);
void status_timer(struct mediator *mediator);

void watchers_add(struct mediator *mediator, uint64_t peer, bool dialogue);
void watchers_remove(struct mediator *mediator, uint64_t peer);
void watchers_tell(struct mediator *mediator, const void *body, bool is_dialogue);

/* Who has yet to join before the plan can be surveyed, for people; or NULL. */
const char *status_waiting_for(const struct mediator *mediator, Arena *arena);
