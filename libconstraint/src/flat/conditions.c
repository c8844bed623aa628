#include "flat/conditions.h"

static void find_present(struct conditions *conditions)
{
    const struct flat *flat = conditions->flat;
    const bool *taken = conditions->taken;
    bool *absent = conditions->absent;
    for (int t = 0; flat->has_guards && t < flat->task_count; t++) {
        const cg_guard *guards = flat->tasks[t].guards;
        absent[t] = !cg_guard_holds(guards[0], taken) || !cg_guard_holds(guards[1], taken) ||
                    !cg_guard_holds(guards[2], taken);
    }
    for (int i = 0; flat->has_guards && i < flat->arc_count; i++) {
        const struct arc *arc = &flat->arcs[i];
        conditions->arc_off[i] =
            absent[arc->from] || absent[arc->to] || !cg_guard_holds(arc->guard, taken);
    }
    for (int w = 0; w < flat->wait_count; w++) {
        const struct wait *wait = &flat->waits[w];
        conditions->wait_off[w] =
            absent[wait->from] || absent[wait->to] || !cg_guard_holds(wait->guard, taken);
    }
}

static void add_step(struct pool_base *base, cg_time time, int64_t change)
{
    PUSH(base->steps, base->step_count, (struct step){time, change});
}

static void hold_pools(struct conditions *conditions, int resource, int amount, struct cg_span span)
{
    if (span.to <= later(span.from, conditions->flat->net->now))
        return;
    EACH (p, conditions->flat->pools_of[resource]) {
        add_step(&conditions->bases[p], span.from, amount);
        add_step(&conditions->bases[p], span.to, -amount);
    }
}

static bool demand_applies(const struct conditions *conditions, int c, int resource)
{
    const struct cg_net_constraint *constraint = &conditions->flat->net->constraints[c];
    return cg_guard_holds(constraint->guard, conditions->taken) &&
           (constraint->demand.on == CG_NONE || constraint->demand.on == resource);
}

static void hold_for_fixed(struct conditions *conditions, int a, struct cg_span run)
{
    const struct flat *flat = conditions->flat;
    const struct cg_net_activity *activity = &flat->net->activities[a];
    const struct cg_way *way = &activity->ways[activity->committed.way];
    hold_pools(conditions, way->resource, way->amount, run);
    for (int role = 0; role < way->role_count; role++) {
        const struct cg_filler *filler = filler_of(way, &activity->committed, role);
        if (filler)
            hold_pools(conditions, filler->resource, filler->amount, run);
    }
    EACH_MEMBER (c, flat->index->demands, a) {
        const struct cg_demand *demand = &flat->net->constraints[c].demand;
        if (demand_applies(conditions, c, way->resource))
            hold_pools(conditions, demand->resource, demand->amount, run);
    }
}

static void time_arcs_from(struct conditions *conditions, int t, struct cg_span run)
{
    const struct flat *flat = conditions->flat;
    const struct cg_net_activity *activity = &flat->net->activities[flat->tasks[t].activity];
    const struct cg_net_placement *placement = &activity->committed;
    EACH (i, flat->tasks[t].arcs_out) {
        const struct arc *arc = &flat->arcs[flat->arcs_out[i]];
        if (!arc->ahead)
            continue;
        cg_time work = past(cg_net_work(activity, placement), arc->ahead[placement->way]);
        const struct cg_calendar *open =
            calendar_of_placement(conditions->calendars, activity, placement);
        conditions->early_by[flat->arcs_out[i]] =
            past(run.to, cg_calendar_finish(open, run.from, work));
    }
}

/* A changeover is due from the started work that began last, and the queue is free when all ends.
 */
static void end_fixed_work(struct conditions *conditions)
{
    const struct flat *flat = conditions->flat;
    const struct cg_net *net = flat->net;
    cg_time *last_start = NEW(cg_time, flat->queue_count);
    for (int q = 0; q < flat->queue_count; q++)
        conditions->heads[q] = (struct queue_head){0, CG_NONE};
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        if (!activity->fixed || !net_is_there(net, a, conditions->taken))
            continue;
        struct cg_span run = {activity->committed.start,
                              placement_end(conditions->calendars, activity, &activity->committed)};
        conditions->fixed_end[a] = run.to;
        run.to = earlier(run.to, flat_nowhere(flat));
        int q = flat->queue_of[activity->committed.resource];
        if (q != CG_NONE && run.from < net->now && run.to > run.from) {
            struct queue_head *head = &conditions->heads[q];
            bool last =
                run.from > last_start[q] || (run.from == last_start[q] && run.to >= head->end);
            *head = (struct queue_head){later(head->end, run.to),
                                        last ? activity->family : head->family};
            last_start[q] = later(last_start[q], run.from);
        }
        if (flat->pool_count)
            hold_for_fixed(conditions, a, run);
        if (flat->task_of[a] != CG_NONE)
            time_arcs_from(conditions, flat->task_of[a], run);
    }
    free(last_start);
}

static int by_time(const void *a, const void *b)
{
    return three_way(((const struct step *)a)->time, ((const struct step *)b)->time);
}

static void begin_pool(struct conditions *conditions, int p)
{
    const struct flat *flat = conditions->flat;
    struct pool_base *base = &conditions->bases[p];
    base->step_count = base->repeating_count = 0;
    base->binds = cg_guard_holds(flat->pools[p].guard, conditions->taken);
    add_step(base, 0, 0);
    EACH_MEMBER (c, flat->index->losses, flat->pools[p].resource) {
        const struct cg_net_constraint *loss = &flat->net->constraints[c];
        struct cg_span span = loss->demand.span;
        if (!cg_guard_holds(loss->guard, conditions->taken) || span.to <= span.from)
            continue;
        if (loss->demand.period) {
            PUSH(base->repeating, base->repeating_count, c);
        } else if (span.to > flat->net->now) {
            add_step(base, later(span.from, 0), loss->demand.amount);
            add_step(base, span.to, -loss->demand.amount);
        }
    }
}

/* Turns changes into loads. */
static void finish_pool(struct pool_base *base)
{
    struct step *steps = base->steps;
    int last = 0;
    qsort(steps, (size_t)base->step_count, sizeof *steps, by_time);
    for (int i = 1; i < base->step_count; i++) {
        struct step sum = {steps[i].time, steps[last].load + steps[i].load};
        last += sum.time != steps[last].time;
        steps[last] = sum;
    }
    base->step_count = last + 1;
}

/* Others' draws take the latest lots that come in time for them, and leave us the earliest. */
static void reserve_lots(struct conditions *conditions, int s)
{
    const struct flat *flat = conditions->flat;
    int64_t *left = conditions->lot_quantity;
    int *stack = NEW(int, range_size(flat->stocks[s].lots)), depth = 0;
    conditions->owed[s] = 0;
    EACH (l, flat->stocks[s].lots) {
        const struct lot *lot = &flat->lots[l];
        bool there = cg_guard_holds(lot->guard, conditions->taken) &&
                     (lot->task == CG_NONE || !conditions->absent[lot->task]);
        left[l] = there ? later(lot->quantity, 0) : 0;
        if (left[l])
            stack[depth++] = l;
        int64_t wanted = there ? later(-lot->quantity, 0) : 0;
        while (wanted && depth) {
            int64_t taken = earlier(wanted, left[stack[depth - 1]]);
            wanted -= taken;
            depth -= (left[stack[depth - 1]] -= taken) == 0;
        }
        conditions->owed[s] += wanted;
    }
    free(stack);
    cg_price sum = 0;
    EACH (l, flat->stocks[s].lots)
        conditions->lot_sums[l] = sum += left[l];
}

static void derive(struct conditions *conditions)
{
    const struct flat *flat = conditions->flat;
    conditions->offer_cost = 0;
    for (int k = 0; k < flat->offer_count; k++)
        conditions->offer_cost +=
            conditions->taken[flat->offers[k].index] ? flat->offers[k].price : 0;
    calendars_take(conditions->calendars, conditions->taken);
    find_present(conditions);
    for (int p = 0; p < flat->pool_count; p++)
        begin_pool(conditions, p);
    end_fixed_work(conditions);
    for (int p = 0; p < flat->pool_count; p++)
        finish_pool(&conditions->bases[p]);
    for (int s = 0; s < flat->net->stock_count; s++)
        if (range_size(flat->stocks[s].lots))
            reserve_lots(conditions, s);
}

bool conditions_take(struct conditions *conditions, const bool *taken)
{
    const struct flat *flat = conditions->flat;
    bool changed = false;
    for (int k = 0; k < flat->offer_count; k++) {
        int offer = flat->offers[k].index;
        changed |= conditions->taken[offer] != taken[offer];
        conditions->taken[offer] = taken[offer];
    }
    if (changed)
        derive(conditions);
    return changed;
}

struct conditions *conditions_new(const struct flat *flat)
{
    struct conditions *conditions = NEW(struct conditions, 0);
    struct arena *arena = &conditions->arena;
    conditions->flat = flat;
    conditions->taken = ARENA_NEW(arena, bool, flat->net->offer_count);
    conditions->absent = ARENA_NEW(arena, bool, flat->task_count);
    conditions->arc_off = ARENA_NEW(arena, bool, flat->arc_count);
    conditions->wait_off = ARENA_NEW(arena, bool, flat->wait_count);
    conditions->calendars = calendars_new(flat->index);
    conditions->fixed_end = ARENA_NEW(arena, cg_time, flat->net->activity_count);
    conditions->early_by = ARENA_NEW(arena, cg_time, flat->arc_count);
    conditions->heads = ARENA_NEW(arena, struct queue_head, flat->queue_count);
    conditions->bases = ARENA_NEW(arena, struct pool_base, flat->pool_count);
    conditions->lot_quantity = ARENA_NEW(arena, int64_t, flat->lot_count);
    conditions->lot_sums = ARENA_NEW(arena, cg_price, flat->lot_count);
    conditions->owed = ARENA_NEW(arena, cg_price, flat->net->stock_count);
    conditions->scratch = ARENA_NEW(arena, struct lot, flat->lot_count);
    derive(conditions);
    return conditions;
}

void conditions_free(struct conditions *conditions)
{
    for (int p = 0; p < conditions->flat->pool_count; p++) {
        free(conditions->bases[p].steps);
        free(conditions->bases[p].repeating);
    }
    calendars_free(conditions->calendars);
    arena_free(&conditions->arena);
    free(conditions);
}

int64_t pool_room(const struct conditions *conditions, int pool, cg_time time, cg_time *until)
{
    const struct pool_base *base = &conditions->bases[pool];
    const struct step *step = base->steps, *last = step + base->step_count - 1;
    if (time >= last->time)
        step = last;
    else
        for (int count = base->step_count; count > 1; count -= count / 2)
            step += step[count / 2].time <= time ? count / 2 : 0;
    int64_t load = step->load;
    *until = step == last ? INT64_MAX : step[1].time;
    for (int i = 0; i < base->repeating_count; i++) {
        const struct cg_demand *loss =
            &conditions->flat->net->constraints[base->repeating[i]].demand;
        struct cg_span repeat = span_repeated(loss->span, loss->period, time);
        load += repeat.from <= time ? loss->amount : 0;
        *until = earlier(*until, repeat.from <= time ? repeat.to : repeat.from);
    }
    return conditions->flat->pools[pool].units - load;
}

static int lots_by_time(const void *a, const void *b)
{
    return three_way(((const struct lot *)a)->time, ((const struct lot *)b)->time);
}

static cg_time bought_stock_covers(const struct conditions *conditions, struct range lots,
                                   cg_price drawn)
{
    int end = lots.end;
    while (range_size(lots)) {
        int middle = lots.first + range_size(lots) / 2;
        if (conditions->lot_sums[middle] < drawn)
            lots.first = middle + 1;
        else
            lots.end = middle;
    }
    const struct flat *flat = conditions->flat;
    return lots.first < end ? flat->lots[lots.first].time : flat_nowhere(flat);
}

cg_time stock_covers(const struct conditions *conditions, int s, cg_price drawn,
                     const cg_time *made_at)
{
    const struct flat *flat = conditions->flat;
    const struct stock *stock = &flat->stocks[s];
    struct lot *lots = conditions->scratch;
    size_t count = 0;
    drawn += conditions->owed[s];
    if (!stock->made)
        return bought_stock_covers(conditions, stock->lots, drawn);
    EACH (l, stock->lots) {
        const struct lot *lot = &flat->lots[l];
        cg_time time = lot->task == CG_NONE ? lot->time : made_at[lot->task];
        if (conditions->lot_quantity[l] && time < CG_NEVER)
            lots[count++] = (struct lot){.time = time, .quantity = conditions->lot_quantity[l]};
    }
    qsort(lots, count, sizeof *lots, lots_by_time);
    for (size_t i = 0; i < count; i++)
        if ((drawn -= lots[i].quantity) <= 0)
            return lots[i].time;
    return flat_nowhere(flat);
}

static void add_shares(const struct conditions *conditions, struct usage *usage, int resource,
                       int amount)
{
    EACH (p, conditions->flat->pools_of[resource]) {
        int i = 0;
        while (i < usage->share_count && usage->shares[i].pool != p)
            i++;
        if (i < usage->share_count)
            usage->shares[i].amount += amount;
        else if (conditions->bases[p].binds)
            usage->shares[usage->share_count++] = (struct share){p, amount};
    }
}

static void add_fillers(const struct conditions *conditions, int t, const struct way *way,
                        const int *fillers, struct usage *usage)
{
    const struct flat *flat = conditions->flat;
    add_shares(conditions, usage, way->resource, way->amount);
    for (int k = 0; k < range_size(way->roles); k++) {
        if (fillers[k] == CG_NONE)
            continue;
        const struct filler *filler = &flat->fillers[fillers[k]];
        usage->work += filler->work;
        usage->price += filler->price;
        usage->calendar = calendar_with(conditions->calendars, usage->calendar, filler->resource);
        add_shares(conditions, usage, filler->resource, filler->amount);
    }
    EACH_MEMBER (c, flat->index->demands, flat->tasks[t].activity) {
        const struct cg_demand *demand = &flat->net->constraints[c].demand;
        if (demand_applies(conditions, c, way->resource))
            add_shares(conditions, usage, demand->resource, demand->amount);
    }
}

struct usage usage_of(const struct conditions *conditions, int t, int w, const int *fillers,
                      struct share *shares)
{
    const struct flat *flat = conditions->flat;
    const struct task *task = &flat->tasks[t];
    const struct way *way = &flat->ways[w];
    struct usage usage = {NULL,          way->work, way->least_span, 0, way->price,
                          way->pausable, 0,         shares};
    if (task->kind == TASK_FIXED)
        usage.work = later(earlier(conditions->fixed_end[task->activity], flat_nowhere(flat)) -
                               task->release,
                           task->queues);
    if (task->kind != TASK_WORK || way->resource == CG_NONE)
        return usage;
    usage.calendar = calendar_of(conditions->calendars, way->resource);
    if (!way->simple)
        add_fillers(conditions, t, way, fillers, &usage);
    if (usage.work || usage.least_span)
        usage.steady = usage.least_span ? CG_NEVER : calendar_steady_from(usage.calendar);
    else
        usage.share_count = 0;
    return usage;
}

struct cg_net_schedule *conditions_schedule(const struct conditions *conditions, const int *ways,
                                            const int *fillers, const struct cg_span *runs)
{
    const struct flat *flat = conditions->flat;
    const struct cg_net *net = flat->net;
    struct cg_net_schedule *schedule = cg_net_schedule_new(net);
    COPY(schedule->taken, conditions->taken, net->offer_count);
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        struct cg_net_placement *placement = &schedule->placements[a];
        int t = flat->task_of[a];
        if (!net_is_there(net, a, conditions->taken))
            continue;
        if (activity->fixed) {
            placement_copy(activity, placement, &activity->committed);
            placement->end = conditions->fixed_end[a];
            continue;
        }
        const struct way *way = &flat->ways[ways[t]];
        *placement = (struct cg_net_placement){way->resource, way->index, runs[t].from, runs[t].to,
                                               placement->fillers};
        for (int k = 0; k < range_size(way->roles); k++)
            placement->fillers[k] = flat->fillers[fillers[flat->tasks[t].first_role + k]].index;
    }
    return schedule;
}
