/* Which lots of a stock go to which draws. A draw waits for the lots that it is dealt, so one that
 * is made ties its maker to its user like an arc. */
#pragma once

#include "timing/sequence.h"

/* Allocates, with both queues in their natural order. */
void dealing_begin(struct sequence *seq);

void dealing_load(struct sequence *seq, const int *draw_queue, const int *lot_queue);

/* Deals a stock out by its queues as they stand. `touch`, which may be null, is first told of each
 * task whose lots or draws are about to change. */
void deal(struct sequence *seq, int stock, void (*touch)(struct sequence *seq, int task));

/* A task that is to be served, or to deliver, as if it started at `time`. */
struct turn {
    int task;
    cg_time time;
};

/* Sorts a stock's part of two queues by the tasks' starts, but for the given turns. True if the
 * order of its lots has changed. */
bool dealing_sort(const struct sequence *seq, int stock, const struct turn *turns, int turn_count,
                  int *draw_queue, int *lot_queue);

/* The makers of a task's lots, or with `after` the users of the lot that it makes. Returns how
 * many.
 */
int dealing_neighbours(const struct sequence *seq, int task, bool after, int *neighbours);
