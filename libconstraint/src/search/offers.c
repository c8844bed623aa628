#include "search/offers.h"

#include <math.h>

#include "search/balance.h"
#include "timing/retime.h"

void offers_requeue(struct mover *mover, int job)
{
    struct sequence *seq = mover->seq;
    bool kept = reinsert_job(mover, job, 0, random_unit(&mover->random)) &&
                retime_edit(seq, INFINITY) < INFINITY;
    (kept ? edit_keep : edit_undo)(seq);
}

/* Whether the offers that are toggled bring some task of a job there. */
static bool is_switched_on(const struct sequence *seq, int j, const int *offers, int count)
{
    EACH (t, seq->flat->jobs[j].tasks) {
        const cg_guard *guards = seq->flat->tasks[t].guards;
        for (int i = 0; i < count && is_work(seq, t); i++) {
            cg_guard guard = CG_IF(seq->flat->offers[offers[i]].index);
            if (abs(guards[0]) == guard || abs(guards[1]) == guard)
                return true;
        }
    }
    return false;
}

/* The stocks are dealt out again by the starts from before the change. */
void offers_toggle(struct mover *mover, const int *offers, int count, struct checkpoint *trial)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    bool only_helps = true;
    sequence_save(seq, trial);
    int *toggled = NEW(int, flat->offer_count);
    COPY(toggled, offers, count);
    for (int i = 0; i < count; i++)
        trial->taken[flat->offers[offers[i]].index] ^= true;
    count = balance_stocks(mover, trial->taken, toggled, count);
    for (int i = 0; i < count; i++)
        only_helps &= flat->offers[toggled[i]].helps;
    for (int s = 0; s < flat->net->stock_count; s++)
        dealing_sort(seq, s, NULL, 0, trial->draw_queue, trial->lot_queue);
    sequence_load(seq, trial);
    for (int j = 0; j < flat->net->job_count && !only_helps; j++)
        if (is_switched_on(seq, j, toggled, count))
            offers_requeue(mover, j);
    free(toggled);
    seq->meter->visits += 8 * (uint64_t)seq->count;
}
