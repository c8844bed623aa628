/* Arcs between tasks, and the windows that become an arc to a mark of their own. */
#include "flat/compiler.h"

void add_arc(struct compiler *compiler, struct arc arc)
{
    struct flat *flat = compiler->flat;
    arc.travels &= flat->has_links;
    arc.simple = !arc.from_start && !arc.to_end && !arc.ahead && !arc.extra;
    flat->has_guards |= arc.guard != 0;
    PUSH(flat->arcs, flat->arc_count, arc);
}

int task_at(const struct compiler *compiler, struct cg_point point)
{
    const struct flat *flat = compiler->flat;
    if (point_is_of_activity(point))
        return flat->task_of[point.of];
    if (point.at == CG_AT_JOB_READY)
        return compiler->ready_marks[point.of];
    bool has_end = point.at == CG_AT_JOB_END && range_size(flat->jobs[point.of].tasks);
    return has_end ? flat->jobs[point.of].marks.first : CG_NONE;
}

static bool is_work(const struct flat *flat, int t)
{
    return t != CG_NONE && flat->tasks[t].kind == TASK_WORK;
}

static void add_arc_from_origin(struct compiler *compiler, int to, bool to_end, cg_time time,
                                cg_guard guard)
{
    if (compiler->origin == CG_NONE)
        compiler->origin = add_mark(compiler, CG_NONE, 0, 0);
    add_arc(
        compiler,
        (struct arc){
            .from = compiler->origin, .to = to, .guard = guard, .to_end = to_end, .least = time});
}

static void take_least(struct compiler *compiler, const struct cg_net_constraint *c, int from,
                       int to)
{
    const struct cg_arc *arc = &c->arc;
    bool to_end = arc->to.at == CG_AT_END;
    compiler->flat->exact &=
        (c->hard || !c->price) && (arc->from.at != CG_AT_JOB_END || !arc->from.time);
    if (arc->from.at == CG_AT_TIME)
        add_arc_from_origin(compiler, to, to_end, arc->from.time + arc->least, c->guard);
    else if (from != CG_NONE)
        add_arc(compiler, (struct arc){from, to, c->guard, arc->from.at == CG_AT_START, to_end,
                                       arc->travels, false, arc->least, arc->ahead, arc->extra});
    else
        compiler->flat->exact &= arc->from.at == CG_AT_JOB_END;
}

static void take_most(struct compiler *compiler, const struct cg_net_constraint *c, int from,
                      int to)
{
    struct flat *flat = compiler->flat;
    bool is_wait = c->arc.from.at == CG_AT_END && c->arc.to.at == CG_AT_START && !c->arc.ahead;
    if (!c->hard && !c->price && !c->rate)
        return;
    flat->exact &= is_wait && (c->hard || !c->price);
    if (!is_wait)
        return;
    PUSH(flat->waits, flat->wait_count,
         (struct wait){from, to, c->guard, c->arc.most, flat_cost(flat, c->rate),
                       c->hard || c->price});
    flat->tasks[from].has_waits = flat->tasks[to].has_waits = true;
}

static void take_arc(struct compiler *compiler, const struct cg_net_constraint *c)
{
    int from = task_at(compiler, c->arc.from), to = task_at(compiler, c->arc.to);
    if (!point_is_of_activity(c->arc.to)) {
        compiler->flat->exact &= is_holding(compiler, c);
        return;
    }
    if (is_work(compiler->flat, to) && c->arc.least != CG_NO_LEAST)
        take_least(compiler, c, from, to);
    if (is_work(compiler->flat, to) && c->arc.most != CG_NEVER)
        take_most(compiler, c, from, to);
}

/* A window on an activity's end, or one with a guard. */
static void take_window(struct compiler *compiler, const struct cg_net_constraint *c)
{
    struct flat *flat = compiler->flat;
    const struct cg_window *window = &c->window;
    int t = task_at(compiler, window->point);
    bool on_end = window->point.at == CG_AT_END;
    if (!is_work(flat, t) || (!c->hard && !c->price && !c->rate))
        return;
    flat->exact &=
        window->on == CG_NONE && window->place == CG_NONE && (c->hard || window->earliest <= 0);
    if (window->earliest > 0)
        add_arc_from_origin(compiler, t, on_end, window->earliest, c->guard);
    if (window->latest == CG_NEVER)
        return;
    int mark = add_mark(compiler, CG_NONE, c->guard, 0);
    if (c->hard)
        flat->tasks[mark].limit = window->latest;
    flat->tasks[mark].pivot = window->latest;
    flat->tasks[mark].late_rate = c->hard ? 0 : flat_cost(flat, c->rate);
    flat->tasks[mark].change_price = c->hard ? 0 : flat_cost(flat, c->price);
    add_arc(compiler, (struct arc){.from = t, .to = mark, .from_start = !on_end});
}

static void take_guarded_release(struct compiler *compiler, const struct cg_net_constraint *c)
{
    EACH (t, compiler->flat->jobs[c->window.point.of].tasks)
        if (is_work(compiler->flat, t))
            add_arc_from_origin(compiler, t, false, c->window.earliest, c->guard);
}

void compile_arcs(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++) {
        enum cg_anchor at = c->primitive == CG_WINDOW ? c->window.point.at : CG_AT_TIME;
        if (c->primitive == CG_ARC)
            take_arc(compiler, c);
        else if (at == CG_AT_END || (at == CG_AT_START && c->guard))
            take_window(compiler, c);
        else if (at == CG_AT_JOB_START && c->guard)
            take_guarded_release(compiler, c);
    }
}

static void index_waits(struct flat *flat)
{
    int *froms = NEW(int, flat->wait_count), *tos = NEW(int, flat->wait_count);
    for (int w = 0; w < flat->wait_count; w++) {
        froms[w] = flat->waits[w].from;
        tos[w] = flat->waits[w].to;
    }
    flat->waits_from = groups_by(&flat->arena, froms, flat->wait_count, flat->task_count);
    flat->waits_to = groups_by(&flat->arena, tos, flat->wait_count, flat->task_count);
    free(froms);
    free(tos);
}

static void link_job(struct flat *flat, int t)
{
    if (flat->tasks[t].job != CG_NONE)
        flat->jobs[flat->tasks[t].job].linked = true;
}

void index_arcs(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    struct arc *unsorted = flat->arcs;
    int *keys = ARENA_NEW(&compiler->arena, int, flat->arc_count);
    for (int i = 0; i < flat->arc_count; i++)
        keys[i] = unsorted[i].to;
    struct groups in = groups_by(&compiler->arena, keys, flat->arc_count, flat->task_count);
    flat->arcs = ARENA_NEW(&flat->arena, struct arc, flat->arc_count);
    for (int i = 0; i < flat->arc_count; i++) {
        const struct arc *arc = &unsorted[in.items[i]];
        flat->arcs[i] = *arc;
        keys[i] = arc->from;
        if (flat->tasks[arc->from].job != flat->tasks[arc->to].job &&
            arc->to != flat->task_count - 1) {
            link_job(flat, arc->from);
            link_job(flat, arc->to);
        }
    }
    struct groups out = groups_by(&flat->arena, keys, flat->arc_count, flat->task_count);
    flat->arcs_out = out.items;
    for (int t = 0; t < flat->task_count; t++) {
        flat->tasks[t].arcs_in = in.of[t];
        flat->tasks[t].arcs_out = out.of[t];
    }
    free(unsorted);
    index_waits(flat);
}
