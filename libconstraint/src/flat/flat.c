/* The order in which a network is compiled. */
#include "flat/compiler.h"
#include "net/order.h"

static struct cg_point point_of(const struct cg_net_constraint *c)
{
    switch (c->primitive) {
    case CG_CHOICE:
        return (struct cg_point){c->choice.form == CG_FORGO ? CG_AT_TIME : CG_AT_START,
                                 c->choice.subject, 0};
    case CG_WINDOW:
        return c->window.point;
    case CG_ARC:
        return c->arc.to;
    case CG_FLOW:
        return c->flow.point;
    default:
        return (struct cg_point){CG_AT_TIME, CG_NONE, 0};
    }
}

static void group_constraints(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    int *activities = NEW(int, net->constraint_count), *jobs = NEW(int, net->constraint_count);
    compiler->leads = ARENA_NEW(&compiler->arena, bool, net->activity_count);
    for (int i = 0; i < net->constraint_count; i++) {
        const struct cg_net_constraint *c = &net->constraints[i];
        struct cg_point point = point_of(c);
        bool of_activity = point_is_of_activity(point);
        activities[i] = of_activity ? point.of : CG_NONE;
        jobs[i] =
            of_activity || point.at == CG_AT_TIME || point.at == CG_AT_ALL_END ? CG_NONE : point.of;
        if (c->primitive == CG_ARC && point_is_of_activity(c->arc.from) && of_activity)
            compiler->leads[c->arc.from.of] |= !net->activities[point.of].fixed;
        if (c->primitive == CG_FLOW && of_activity && c->flow.quantity > 0)
            compiler->leads[point.of] = true;
    }
    compiler->of_activity =
        groups_by(&compiler->arena, activities, net->constraint_count, net->activity_count);
    compiler->of_job = groups_by(&compiler->arena, jobs, net->constraint_count, net->job_count);
    free(activities);
    free(jobs);
}

/* What has ended is no task, unless something counts from it. */
static void add_activity(struct compiler *compiler, int a)
{
    const struct cg_net_activity *activity = &compiler->net->activities[a];
    const struct cg_net_placement *placement = &compiler->committed->placements[a];
    cg_time now = compiler->net->now;
    bool to_come = activity->committed.start >= now;
    bool unended = to_come || placement->end > now || placement->resource == CG_NONE;
    if (!activity->fixed)
        add_draws(compiler, add_work(compiler, a));
    else if (compiler->leads[a] || (unended && activity->job != CG_NONE) ||
             (to_come && compiler->flat->queue_of[activity->committed.resource] != CG_NONE))
        add_fixed(compiler, a);
}

static void add_jobs(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    struct flat *flat = compiler->flat;
    int *order = net_order(net, &(bool){0}), count = net->activity_count + net->job_count;
    int *jobs = NEW(int, count);
    for (int i = 0; i < count; i++) {
        int job = order[i] < net->activity_count ? net->activities[order[i]].job : CG_NONE;
        jobs[i] = order[i] < net->activity_count && job == CG_NONE ? net->job_count : job;
    }
    struct groups in_order = groups_by(&compiler->arena, jobs, count, net->job_count + 1);
    for (int j = 0; j <= net->job_count; j++) {
        int first = flat->task_count;
        EACH_MEMBER (i, in_order, j)
            add_activity(compiler, order[i]);
        if (j == net->job_count)
            break;
        flat->jobs[j].tasks = (struct range){first, flat->task_count};
        add_job_marks(compiler, j);
    }
    free(jobs);
    free(order);
}

/* A made stock counts as one more thing that must come between its makers and its users. */
static void order_tasks(struct flat *flat)
{
    int count = flat->task_count + flat->net->stock_count, *order = NEW(int, count);
    struct precedences list = {0};
    for (int i = 0; i < count; i++)
        order[i] = i;
    for (int i = 0; i < flat->arc_count; i++)
        precedences_add(&list, flat->arcs[i].from, flat->arcs[i].to);
    for (int l = 0; l < flat->lot_count; l++)
        if (flat->lots[l].task != CG_NONE)
            precedences_add(&list, flat->lots[l].task, flat->task_count + flat->lots[l].stock);
    for (int d = 0; d < flat->draw_count; d++)
        precedences_add(&list, flat->task_count + flat->draws[d].stock, flat->draws[d].task);
    flat->exact &= precedences_impose(&list, order, count);
    flat->order = ARENA_NEW(&flat->arena, int, flat->task_count);
    for (int i = 0, used = 0; i < count; i++)
        if (order[i] < flat->task_count)
            flat->order[used++] = order[i];
    free(order);
}

static void describe(struct flat *flat)
{
    const struct cg_net *net = flat->net;
    cg_time total = 0;
    for (int c = 0; c < net->constraint_count; c++)
        flat->has_shifts |= net->constraints[c].primitive == CG_HOURS &&
                            net->constraints[c].hours.effect == CG_SHIFT;
    for (int t = 0; t < flat->task_count; t++) {
        const struct task *task = &flat->tasks[t];
        flat->has_guards |= task->guards[0] || task->guards[1] || task->guards[2];
        if (task->kind != TASK_WORK)
            continue;
        total += task_least_work(flat, t);
        flat->work_count++;
        flat->has_holding |= task->holding_rate > 0;
        flat->has_retime |= task->early_rate > 0 || task->change_price > 0;
    }
    flat->mean_work = later(total / later(flat->work_count, 1), flat->grain);
}

struct flat *flat_new(const struct cg_net *net, enum tie_break ties)
{
    struct flat *flat = NEW(struct flat, 0);
    flat->net = net;
    flat->index = net_index_new(net);
    flat->has_links = flat->index->link_count > 0;
    flat->jobs = ARENA_NEW(&flat->arena, struct job, net->job_count);
    flat->task_of = ARENA_NEW(&flat->arena, int, net->activity_count);
    for (int a = 0; a < net->activity_count; a++)
        flat->task_of[a] = CG_NONE;
    flat->home_fillers = NEW(int, 0);
    measure(flat, ties);

    struct cg_net_schedule *committed = cg_net_committed(net);
    struct compiler compiler = {flat, net, .committed = committed, .origin = CG_NONE};
    compiler.ready_marks = ARENA_NEW(&compiler.arena, int, net->job_count);
    compiler.scarce = find_scarce_stocks(&compiler);
    group_constraints(&compiler);
    compile_resources(&compiler);
    add_jobs(&compiler);
    compile_blocks(&compiler);
    compile_arcs(&compiler);
    compile_lots(&compiler);
    add_last_marks(&compiler);
    index_arcs(&compiler);
    index_draws(&compiler);
    compile_offers(&compiler);
    cg_net_schedule_free(committed);
    arena_free(&compiler.arena);

    void *grown[] = {flat->tasks, flat->ways,   flat->roles,       flat->fillers,
                     flat->waits, flat->queues, flat->pools,       flat->draws,
                     flat->lots,  flat->offers, flat->home_fillers};
    for (size_t i = 0; i < sizeof grown / sizeof *grown; i++)
        arena_keep(&flat->arena, grown[i]);
    order_tasks(flat);
    describe(flat);
    return flat;
}

void flat_free(struct flat *flat)
{
    net_index_free(flat->index);
    arena_free(&flat->arena);
    free(flat);
}

bool flat_is_about_makespan(const struct flat *flat)
{
    bool only = flat_last_end(flat)->late_rate && !flat->wait_count && !flat->has_overdrafts;
    for (const struct task *task = flat->tasks; only && task < flat_last_end(flat); task++)
        only = !task->late_rate && !task->early_rate && !task->holding_rate &&
               !task->change_price && task->limit >= flat->horizon;
    for (int w = 0; only && w < flat->way_count; w++)
        only = !flat->ways[w].price && flat->ways[w].limit == CG_NEVER;
    for (int f = 0; only && f < flat->filler_count; f++)
        only = !flat->fillers[f].price;
    return only;
}

cg_time way_least_work(const struct flat *flat, int way)
{
    cg_time work = flat->ways[way].work;
    EACH (role, flat->ways[way].roles) {
        cg_time least = CG_NEVER;
        EACH (f, flat->roles[role])
            least = earlier(least, flat->fillers[f].work);
        work += least;
    }
    return work;
}

cg_time task_least_work(const struct flat *flat, int t)
{
    cg_time least = CG_NEVER;
    EACH (w, flat->tasks[t].ways)
        least = earlier(least, way_least_work(flat, w));
    return least;
}

static bool find_fillers(const struct flat *flat, int w, const struct cg_net_placement *placement,
                         int *fillers)
{
    bool all = true;
    EACH (role, flat->ways[w].roles) {
        int k = role - flat->ways[w].roles.first;
        fillers[k] = CG_NONE;
        EACH (f, flat->roles[role])
            if (flat->fillers[f].index == (placement->fillers ? placement->fillers[k] : 0))
                fillers[k] = f;
        all &= fillers[k] != CG_NONE;
    }
    return all;
}

int flat_find_way(const struct flat *flat, int t, const struct cg_net_placement *placement,
                  int *fillers)
{
    int found = CG_NONE;
    if (placement->resource == CG_NONE || placement->way == CG_NONE)
        return CG_NONE;
    EACH (w, flat->tasks[t].ways) {
        if (flat->ways[w].index != placement->way)
            continue;
        found = w;
        if (find_fillers(flat, w, placement, fillers))
            break;
    }
    return found;
}
