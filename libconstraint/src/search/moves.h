/* The candidate values of the repair search: each move makes one edit around a source task, or
 * returns false if it has none to make. The edit must be undone either way unless it is kept. */
#pragma once

#include "random.h"
#include "timing/edit.h"

struct mover {
    struct sequence *seq;
    struct random random;
    cg_time *keys; /* by task; scratch for move_job */
    int *fillers;  /* scratch for one task */
};

struct mover mover_new(struct sequence *seq, uint64_t seed);
void mover_free(struct mover *mover);

typedef bool move_function(struct mover *mover, int task);

/* moves.c. Before or behind others in its own queue, or in a pool that it waits for. */
move_function move_earlier, move_later, move_blocker_later;
/* The same, taking along the tasks of its job that would hold it back. */
move_function move_pulling_job, move_blocker_pushing_job;
/* To be, or no longer to be, held at its committed start. */
move_function move_hold;

/* ways.c. To another way; in exchange for a task there; back to its commitment. */
move_function move_elsewhere, move_exchange, move_home;
/* Another filler in one role; in exchange for a rival's. */
move_function move_filler, move_filler_exchange;
/* To pay for going beyond a soft capacity, or to wait for room. */
move_function move_overdraw;

/* flows.c. Ahead in the queue for a stock, or to take another lot. */
move_function move_up_stock_queue;
/* Into another batch, or to lead it; and a whole batch before the last. */
move_function move_to_batch, move_batch;
/* Later or earlier by a floor, as to close a wait. */
move_function move_floor;

/* reinsert.c. Its whole job out, and back in from another time. */
move_function move_job;

/* Takes a job's tasks out of their queues and puts each in its best slot from `floor` on. It must
 * be the first change of an edit. */
bool reinsert_job(struct mover *mover, int job, cg_time floor, double boldness);

/* What the moves share. */

static inline bool one_in(struct mover *mover, int n)
{
    return random_below(&mover->random, n) == 0;
}

static inline int any_of(struct mover *mover, struct range range)
{
    return range.first + random_below(&mover->random, range_size(range));
}

/* Mostly 1, and now and then far: about as likely to be near 2 as near 20. */
static inline int stride(struct mover *mover)
{
    int reach = 1;
    while (reach < 128 && random_unit(&mover->random) < 0.3)
        reach *= 2;
    return reach + random_below(&mover->random, reach);
}

/* After a node of its own queue. */
static inline bool requeue(struct sequence *seq, int task, int after)
{
    return edit_move(seq, task, seq->nodes[task].way, NULL, after);
}

/* Whether it waits for room in a pool. */
static inline bool waits_for_pool(const struct sequence *seq, int task)
{
    return seq->nodes[task].special && seq->usages[task].share_count &&
           seq->nodes[task].early > seq->details[task].ready;
}

/* A task that has moved in time may need its stock sooner, or can let another have it. */
bool restock(struct mover *mover, int task);

/* Another task in one of its pools while it waits or runs, or CG_NONE. */
int pool_rival(struct mover *mover, int task);

/* Puts a task at about `time` in `order`, as far as all that it is tied to allows. */
bool take_turn(struct mover *mover, int task, cg_time time);
