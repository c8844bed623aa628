#include "proof/partial.h"

#include <math.h>

static const struct mode *mode_of(const struct partial *partial, int task)
{
    return &partial->modes->items[partial->chosen[task]];
}

static struct passage *passage_of(const struct partial *partial, int i, int from, int to)
{
    const struct flat *flat = partial->conditions->flat;
    struct range firsts = flat->tasks[flat->arcs[i].from].ways,
                 seconds = flat->tasks[flat->arcs[i].to].ways;
    return &partial->passages[i][(from - firsts.first) * range_size(seconds) + to - seconds.first];
}

static void tabulate_arc(struct partial *partial, int i)
{
    const struct flat *flat = partial->conditions->flat;
    const struct arc *arc = &flat->arcs[i];
    struct range firsts = flat->tasks[arc->from].ways, seconds = flat->tasks[arc->to].ways;
    partial->passages[i] =
        ARENA_NEW(&partial->arena, struct passage, range_size(firsts) * range_size(seconds));
    EACH (from, firsts) {
        EACH (to, seconds) {
            *passage_of(partial, i, from, to) = arc_passage(flat, arc, from, to);
            partial->longest[i] =
                later(partial->longest[i], passage_of(partial, i, from, to)->time);
        }
    }
}

struct partial *partial_new(const struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    struct partial *partial = NEW(struct partial, 0);
    struct arena *arena = &partial->arena;
    *partial = (struct partial){dual, dual->modes, dual->conditions, .everything = 0};
    partial->rank = ARENA_NEW(arena, int, flat->task_count);
    partial->needs = ARENA_NEW(arena, uint64_t, flat->task_count);
    partial->feeds = ARENA_NEW(arena, uint64_t, flat->task_count);
    partial->passages = ARENA_NEW(arena, struct passage *, flat->arc_count);
    partial->longest = ARENA_NEW(arena, cg_time, flat->arc_count);
    partial->chosen = ARENA_NEW(arena, int, flat->task_count);
    partial->runs = ARENA_NEW(arena, struct cg_span, flat->task_count);
    partial->made_at = ARENA_NEW(arena, cg_time, flat->task_count);
    partial->queues = ARENA_NEW(arena, struct partial_queue, flat->queue_count);
    partial->drawn = ARENA_NEW(arena, cg_price, flat->net->stock_count);
    int times =
        flat->queue_count + MEMO_MOST_UNITS * flat->pool_count + flat->arc_count + flat->task_count;
    partial->times = ARENA_NEW(arena, int32_t, times);
    partial->at_most = ARENA_NEW(arena, int32_t, times);
    for (int i = 0; i < flat->task_count; i++) {
        partial->rank[flat->order[i]] = i;
        partial->everything |= bit(i);
        partial->marks |= flat->tasks[i].kind == TASK_MARK ? bit(i) : 0;
    }
    for (int i = 0; i < flat->arc_count; i++)
        tabulate_arc(partial, i);
    return partial;
}

void partial_free(struct partial *partial)
{
    arena_free(&partial->arena);
    free(partial);
}

/* As far as its placed predecessors say. */
static struct passage after_arcs(const struct partial *partial, const struct mode *mode)
{
    const struct flat *flat = partial->conditions->flat;
    struct passage total = {mode->release, 0};
    EACH (i, flat->tasks[mode->task].arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (!(partial->now.placed & bit(arc->from)) || partial->conditions->arc_off[i])
            continue;
        const struct mode *from = mode_of(partial, arc->from);
        const struct passage *passage = passage_of(partial, i, from->way, mode->way);
        total.time = later(total.time, mode_ready(partial->modes, arc, from,
                                                  partial->runs[arc->from], mode, passage->time));
        total.cost += passage->cost;
    }
    return total;
}

static void record(struct partial *partial, struct choice choice)
{
    const struct flat *flat = partial->conditions->flat;
    const struct mode *mode = &partial->modes->items[choice.mode];
    partial->now.placed |= bit(choice.task);
    partial->now.cost += mode->usage.price + flat->tasks[choice.task].price +
                         task_start_cost(flat, choice.task, mode->way, choice.run.from);
    partial->chosen[choice.task] = choice.mode;
    partial->runs[choice.task] = choice.run;
    partial->made_at[choice.task] = choice.run.to;
}

static bool place_marks(struct partial *partial, uint64_t candidates)
{
    while ((candidates &= partial->marks)) {
        int t = __builtin_ctzll(candidates), m = partial->modes->of[t].first;
        candidates &= candidates - 1;
        if (!partial_may_place(partial, t))
            continue;
        cg_time time = after_arcs(partial, &partial->modes->items[m]).time;
        if (time > partial->modes->items[m].limit)
            return false;
        record(partial, (struct choice){t, m, {time, time}});
        candidates |= partial->feeds[t];
    }
    return true;
}

bool partial_reset(struct partial *partial)
{
    const struct conditions *conditions = partial->conditions;
    const struct flat *flat = conditions->flat;
    partial->now = (struct partial_totals){.clock = flat->net->now, .last_rank = CG_NONE};
    partial->sharers = 0;
    for (int t = 0; t < flat->task_count; t++) {
        partial->needs[t] = partial->feeds[t] = 0;
        partial->now.placed |= is_searched(conditions, t) ? 0 : bit(t);
        partial->sharers |= is_searched(conditions, t) && flat->tasks[t].share_room ? bit(t) : 0;
        partial->chosen[t] = partial->modes->of[t].first;
        partial->runs[t] = is_given(flat, t) ? given_run(conditions, t) : (struct cg_span){0, 0};
        partial->made_at[t] = CG_NEVER;
    }
    for (int i = 0; i < flat->arc_count; i++) {
        partial->needs[flat->arcs[i].to] |= conditions->arc_off[i] ? 0 : bit(flat->arcs[i].from);
        partial->feeds[flat->arcs[i].from] |= conditions->arc_off[i] ? 0 : bit(flat->arcs[i].to);
    }
    for (int q = 0; q < flat->queue_count; q++)
        partial->queues[q] = (struct partial_queue){
            {-1, conditions->heads[q].end}, conditions->heads[q].family, 0, true};
    memset(partial->drawn, 0, (size_t)flat->net->stock_count * sizeof *partial->drawn);
    return place_marks(partial, partial->everything);
}

static struct passage setup_for(const struct partial *partial, int t, int queue)
{
    const struct flat *flat = partial->conditions->flat;
    struct passage setup =
        flat_setup(flat, queue, partial->queues[queue].family, flat->tasks[t].family);
    if (flat->tasks[t].kind == TASK_FIXED && partial->queues[queue].fixed)
        setup.time = 0;
    return setup;
}

/* By the lots that come at these times. */
static cg_time stocked(const struct partial *partial, int t, const cg_time *made_at)
{
    const struct flat *flat = partial->conditions->flat;
    cg_time time = 0;
    EACH (d, flat->tasks[t].draws) {
        const struct draw *draw = &flat->draws[d];
        time = later(time, stock_covers(partial->conditions, draw->stock,
                                        partial->drawn[draw->stock] + draw->quantity, made_at));
    }
    return time;
}

cg_time partial_ready(const struct partial *partial, int m, bool joining)
{
    const struct mode *mode = &partial->modes->items[m];
    const struct way *way = &partial->conditions->flat->ways[mode->way];
    cg_time ready =
        later(after_arcs(partial, mode).time, stocked(partial, mode->task, partial->made_at));
    if (way->queue == CG_NONE || joining)
        return ready;
    return later(ready, conditions_set_up(partial->conditions, way->resource,
                                          partial->queues[way->queue].run.to,
                                          setup_for(partial, mode->task, way->queue).time));
}

/* What placed tasks hold of a pool at `time`. Brings `until` forward to when that changes. */
static int64_t load_at(const struct partial *partial, int pool, cg_time time, cg_time *until)
{
    int64_t load = 0;
    for (uint64_t tasks = partial->sharers & partial->now.placed; tasks; tasks &= tasks - 1) {
        int t = __builtin_ctzll(tasks);
        struct cg_span run = partial->runs[t];
        const struct usage *usage = &mode_of(partial, t)->usage;
        for (int i = 0; run.to > time && i < usage->share_count; i++) {
            if (usage->shares[i].pool != pool)
                continue;
            load += run.from <= time ? usage->shares[i].amount : 0;
            *until = earlier(*until, run.from <= time ? run.to : run.from);
        }
    }
    return load;
}

struct cg_span partial_fit(const struct partial *partial, int m, cg_time ready)
{
    const struct flat *flat = partial->conditions->flat;
    const struct usage *usage = &partial->modes->items[m].usage;
    struct cg_span run = dual_fit(partial->dual, m, ready);
    for (cg_time time = run.from;
         usage->share_count && time < run.to && run.from <= flat->horizon;) {
        cg_time next = INT64_MAX, freed = 0;
        for (const struct share *share = usage->shares; share < usage->shares + usage->share_count;
             share++) {
            cg_time until;
            int64_t room = pool_room(partial->conditions, share->pool, time, &until);
            if (load_at(partial, share->pool, time, &until) + share->amount > room)
                freed = later(freed, earlier(until, flat_nowhere(flat)));
            next = earlier(next, until);
        }
        run = freed ? dual_fit(partial->dual, m, freed) : run;
        time = freed ? run.from : next;
    }
    return run;
}

/* What a wait costs if its second task starts at `time`, or CG_INFINITE. */
static cg_cost wait_cost(const struct partial *partial, int w, cg_time time)
{
    const struct wait *wait = &partial->conditions->flat->waits[w];
    if (partial->conditions->wait_off[w] || !(partial->now.placed & bit(wait->from)))
        return 0;
    cg_time over = past(time, partial->runs[wait->from].to + wait->most);
    return wait->hard && over ? CG_INFINITE : wait->rate * over;
}

bool partial_place(struct partial *partial, struct choice choice, struct partial_undo *undo)
{
    const struct flat *flat = partial->conditions->flat;
    const struct task *task = &flat->tasks[choice.task];
    const struct mode *mode = &partial->modes->items[choice.mode];
    const struct way *way = &flat->ways[mode->way];
    bool lawful = true;
    undo->totals = partial->now;
    partial->now.cost += after_arcs(partial, mode).cost;
    EACH_MEMBER (w, flat->waits_to, choice.task) {
        cg_cost cost = wait_cost(partial, w, choice.run.from);
        lawful &= cost < CG_INFINITE;
        partial->now.cost += cost < CG_INFINITE ? cost : 0;
    }
    if (way->queue != CG_NONE) {
        struct partial_queue *queue = &partial->queues[way->queue];
        undo->queue_was = *queue;
        partial->now.cost += setup_for(partial, choice.task, way->queue).cost;
        int load = way->amount + (queue->run.from == choice.run.from ? queue->load : 0);
        *queue = (struct partial_queue){choice.run, task->family, load, task->kind == TASK_FIXED};
    }
    EACH (d, task->draws)
        partial->drawn[flat->draws[d].stock] += flat->draws[d].quantity;
    record(partial, choice);
    partial->now.clock = choice.run.from;
    partial->now.last_rank = partial->rank[choice.task];
    return lawful && place_marks(partial, partial->feeds[choice.task]);
}

void partial_take_back(struct partial *partial, struct choice choice,
                       const struct partial_undo *undo)
{
    const struct flat *flat = partial->conditions->flat;
    int queue = flat->ways[partial->modes->items[choice.mode].way].queue;
    for (uint64_t tasks = partial->now.placed & ~undo->totals.placed; tasks; tasks &= tasks - 1)
        partial->made_at[__builtin_ctzll(tasks)] = CG_NEVER;
    partial->now = undo->totals;
    if (queue != CG_NONE)
        partial->queues[queue] = undo->queue_was;
    EACH (d, flat->tasks[choice.task].draws)
        partial->drawn[flat->draws[d].stock] -= flat->draws[d].quantity;
}

double partial_chain_bound(const struct partial *partial, int t)
{
    const struct dual *dual = partial->dual;
    const struct flat *flat = partial->conditions->flat;
    cg_time floor = later(partial->now.clock, stocked(partial, t, dual->made_at));
    double least = INFINITY;
    EACH (m, partial->modes->of[t]) {
        struct passage ready = after_arcs(partial, &partial->modes->items[m]);
        int q = flat->ways[partial->modes->items[m].way].queue;
        bool may_join = q != CG_NONE && flat->queues[q].batch_units &&
                        partial->queues[q].run.from >= later(floor, ready.time);
        cg_time time = later(later(floor, ready.time),
                             q == CG_NONE || may_join ? 0 : partial->queues[q].run.to);
        double cost = dual->weight * (double)ready.cost +
                      dual->to_go[dual_at(dual, m, dual_cell(dual, time))];
        least = cost < least ? cost : least;
    }
    return least;
}

/* What the room that is left from the clock on is worth. */
static double credit_left(const struct partial *partial)
{
    const struct dual *dual = partial->dual;
    const struct flat *flat = partial->conditions->flat;
    int cell = dual_cell(dual, partial->now.clock);
    double credit = 0;
    for (int row = 0; row < dual_stock_row(dual, 0); row++)
        credit += dual->credit[dual_at(dual, row, cell)];
    for (uint64_t tasks = partial->now.placed & ~partial->marks; tasks; tasks &= tasks - 1) {
        int t = __builtin_ctzll(tasks);
        if (partial->runs[t].to > partial->now.clock && is_searched(partial->conditions, t))
            credit -=
                dual_rent(dual, partial->chosen[t], cell, dual_cell(dual, partial->runs[t].to));
    }
    for (int s = 0; flat->draw_count && s < flat->net->stock_count; s++)
        credit += dual_stock_credit(dual, s, cell, (double)partial->drawn[s]);
    return credit;
}

double partial_bound(const struct partial *partial)
{
    const struct dual *dual = partial->dual;
    const struct flat *flat = partial->conditions->flat;
    cg_time clock = partial->now.clock;
    double bound = dual->weight * (double)partial->now.cost - credit_left(partial);
    uint64_t open = partial->everything & ~partial->now.placed, inherited = 0;
    for (uint64_t tasks = open; tasks; tasks &= tasks - 1)
        inherited |= dual->heir[__builtin_ctzll(tasks)] == CG_NONE
                         ? 0
                         : bit(dual->heir[__builtin_ctzll(tasks)]);
    for (; open; open &= open - 1) {
        int t = __builtin_ctzll(open);
        bound += inherited & bit(t) ? 0 : partial_chain_bound(partial, t);
        if (dual->pull_in[t] > 0)
            EACH (i, flat->tasks[t].arcs_in)
                if (partial->now.placed & bit(flat->arcs[i].from))
                    bound += *dual_arc(dual, dual->prices, i) *
                             dual_cell(dual, later(clock, partial->runs[flat->arcs[i].from].to));
        for (int i = flat->waits_to.of[t].first; i < flat->waits_to.of[t].end; i++) {
            cg_cost cost = wait_cost(partial, flat->waits_to.items[i], clock);
            bound += cost == CG_INFINITE ? INFINITY : dual->weight * (double)cost;
        }
    }
    return bound;
}

struct cg_net_schedule *partial_schedule(const struct partial *partial)
{
    const struct flat *flat = partial->conditions->flat;
    int *ways = NEW(int, flat->task_count), *fillers = NEW(int, flat->role_slots);
    for (int t = 0; t < flat->task_count; t++) {
        const struct mode *mode = mode_of(partial, t);
        ways[t] = mode->way;
        COPY(fillers + flat->tasks[t].first_role, mode->fillers,
             range_size(flat->ways[mode->way].roles));
    }
    struct cg_net_schedule *schedule =
        conditions_schedule(partial->conditions, ways, fillers, partial->runs);
    free(ways);
    free(fillers);
    return schedule;
}
