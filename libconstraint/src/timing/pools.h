/* Who holds how much of each pool, and when. Each question and each change costs time in proportion
 * to the holders near it in time, whatever the capacity. */
#pragma once

#include "timing/sequence.h"

struct pools *pools_new(const struct flat *flat);
void pools_free(struct pools *pools);

/* A pass posts each task once: its early run, to pools that were cleared for it, or its late run,
 * last task first. So every hold counts, and a wide pool can answer from their sum. No edit is made
 * within a pass. Clearing begins one. */
void pools_clear(struct sequence *seq);
void pools_begin_pass(struct sequence *seq);
void pools_end_pass(struct sequence *seq);

/* Whose holds count: those of the tasks before a position in `order`, or all but one task's. */
struct viewpoint {
    int position, task;
    bool overdraws;
};

static inline struct viewpoint viewpoint_of(const struct sequence *seq, int task)
{
    return (struct viewpoint){seq->position[task], task, seq->nodes[task].overdraws};
}

static inline struct viewpoint viewpoint_of_all_but(int task)
{
    return (struct viewpoint){INT32_MAX, task, false};
}

/* What a run last had to wait for: a task, or `nil` for fixed work and losses. */
struct blocker {
    int task, pool;
};

/* The first run from `run` on that has room in every pool. Sets `blocker` only if it is later. */
struct cg_span pools_fit(struct sequence *seq, const struct usage *usage,
                         struct viewpoint viewpoint, struct cg_span run, struct blocker *blocker);

/* What a task's run adds to the cost of going beyond soft capacities. */
cg_cost pools_overdraft(struct sequence *seq, int task, struct cg_span run);

/* How far up to `end` a task can slide from its early run, between the early runs of those before
 * it and the late runs of those after. */
cg_time pools_slide(struct sequence *seq, int task, cg_time end);

/* Brings a task's holds up to date with its usage and its early run, or with its late run. With
 * `marking`, those that this may affect are marked to be retimed. */
void pools_post(struct sequence *seq, int task, bool marking);
void pools_post_late(struct sequence *seq, int task, bool marking);

/* Marks those near a task that lie within `positions`, which it may have passed. */
void pools_mark_passed(struct sequence *seq, int task, struct range positions);

/* One of the other tasks that hold a pool within a span, by a random number; or CG_NONE. */
int pools_rival(const struct sequence *seq, int pool, int task, struct cg_span span,
                uint32_t random);
