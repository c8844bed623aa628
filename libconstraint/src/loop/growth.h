/* Choosing subgraphs: a source by what it costs, and round it the tasks that could help. */
#pragma once

#include "random.h"
#include "timing/sequence.h"

/* What makes a task a likely source. */
enum lead {
    LEAD_DELAY, /* a dear delay to the commitments begins with it */
    LEAD_WAIT,  /* it queues at a high price, or is dear itself */
    LEAD_ANY,
    LEADS
};

struct shape {
    enum lead lead;
    int size;  /* tasks in all */
    int depth; /* tasks on each resource */
};

struct growth;

struct growth *growth_new(const struct sequence *seq, struct random *random);
void growth_free(struct growth *growth);

/* Begins a set of subgraphs that share no task, on the sequence as it stands. Its order must be
 * about that of time. */
void growth_begin(struct growth *growth);

/* Fills a scope with one more. It stays empty if no task is left. */
void grow(struct growth *growth, struct shape shape, struct scope *scope);
