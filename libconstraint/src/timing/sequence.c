#include "timing/sequence.h"

#include "net/order.h"
#include "timing/dealing.h"
#include "timing/pools.h"
#include "timing/retime.h"

static void allocate_journal(struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct journal *journal = &seq->journal;
    struct arena *arena = &seq->arena;
    journal->nodes = ARENA_NEW(arena, struct saved_node, seq->nil + 1);
    journal->timings = ARENA_NEW(arena, struct saved_timing, seq->count);
    journal->starts = ARENA_NEW(arena, struct saved_value, seq->count);
    journal->overs = ARENA_NEW(arena, struct saved_value, flat->wait_count);
    journal->details = ARENA_NEW(arena, struct detail, seq->count);
    journal->fillers = ARENA_NEW(arena, int, flat->role_slots);
    journal->order = ARENA_NEW(arena, int, seq->count);
    journal->stocks = ARENA_NEW(arena, int, flat->net->stock_count);
    journal->draw_queue = ARENA_NEW(arena, int, flat->draw_count);
    journal->lot_queue = ARENA_NEW(arena, int, flat->lot_count);
}

static void allocate_usages(struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct arena *arena = &seq->arena;
    struct share *shares = ARENA_NEW(arena, struct share, flat->share_slots);
    seq->usages = ARENA_NEW(arena, struct usage, seq->count);
    for (int t = 0; t < seq->count; t++)
        seq->usages[t].shares = shares + flat->tasks[t].first_share;
    seq->fillers = ARENA_NEW(arena, int, flat->role_slots);
    seq->trial_fillers = ARENA_NEW(arena, int, flat->most_roles);
    seq->slot_fillers = ARENA_NEW(arena, int, flat->most_roles);
    seq->trial_shares = ARENA_NEW(arena, struct share, flat->most_shares);
}

struct sequence *sequence_new(const struct flat *flat, struct meter *meter)
{
    struct sequence *seq = NEW(struct sequence, 0);
    struct arena *arena = &seq->arena;
    seq->flat = flat;
    seq->conditions = conditions_new(flat);
    seq->meter = meter;
    seq->count = flat->task_count;
    seq->nil = flat->task_count + flat->queue_count;
    seq->two_starts = flat->has_holding || flat->has_retime || flat->wait_count;
    seq->penalty = 1;
    seq->nodes = ARENA_NEW(arena, struct node, seq->nil + 1);
    seq->details = ARENA_NEW(arena, struct detail, seq->nil + 1);
    seq->order = ARENA_NEW(arena, int, seq->count);
    seq->position = ARENA_NEW(arena, int, seq->nil + 1);
    seq->cursor = ARENA_NEW(arena, int, flat->queue_count);
    seq->newest = ARENA_NEW(arena, int, flat->queue_count);
    seq->floors = ARENA_NEW(arena, cg_time, seq->nil + 1);
    seq->over = ARENA_NEW(arena, cg_time, flat->wait_count);
    seq->pending = ARENA_NEW(arena, uint64_t, seq->count / 64 + 2);
    seq->pending_late = ARENA_NEW(arena, uint64_t, seq->count / 64 + 2);
    seq->carry = ARENA_NEW(arena, double, seq->nil + 1);
    seq->scratch = ARENA_NEW(arena, int, seq->count);
    seq->neighbours = ARENA_NEW(arena, int, flat->arc_count + flat->lot_count + flat->draw_count);
    seq->pools = pools_new(flat);
    allocate_usages(seq);
    allocate_journal(seq);
    dealing_begin(seq);
    /* Marks on heads and on `nil` land in a word that no pass reads. */
    for (int i = seq->count; i <= seq->nil; i++)
        seq->position[i] = (seq->count / 64 + 1) * 64;
    return seq;
}

void sequence_free(struct sequence *seq)
{
    pools_free(seq->pools);
    conditions_free(seq->conditions);
    arena_free(&seq->arena);
    free(seq);
}

struct checkpoint *checkpoint_new(const struct flat *flat)
{
    struct checkpoint *checkpoint = NEW(struct checkpoint, 0);
    *checkpoint = (struct checkpoint){.order = NEW(int, flat->task_count),
                                      .ways = NEW(int, flat->task_count),
                                      .fillers = NEW(int, flat->role_slots),
                                      .floors = NEW(cg_time, flat->task_count),
                                      .overdraws = NEW(bool, flat->task_count),
                                      .taken = NEW(bool, flat->net->offer_count),
                                      .draw_queue = NEW(int, flat->draw_count),
                                      .lot_queue = NEW(int, flat->lot_count),
                                      .cost = CG_INFINITE,
                                      .excess = INT64_MAX};
    return checkpoint;
}

void checkpoint_free(struct checkpoint *checkpoint)
{
    void *parts[] = {checkpoint->order,      checkpoint->ways,      checkpoint->fillers,
                     checkpoint->floors,     checkpoint->overdraws, checkpoint->taken,
                     checkpoint->draw_queue, checkpoint->lot_queue, checkpoint};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        free(parts[i]);
}

void checkpoint_copy(const struct flat *flat, struct checkpoint *to, const struct checkpoint *from)
{
    COPY(to->order, from->order, flat->task_count);
    COPY(to->ways, from->ways, flat->task_count);
    COPY(to->fillers, from->fillers, flat->role_slots);
    COPY(to->floors, from->floors, flat->task_count);
    COPY(to->overdraws, from->overdraws, flat->task_count);
    COPY(to->taken, from->taken, flat->net->offer_count);
    COPY(to->draw_queue, from->draw_queue, flat->draw_count);
    COPY(to->lot_queue, from->lot_queue, flat->lot_count);
    to->cost = from->cost;
    to->excess = from->excess;
}

void sequence_save(const struct sequence *seq, struct checkpoint *checkpoint)
{
    const struct flat *flat = seq->flat;
    for (int t = 0; t < seq->count; t++) {
        checkpoint->ways[t] = seq->nodes[t].way;
        checkpoint->overdraws[t] = seq->nodes[t].overdraws;
    }
    COPY(checkpoint->order, seq->order, seq->count);
    COPY(checkpoint->fillers, seq->fillers, flat->role_slots);
    COPY(checkpoint->floors, seq->floors, seq->count);
    COPY(checkpoint->taken, seq->conditions->taken, flat->net->offer_count);
    COPY(checkpoint->draw_queue, seq->dealing.draw_queue, flat->draw_count);
    COPY(checkpoint->lot_queue, seq->dealing.lot_queue, flat->lot_count);
    checkpoint->cost = seq->cost;
    checkpoint->excess = seq->excess;
    seq->meter->visits += (uint64_t)seq->count / 4;
}

/* A task that gains by starting later, or that a wait may pull later, is priced by its `start`. */
static void price_work(const struct sequence *seq, int t, struct node *node)
{
    const struct task *task = &seq->flat->tasks[t];
    bool drifts = task->holding_rate > task->late_rate;
    bool by_start = drifts || (task->has_waits && range_size(seq->flat->waits_from.of[t]));
    node->rate = by_start ? 0 : task->late_rate;
    node->later_rate = by_start ? task->late_rate : 0;
    node->early_rate = task->early_rate;
    node->holding_rate = task->holding_rate;
}

static void price_mark(const struct task *task, struct node *node)
{
    node->later_rate = task->offset_rate;
    node->rate = task->late_rate - task->offset_rate;
    node->special = task->change_price > 0;
    node->goal =
        task->late_rate || task->change_price ? earlier(task->pivot, task->limit) : task->limit;
}

static bool may_batch(const struct flat *flat, const struct task *task)
{
    EACH (w, task->ways)
        if (flat->ways[w].queue != CG_NONE && flat->queues[flat->ways[w].queue].batch_units)
            return true;
    return false;
}

static void link_node(const struct sequence *seq, int t, struct node *node)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    node->forks = task->has_waits || task->lot != CG_NONE;
    EACH (d, task->draws)
        node->forks |= flat->stocks[flat->draws[d].stock].made;
    for (int i = task->arcs_in.end - 1; i >= task->arcs_in.first; i--) {
        if (seq->conditions->arc_off[i])
            continue;
        node->forks |= node->pred != seq->nil || !flat->arcs[i].simple;
        node->pred = flat->arcs[i].from;
    }
    for (int i = task->arcs_out.end - 1; i >= task->arcs_out.first; i--) {
        if (seq->conditions->arc_off[flat->arcs_out[i]])
            continue;
        node->forks |= node->succ != seq->nil || !flat->arcs[flat->arcs_out[i]].simple;
        node->succ = flat->arcs[flat->arcs_out[i]].to;
    }
}

/* Sets all of a node that depends on the conditions alone. */
static void reset_node(struct sequence *seq, int t)
{
    const struct task *task = &seq->flat->tasks[t];
    struct node *node = &seq->nodes[t];
    *node = (struct node){.pred = seq->nil,
                          .succ = seq->nil,
                          .prev = seq->nil,
                          .next = seq->nil,
                          .parent = seq->nil,
                          .pivot = task->pivot,
                          .limit = CG_NEVER,
                          .way = task->ways.first,
                          .queue = CG_NONE,
                          .resource = CG_NONE,
                          .family = task->family};
    seq->details[t] = (struct detail){0};
    seq->usages[t] = (struct usage){.shares = seq->usages[t].shares};
    if (is_absent(seq, t))
        return;
    link_node(seq, t, node);
    if (task->kind == TASK_MARK) {
        price_mark(task, node);
    } else if (task->kind == TASK_WORK) {
        price_work(seq, t, node);
        node->special = task->share_room || (seq->flat->has_batches && may_batch(seq->flat, task));
    }
}

void sequence_clear(struct sequence *seq)
{
    for (int t = 0; t < seq->count; t++)
        reset_node(seq, t);
    struct node nil = {.early = CG_NEVER,
                       .start = CG_NEVER,
                       .prev = seq->nil,
                       .next = seq->nil,
                       .queue = CG_NONE,
                       .family = CG_NONE};
    seq->nodes[seq->nil] = nil;
    for (int q = 0; q < seq->flat->queue_count; q++) {
        struct node *head = &seq->nodes[seq->newest[q] = seq->cursor[q] = queue_head(seq, q)];
        *head = nil;
        head->early = head->start = -1;
        head->end = seq->conditions->heads[q].end;
        head->family = seq->conditions->heads[q].family;
        head->queue = q;
    }
    pools_clear(seq);
}

void sequence_use(struct sequence *seq, int t)
{
    struct node *node = &seq->nodes[t];
    struct usage *usage = &seq->usages[t];
    *usage = usage_of(seq->conditions, t, node->way, fillers_of(seq, t), usage->shares);
    node->resource = seq->flat->ways[node->way].resource;
    node->work = usage->work;
    node->steady = usage->steady;
}

/* A floor at the committed start also holds a task there. */
static cg_time goal_of(const struct sequence *seq, int t, const struct node *node)
{
    const struct task *task = &seq->flat->tasks[t];
    bool held = node->change_price && seq->floors[t] == task->pivot;
    bool drifts = task->holding_rate > task->late_rate && !held;
    bool indifferent = !task->late_rate && !node->change_price;
    return earlier(drifts || indifferent ? seq->flat->horizon : task->pivot, node->limit);
}

void sequence_refresh(struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    struct node *node = &seq->nodes[t];
    const struct way *way = &flat->ways[node->way];
    if (flat->has_guards && is_absent(seq, t))
        return;
    node->release = later(later(task->release, way->release), seq->floors[t]);
    EACH (d, task->draws)
        node->release = later(node->release, seq->dealing.supplied[d]);
    node->limit = earlier(task->limit, way->limit);
    if (seq->scope) {
        node->release = later(node->release, seq->scope->holds[t].from);
        node->limit = earlier(node->limit, seq->scope->holds[t].to);
    }
    node->price = task->price + seq->usages[t].price;
    if (task->kind == TASK_WORK) {
        node->change_price = way->changes ? 0 : task->change_price;
        node->goal = goal_of(seq, t, node);
    }
    for (int i = task->arcs_in.first; i < task->arcs_in.end && task->kind != TASK_FIXED; i++) {
        const struct arc *arc = &flat->arcs[i];
        if (seq->conditions->arc_off[i])
            continue;
        struct passage passage = arc_passage(flat, arc, seq->nodes[arc->from].way, node->way);
        node->wait = arc->from == node->pred ? passage.time : node->wait;
        node->price += passage.cost;
    }
    if (flat->has_setups) {
        struct passage setup =
            flat_setup(flat, node->queue, seq->nodes[node->prev].family, node->family);
        bool between_fixed = task->kind == TASK_FIXED && !is_work(seq, node->prev);
        node->setup = between_fixed ? 0 : setup.time;
        node->price += setup.cost;
    }
}

int sequence_neighbours(const struct sequence *seq, int t, bool after)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    int count = 0;
    EACH (i, after ? task->arcs_out : task->arcs_in) {
        int arc = after ? flat->arcs_out[i] : i;
        if (!seq->conditions->arc_off[arc])
            seq->neighbours[count++] = after ? flat->arcs[arc].to : flat->arcs[arc].from;
    }
    return flat->has_made ? count + dealing_neighbours(seq, t, after, seq->neighbours + count)
                          : count;
}

/* An order that was made under other offers may have a task before one that it now waits for. */
static void mend_order(struct sequence *seq)
{
    bool sound = true;
    for (int t = 0; t < seq->count && sound; t++)
        for (int i = sequence_neighbours(seq, t, false); i-- > 0;)
            sound &= seq->position[seq->neighbours[i]] < seq->position[t];
    if (sound)
        return;
    struct precedences list = {0};
    for (int t = 0; t < seq->count; t++)
        for (int i = sequence_neighbours(seq, t, false); i-- > 0;)
            precedences_add(&list, seq->neighbours[i], t);
    precedences_impose(&list, seq->order, seq->count);
    for (int i = 0; i < seq->count; i++)
        seq->position[seq->order[i]] = i;
}

void sequence_load(struct sequence *seq, const struct checkpoint *checkpoint)
{
    const struct flat *flat = seq->flat;
    conditions_take(seq->conditions, checkpoint->taken);
    sequence_clear(seq);
    COPY(seq->fillers, checkpoint->fillers, flat->role_slots);
    COPY(seq->floors, checkpoint->floors, seq->count);
    dealing_load(seq, checkpoint->draw_queue, checkpoint->lot_queue);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i] = checkpoint->order[i];
        seq->position[t] = i;
        seq->nodes[t].way = checkpoint->ways[t];
        seq->nodes[t].overdraws = checkpoint->overdraws[t];
    }
    if (flat->has_guards || flat->has_made)
        mend_order(seq);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i], queue = flat->ways[seq->nodes[t].way].queue;
        if (is_absent(seq, t))
            continue;
        sequence_use(seq, t);
        if (queue != CG_NONE) {
            queue_insert(seq, t, seq->cursor[queue]);
            seq->cursor[queue] = t;
        }
        sequence_refresh(seq, t);
    }
    seq->meter->visits += 6 * (uint64_t)seq->count;
    retime_all(seq);
}

/* By insertion: edits disturb the order little, and ties keep their precedence. The last end stays
 * last. No `early` changes, but which `start` yields to which in a pool does. */
void sequence_sort(struct sequence *seq)
{
    if (seq->sorted)
        return;
    uint64_t steps = 0;
    for (int i = 1; i < seq->count - 1; i++) {
        int t = seq->order[i], k = i;
        cg_time early = seq->nodes[t].early;
        for (; k > 0 && seq->nodes[seq->order[k - 1]].early > early; k--)
            seq->position[seq->order[k] = seq->order[k - 1]] = k;
        seq->position[seq->order[k] = t] = k;
        steps += (uint64_t)(i - k);
    }
    seq->meter->visits += (steps + (uint64_t)seq->count) / 3;
    const struct flat *flat = seq->flat;
    if (steps && flat->pool_count &&
        (seq->two_starts || flat->has_overdrafts || flat->has_batches)) {
        retime_all(seq);
        for (int i = 1; i < seq->count - 1; i++)
            if (seq->nodes[seq->order[i]].early < seq->nodes[seq->order[i - 1]].early)
                return;
    }
    seq->sorted = true;
}
