#include "timing/slot.h"

#include <math.h>

#include "timing/pools.h"

/* A gap further back than this is not worth the walk, nor one further on among what has
 * been dispatched, nor a filler past so many. */
enum { LONGEST_WALK_BACK = 512, LONGEST_WALK_ON = 128, MOST_FILLERS = 32 };

int queue_find(struct sequence *seq, int queue, cg_time time)
{
    const struct node *nodes = seq->nodes;
    int at = nodes[seq->cursor[queue]].queue == queue ? seq->cursor[queue] : queue_head(seq, queue);
    int steps = 0;
    for (; is_task(seq, at) && nodes[at].end > time && steps < LONGEST_WALK_BACK; steps++)
        at = nodes[at].prev;
    for (; nodes[at].next != seq->nil && nodes[nodes[at].next].end <= time; steps++)
        at = nodes[at].next;
    seq->meter->visits += (uint64_t)steps / 2;
    return seq->cursor[queue] = at;
}

/* With the cost of its links. */
static struct passage ready_for(const struct sequence *seq, int t, int way,
                                const struct usage *usage)
{
    const struct flat *flat = seq->flat;
    struct passage ready = {later(flat->tasks[t].release, flat->ways[way].release), 0};
    EACH (i, flat->tasks[t].arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (seq->conditions->arc_off[i])
            continue;
        ready.time = later(ready.time, arc_ready(seq, arc, early_run(seq, arc->from), way, usage));
        if (arc->travels)
            ready.cost += arc_passage(flat, arc, seq->nodes[arc->from].way, way).cost;
    }
    return ready;
}

cg_time slot_ready(const struct sequence *seq, int task, int way)
{
    return ready_for(seq, task, way, &(struct usage){.work = seq->flat->ways[way].work}).time;
}

static struct usage trial_usage(struct sequence *seq, int t, int way, const int *fillers)
{
    return usage_of(seq->conditions, t, way, fillers, seq->trial_shares);
}

void slot_staff(struct sequence *seq, int t, int way, cg_time ready, double haste, int *fillers)
{
    const struct flat *flat = seq->flat;
    struct range roles = flat->ways[way].roles;
    EACH (role, roles) {
        int *filler = &fillers[role - roles.first], count = range_size(flat->roles[role]);
        int best = *filler == CG_NONE && count == 1 ? flat->roles[role].first : *filler;
        double least = INFINITY;
        for (int i = 0, tries = best == CG_NONE ? (int)earlier(count, MOST_FILLERS) : 0; i < tries;
             i++) {
            int from = count > MOST_FILLERS ? t % count * MOST_FILLERS % count : 0;
            *filler = flat->roles[role].first + (from + i) % count;
            struct usage usage = trial_usage(seq, t, way, fillers);
            struct cg_span run = usage_fit(flat, &usage, ready);
            if ((double)usage.price + haste * (double)run.to >= least)
                continue;
            run = pools_fit(seq, &usage, viewpoint_of_all_but(t), run, &(struct blocker){0});
            double score = (double)usage.price + haste * (double)run.to;
            best = score < least ? *filler : best;
            least = fmin(least, score);
        }
        *filler = best;
    }
}

struct trial {
    struct sequence *seq;
    int task;
    const struct slot_wish *wish;
    struct usage usage;
    cg_time ready;
    double price;
    struct slot slot;
};

static void fit(struct trial *trial, cg_time ready)
{
    struct sequence *seq = trial->seq;
    struct blocker blocker = {CG_NONE, CG_NONE};
    struct slot *slot = &trial->slot;
    slot->run = usage_fit(seq->flat, &trial->usage, ready);
    if (trial->usage.share_count && !trial->wish->pushes_pools)
        slot->run =
            pools_fit(seq, &trial->usage, viewpoint_of_all_but(trial->task), slot->run, &blocker);
    if (blocker.pool != CG_NONE)
        slot->line = seq->flat->queue_count + blocker.pool;
    slot->score = trial->price + trial->wish->haste * (double)slot->run.to;
    if (slot->run.from > task_limit(seq->flat, trial->task, slot->way) &&
        seq->flat->ways[slot->way].limit < CG_NEVER)
        slot->score += trial->wish->haste * (double)seq->flat->horizon;
    seq->meter->visits++;
}

/* Behind the last of a batch that has room. */
static void try_joining(struct trial trial, struct slot *best)
{
    const struct sequence *seq = trial.seq;
    const struct node *prev = &seq->nodes[trial.slot.after];
    const struct way *way = &seq->flat->ways[trial.slot.way];
    int load = seq->details[trial.slot.after].load;
    if (!load || prev->family != seq->nodes[trial.task].family || prev->early < trial.ready ||
        seq->details[prev->next].joined || way->amount > batch_units(seq, way->queue) - load)
        return;
    fit(&trial, prev->early);
    trial.slot.joins = true;
    if (trial.slot.run.from == prev->early && trial.slot.run.to == prev->end &&
        trial.slot.score < best->score)
        *best = trial.slot;
}

/* Tries each place in a queue, up to the first gap that is wide enough. */
static void try_queue(struct trial *trial, int queue, struct slot *best)
{
    struct sequence *seq = trial->seq;
    const struct flat *flat = seq->flat;
    const struct node *nodes = seq->nodes;
    const struct slot_wish *wish = trial->wish;
    struct slot *slot = &trial->slot;
    int resource = flat->queues[queue].resource, family = nodes[trial->task].family;
    slot->run.from = -1;
    slot->after = queue_find(seq, queue, trial->ready);
    for (int steps = 0;; slot->after = nodes[slot->after].next) {
        if (++steps == LONGEST_WALK_ON && wish->push == INFINITY &&
            nodes[seq->newest[queue]].early > nodes[slot->after].early)
            slot->after = seq->newest[queue];
        const struct node *prev = &nodes[slot->after], *next = &nodes[prev->next];
        if (flat->queues[queue].batch_units)
            try_joining(*trial, best);
        struct passage in = flat_setup(flat, queue, prev->family, family);
        struct passage out = flat_setup(flat, queue, family, next->family);
        cg_time free = conditions_set_up(seq->conditions, resource, prev->end, in.time);
        if (free > slot->run.from || flat->has_setups) {
            slot->line = free == prev->end && free > trial->ready ? queue : CG_NONE;
            fit(trial, later(trial->ready, free));
        }
        if (slot->score >= best->score && !seq->details[prev->next].joined)
            return;
        cg_time overlap =
            conditions_set_up(seq->conditions, resource, slot->run.to, out.time) - next->early;
        bool fits = overlap <= 0 || prev->next == seq->nil;
        bool may_push = fits || (wish->push < INFINITY && next->early >= wish->frontier &&
                                 flat->tasks[prev->next].job != flat->tasks[trial->task].job);
        double score = slot->score + (double)(in.cost + out.cost) +
                       (fits ? 0 : (double)overlap * (wish->push + next->pressure));
        if (may_push && score < best->score) {
            *best = *slot;
            best->score = score;
        }
        if (fits)
            return;
    }
}

static void try_usage(struct trial *trial, int way, struct slot *best)
{
    struct sequence *seq = trial->seq;
    trial->usage = trial_usage(seq, trial->task, way, seq->trial_fillers);
    struct passage ready = ready_for(seq, trial->task, way, &trial->usage);
    trial->ready = later(trial->wish->floor, ready.time);
    trial->price = (double)(trial->usage.price + ready.cost);
    trial->slot = (struct slot){.way = way, .after = CG_NONE, .line = CG_NONE};
    if (trial->price + trial->wish->haste * (double)(trial->ready + trial->usage.work) >=
        best->score)
        return;
    if (seq->flat->ways[way].queue != CG_NONE) {
        try_queue(trial, seq->flat->ways[way].queue, best);
        return;
    }
    fit(trial, trial->ready);
    *best = trial->slot.score < best->score ? trial->slot : *best;
}

/* Fillers are chosen for the time at which the way alone would have room. */
static void try_way(struct sequence *seq, int task, const struct slot_wish *wish, int way,
                    struct slot *best)
{
    struct trial trial = {.seq = seq, .task = task, .wish = wish};
    int roles = range_size(seq->flat->ways[way].roles), *fillers = seq->trial_fillers;
    bool whole = true;
    for (int k = 0; k < roles; k++) {
        fillers[k] = wish->fillers ? wish->fillers[k] : CG_NONE;
        whole &= fillers[k] != CG_NONE;
    }
    if (!whole) {
        struct slot alone = {.way = CG_NONE, .score = best->score};
        try_usage(&trial, way, &alone);
        if (alone.way == CG_NONE)
            return;
        slot_staff(seq, task, way, alone.run.from, wish->haste, fillers);
    }
    double before = best->score;
    try_usage(&trial, way, best);
    if (best->score < before)
        COPY(seq->slot_fillers, fillers, roles);
}

struct slot slot_find(struct sequence *seq, int task, struct slot_wish wish)
{
    struct slot best = {.score = INFINITY};
    EACH (way, wish.way == CG_NONE ? seq->flat->tasks[task].ways
                                   : ((struct range){wish.way, wish.way + 1}))
        try_way(seq, task, &wish, way, &best);
    return best;
}
