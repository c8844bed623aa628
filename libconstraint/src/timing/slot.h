/* Finding a place for a task among the queues and pools as they are now timed. */
#pragma once

#include "timing/sequence.h"

/* Its fillers are in the sequence's `slot_fillers`, until the next is looked for. */
struct slot {
    int way;
    int after; /* a node of the queue, or CG_NONE if the way needs none */
    struct cg_span run;
    double score;
    int line;   /* what it waits for: a queue, or past the queues a pool; or CG_NONE */
    bool joins; /* the batch of `after` */
};

struct slot_wish {
    int way;            /* CG_NONE for the best of all */
    const int *fillers; /* of that way; null, or CG_NONE for one, to have them chosen */
    cg_time floor;      /* the task starts no earlier */
    cg_time frontier;   /* no task that starts before this is pushed */
    double haste;       /* what a tick of the task's end is worth */
    double push;        /* what a tick of pushing another task costs; INFINITY to use gaps only */
    bool pushes_pools;  /* it takes no notice of their holders */
};

/* The last node of a queue that ends by `time`, or its head. */
int queue_find(struct sequence *seq, int queue, cg_time time);

/* When the task's arcs let it start in a way, if its fillers add nothing. */
cg_time slot_ready(const struct sequence *seq, int task, int way);

/* Gives each of `fillers` that is CG_NONE the one with which the task ends soonest for its price.
 */
void slot_staff(struct sequence *seq, int task, int way, cg_time ready, double haste, int *fillers);

/* The best place for a task that is in no queue. */
struct slot slot_find(struct sequence *seq, int task, struct slot_wish wish);
