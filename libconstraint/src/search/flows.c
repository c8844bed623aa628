/* The moves for stocks, batches and waits. */
#include "search/moves.h"
#include "timing/retime.h"
#include "timing/slot.h"

bool move_up_stock_queue(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    if (!flat->draw_count)
        return false;
    if (!range_size(flat->tasks[t].draws))
        t = flat->draws[random_below(&mover->random, flat->draw_count)].task;
    int s = flat->draws[any_of(mover, flat->tasks[t].draws)].stock;
    const struct stock *stock = &flat->stocks[s];
    int other = flat->draws[flat->draws_by_stock[any_of(mover, stock->draws)]].task;
    struct turn turns[] = {{t, start_of(seq, other) - 1}, {other, start_of(seq, t) + 1}};
    int count = 1 + !one_in(mover, 3);
    if (stock->made && one_in(mover, 2)) {
        const struct lot *lot = &flat->lots[any_of(mover, stock->lots)];
        const struct lot *rival = &flat->lots[any_of(mover, stock->lots)];
        cg_time time = rival->task == CG_NONE ? rival->time : seq->nodes[rival->task].early;
        turns[0] = (struct turn){lot->task, time + (one_in(mover, 2) ? 1 : -1)};
        count = lot->task != CG_NONE && lot != rival;
    }
    return edit_restock(seq, s, turns, count) && seq->journal.node_count > 0;
}

static int batch_leader(const struct sequence *seq, int t)
{
    while (seq->details[t].joined)
        t = seq->nodes[t].prev;
    return t;
}

static int batch_last(const struct sequence *seq, int t)
{
    while (seq->details[seq->nodes[t].next].joined)
        t = seq->nodes[t].next;
    return t;
}

/* Goes along its queue to another of its family. Returns `nil` or the head if there is none. */
static int kin_of(struct mover *mover, int t)
{
    const struct node *nodes = mover->seq->nodes;
    bool forward = one_in(mover, 2);
    int other = t;
    for (int count = stride(mover); count > 0 && is_task(mover->seq, other);) {
        other = forward ? nodes[other].next : nodes[other].prev;
        count -= nodes[other].family == nodes[t].family;
    }
    return other;
}

bool move_to_batch(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    int units = batch_units(seq, seq->nodes[t].queue), other = units ? kin_of(mover, t) : seq->nil;
    if (!is_work(seq, other))
        return false;
    int leader = batch_leader(seq, other), last = batch_last(seq, other),
        behind = seq->nodes[t].prev;
    bool leads =
        retime_job_ready(seq, t) > seq->nodes[leader].early || batch_leader(seq, t) == leader;
    bool full = seq->details[last].load + seq->flat->ways[seq->nodes[t].way].amount > units;
    int after = leads ? seq->nodes[leader].prev : last;
    if (after == t || after == behind || !requeue(seq, t, after))
        return false;
    bool makes_room =
        full && batch_leader(seq, behind) != leader && behind != other && !one_in(mover, 4);
    return !makes_room || requeue(seq, other, behind);
}

bool move_batch(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    if (!batch_units(seq, seq->nodes[t].queue))
        return false;
    int leader = batch_leader(seq, t), last = batch_last(seq, t), after = seq->nodes[leader].prev;
    for (int count = stride(mover); count > 0 && is_task(seq, after); count--)
        after = seq->nodes[batch_leader(seq, after)].prev;
    if (after == seq->nodes[leader].prev)
        return false;
    for (int at = leader, next; after != last; after = at, at = next) {
        next = seq->nodes[at].next;
        if (!requeue(seq, at, after))
            return false;
    }
    return true;
}

/* The start that would leave none of a task's waits too long, or 0. */
static cg_time start_to_close_waits(const struct sequence *seq, int t)
{
    cg_time start = 0;
    EACH_MEMBER (w, seq->flat->waits_from, t)
        if (seq->over[w])
            start =
                later(start, usage_start_for(&seq->usages[t], late_run(seq, t).to + seq->over[w],
                                             seq->nodes[t].work));
    return start;
}

/* Those in a batch cannot drift, so a floor is how they start later too. */
bool move_floor(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    t = batch_leader(seq, t);
    if (!is_free(seq, t))
        return false;
    cg_time floor = one_in(mover, 4) ? 0 : start_to_close_waits(seq, t);
    if (!floor && (!seq->floors[t] || one_in(mover, 2))) {
        cg_time step = seq->flat->grain * stride(mover);
        step = one_in(mover, 2) ? step
                                : later(step * (seq->flat->mean_work / seq->flat->grain / 2), step);
        floor = past(seq->nodes[t].early + (seq->floors[t] && one_in(mover, 2) ? -step : step), 0);
    }
    if (floor == seq->floors[t])
        return false;
    edit_floor(seq, t, floor);
    return true;
}
