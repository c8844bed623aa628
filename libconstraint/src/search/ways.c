/* The moves that change how a task is done: its way and its fillers. */
#include "search/moves.h"
#include "timing/pools.h"
#include "timing/slot.h"

/* Of two ways at random, mostly the quicker. The task has more than one. */
static int another_way(struct mover *mover, int t)
{
    const struct flat *flat = mover->seq->flat;
    struct range ways = {flat->tasks[t].ways.first, flat->tasks[t].ways.end - 1};
    int present = mover->seq->nodes[t].way, a = any_of(mover, ways), b = any_of(mover, ways);
    a += a >= present;
    b += b >= present;
    return flat->ways[b].work < flat->ways[a].work && !one_in(mover, 3) ? b : a;
}

static int filler_on(const struct flat *flat, int role, int resource)
{
    EACH (f, flat->roles[role])
        if (flat->fillers[f].resource == resource)
            return f;
    return CG_NONE;
}

/* Fillers for a way at about `time`: often those that it has, and otherwise those that suit. */
static const int *staff(struct mover *mover, int t, int way, cg_time time)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    struct range roles = flat->ways[way].roles;
    if (!range_size(roles))
        return mover->fillers;
    bool keeps = one_in(mover, 2);
    for (int k = 0; k < range_size(roles); k++) {
        bool has = keeps && k < range_size(flat->ways[seq->nodes[t].way].roles);
        mover->fillers[k] =
            has ? filler_on(flat, roles.first + k, flat->fillers[fillers_of(seq, t)[k]].resource)
                : CG_NONE;
    }
    slot_staff(seq, t, way, time, seq->nodes[t].pressure + 1e-3, mover->fillers);
    return mover->fillers;
}

static bool move_to_time(struct mover *mover, int t, int way, const int *fillers, cg_time time)
{
    struct sequence *seq = mover->seq;
    int queue = seq->flat->ways[way].queue;
    int after = queue == CG_NONE ? CG_NONE : queue_find(seq, queue, time);
    after = after == t ? seq->nodes[t].prev : after;
    if (way == seq->nodes[t].way && !range_size(seq->flat->ways[way].roles) &&
        (after == CG_NONE ? !seq->usages[t].share_count : after == seq->nodes[t].prev))
        return false;
    time = after == CG_NONE ? time : later(seq->nodes[after].end, slot_ready(seq, t, way));
    return edit_move(seq, t, way, fillers ? fillers : staff(mover, t, way, time), after) &&
           take_turn(mover, t, time) && restock(mover, t);
}

/* Between its predecessors and its successor; and where retiming has a price, mostly near to where
 * it is. */
static struct cg_span likely_starts(struct mover *mover, int t, int way)
{
    const struct sequence *seq = mover->seq;
    const struct node *node = &seq->nodes[t];
    struct cg_span span = {slot_ready(seq, t, way),
                           earlier(seq->nodes[node->succ].early, seq->flat->horizon)};
    if (node->early_rate && random_unit(&mover->random) < 0.7) {
        cg_time reach = 3 * seq->flat->mean_work;
        span.from = later(span.from, earlier(node->start, node->pivot) - reach);
        span.to = earlier(span.to, later(node->start, node->pivot) + reach);
    }
    return (struct cg_span){span.from, later(span.from, span.to)};
}

bool move_elsewhere(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct node *node = &seq->nodes[t];
    if (range_size(seq->flat->tasks[t].ways) < 2)
        return false;
    int way = another_way(mover, t);
    if (seq->scope && !seq->scope->open[seq->flat->ways[way].resource])
        return false;
    struct cg_span span = likely_starts(mover, t, way);
    if (random_unit(&mover->random) < 0.35) {
        edit_lift(seq, t);
        double haste = node->pressure + 1e-3;
        struct slot slot =
            slot_find(seq, t,
                      (struct slot_wish){.way = way,
                                         .floor = span.from,
                                         .haste = haste,
                                         .push = haste * random_unit(&mover->random)});
        return edit_move(seq, t, way, seq->slot_fillers, slot.after) &&
               take_turn(mover, t, slot.run.from) && restock(mover, t);
    }
    double window = (double)(span.to - span.from + seq->flat->mean_work);
    return move_to_time(mover, t, way, NULL,
                        span.from + (cg_time)(window * random_unit(&mover->random)));
}

bool move_home(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    if (task->home == CG_NONE)
        return false;
    int roles = range_size(flat->ways[task->home].roles);
    COPY(mover->fillers, flat->home_fillers + task->first_role, roles);
    if (task->home == seq->nodes[t].way && task->start == start_of(seq, t) &&
        !memcmp(mover->fillers, fillers_of(seq, t), (size_t)roles * sizeof(int)))
        return false;
    cg_time time = later(task->start, slot_ready(seq, t, task->home));
    slot_staff(seq, t, task->home, time, 1, mover->fillers);
    double blur = (double)flat->mean_work * random_unit(&mover->random);
    bool queues = flat->ways[task->home].queue != CG_NONE;
    return move_to_time(mover, t, task->home, mover->fillers, time + (queues ? (cg_time)blur : 0));
}

static int way_on(const struct flat *flat, int t, int resource)
{
    EACH (w, flat->tasks[t].ways)
        if (flat->ways[w].resource == resource)
            return w;
    return CG_NONE;
}

/* The other takes its place if it can, and else goes to any other way. */
bool move_exchange(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    const struct node *node = &seq->nodes[t];
    if (range_size(flat->tasks[t].ways) < 2)
        return false;
    int way = another_way(mover, t), queue = flat->ways[way].queue, behind = node->prev;
    if (queue == CG_NONE || node->queue == CG_NONE || queue == node->queue)
        return false;
    double offset = (double)(node->work + flat->mean_work) * (2 * random_unit(&mover->random) - 1);
    int after = queue_find(seq, queue, node->early + (cg_time)offset),
        other = seq->nodes[after].next;
    int its_way = is_free(seq, other) ? way_on(flat, other, node->resource) : CG_NONE;
    if (its_way == CG_NONE && is_free(seq, other) && range_size(flat->tasks[other].ways) > 1) {
        its_way = another_way(mover, other);
        return move_to_time(mover, other, its_way, NULL, start_of(seq, other)) &&
               edit_move(seq, t, way, staff(mover, t, way, seq->nodes[other].early), after);
    }
    if (its_way == CG_NONE || flat->ways[its_way].queue == CG_NONE)
        return false;
    edit_lift(seq, other);
    return edit_move(seq, t, way, staff(mover, t, way, seq->nodes[other].early), after) &&
           edit_move(seq, other, its_way, staff(mover, other, its_way, node->early), behind);
}

/* A role of its way that has a choice, counted from the way's first; or CG_NONE. */
static int any_role(struct mover *mover, int t)
{
    const struct flat *flat = mover->seq->flat;
    struct range roles = flat->ways[mover->seq->nodes[t].way].roles;
    int chosen = CG_NONE, seen = 0;
    EACH (role, roles)
        if (range_size(flat->roles[role]) > 1 && one_in(mover, ++seen))
            chosen = role - roles.first;
    return chosen;
}

static void refill(struct mover *mover, int t, int k, int filler)
{
    struct sequence *seq = mover->seq;
    int way = seq->nodes[t].way;
    COPY(mover->fillers, fillers_of(seq, t), range_size(seq->flat->ways[way].roles));
    mover->fillers[k] = filler;
    if (filler == CG_NONE)
        slot_staff(seq, t, way, seq->details[t].ready, seq->nodes[t].pressure + 1e-3,
                   mover->fillers);
    if (mover->fillers[k] != fillers_of(seq, t)[k])
        edit_way(seq, t, way, mover->fillers);
}

/* Any other of a role than `present`. */
static int another_filler(struct mover *mover, int t, int k)
{
    const struct sequence *seq = mover->seq;
    struct range fillers = seq->flat->roles[seq->flat->ways[seq->nodes[t].way].roles.first + k];
    int filler = any_of(mover, (struct range){fillers.first, fillers.end - 1});
    return filler + (filler >= fillers_of(seq, t)[k]);
}

/* The source may also be the one in its way. */
bool move_filler(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    if (waits_for_pool(seq, t) && is_free(seq, seq->nodes[t].parent) && one_in(mover, 2))
        t = seq->nodes[t].parent;
    int k = any_role(mover, t);
    if (k == CG_NONE)
        return false;
    refill(mover, t, k, one_in(mover, 3) ? CG_NONE : another_filler(mover, t, k));
    return seq->nodes[t].saved;
}

bool move_filler_exchange(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    const struct flat *flat = seq->flat;
    int k = any_role(mover, t);
    if (k == CG_NONE)
        return false;
    int wanted = another_filler(mover, t, k), resource = flat->fillers[wanted].resource;
    int given = flat->fillers[fillers_of(seq, t)[k]].resource;
    int other = range_size(flat->pools_of[resource])
                    ? pools_rival(seq, flat->pools_of[resource].first, t, early_run(seq, t),
                                  (uint32_t)random_next(&mover->random))
                    : CG_NONE;
    refill(mover, t, k, wanted);
    if (other == CG_NONE || !is_free(seq, other))
        return true;
    struct range roles = flat->ways[seq->nodes[other].way].roles;
    EACH (role, roles) {
        int its = role - roles.first;
        if (flat->fillers[fillers_of(seq, other)[its]].resource == resource)
            refill(mover, other, its, filler_on(flat, role, given));
    }
    return true;
}

bool move_overdraw(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    if (!seq->nodes[t].overdraws && !waits_for_pool(seq, t))
        return false;
    edit_touch(seq, t);
    seq->nodes[t].overdraws = !seq->nodes[t].overdraws;
    return true;
}
