#include "timing/dispatch.h"

#include <math.h>

#include "timing/dealing.h"
#include "timing/pools.h"
#include "timing/slot.h"

enum { TRIES_PER_LOOK = 512 };

/* A key beyond every time. */
static const double LAST = 0x1p50;

/* A node of the skew heaps, which tasks join and leave without allocation. */
struct ticket {
    double key, tie;
    int left, right;
};

struct placed {
    cg_time start;
    int turn, task;
};

/* What is known of a stock so far. */
struct account {
    cg_price drawn;
    int unmade; /* the lots whose tasks are still to be placed */
    int parked; /* the heap of tasks that wait to see when those come */
};

struct dispatcher {
    struct sequence *seq;
    struct arena arena;
    struct directive *directives;
    int *fillers;
    enum discipline discipline;

    struct ticket *tickets;
    int due;      /* the heap of tasks to try next */
    int *waiting; /* by line, as in a slot: the heap of tasks that wait for it */
    int *leader;  /* by line: the one of those that is among the due, or CG_NONE */
    int *leads;   /* by task: that line, or CG_NONE */
    int *unplaced_arcs;
    struct account *accounts;
    cg_time *made_at; /* by task */
    int impatient;    /* a task that is not to be parked again */

    struct placed *placed;
    cg_time *starts; /* by task */
    int turn;
    struct checkpoint *checkpoint;
};

struct dispatcher *dispatcher_new(struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct dispatcher *d = NEW(struct dispatcher, 0);
    int lines = flat->queue_count + flat->pool_count;
    d->seq = seq;
    d->directives = ARENA_NEW(&d->arena, struct directive, seq->count);
    d->fillers = ARENA_NEW(&d->arena, int, flat->role_slots);
    d->tickets = ARENA_NEW(&d->arena, struct ticket, seq->count);
    d->waiting = ARENA_NEW(&d->arena, int, lines);
    d->leader = ARENA_NEW(&d->arena, int, lines);
    d->leads = ARENA_NEW(&d->arena, int, seq->count);
    d->unplaced_arcs = ARENA_NEW(&d->arena, int, seq->count);
    d->accounts = ARENA_NEW(&d->arena, struct account, flat->net->stock_count);
    d->made_at = ARENA_NEW(&d->arena, cg_time, seq->count);
    d->placed = ARENA_NEW(&d->arena, struct placed, seq->count);
    d->starts = ARENA_NEW(&d->arena, cg_time, seq->count);
    d->checkpoint = checkpoint_new(flat);
    return d;
}

void dispatcher_free(struct dispatcher *dispatcher)
{
    checkpoint_free(dispatcher->checkpoint);
    arena_free(&dispatcher->arena);
    free(dispatcher);
}

struct directive *dispatcher_directives(struct dispatcher *dispatcher)
{
    return dispatcher->directives;
}

int *dispatcher_fillers(struct dispatcher *dispatcher)
{
    return dispatcher->fillers;
}

cg_time dispatcher_start(const struct dispatcher *dispatcher, int task)
{
    return dispatcher->starts[task];
}

static int meld(struct ticket *tickets, int a, int b)
{
    int root = CG_NONE, *link = &root;
    while (a != CG_NONE && b != CG_NONE) {
        const struct ticket *x = &tickets[a], *y = &tickets[b];
        bool a_first = x->key != y->key ? x->key < y->key : x->tie <= y->tie;
        int top = a_first ? a : b;
        b = a_first ? b : a;
        a = tickets[top].right;
        tickets[top].right = tickets[top].left;
        *link = top;
        link = &tickets[top].left;
    }
    *link = a != CG_NONE ? a : b;
    return root;
}

static void push(struct dispatcher *d, int *heap, int task, double key)
{
    d->tickets[task] = (struct ticket){key, d->directives[task].rank, CG_NONE, CG_NONE};
    *heap = meld(d->tickets, *heap, task);
    d->seq->meter->visits += 4;
}

static int pop(struct dispatcher *d, int *heap)
{
    int top = *heap;
    *heap = meld(d->tickets, d->tickets[top].left, d->tickets[top].right);
    return top;
}

static cg_time supplied_at(const struct dispatcher *d, const struct draw *draw)
{
    return stock_covers(d->seq->conditions, draw->stock,
                        d->accounts[draw->stock].drawn + draw->quantity, d->made_at);
}

static struct slot find_slot(struct dispatcher *d, int t)
{
    const struct flat *flat = d->seq->flat;
    const struct directive *directive = &d->directives[t];
    struct slot_wish wish = {.way = directive->way,
                             .floor = directive->floor,
                             .haste = (double)later(task_haste(flat, t), 1),
                             .push = INFINITY};
    wish.fillers = directive->way == CG_NONE ? NULL : d->fillers + flat->tasks[t].first_role;
    EACH (i, flat->tasks[t].draws)
        wish.floor = later(wish.floor, flat->tasks[t].pinned ? 0 : supplied_at(d, &flat->draws[i]));
    return slot_find(d->seq, t, wish);
}

/* What keeps a start from sliding back to its earliest is a floor. */
static bool needs_floor(const struct dispatcher *d, int t, struct slot slot)
{
    const struct task *task = &d->seq->flat->tasks[t];
    return task->kind == TASK_WORK &&
           ((task->has_waits && range_size(d->seq->flat->waits_from.of[t]) &&
             slot.run.from == d->directives[t].floor) ||
            (task->change_price && slot.run.from == task->pivot));
}

static void place(struct dispatcher *d, int t, struct slot slot)
{
    struct sequence *seq = d->seq;
    struct node *node = &seq->nodes[t];
    const struct way *way = &seq->flat->ways[slot.way];
    node->way = slot.way;
    COPY(fillers_of(seq, t), seq->slot_fillers, range_size(way->roles));
    sequence_use(seq, t);
    d->starts[t] = node->start = node->early = slot.run.from;
    node->end = slot.run.to;
    seq->floors[t] = needs_floor(d, t, slot) ? slot.run.from : 0;
    if (slot.after != CG_NONE) {
        queue_insert(seq, t, slot.after);
        seq->cursor[node->queue] = t;
        if (is_work(seq, t) && !seq->flat->tasks[t].pinned)
            seq->newest[node->queue] = t;
    }
    int load = batch_units(seq, node->queue) && is_work(seq, t) ? way->amount : 0;
    seq->details[t] = (struct detail){node->early, 0, load, slot.joins};
    if (slot.joins) {
        seq->details[t].load += seq->details[slot.after].load;
        seq->floors[slot.after] = seq->details[slot.after].joined ? 0 : node->early;
    }
    if (seq->usages[t].share_count)
        pools_post(seq, t, false);
    d->placed[t] = (struct placed){node->early, d->turn++, t};
}

static int by_start(const void *left, const void *right)
{
    const struct placed *a = left, *b = right;
    return a->start != b->start ? three_way(a->start, b->start) : three_way(a->turn, b->turn);
}

/* Fixed and pinned tasks go in first, whatever their predecessors will do, so that the rest keep
 * clear. */
static void place_pins(struct dispatcher *d)
{
    const struct flat *flat = d->seq->flat;
    struct placed *pins = NULL;
    int count = 0;
    for (int t = 0; t < flat->task_count; t++)
        if ((flat->tasks[t].pinned || flat->tasks[t].kind == TASK_FIXED) && !is_absent(d->seq, t))
            PUSH(pins, count, (struct placed){flat->tasks[t].release, t, t});
    if (count)
        qsort(pins, (size_t)count, sizeof *pins, by_start);
    for (int i = 0; i < count; i++) {
        d->directives[pins[i].task].floor = 0;
        place(d, pins[i].task, find_slot(d, pins[i].task));
    }
    free(pins);
}

/* A mark follows at once, for it may bring a lot that others wait for. */
static void make_due(struct dispatcher *d, int t)
{
    const struct directive *directive = &d->directives[t];
    const struct task *task = &d->seq->flat->tasks[t];
    double key = directive->rank;
    if (task->kind != TASK_WORK && !range_size(task->draws))
        key = -1;
    else if (d->discipline == DISPATCH_NO_DELAY || key < 0)
        key = (double)later(directive->floor, slot_ready(d->seq, t, task->ways.first));
    push(d, &d->due, t, key);
}

static void finish_task(struct dispatcher *d, int t)
{
    const struct flat *flat = d->seq->flat;
    const struct task *task = &flat->tasks[t];
    EACH (i, task->draws)
        d->accounts[flat->draws[i].stock].drawn += flat->draws[i].quantity;
    if (task->lot != CG_NONE) {
        struct account *account = &d->accounts[flat->lots[task->lot].stock];
        d->made_at[t] = d->seq->nodes[t].end;
        account->unmade--;
        d->due = meld(d->tickets, d->due, account->parked);
        account->parked = CG_NONE;
    }
    EACH (i, task->arcs_out)
        if (!d->seq->conditions->arc_off[flat->arcs_out[i]] &&
            --d->unplaced_arcs[flat->arcs[flat->arcs_out[i]].to] == 0)
            make_due(d, flat->arcs[flat->arcs_out[i]].to);
}

/* Only the best of the tasks that wait for a line is tried again, so a long line costs little. */
static void promote(struct dispatcher *d, int line, double time)
{
    d->leader[line] = d->waiting[line] == CG_NONE ? CG_NONE : pop(d, &d->waiting[line]);
    if (d->leader[line] == CG_NONE)
        return;
    d->leads[d->leader[line]] = line;
    push(d, &d->due, d->leader[line], time);
}

static void wait_for_slot(struct dispatcher *d, int t, struct slot slot)
{
    int leader = slot.line == CG_NONE ? CG_NONE : d->leader[slot.line];
    if (leader != CG_NONE && d->directives[leader].rank <= d->directives[t].rank) {
        push(d, &d->waiting[slot.line], t, d->directives[t].rank);
        return;
    }
    if (slot.line != CG_NONE) {
        d->leader[slot.line] = t;
        d->leads[t] = slot.line;
    }
    push(d, &d->due, t, (double)slot.run.from);
}

/* A task that a stock would hold back waits to see if a lot that is not yet placed comes sooner. */
static bool parks(struct dispatcher *d, int t, double key)
{
    const struct flat *flat = d->seq->flat;
    for (int i = flat->tasks[t].draws.first; i < flat->tasks[t].draws.end && t != d->impatient;
         i++) {
        struct account *account = &d->accounts[flat->draws[i].stock];
        if (!account->unmade ||
            supplied_at(d, &flat->draws[i]) <=
                later(d->directives[t].floor, slot_ready(d->seq, t, flat->tasks[t].ways.first)))
            continue;
        push(d, &account->parked, t, key);
        return true;
    }
    return false;
}

static void try_task(struct dispatcher *d, int t, double time)
{
    const struct task *task = &d->seq->flat->tasks[t];
    if (parks(d, t, time))
        return;
    if (task->kind != TASK_FIXED && !task->pinned) {
        struct slot slot = find_slot(d, t);
        if (task->kind == TASK_WORK && d->discipline == DISPATCH_NO_DELAY &&
            (double)slot.run.from > time) {
            wait_for_slot(d, t, slot);
            return;
        }
        if (d->discipline == DISPATCH_EVICTING && task->committed && time < LAST &&
            slot.run.from > d->directives[t].floor) {
            push(d, &d->due, t, LAST + time);
            return;
        }
        place(d, t, slot);
    }
    finish_task(d, t);
}

/* Makers that wait for their own users leave nothing due. */
static bool unpark(struct dispatcher *d)
{
    for (int s = 0; s < d->seq->flat->net->stock_count; s++) {
        if (d->accounts[s].parked != CG_NONE) {
            d->impatient = pop(d, &d->accounts[s].parked);
            push(d, &d->due, d->impatient, d->tickets[d->impatient].key);
            return true;
        }
    }
    return false;
}

static bool sweep(struct dispatcher *d, const struct budget *budget)
{
    for (unsigned tries = 1; d->due != CG_NONE || unpark(d); tries++) {
        if (budget && tries % TRIES_PER_LOOK == 0 && budget_spent(*budget))
            return false;
        int t = pop(d, &d->due), line = d->leads[t];
        double time = d->tickets[t].key;
        d->leads[t] = CG_NONE;
        if (line != CG_NONE && d->leader[line] == t)
            d->leader[line] = CG_NONE;
        try_task(d, t, time);
        if (line != CG_NONE && d->leader[line] == CG_NONE)
            promote(d, line, time);
    }
    return true;
}

/* Orders the tasks by start, but a pin after its predecessors however late they are, and deals the
 * stocks out in that order. */
static void write_checkpoint(struct dispatcher *d)
{
    struct sequence *seq = d->seq;
    const struct flat *flat = seq->flat;
    struct checkpoint *checkpoint = d->checkpoint;
    for (int i = 0; i < seq->count; i++) {
        struct placed *placed = &d->placed[flat->order[i]];
        EACH (arc, flat->tasks[flat->order[i]].arcs_in) {
            const struct placed *before = &d->placed[flat->arcs[arc].from];
            if (!seq->conditions->arc_off[arc] && by_start(before, placed) >= 0)
                *placed = (struct placed){before->start, before->turn + 1, placed->task};
        }
    }
    qsort(d->placed, (size_t)seq->count - 1, sizeof *d->placed, by_start);
    seq->meter->visits += 12 * (uint64_t)seq->count;
    sequence_save(seq, checkpoint);
    int *next_draw = NEW(int, flat->net->stock_count);
    for (int i = 0; i < seq->count; i++) {
        int t = checkpoint->order[i] = d->placed[i].task;
        EACH (k, flat->tasks[t].draws) {
            int s = flat->draws[k].stock;
            checkpoint->draw_queue[flat->stocks[s].draws.first + next_draw[s]++] = k;
        }
    }
    for (int s = 0; flat->has_made && s < flat->net->stock_count; s++)
        dealing_sort(seq, s, NULL, 0, checkpoint->draw_queue, checkpoint->lot_queue);
    free(next_draw);
}

/* What is absent keeps a way and fillers, for the time when it is there again. */
static void park_absent(struct dispatcher *d, int t)
{
    struct sequence *seq = d->seq;
    struct range roles = seq->flat->ways[seq->nodes[t].way].roles;
    EACH (role, roles)
        fillers_of(seq, t)[role - roles.first] = seq->flat->roles[role].first;
    seq->floors[t] = 0;
    d->placed[t] = (struct placed){0, 0, t};
}

static void begin(struct dispatcher *d)
{
    const struct flat *flat = d->seq->flat;
    sequence_clear(d->seq);
    d->due = d->impatient = CG_NONE;
    d->turn = 0;
    for (int line = 0; line < flat->queue_count + flat->pool_count; line++)
        d->waiting[line] = d->leader[line] = CG_NONE;
    for (int s = 0; s < flat->net->stock_count; s++)
        d->accounts[s] = (struct account){0, 0, CG_NONE};
    for (int t = 0; t < flat->task_count; t++) {
        d->leads[t] = CG_NONE;
        d->made_at[t] = CG_NEVER;
        d->unplaced_arcs[t] = 0;
        EACH (arc, flat->tasks[t].arcs_in)
            d->unplaced_arcs[t] += !d->seq->conditions->arc_off[arc];
        if (is_absent(d->seq, t))
            park_absent(d, t);
        else if (flat->tasks[t].lot != CG_NONE)
            d->accounts[flat->lots[flat->tasks[t].lot].stock].unmade++;
    }
}

bool dispatch(struct dispatcher *d, enum discipline discipline, const struct budget *budget)
{
    struct sequence *seq = d->seq;
    d->discipline = discipline;
    begin(d);
    place_pins(d);
    for (int t = 0; t < seq->count; t++)
        if (!d->unplaced_arcs[t] && !is_absent(seq, t))
            make_due(d, t);
    if (!sweep(d, budget))
        return false;
    write_checkpoint(d);
    sequence_load(seq, d->checkpoint);
    return true;
}
