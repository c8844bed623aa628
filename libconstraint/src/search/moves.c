/* The moves that change the order of tasks, and no task's way. */
#include "search/moves.h"

#include "timing/pools.h"
#include "timing/retime.h"

enum { LONGEST_CHAIN = 32 };

struct mover mover_new(struct sequence *seq, uint64_t seed)
{
    return (struct mover){seq, {seed}, NEW(cg_time, seq->count), NEW(int, seq->flat->most_roles)};
}

void mover_free(struct mover *mover)
{
    free(mover->keys);
    free(mover->fillers);
}

static bool is_movable(const struct sequence *seq, int t)
{
    return is_free(seq, t) && seq->nodes[t].queue != CG_NONE;
}

bool restock(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    struct range draws = seq->flat->tasks[t].draws;
    if (!range_size(draws) || one_in(mover, 2))
        return true;
    struct turn turn = {t, seq->nodes[seq->nodes[t].prev].end};
    EACH (d, draws)
        if (!edit_restock(seq, seq->flat->draws[d].stock, &turn, 1))
            return false;
    return true;
}

int pool_rival(struct mover *mover, int t)
{
    const struct sequence *seq = mover->seq;
    const struct usage *usage = &seq->usages[t];
    if (!usage->share_count)
        return CG_NONE;
    const struct node *node = &seq->nodes[t];
    struct cg_span span = {seq->details[t].ready, waits_for_pool(seq, t) ? node->early : node->end};
    return pools_rival(seq, usage->shares[random_below(&mover->random, usage->share_count)].pool, t,
                       span, (uint32_t)random_next(&mover->random));
}

/* The positions between the last that a task must follow and the first that it must precede. */
static struct range free_positions(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    struct range free = {is_task(seq, node->prev) ? seq->position[node->prev] + 1 : 0,
                         (int)earlier(seq->position[node->next], seq->count - 1)};
    free.first = (int)later(free.first, free_range(seq).first);
    free.end = (int)earlier(free.end, free_range(seq).end);
    for (int i = sequence_neighbours(seq, t, false); i-- > 0;)
        free.first = (int)later(free.first, seq->position[seq->neighbours[i]] + 1);
    for (int i = sequence_neighbours(seq, t, true); i-- > 0;)
        free.end = (int)earlier(free.end, seq->position[seq->neighbours[i]]);
    return free;
}

bool take_turn(struct mover *mover, int t, cg_time time)
{
    struct sequence *seq = mover->seq;
    if (!seq->usages[t].share_count)
        return true;
    struct range free = free_positions(seq, t);
    int from = seq->position[t], to = from;
    while (to > free.first && seq->nodes[seq->order[to - 1]].early >= time)
        to--;
    if (to == from)
        while (to + 1 < free.end && seq->nodes[seq->order[to + 1]].early < time)
            to++;
    return to == from || edit_overtake(seq, t, seq->order[to]);
}

/* Mostly the one that it waits for. */
static int pool_blocker(struct mover *mover, int t)
{
    const struct sequence *seq = mover->seq;
    int parent = seq->nodes[t].parent;
    bool waits = waits_for_pool(seq, t) && is_task(seq, parent) && !one_in(mover, 2);
    return waits ? parent : pool_rival(mover, t);
}

/* A task that is in no queue, or waits for a pool and not for that, moves within its pools. */
static bool is_for_pools(struct mover *mover, int t)
{
    const struct sequence *seq = mover->seq;
    if (!seq->nodes[t].special || !seq->usages[t].share_count)
        return false;
    return seq->nodes[t].queue == CG_NONE ||
           (waits_for_pool(seq, t) ? !one_in(mover, 4) : one_in(mover, 6));
}

/* `first` comes before `second` in `order`, by the move of one of them. */
static bool give_way(struct sequence *seq, int first, int second, bool first_moves)
{
    return first != CG_NONE && second != CG_NONE && seq->position[first] > seq->position[second] &&
           edit_overtake(seq, first_moves ? first : second, first_moves ? second : first);
}

/* The node to follow after passing up to `count` tasks backward. Past one that ends before `ready`
 * there is nothing to gain. */
static int walk_back(const struct sequence *seq, int t, int count, cg_time ready)
{
    int after = seq->nodes[seq->nodes[t].prev].prev;
    while (--count > 0 && is_task(seq, after) && seq->nodes[after].end > ready)
        after = seq->nodes[after].prev;
    return after;
}

static int walk_on(const struct sequence *seq, int t, int count)
{
    int after = seq->nodes[t].next, succ = seq->nodes[t].succ;
    cg_time limit = seq->nodes[succ].queue == CG_NONE ? CG_NEVER : seq->nodes[succ].end;
    while (--count > 0 && seq->nodes[seq->nodes[after].next].early < limit)
        after = seq->nodes[after].next;
    return after;
}

/* A task that is held at its committed start gains nothing by a place further ahead. */
static void let_go(struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    if (seq->floors[t] && node->early == seq->floors[t] && node->pressure > 0)
        edit_floor(seq, t, 0);
}

bool move_earlier(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    let_go(seq, t);
    if (is_for_pools(mover, t))
        return give_way(seq, t, pool_blocker(mover, t), true) && restock(mover, t);
    if (!is_task(seq, seq->nodes[t].prev))
        return false;
    int after = walk_back(seq, t, stride(mover), retime_job_ready(seq, t));
    return requeue(seq, t, after) && restock(mover, t);
}

bool move_later(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    if (is_for_pools(mover, t))
        return give_way(seq, pool_rival(mover, t), t, false) && restock(mover, t);
    if (!is_task(seq, seq->nodes[t].next))
        return false;
    return requeue(seq, t, walk_on(seq, t, stride(mover))) && restock(mover, t);
}

/* One of the tasks that the source queues behind without a break. */
static int blocker_of(struct mover *mover, int t, int *depth)
{
    const struct sequence *seq = mover->seq;
    int blocker = seq->nodes[t].prev, count = stride(mover);
    for (*depth = 1; *depth < count && is_task(seq, blocker); ++*depth) {
        const struct node *node = &seq->nodes[blocker];
        if (node->parent != node->prev || !is_task(seq, node->prev))
            break;
        blocker = node->prev;
    }
    return blocker;
}

bool move_blocker_later(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    let_go(seq, t);
    if (is_for_pools(mover, t))
        return give_way(seq, t, pool_blocker(mover, t), false);
    int depth, blocker = blocker_of(mover, t, &depth);
    if (!is_task(seq, blocker))
        return false;
    int after = walk_on(seq, blocker, depth + stride(mover) - 1);
    after = seq->position[after] < seq->position[t] ? t : after;
    return requeue(seq, blocker, after) && restock(mover, blocker);
}

bool move_pulling_job(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct node *nodes = seq->nodes;
    if (!is_task(seq, nodes[t].prev))
        return false;
    int chain[LONGEST_CHAIN], afters[LONGEST_CHAIN], length = 0;
    cg_time start = nodes[walk_back(seq, t, stride(mover), 0)].end;
    for (int at = t; is_movable(seq, at) && length < LONGEST_CHAIN; at = nodes[at].pred) {
        int after = nodes[at].prev;
        while (is_task(seq, after) && nodes[after].end > start)
            after = nodes[after].prev;
        chain[length] = at;
        afters[length++] = after;
        if (nodes[nodes[at].pred].end + nodes[at].wait <= start || one_in(mover, 8))
            break;
        start -= nodes[at].wait + nodes[nodes[at].pred].work;
    }
    while (length--)
        if (afters[length] != nodes[chain[length]].prev &&
            !requeue(seq, chain[length], afters[length]))
            return false;
    return restock(mover, t);
}

bool move_blocker_pushing_job(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct node *nodes = seq->nodes;
    int depth, blocker = blocker_of(mover, t, &depth);
    if (!is_task(seq, blocker))
        return false;
    int chain[LONGEST_CHAIN] = {blocker}, afters[LONGEST_CHAIN] = {t}, length = 1;
    for (int more = stride(mover); --more && is_task(seq, nodes[afters[0]].next);)
        afters[0] = nodes[afters[0]].next;
    cg_time end = nodes[afters[0]].end;
    for (int at = nodes[blocker].succ; is_movable(seq, at) && length < LONGEST_CHAIN;
         at = nodes[at].succ) {
        cg_time start = end + nodes[at].wait;
        if (nodes[at].early >= start || one_in(mover, 40))
            break;
        int after = at;
        while (nodes[nodes[after].next].early - nodes[at].work < start)
            after = nodes[after].next;
        end = later(start + nodes[at].work, nodes[after].end);
        chain[length] = at;
        afters[length++] = after;
    }
    while (length--)
        if (afters[length] != chain[length] && !requeue(seq, chain[length], afters[length]))
            return false;
    return restock(mover, blocker);
}

bool move_hold(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct node *node = &seq->nodes[t];
    bool held = seq->floors[t] == node->pivot;
    bool drifts = node->change_price && node->start > node->pivot && node->early <= node->pivot;
    if ((!node->early_rate && !node->change_price) ||
        (!held && node->early >= node->pivot && !drifts))
        return false;
    edit_floor(seq, t, held ? 0 : node->pivot);
    return true;
}
