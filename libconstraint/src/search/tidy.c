#include "search/tidy.h"

#include "search/offers.h"
#include "timing/retime.h"
#include "timing/slot.h"

/* One task's return can make room for another's. */
enum { PASSES = 3 };

static void return_free_offers(struct mover *mover, struct budget budget)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    struct checkpoint *before = checkpoint_new(flat), *trial = checkpoint_new(flat);
    for (int k = 0; k < flat->offer_count; k++) {
        if (!offer_is_taken(seq, k) || flat->offers[k].price || budget_spent(budget))
            continue;
        sequence_save(seq, before);
        offers_toggle(mover, &k, 1, trial);
        if (seq->excess > before->excess || seq->cost > before->cost)
            sequence_load(seq, before);
    }
    checkpoint_free(before);
    checkpoint_free(trial);
}

/* The node that a task would follow in a queue, were that in the committed order. */
static int committed_place(struct sequence *seq, int t, int queue, cg_time time)
{
    const struct task *tasks = seq->flat->tasks;
    int after = queue_find(seq, queue, time);
    while (is_task(seq, after) && (after == t || tasks[after].start > tasks[t].start)) {
        after = seq->nodes[after].prev;
        seq->meter->visits++;
    }
    return after;
}

static bool return_task(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct task *task = &seq->flat->tasks[t];
    const struct node *node = &seq->nodes[t];
    if (task->home == CG_NONE)
        return false;
    const struct way *home = &seq->flat->ways[task->home];
    cg_time time = later(task->start, slot_ready(seq, t, task->home));
    int after = home->queue == CG_NONE ? CG_NONE : committed_place(seq, t, home->queue, time);
    bool same = node->way == task->home && (after == CG_NONE || after == node->prev);
    for (int k = 0; k < range_size(home->roles); k++) {
        mover->fillers[k] = seq->flat->home_fillers[task->first_role + k];
        if (mover->fillers[k] == CG_NONE && node->way == task->home)
            mover->fillers[k] = fillers_of(seq, t)[k];
        same &= mover->fillers[k] == fillers_of(seq, t)[k];
    }
    if (same && !(waits_for_pool(seq, t) && node->early > time))
        return false;
    slot_staff(seq, t, task->home, time, 1, mover->fillers);
    cg_time early = node->early;
    edit_begin(seq);
    bool kept = edit_move(seq, t, task->home, mover->fillers, after) && take_turn(mover, t, time) &&
                retime_edit(seq, 0) <= 0 && seq->excess <= seq->journal.excess &&
                (!same || node->early < early);
    (kept ? edit_keep : edit_undo)(seq);
    return kept;
}

void tidy(struct sequence *seq, struct budget budget)
{
    struct mover mover = mover_new(seq, 0);
    return_free_offers(&mover, budget);
    bool changed = true;
    for (int pass = 0; pass < PASSES && changed; pass++) {
        changed = false;
        for (int t = 0;
             t < seq->count && ((t % 32 && !seq->flat->has_wide_pools) || !budget_spent(budget));
             t++)
            changed |= is_free(seq, t) && return_task(&mover, t);
    }
    mover_free(&mover);
}
