/* The agents that have been turned away, and why. */
#pragma once

#include "mediator/state/state.h"

struct refused {
    Arena *arena;     /* holds it */
    struct peer peer; /* its id is 0 once it has gone */
    const Entente__Hello *hello;
    const char *text;
    bool halts; /* nothing is mediated, even if it goes, until it is let in */
};

void refused_free(void *refused);

/* Tells the agent, and the history if it is news. */
void refused_add(struct mediator *mediator, const struct peer *peer, const Entente__Hello *hello,
                 const char *text, bool halts);
/* It has been let in, or has gone. */
void refused_forget(struct mediator *mediator, const struct peer *peer, bool let_in);

/* The latest of that name, or NULL. */
const struct refused *refused_named(const struct mediator *mediator, const char *name);

/* Why nothing may be mediated, or NULL. */
const char *refused_halt(const struct mediator *mediator);
