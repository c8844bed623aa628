/* Builds a whole sequence in one sweep, placing one task after another in the earliest gap. */
#pragma once

#include "timing/sequence.h"

/* How to place one task. */
struct directive {
    double rank;   /* lower goes first */
    cg_time floor; /* it is placed no earlier */
    int way;       /* CG_NONE for the one that ends soonest for its price */
};

enum discipline {
    DISPATCH_BY_RANK,  /* the lowest rank that is ready; a negative rank stands for its time */
    DISPATCH_EVICTING, /* the same, but a task that cannot start at its floor goes after the rest */
    DISPATCH_NO_DELAY, /* nothing idles while a task waits for it; the lowest rank goes first */
};

struct dispatcher;

struct dispatcher *dispatcher_new(struct sequence *seq);
void dispatcher_free(struct dispatcher *dispatcher);

/* For the caller to fill: one for each task, and the fillers of those that are given a way, by
 * their roles. A filler that is CG_NONE is chosen. */
struct directive *dispatcher_directives(struct dispatcher *dispatcher);
int *dispatcher_fillers(struct dispatcher *dispatcher);

/* Where the last sweep put a task, before the sequence timed it as early as it could. */
cg_time dispatcher_start(const struct dispatcher *dispatcher, int task);

/* Replaces the sequence, under its present conditions. False if there is a budget and it ran out,
 * and the sequence must then be loaded anew. */
bool dispatch(struct dispatcher *dispatcher, enum discipline discipline,
              const struct budget *budget);
