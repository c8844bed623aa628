/* The dual's tables: what each mode does if it starts in each cell, and the room in each. */
#include <math.h>

#include "proof/dual.h"

enum { MOST_ENTRIES = 1 << 19 };

static void find_units(struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    for (int row = 0; row < dual->row_count; row++)
        dual->unit[row] = 1;
    for (int q = 0; q < flat->queue_count; q++)
        dual->unit[q] = fmax(flat->queues[q].batch_units / 2.0, 1);
    for (int p = 0; p < flat->pool_count; p++)
        dual->unit[dual_pool_row(dual, p)] = fmax(flat->pools[p].units / 2.0, 1);
    for (int d = 0; d < flat->draw_count; d++) {
        double *unit = &dual->unit[dual_stock_row(dual, flat->draws[d].stock)];
        *unit = fmax(*unit, (double)flat->draws[d].quantity / 2);
    }
}

static void allocate(struct dual *dual, size_t cells)
{
    const struct flat *flat = dual->conditions->flat;
    struct arena *arena = &dual->arena;
    size_t modes = (size_t)dual->modes->count, rows = (size_t)dual->row_count;
    dual->heir = ARENA_NEW(arena, int, flat->task_count);
    dual->leads = ARENA_NEW(arena, bool, flat->task_count);
    dual->claims = ARENA_NEW(arena, struct claim, modes * (size_t)(flat->most_shares + 1));
    dual->claims_of = ARENA_NEW(arena, struct range, modes);
    dual->handovers = ARENA_NEW(arena, struct handover *, modes);
    dual->ends = ARENA_NEW(arena, int, cells *modes);
    dual->own = ARENA_NEW(arena, double, cells *modes);
    dual->exact = ARENA_NEW(arena, double, cells *modes);
    dual->to_go = ARENA_NEW(arena, double, cells *modes);
    dual->price_count = (int)(cells * rows) + flat->arc_count;
    dual->prices = ARENA_NEW(arena, double, dual->price_count);
    dual->slopes = ARENA_NEW(arena, double, dual->price_count);
    dual->best_prices = ARENA_NEW(arena, double, dual->price_count);
    dual->unit = ARENA_NEW(arena, double, rows);
    dual->room = ARENA_NEW(arena, double, cells *rows);
    dual->beyond = ARENA_NEW(arena, double, cells *rows);
    dual->credit = ARENA_NEW(arena, double, cells *rows);
    dual->pull_in = ARENA_NEW(arena, double, flat->task_count);
    dual->pull_out = ARENA_NEW(arena, double, flat->task_count);
    dual->after = ARENA_NEW(arena, double, cells);
    dual->traced = ARENA_NEW(arena, struct range, flat->task_count);
    dual->made_at = ARENA_NEW(arena, cg_time, flat->task_count);
}

bool dual_knows(const struct flat *flat)
{
    bool known = flat->exact && !flat->has_overdrafts;
    for (int d = 0; d < flat->draw_count; d++)
        known &= flat->tasks[flat->draws[d].task].kind == TASK_WORK;
    return known;
}

struct dual *dual_new(struct modes *modes, cg_time until)
{
    const struct flat *flat = modes->conditions->flat;
    for (int t = 0; t < flat->task_count; t++)
        until = later(until, flat->tasks[t].pivot);
    cg_time cells = past(until, flat->net->now) / flat->grain + 2;
    int rows = flat->queue_count + flat->pool_count + flat->net->stock_count;
    if (cells * (modes->count + rows) > MOST_ENTRIES)
        return NULL;
    struct dual *dual = NEW(struct dual, 0);
    *dual = (struct dual){modes->conditions, modes, .last = (int)cells - 1, .row_count = rows};
    allocate(dual, (size_t)cells);
    find_units(dual);
    return dual;
}

static void forget_handovers(struct dual *dual)
{
    for (int m = 0; m < dual->modes->count; m++) {
        free(dual->handovers[m]);
        dual->handovers[m] = NULL;
    }
}

void dual_free(struct dual *dual)
{
    forget_handovers(dual);
    arena_free(&dual->arena);
    free(dual);
}

/* A task's heir is its first successor that is nobody else's. The last end is nobody's. */
static void form_chains(struct dual *dual)
{
    const struct conditions *conditions = dual->conditions;
    const struct flat *flat = conditions->flat;
    for (int t = 0; t < flat->task_count; t++)
        dual->heir[t] = CG_NONE;
    for (int t = 0; t < flat->task_count; t++) {
        dual->leads[t] = true;
        EACH (i, flat->tasks[t].arcs_in) {
            int from = flat->arcs[i].from;
            if (dual->leads[t] && t < flat->task_count - 1 && !conditions->arc_off[i] &&
                !is_given(flat, from) && dual->heir[from] == CG_NONE) {
                dual->heir[from] = t;
                dual->leads[t] = false;
            }
        }
    }
}

static void list_claims(struct dual *dual, int m, int *count)
{
    const struct flat *flat = dual->conditions->flat;
    const struct mode *mode = &dual->modes->items[m];
    const struct way *way = &flat->ways[mode->way];
    dual->claims_of[m].first = *count;
    if (way->queue != CG_NONE) {
        int amount = flat->queues[way->queue].batch_units ? way->amount : 1;
        dual->claims[(*count)++] = (struct claim){way->queue, amount / dual->unit[way->queue]};
    }
    for (int i = 0; i < mode->usage.share_count; i++) {
        int row = dual_pool_row(dual, mode->usage.shares[i].pool);
        dual->claims[(*count)++] =
            (struct claim){row, mode->usage.shares[i].amount / dual->unit[row]};
    }
    dual->claims_of[m].end = *count;
}

/* What a mode waits for whatever else is done. */
static cg_time release_of(const struct dual *dual, const struct mode *mode)
{
    const struct conditions *conditions = dual->conditions;
    const struct flat *flat = conditions->flat;
    const struct task *task = &flat->tasks[mode->task];
    int queue = flat->ways[mode->way].queue;
    cg_time release = later(mode->release, queue == CG_NONE ? 0 : conditions->heads[queue].end);
    EACH (d, task->draws)
        release = later(release, stock_covers(conditions, flat->draws[d].stock,
                                              flat->draws[d].quantity, dual->made_at));
    EACH (i, task->arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (conditions->arc_off[i] || !is_given(flat, arc->from))
            continue;
        const struct mode *from = &dual->modes->items[dual->modes->of[arc->from].first];
        release =
            later(release, mode_ready(dual->modes, arc, from, given_run(conditions, arc->from),
                                      mode, arc_passage(flat, arc, from->way, mode->way).time));
    }
    return release;
}

/* Returns its earliest end. `ready` is the least that its arcs could let it start at. */
static cg_time tabulate_mode(struct dual *dual, int m, cg_time ready)
{
    const struct flat *flat = dual->conditions->flat;
    const struct mode *mode = &dual->modes->items[m];
    cg_time release = later(release_of(dual, mode), ready);
    cg_cost price = mode->usage.price + flat->tasks[mode->task].price;
    for (int k = 0; k <= dual->last; k++) {
        cg_time start = dual_time(dual, k);
        struct cg_span run = usage_fit(flat, &mode->usage, later(start, release));
        bool lawful = run.from <= mode->limit && (run.from == start || k == dual->last);
        dual->ends[dual_at(dual, m, k)] = lawful ? dual_cell(dual, run.to) : CG_NONE;
        dual->own[dual_at(dual, m, k)] =
            dual->weight * (double)(price + task_start_cost(flat, mode->task, mode->way, start));
    }
    return usage_fit(flat, &mode->usage, release).to;
}

static void tabulate_task(struct dual *dual, int t, int *claim_count)
{
    const struct flat *flat = dual->conditions->flat;
    cg_time ready = 0;
    EACH (i, flat->tasks[t].arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (!dual->conditions->arc_off[i] && arc->simple && !is_given(flat, arc->from))
            ready = later(ready, dual->made_at[arc->from] + arc->least);
    }
    dual->made_at[t] = CG_NEVER;
    EACH (m, dual->modes->of[t]) {
        list_claims(dual, m, claim_count);
        dual->made_at[t] = earlier(dual->made_at[t], tabulate_mode(dual, m, ready));
    }
}

static struct handover handover_to(struct dual *dual, int m, int next, int *cells)
{
    const struct flat *flat = dual->conditions->flat;
    const struct mode *from = &dual->modes->items[m], *to = &dual->modes->items[next];
    struct handover handover = {cells ? cells : &dual->ends[dual_at(dual, m, 0)], 0, 0};
    EACH (i, flat->tasks[to->task].arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (arc->from != from->task || dual->conditions->arc_off[i])
            continue;
        struct passage passage = arc_passage(flat, arc, from->way, to->way);
        handover.cost += passage.cost;
        if (!cells)
            handover.wait =
                (int)later(handover.wait, earlier(passage.time / flat->grain, dual->last));
        for (int k = 0; cells && k <= dual->last; k++) {
            if (dual->ends[dual_at(dual, m, k)] == CG_NONE)
                continue;
            struct cg_span run = dual_fit(dual, m, dual_time(dual, k));
            cg_time ready = mode_ready(dual->modes, arc, from, run, to, passage.time);
            cells[k] = (int)later(cells[k], dual_cell(dual, ready + flat->grain - 1));
        }
    }
    return handover;
}

static void tabulate_handovers(struct dual *dual, int t)
{
    const struct flat *flat = dual->conditions->flat;
    struct range nexts = dual->modes->of[dual->heir[t]];
    bool simple = true;
    EACH (i, flat->tasks[dual->heir[t]].arcs_in)
        simple &= flat->arcs[i].from != t || flat->arcs[i].simple;
    size_t count = (size_t)range_size(nexts), cells = simple ? 0 : (size_t)dual->last + 1;
    EACH (m, dual->modes->of[t]) {
        dual->handovers[m] = must(calloc(count, sizeof(struct handover) + cells * sizeof(int)));
        int *rows = (int *)(dual->handovers[m] + count);
        EACH (next, nexts) {
            size_t n = (size_t)(next - nexts.first);
            dual->handovers[m][n] = handover_to(dual, m, next, simple ? NULL : rows + n * cells);
        }
    }
}

static void tabulate_room(struct dual *dual, int k)
{
    const struct conditions *conditions = dual->conditions;
    const struct flat *flat = conditions->flat;
    cg_time time = dual_time(dual, k);
    for (int q = 0; q < flat->queue_count; q++)
        dual->room[dual_at(dual, q, k)] =
            time < conditions->heads[q].end ? 0
                                            : fmax(flat->queues[q].batch_units, 1) / dual->unit[q];
    for (int p = 0; p < flat->pool_count; p++)
        dual->room[dual_at(dual, dual_pool_row(dual, p), k)] =
            fmax((double)pool_room(conditions, p, time, &(cg_time){0}), 0) /
            dual->unit[dual_pool_row(dual, p)];
    for (int s = 0; s < flat->net->stock_count; s++) {
        double room = -(double)conditions->owed[s];
        EACH (l, flat->stocks[s].lots) {
            const struct lot *lot = &flat->lots[l];
            if (k && (lot->task == CG_NONE ? lot->time : dual->made_at[lot->task]) < time)
                room += (double)conditions->lot_quantity[l];
        }
        dual->room[dual_at(dual, dual_stock_row(dual, s), k)] =
            fmax(room, 0) / dual->unit[dual_stock_row(dual, s)];
    }
}

void dual_tabulate(struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    modes_use(dual->modes);
    form_chains(dual);
    forget_handovers(dual);
    for (int i = 0, claim_count = 0; i < flat->task_count; i++)
        if (is_searched(dual->conditions, flat->order[i]))
            tabulate_task(dual, flat->order[i], &claim_count);
    for (int t = 0; t < flat->task_count; t++)
        if (dual->heir[t] != CG_NONE)
            tabulate_handovers(dual, t);
    for (int k = 0; k <= dual->last; k++)
        tabulate_room(dual, k);
}
