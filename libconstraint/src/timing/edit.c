#include "timing/edit.h"

#include "timing/delay.h"
#include "timing/pools.h"
#include "timing/retime.h"

void edit_begin(struct sequence *seq)
{
    struct journal *journal = &seq->journal;
    journal->node_count = journal->timing_count = journal->start_count = 0;
    journal->over_count = journal->stock_count = 0;
    journal->reordered = (struct range){0, 0};
    journal->cost = seq->cost;
    journal->excess = seq->excess;
}

void edit_keep(struct sequence *seq)
{
    const struct journal *journal = &seq->journal;
    retime_pressures(seq);
    for (int i = 0; i < journal->timing_count; i++)
        seq->nodes[journal->timings[i].index].shift = 0;
    for (int i = 0; i < journal->node_count; i++)
        seq->nodes[journal->nodes[i].index].saved = false;
    seq->sorted = false;
}

static int role_count(const struct sequence *seq, int way)
{
    return range_size(seq->flat->ways[way].roles);
}

static void restore_node(struct sequence *seq, const struct saved_node *saved)
{
    int t = saved->index;
    bool other_way = seq->nodes[t].way != saved->node.way;
    seq->nodes[t] = saved->node;
    seq->floors[t] = saved->floor;
    if (!is_task(seq, t))
        return;
    int roles = seq->flat->role_slots ? role_count(seq, saved->node.way) : 0;
    const int *fillers = seq->journal.fillers + seq->flat->tasks[t].first_role;
    if (!other_way && (!roles || !memcmp(fillers, fillers_of(seq, t), (size_t)roles * sizeof(int))))
        return;
    COPY(fillers_of(seq, t), fillers, roles);
    sequence_use(seq, t);
}

static void repost(struct sequence *seq, int t)
{
    if (!is_task(seq, t) || !seq->flat->tasks[t].share_room)
        return;
    pools_post(seq, t, false);
    if (seq->two_starts)
        pools_post_late(seq, t, false);
}

static void restore_pools(struct sequence *seq)
{
    const struct journal *journal = &seq->journal;
    for (int i = journal->timing_count; i-- > 0;)
        repost(seq, journal->timings[i].index);
    for (int i = 0; i < journal->node_count; i++)
        repost(seq, journal->nodes[i].index);
    for (int i = 0; i < journal->start_count; i++)
        repost(seq, journal->starts[i].index);
}

static void copy_queues(const struct stock *stock, int *draws, int *lots, const int *from_draws,
                        const int *from_lots)
{
    COPY(draws + stock->draws.first, from_draws + stock->draws.first, range_size(stock->draws));
    COPY(lots + stock->lots.first, from_lots + stock->lots.first, range_size(stock->lots));
}

void edit_undo(struct sequence *seq)
{
    const struct journal *journal = &seq->journal;
    for (int i = 0; i < journal->timing_count; i++) {
        const struct saved_timing *was = &journal->timings[i];
        struct node *node = &seq->nodes[was->index];
        node->early = was->early;
        node->end = was->end;
        node->parent = was->parent;
        node->shift = 0;
        if (node->special)
            seq->details[was->index] = journal->details[was->index];
    }
    for (int i = 0; i < journal->start_count; i++)
        seq->nodes[journal->starts[i].index].start = journal->starts[i].value;
    for (int i = 0; i < journal->over_count; i++)
        set_over(seq, journal->overs[i].index, journal->overs[i].value);
    for (int i = 0; i < journal->stock_count; i++) {
        copy_queues(&seq->flat->stocks[journal->stocks[i]], seq->dealing.draw_queue,
                    seq->dealing.lot_queue, journal->draw_queue, journal->lot_queue);
        deal(seq, journal->stocks[i], NULL);
    }
    for (int i = 0; i < journal->node_count; i++)
        restore_node(seq, &journal->nodes[i]);
    EACH (i, journal->reordered)
        seq->position[seq->order[i] = journal->order[i]] = i;
    if (seq->flat->pool_count)
        restore_pools(seq);
    seq->cost = journal->cost;
    seq->excess = journal->excess;
}

void edit_touch(struct sequence *seq, int node)
{
    if (node == seq->nil || seq->nodes[node].saved)
        return;
    struct saved_node *saved = &seq->journal.nodes[seq->journal.node_count++];
    saved->index = node;
    saved->overtook = false;
    saved->floor = seq->floors[node];
    saved->node = seq->nodes[node];
    if (seq->flat->role_slots && is_task(seq, node))
        COPY(seq->journal.fillers + seq->flat->tasks[node].first_role, fillers_of(seq, node),
             role_count(seq, saved->node.way));
    seq->nodes[node].saved = true;
    seq->meter->visits += 3;
}

void edit_overtook(struct sequence *seq, int task)
{
    if (!seq->flat->pool_count || !seq->flat->tasks[task].share_room)
        return;
    edit_touch(seq, task);
    struct saved_node *saved = &seq->journal.nodes[seq->journal.node_count - 1];
    while (saved->index != task)
        saved--;
    saved->overtook = true;
}

void edit_floor(struct sequence *seq, int task, cg_time floor)
{
    edit_touch(seq, task);
    seq->floors[task] = floor;
}

/* A floor other than the committed start was meant for the place that the task leaves. */
void edit_lift(struct sequence *seq, int task)
{
    struct node *nodes = seq->nodes, *node = &nodes[task];
    edit_touch(seq, task);
    if (seq->floors[task] != node->pivot)
        seq->floors[task] = 0;
    if (node->queue == CG_NONE)
        return;
    edit_touch(seq, node->prev);
    edit_touch(seq, node->next);
    seq->cursor[node->queue] = node->prev;
    nodes[node->prev].next = node->next;
    nodes[node->next].prev = node->prev;
    node->prev = node->next = seq->nil;
    node->queue = CG_NONE;
}

void edit_way(struct sequence *seq, int task, int way, const int *fillers)
{
    const struct flat *flat = seq->flat;
    struct node *node = &seq->nodes[task];
    if (way == node->way && !role_count(seq, way))
        return;
    edit_touch(seq, task);
    if (flat->has_links || node->forks)
        EACH (i, flat->tasks[task].arcs_out)
            if (!seq->conditions->arc_off[flat->arcs_out[i]])
                edit_touch(seq, flat->arcs[flat->arcs_out[i]].to);
    node->way = way;
    for (int k = 0; k < role_count(seq, way); k++)
        fillers_of(seq, task)[k] = fillers[k];
    sequence_use(seq, task);
}

void edit_drop(struct sequence *seq, int task, int after)
{
    if (after == CG_NONE)
        return;
    edit_touch(seq, after);
    edit_touch(seq, seq->nodes[after].next);
    queue_insert(seq, task, after);
}

void edit_reorder(struct sequence *seq, struct range positions)
{
    struct journal *journal = &seq->journal;
    struct range *saved = &journal->reordered;
    if (!range_size(*saved))
        *saved = (struct range){positions.first, positions.first};
    for (; saved->first > positions.first; saved->first--)
        journal->order[saved->first - 1] = seq->order[saved->first - 1];
    for (; saved->end < positions.end; saved->end++)
        journal->order[saved->end] = seq->order[saved->end];
    seq->meter->visits += (uint64_t)range_size(positions) / 3;
}

static inline void flag(struct sequence *seq, int node, struct range positions)
{
    if (seq->position[node] >= positions.first && seq->position[node] < positions.end)
        mark_in(seq, seq->pending, node);
}

/* Flags the neighbours of a task in one direction, as far as they lie within `positions`. */
static void flag_neighbours(struct sequence *seq, int t, bool forward, struct range positions)
{
    const struct node *node = &seq->nodes[t];
    flag(seq, forward ? node->next : node->prev, positions);
    flag(seq, forward ? node->succ : node->pred, positions);
    if (node->forks)
        for (int i = sequence_neighbours(seq, t, forward); i-- > 0;)
            flag(seq, seq->neighbours[i], positions);
}

static bool take_flag(struct sequence *seq, int position)
{
    uint64_t bit = (uint64_t)1 << position % 64, flagged = seq->pending[position / 64] & bit;
    seq->pending[position / 64] ^= flagged;
    return flagged;
}

/* After Marchetti-Spaccamela, Nanni and Rohnert (1996). It is a cycle if `other` is carried too. */
bool edit_overtake(struct sequence *seq, int task, int other)
{
    int from = seq->position[task], to = seq->position[other], step = to > from ? 1 : -1;
    if (to < free_range(seq).first || to >= free_range(seq).end)
        return false;
    struct range ahead = {(int)earlier(from, to), (int)later(from, to) + 1};
    edit_reorder(seq, ahead);
    int carried = 0, free = from;
    for (int i = from; i != to + step; i += step) {
        int t = seq->order[i];
        if (i != from && !take_flag(seq, i)) {
            seq->position[seq->order[free] = t] = free;
            free += step;
        } else if (t == other) {
            return false;
        } else {
            seq->scratch[carried++] = t;
            *(step > 0 ? &ahead.first : &ahead.end) = step > 0 ? i + 1 : i;
            flag_neighbours(seq, t, step > 0, ahead);
        }
    }
    for (int k = 0; k < carried; k++, free += step) {
        seq->position[seq->order[free] = seq->scratch[k]] = free;
        edit_overtook(seq, seq->scratch[k]);
    }
    return true;
}

bool edit_move(struct sequence *seq, int task, int way, const int *fillers, int after)
{
    if (seq->scope && !seq->scope->inside[task])
        return false;
    edit_lift(seq, task);
    if (fillers)
        edit_way(seq, task, way, fillers);
    edit_drop(seq, task, after);
    if (after == CG_NONE)
        return true;
    int next = seq->nodes[task].next;
    if (is_task(seq, after) && seq->position[after] > seq->position[task])
        return edit_overtake(seq, task, after);
    if (seq->position[next] < seq->position[task])
        return edit_overtake(seq, task, next);
    return true;
}

/* A neighbour on the wrong side of a task, or CG_NONE. */
static int misplaced_neighbour(const struct sequence *seq, int task, bool after)
{
    for (int i = sequence_neighbours(seq, task, after); i-- > 0;)
        if ((seq->position[seq->neighbours[i]] > seq->position[task]) != after)
            return seq->neighbours[i];
    return CG_NONE;
}

bool edit_mend(struct sequence *seq, int task)
{
    for (int other; (other = misplaced_neighbour(seq, task, false)) != CG_NONE;)
        if (other == task || !edit_overtake(seq, task, other))
            return false;
    for (int other; (other = misplaced_neighbour(seq, task, true)) != CG_NONE;)
        if (!edit_overtake(seq, other, task))
            return false;
    return true;
}

bool edit_restock(struct sequence *seq, int s, const struct turn *turns, int turn_count)
{
    const struct flat *flat = seq->flat;
    const struct stock *stock = &flat->stocks[s];
    struct journal *journal = &seq->journal;
    struct dealing *dealing = &seq->dealing;
    int known = 0;
    while (known < journal->stock_count && journal->stocks[known] != s)
        known++;
    if (known == journal->stock_count) {
        journal->stocks[journal->stock_count++] = s;
        copy_queues(stock, journal->draw_queue, journal->lot_queue, dealing->draw_queue,
                    dealing->lot_queue);
    }
    if (dealing_sort(seq, s, turns, turn_count, dealing->draw_queue, dealing->lot_queue))
        EACH (i, stock->draws)
            edit_touch(seq, flat->draws[dealing->draw_queue[i]].task);
    deal(seq, s, edit_touch);
    for (int i = stock->draws.first; stock->made && i < stock->draws.end; i++)
        if (!edit_mend(seq, flat->draws[dealing->draw_queue[i]].task))
            return false;
    return true;
}
