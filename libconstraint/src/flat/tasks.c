/* Tasks, with the ways and fillers that their choices allow and the windows on their starts. */
#include "flat/compiler.h"
#include "flat/toll.h"

static int add_task(struct compiler *compiler, enum task_kind kind, int a, int job)
{
    struct flat *flat = compiler->flat;
    const struct cg_net_activity *activity = a == CG_NONE ? NULL : &flat->net->activities[a];
    struct task task = {
        .kind = kind,
        .activity = a,
        .job = job,
        .family = activity ? activity->family : CG_NONE,
        .guards = {job == CG_NONE ? 0 : flat->net->jobs[job], activity ? activity->guard : 0},
        .ways = {flat->way_count, flat->way_count},
        .draws = {flat->draw_count, flat->draw_count},
        .lot = CG_NONE,
        .first_role = flat->role_slots,
        .first_share = flat->share_slots,
        .home = CG_NONE,
        .committed = activity && activity->committed.resource != CG_NONE,
        .limit = CG_NEVER,
    };
    task.start = task.pivot = task.committed ? activity->committed.start : 0;
    if (activity)
        flat->task_of[a] = flat->task_count;
    return PUSH(flat->tasks, flat->task_count, task);
}

static void add_way(struct flat *flat, int t, struct way way)
{
    flat->tasks[t].ways.end = PUSH(flat->ways, flat->way_count, way) + 1;
}

static struct way bare_way(int resource, int index, cg_time release)
{
    return (struct way){.resource = resource,
                        .index = index,
                        .queue = CG_NONE,
                        .pausable = true,
                        .simple = true,
                        .release = release,
                        .limit = CG_NEVER};
}

int add_mark(struct compiler *compiler, int job, cg_guard guard, cg_guard other_guard)
{
    int t = add_task(compiler, TASK_MARK, CG_NONE, job);
    compiler->flat->tasks[t].guards[1] = guard;
    compiler->flat->tasks[t].guards[2] = other_guard;
    compiler->flat->tasks[t].limit = compiler->flat->horizon;
    add_way(compiler->flat, t, bare_way(CG_NONE, CG_NONE, 0));
    return t;
}

int add_fixed(struct compiler *compiler, int a)
{
    const struct cg_net_activity *activity = &compiler->net->activities[a];
    int t = add_task(compiler, TASK_FIXED, a, activity->job);
    struct task *task = &compiler->flat->tasks[t];
    task->release = task->start;
    task->home = compiler->flat->way_count;
    add_way(compiler->flat, t, bare_way(activity->committed.resource, activity->committed.way, 0));
    return t;
}

/* What the choices about an activity ask for having `resource` in a role or for its way, which is
 * CG_NONE for nobody; CG_INFINITE if one forbids it. */
static cg_cost price_choices(struct compiler *compiler, int a, int role, int resource)
{
    cg_cost price = 0;
    EACH_MEMBER (i, compiler->of_activity, a) {
        const struct cg_net_constraint *c = &compiler->net->constraints[i];
        if (c->primitive != CG_CHOICE || c->choice.role != role ||
            (c->choice.resource == resource) == (c->choice.form == CG_KEEP))
            continue;
        compiler->flat->exact &= !c->guard;
        compiler->flat->has_priced_moves |= c->choice.form == CG_KEEP && c->price;
        if (c->hard)
            return CG_INFINITE;
        price += flat_cost(compiler->flat, c->price + c->rate);
    }
    return price;
}

static bool has_role(const struct cg_way *way, int name)
{
    for (int role = 0; role < way->role_count; role++)
        if (way->roles[role].name == name)
            return true;
    return false;
}

/* The same for keeping holders of roles that a way does not have. */
static cg_cost price_missing_roles(const struct compiler *compiler, int a, const struct cg_way *way)
{
    cg_cost price = 0;
    EACH_MEMBER (i, compiler->of_activity, a) {
        const struct cg_net_constraint *c = &compiler->net->constraints[i];
        if (c->primitive == CG_CHOICE && c->choice.form == CG_KEEP && c->choice.role != CG_NONE &&
            !has_role(way, c->choice.role))
            price += c->hard ? CG_INFINITE - price : flat_cost(compiler->flat, c->price + c->rate);
    }
    return price;
}

static bool is_own_window(const struct cg_net_constraint *c)
{
    return c->primitive == CG_WINDOW && c->window.point.at == CG_AT_START && !c->guard;
}

/* A soft window that is one time, or one side of it, at the task's pivot. */
static bool take_soft_window(struct flat *flat, struct task *task,
                             const struct cg_net_constraint *c)
{
    const struct cg_window *window = &c->window;
    bool early = window->earliest > 0 || window->latest == 0, late = window->latest != CG_NEVER;
    cg_time pivot = late ? window->latest : window->earliest;
    bool unused = !task->early_rate && !task->late_rate && !task->change_price;
    if (window->on != CG_NONE || (!unused && pivot != task->pivot) ||
        (early && window->earliest != pivot) || (c->price && !(early && late)))
        return false;
    task->pivot = pivot;
    task->early_rate += early ? flat_cost(flat, c->rate) : 0;
    task->late_rate += late ? flat_cost(flat, c->rate) : 0;
    task->change_price += flat_cost(flat, c->price);
    return true;
}

static void take_windows(struct compiler *compiler, int t)
{
    struct flat *flat = compiler->flat;
    struct task *task = &flat->tasks[t];
    task->release = flat->net->now;
    task->limit = task->job == CG_NONE ? flat->horizon : CG_NEVER;
    EACH_MEMBER (i, compiler->of_activity, task->activity) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        if (!is_own_window(c) || (!c->hard && !c->price && !c->rate) ||
            (!c->hard && take_soft_window(flat, task, c)))
            continue;
        flat->exact &= c->hard;
        if (c->window.on != CG_NONE)
            continue;
        task->release = later(task->release, c->window.earliest);
        task->limit = earlier(task->limit, c->window.latest);
    }
    for (int i = task->job == CG_NONE ? 0 : compiler->of_job.of[task->job].first;
         task->job != CG_NONE && i < compiler->of_job.of[task->job].end; i++) {
        const struct cg_net_constraint *c = &flat->net->constraints[compiler->of_job.items[i]];
        if (c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_START && !c->guard)
            task->release = later(task->release, c->window.earliest);
    }
    task->pinned = task->limit <= task->release && task->limit < flat->horizon;
}

/* False if a window wants the activity elsewhere. */
static bool take_windows_of_way(struct compiler *compiler, int t, struct way *way)
{
    struct flat *flat = compiler->flat;
    cg_cost placed_price = 0;
    EACH_MEMBER (i, compiler->of_activity, flat->tasks[t].activity) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        if (!is_own_window(c))
            continue;
        if (c->window.on == way->resource) {
            way->release = later(way->release, c->window.earliest);
            way->limit = earlier(way->limit, c->window.latest);
        }
        if (c->window.place == CG_NONE || c->window.place == way->resource)
            continue;
        if (c->hard)
            return false;
        placed_price += flat_cost(flat, c->price);
    }
    way->changes = placed_price > 0;
    way->price += placed_price;
    flat->exact &= !way->changes || placed_price == flat->tasks[t].change_price;
    return true;
}

/* Work that comes from fillers alone may be none, and then holds nothing. So such a way is split by
 * its first role that adds work: `first`, which is past the last for none, or CG_NONE for any. */
static bool fits_split(int role, const struct cg_filler *filler, int first)
{
    return first == CG_NONE || role > first || (filler->work > 0) == (role == first);
}

struct attempt {
    int task, way, first;
    bool desperate; /* nothing is allowed, so whatever can be shown to be wrong will do */
};

static bool add_roles(struct compiler *compiler, struct attempt attempt, struct way *way)
{
    struct flat *flat = compiler->flat;
    int a = flat->tasks[attempt.task].activity;
    const struct cg_way *given = &flat->net->activities[a].ways[attempt.way];
    bool holds = attempt.first != given->role_count;
    way->roles = (struct range){flat->role_count, flat->role_count + given->role_count};
    for (int k = 0; k < given->role_count; k++) {
        const struct cg_role *role = &given->roles[k];
        struct range fillers = {flat->filler_count, 0};
        for (int f = 0; f < role->filler_count; f++) {
            const struct cg_filler *filler = &role->fillers[f];
            cg_cost price = price_choices(compiler, a, role->name, filler->resource);
            bool allowed =
                price < CG_INFINITE && (!holds || can_hold(flat, filler->resource, filler->amount));
            if (fits_split(k, filler, attempt.first) && (allowed || attempt.desperate))
                PUSH(flat->fillers, flat->filler_count,
                     (struct filler){filler->resource, filler->amount, f, filler->work,
                                     (allowed ? price : 0) + flat_cost(flat, filler->price)});
        }
        fillers.end = flat->filler_count;
        PUSH(flat->roles, flat->role_count, fillers);
        if (!range_size(fillers))
            return false;
    }
    return true;
}

static void try_way(struct compiler *compiler, struct attempt attempt)
{
    struct flat *flat = compiler->flat;
    int a = flat->tasks[attempt.task].activity;
    const struct cg_way *given = &flat->net->activities[a].ways[attempt.way];
    bool holds = attempt.first != given->role_count;
    struct way way = bare_way(given->resource, attempt.way, 0);
    way.amount = given->amount;
    way.queue = holds ? flat->queue_of[given->resource] : CG_NONE;
    way.pausable = !given->unpausable;
    way.simple = !given->role_count && !given->least_span &&
                 (!holds || (!range_size(flat->pools_of[given->resource]) &&
                             !range_size(flat->index->demands.of[a])));
    way.work = given->work;
    way.least_span = given->least_span;
    way.price = price_choices(compiler, a, CG_NONE, given->resource) +
                price_missing_roles(compiler, a, given);
    bool allowed = way.price < CG_INFINITE &&
                   (!holds || can_hold(flat, way.resource, way.amount)) &&
                   take_windows_of_way(compiler, attempt.task, &way);
    way.price = (allowed ? way.price : 0) + flat_cost(flat, given->price);
    way.release = attempt.desperate ? flat_nowhere(flat) : way.release;
    if ((allowed || attempt.desperate) && add_roles(compiler, attempt, &way))
        add_way(flat, attempt.task, way);
}

static void add_ways(struct compiler *compiler, int t, bool desperate)
{
    const struct cg_net_activity *activity =
        &compiler->net->activities[compiler->flat->tasks[t].activity];
    for (int w = 0; w < activity->way_count; w++) {
        const struct cg_way *way = &activity->ways[w];
        if (way->work || way->least_span)
            try_way(compiler, (struct attempt){t, w, CG_NONE, desperate});
        else
            for (int first = 0; first <= way->role_count; first++)
                try_way(compiler, (struct attempt){t, w, first, desperate});
    }
}

/* The most pools that any way and fillers of a task hold. */
static int count_shares(const struct flat *flat, const struct task *task)
{
    int most = 0;
    EACH (w, task->ways) {
        if (flat->ways[w].resource == CG_NONE)
            continue;
        int count = range_size(flat->pools_of[flat->ways[w].resource]);
        EACH (role, flat->ways[w].roles) {
            int pools = 0;
            EACH (f, flat->roles[role])
                pools = (int)later(pools, range_size(flat->pools_of[flat->fillers[f].resource]));
            count += pools;
        }
        most = (int)later(most, count);
    }
    EACH_MEMBER (c, flat->index->demands, task->activity)
        most += range_size(flat->pools_of[flat->net->constraints[c].demand.resource]);
    return most;
}

int add_work(struct compiler *compiler, int a)
{
    struct flat *flat = compiler->flat;
    const struct cg_net_activity *activity = &flat->net->activities[a];
    int t = add_task(compiler, TASK_WORK, a, activity->job);
    take_windows(compiler, t);
    add_ways(compiler, t, false);
    if (!range_size(flat->tasks[t].ways))
        add_ways(compiler, t, true);
    if (!range_size(flat->tasks[t].ways))
        add_way(flat, t, bare_way(CG_NONE, CG_NONE, flat_nowhere(flat)));

    struct task *task = &flat->tasks[t];
    int roles = activity_role_count(activity);
    for (int k = 0; k < roles; k++)
        PUSH(flat->home_fillers, flat->role_slots, CG_NONE);
    task->home =
        flat_find_way(flat, t, &activity->committed, flat->home_fillers + task->first_role);
    if (flat->tardiness > 1) /* changes break ties */
        add_toll(flat, task, 1, true);
    flat->share_slots += task->share_room = count_shares(flat, task);
    flat->most_roles = (int)later(flat->most_roles, roles);
    flat->most_shares = (int)later(flat->most_shares, task->share_room);
    return t;
}
