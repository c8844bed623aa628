/* The marks for the ends of jobs, and the windows and holding costs that they carry. */
#include "flat/compiler.h"

static void add_plain_arc(struct compiler *compiler, int from, int to, cg_time least)
{
    add_arc(compiler, (struct arc){.from = from, .to = to, .least = least});
}

/* Marks each task of a job whose end never comes after that of some other. */
static bool *find_followed(const struct compiler *compiler, struct range tasks)
{
    const struct flat *flat = compiler->flat;
    bool *followed = NEW(bool, range_size(tasks));
    EACH (t, tasks) {
        const struct task *task = &flat->tasks[t];
        if (task->kind != TASK_WORK)
            continue;
        EACH_MEMBER (i, compiler->of_activity, task->activity) {
            const struct cg_net_constraint *c = &flat->net->constraints[i];
            if (c->primitive != CG_ARC || c->arc.from.at != CG_AT_END || c->arc.ahead ||
                c->arc.least == CG_NO_LEAST || c->guard)
                continue;
            int before = flat->task_of[c->arc.from.of];
            if (before >= tasks.first && before < tasks.end &&
                (!task->guards[1] || task->guards[1] == flat->tasks[before].guards[1]))
                followed[before - tasks.first] = true;
        }
    }
    return followed;
}

static bool has_ended(const struct compiler *compiler, int a)
{
    const struct cg_net_placement *placement = &compiler->committed->placements[a];
    return compiler->net->activities[a].fixed && placement->resource != CG_NONE &&
           placement->start < compiler->net->now && placement->end <= compiler->net->now;
}

/* A job's marks in the making. */
struct ends {
    struct compiler *compiler;
    int job;
    const bool *followed;
    int end;
    bool has_fixed_end; /* which a hard window does not bind */
};

static int mark_after_tasks(struct ends *ends, bool with_fixed, cg_guard guard)
{
    struct compiler *compiler = ends->compiler;
    struct range tasks = compiler->flat->jobs[ends->job].tasks;
    int mark = add_mark(compiler, ends->job, guard, 0);
    EACH (t, tasks) {
        bool fixed = compiler->flat->tasks[t].kind == TASK_FIXED;
        if (ends->followed[t - tasks.first] || (fixed && !with_fixed) ||
            has_ended(compiler, compiler->flat->tasks[t].activity))
            continue;
        ends->has_fixed_end |= fixed;
        add_plain_arc(compiler, t, mark, 0);
    }
    return mark;
}

/* A mark of the job's end, under these guards, whose rates count from `pivot`. */
static struct task *mark_with_pivot(struct ends *ends, cg_time pivot, cg_guard guard,
                                    cg_guard other)
{
    struct flat *flat = ends->compiler->flat;
    int t = ends->end;
    for (; t < flat->task_count; t++) {
        const struct task *mark = &flat->tasks[t];
        bool unused = !mark->late_rate && !mark->change_price;
        if (mark->guards[1] == guard && mark->guards[2] == other &&
            (unused ? t == ends->end : mark->pivot == pivot))
            break;
    }
    if (t == flat->task_count)
        add_plain_arc(ends->compiler, ends->end, add_mark(ends->compiler, ends->job, guard, other),
                      0);
    flat->tasks[t].pivot = pivot;
    return &flat->tasks[t];
}

static void price_mark(const struct flat *flat, struct task *mark,
                       const struct cg_net_constraint *c)
{
    mark->late_rate += flat_cost(flat, c->rate);
    mark->change_price += flat_cost(flat, c->price);
}

static void take_window(struct ends *ends, const struct cg_net_constraint *c)
{
    struct flat *flat = ends->compiler->flat;
    const struct cg_window *window = &c->window;
    bool free = !c->hard && !c->price && !c->rate;
    if (window->point.at == CG_AT_JOB_START) {
        flat->exact &= c->hard && !c->guard && window->latest == CG_NEVER;
        return;
    }
    flat->exact &= free || (window->point.at == CG_AT_JOB_END && window->earliest <= 0 &&
                            window->point.time <= window->latest);
    if (window->latest == CG_NEVER || (free && !flat->tardiness))
        return;
    if (!c->hard) {
        struct task *mark = mark_with_pivot(ends, window->latest, c->guard, 0);
        price_mark(flat, mark, c);
        mark->late_rate += flat->tardiness;
        return;
    }
    int t = ends->has_fixed_end || c->guard ? mark_after_tasks(ends, false, c->guard) : ends->end;
    flat->tasks[t].limit = earlier(flat->tasks[t].limit, window->latest);
}

bool is_holding(const struct compiler *compiler, const struct cg_net_constraint *c)
{
    const struct cg_arc *arc = &c->arc;
    bool own =
        arc->from.at == CG_AT_START && compiler->net->activities[arc->from.of].job == arc->to.of;
    return arc->to.at == CG_AT_JOB_END && arc->least == CG_NO_LEAST && arc->most == 0 && !c->hard &&
           !c->price &&
           (own || (arc->from.at == CG_AT_TIME && arc->from.time <= compiler->net->now));
}

static void take_holding(struct ends *ends, const struct cg_net_constraint *c)
{
    struct flat *flat = ends->compiler->flat;
    struct cg_point from = c->arc.from;
    const struct cg_net_activity *activity =
        from.at == CG_AT_START ? &flat->net->activities[from.of] : NULL;
    cg_cost rate = flat_cost(flat, c->rate);
    if (!rate)
        return;
    struct task *mark =
        mark_with_pivot(ends, c->arc.to.time, c->guard, activity ? activity->guard : 0);
    mark->late_rate += rate;
    mark->price += rate * mark->pivot;
    if (!activity || activity->fixed) {
        mark->price -= rate * (activity ? activity->committed.start : from.time);
        return;
    }
    mark->offset_rate += rate;
    flat->tasks[flat->task_of[from.of]].holding_rate += rate;
    flat->exact &= !c->guard;
}

/* What has ended counts too, for its rest may not be over. */
static void add_ready_mark(struct ends *ends)
{
    struct compiler *compiler = ends->compiler;
    struct flat *flat = compiler->flat;
    int first = flat->jobs[ends->job].tasks.first;
    int mark = compiler->ready_marks[ends->job] = add_mark(compiler, ends->job, 0, 0);
    flat->tasks[mark].limit = CG_NEVER;
    EACH_MEMBER (a, flat->index->activities, ends->job) {
        cg_time rest = flat->net->activities[a].rest;
        if (has_ended(compiler, a))
            flat->tasks[mark].release =
                later(flat->tasks[mark].release, compiler->committed->placements[a].end + rest);
        else if (rest || !ends->followed[flat->task_of[a] - first])
            add_plain_arc(compiler, flat->task_of[a], mark, rest);
    }
}

static bool *find_ready_wanted(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    bool *wanted = ARENA_NEW(&compiler->arena, bool, net->job_count);
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++) {
        if (c->primitive == CG_ARC && c->arc.from.at == CG_AT_JOB_READY)
            wanted[c->arc.from.of] = true;
        if (c->primitive == CG_FLOW && c->flow.point.at == CG_AT_JOB_READY)
            wanted[c->flow.point.of] |= compiler->scarce[c->flow.stock];
    }
    return wanted;
}

void add_job_marks(struct compiler *compiler, int j)
{
    struct flat *flat = compiler->flat;
    struct job *job = &flat->jobs[j];
    bool *followed = find_followed(compiler, job->tasks), has_work_left = false;
    struct ends ends = {compiler, j, followed, CG_NONE, false};
    EACH (t, job->tasks)
        has_work_left |= !has_ended(compiler, flat->tasks[t].activity);
    if (!compiler->ready_wanted)
        compiler->ready_wanted = find_ready_wanted(compiler);
    compiler->ready_marks[j] = CG_NONE;
    job->marks.first = flat->task_count;
    if (range_size(job->tasks))
        ends.end = mark_after_tasks(&ends, true, 0);
    EACH_MEMBER (i, compiler->of_job, j) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        if (c->primitive == CG_WINDOW && has_work_left)
            take_window(&ends, c);
        else if (c->primitive == CG_ARC && has_work_left && is_holding(compiler, c))
            take_holding(&ends, c);
    }
    if (compiler->ready_wanted[j] && range_size(flat->index->activities.of[j]))
        add_ready_mark(&ends);
    job->marks.end = flat->task_count;
    free(followed);
}

static void add_last_mark(struct compiler *compiler, const struct cg_net_constraint *c)
{
    struct flat *flat = compiler->flat;
    int t = add_mark(compiler, CG_NONE, c->guard, 0);
    struct task *mark = &flat->tasks[t];
    if (c->hard) {
        mark->limit = earlier(mark->limit, c->window.latest);
    } else {
        mark->pivot = later(c->window.latest, c->window.point.time);
        price_mark(flat, mark, c);
        mark->price = mark->late_rate * (mark->pivot - c->window.latest);
    }
    flat->exact &= c->window.earliest <= 0 && (!c->price || mark->pivot == c->window.latest);
    for (int j = 0; j < flat->net->job_count; j++)
        if (range_size(flat->jobs[j].tasks))
            add_plain_arc(compiler, flat->jobs[j].marks.first, t, 0);
}

void add_last_marks(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    int count = compiler->flat->task_count;
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++)
        if (c->primitive == CG_WINDOW && c->window.point.at == CG_AT_ALL_END &&
            c->window.latest != CG_NEVER && (c->hard || c->price || c->rate))
            add_last_mark(compiler, c);
    if (count == compiler->flat->task_count)
        add_mark(compiler, CG_NONE, 0, 0);
}
