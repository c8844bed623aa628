/* The stocks that can run short, as the draws of tasks and the lots that cover them. */
#include "flat/compiler.h"

/* When a flow happens if no search can change that, or else CG_NONE. */
static cg_time time_of(const struct compiler *compiler, const struct cg_flow *flow)
{
    if (flow->point.at == CG_AT_TIME)
        return flow->point.time;
    bool settled = flow->point.at == CG_AT_START && compiler->net->activities[flow->point.of].fixed;
    return settled ? compiler->net->activities[flow->point.of].committed.start : CG_NONE;
}

static cg_guard guard_of(const struct compiler *compiler, const struct cg_net_constraint *c)
{
    bool inherits = !c->guard && point_is_of_activity(c->flow.point);
    return inherits ? compiler->net->activities[c->flow.point.of].guard : c->guard;
}

/* A stock is ample if what is surely there by now covers all that could be drawn. */
bool *find_scarce_stocks(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    bool *scarce = ARENA_NEW(&compiler->arena, bool, net->stock_count);
    for (int s = 0; s < net->stock_count; s++) {
        cg_price level = 0;
        EACH_MEMBER (i, compiler->flat->index->flows, s) {
            const struct cg_net_constraint *c = &net->constraints[i];
            bool sure =
                c->flow.point.at == CG_AT_TIME && c->flow.point.time <= net->now && !c->guard;
            level += sure || c->flow.quantity < 0 ? c->flow.quantity : 0;
        }
        scarce[s] = level < 0;
    }
    return scarce;
}

static void add_draw(struct flat *flat, int t, const struct cg_flow *flow)
{
    for (int d = flat->tasks[t].draws.first; d < flat->draw_count; d++) {
        if (flat->draws[d].stock == flow->stock) {
            flat->draws[d].quantity -= flow->quantity;
            return;
        }
    }
    flat->tasks[t].draws.end =
        PUSH(flat->draws, flat->draw_count, (struct draw){t, flow->stock, -flow->quantity}) + 1;
}

void add_draws(struct compiler *compiler, int t)
{
    struct flat *flat = compiler->flat;
    EACH_MEMBER (i, compiler->of_activity, flat->tasks[t].activity) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        if (c->primitive == CG_FLOW && c->flow.quantity < 0 && compiler->scarce[c->flow.stock] &&
            !c->guard && c->flow.point.at == CG_AT_START)
            add_draw(flat, t, &c->flow);
    }
}

static int by_time(const void *left, const void *right)
{
    const struct lot *a = left, *b = right;
    return a->task != b->task           ? three_way(a->task, b->task)
           : a->time != b->time         ? three_way(a->time, b->time)
           : a->quantity != b->quantity ? three_way(b->quantity, a->quantity)
                                        : three_way(a->guard, b->guard);
}

/* A task brings at most one lot, and only as a mark. */
static void add_made_lot(struct compiler *compiler, const struct cg_net_constraint *c)
{
    struct flat *flat = compiler->flat;
    int t = task_at(compiler, c->flow.point);
    if (t == CG_NONE) {
        flat->exact &= c->flow.point.at == CG_AT_JOB_READY;
        return;
    }
    if (c->flow.point.at != CG_AT_JOB_READY || flat->tasks[t].lot != CG_NONE) {
        int from = t;
        t = add_mark(compiler, CG_NONE, 0, 0);
        COPY(flat->tasks[t].guards, flat->tasks[from].guards, 3);
        flat->tasks[t].limit = CG_NEVER;
        add_arc(compiler,
                (struct arc){.from = from, .to = t, .from_start = c->flow.point.at == CG_AT_START});
    }
    flat->tasks[t].lot = PUSH(flat->lots, flat->lot_count,
                              (struct lot){t, c->flow.stock, c->guard, 0, c->flow.quantity});
}

/* Someone else's draw on what we make is a deadline for us. A draw of ours that has a guard, or is
 * not at a start, comes before its activity. */
static void add_drawing_mark(struct compiler *compiler, const struct cg_net_constraint *c)
{
    struct flat *flat = compiler->flat;
    cg_time time = time_of(compiler, &c->flow);
    int t = time == CG_NONE ? task_at(compiler, c->flow.point) : CG_NONE;
    bool of_work = t != CG_NONE && flat->tasks[t].kind == TASK_WORK;
    flat->exact &= time != CG_NONE;
    if (time == CG_NONE && !of_work)
        return;
    int mark =
        add_mark(compiler, CG_NONE, guard_of(compiler, c), of_work ? flat->tasks[t].guards[0] : 0);
    if (of_work)
        add_arc(compiler, (struct arc){.from = mark, .to = t});
    else
        flat->tasks[mark].release = flat->tasks[mark].limit = time;
    add_draw(flat, mark, &c->flow);
}

static bool is_made(const struct compiler *compiler, int s)
{
    EACH_MEMBER (i, compiler->flat->index->flows, s) {
        const struct cg_flow *flow = &compiler->net->constraints[i].flow;
        if (flow->quantity > 0 && flow->point.at != CG_AT_TIME)
            return true;
    }
    return false;
}

static void add_lots(struct compiler *compiler, int s)
{
    struct flat *flat = compiler->flat;
    bool made = flat->stocks[s].made = is_made(compiler, s);
    flat->has_made |= made;
    EACH_MEMBER (i, flat->index->flows, s) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        cg_time time = time_of(compiler, &c->flow);
        bool draws = c->flow.quantity < 0;
        if (time == CG_NONE && !draws)
            add_made_lot(compiler, c);
        else if (time == CG_NONE ? c->guard || c->flow.point.at != CG_AT_START
                                 : draws && made && time >= flat->net->now)
            add_drawing_mark(compiler, c);
        else if (time != CG_NONE && time < CG_NEVER)
            PUSH(flat->lots, flat->lot_count,
                 (struct lot){CG_NONE, s, guard_of(compiler, c), time, c->flow.quantity});
    }
}

void compile_lots(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    flat->stocks = ARENA_NEW(&flat->arena, struct stock, flat->net->stock_count);
    for (int s = 0; s < flat->net->stock_count; s++) {
        struct range *lots = &flat->stocks[s].lots;
        lots->first = flat->lot_count;
        if (compiler->scarce[s])
            add_lots(compiler, s);
        lots->end = flat->lot_count;
        if (range_size(*lots))
            qsort(flat->lots + lots->first, (size_t)range_size(*lots), sizeof *flat->lots, by_time);
        EACH (l, *lots)
            if (flat->lots[l].task != CG_NONE)
                flat->tasks[flat->lots[l].task].lot = l;
    }
}

void index_draws(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    int *keys = ARENA_NEW(&compiler->arena, int, flat->draw_count);
    for (int d = 0; d < flat->draw_count; d++)
        keys[d] = flat->draws[d].stock;
    struct groups draws = groups_by(&flat->arena, keys, flat->draw_count, flat->net->stock_count);
    flat->draws_by_stock = draws.items;
    for (int s = 0; s < flat->net->stock_count; s++)
        flat->stocks[s].draws = draws.of[s];
    for (int t = 0; t < flat->task_count; t++) {
        const struct task *task = &flat->tasks[t];
        bool linked = task->lot != CG_NONE;
        EACH (d, task->draws)
            linked |= flat->stocks[flat->draws[d].stock].made;
        if (linked && task->job != CG_NONE)
            flat->jobs[task->job].linked = true;
    }
}
