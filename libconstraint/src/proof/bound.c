/* Each job is priced as if it were alone and had every offer that helps for nothing. The last end
 * is also at least what each queue and pool needs for the work that can go nowhere else. */
#include "proof/bound.h"

#include "flat/conditions.h"

struct reach {
    cg_time start, end; /* the earliest */
    cg_time work, tail; /* the least, and the least from its end to its job's */
};

struct bounder {
    const struct flat *flat;
    struct conditions *conditions;
    struct arena arena;
    struct reach *reaches;
    cg_cost *escapes; /* by the network's offer: its price, until a job has counted on paying it */
    bool *sure;       /* by job: no offer changes its work */
    bool *known;      /* by stock: nothing could bring more of it */
    int *fillers;
    struct share *shares;
};

/* With the fillers that it has no choice of. */
static struct usage least_usage(const struct bounder *b, int t, int w)
{
    const struct flat *flat = b->flat;
    struct range roles = flat->ways[w].roles;
    cg_cost price = 0;
    EACH (role, roles) {
        bool only = range_size(flat->roles[role]) == 1;
        cg_cost least = only ? 0 : CG_INFINITE;
        EACH (f, flat->roles[role])
            least = earlier(least, flat->fillers[f].price);
        price += least;
        b->fillers[role - roles.first] = only ? flat->roles[role].first : CG_NONE;
    }
    struct usage usage = usage_of(b->conditions, t, w, b->fillers, b->shares);
    usage.price += price + flat->tasks[t].price;
    usage.work = range_size(roles) ? way_least_work(flat, w) : usage.work;
    return usage;
}

static bool is_within_job(const struct bounder *b, int arc)
{
    const struct flat *flat = b->flat;
    return !b->conditions->arc_off[arc] && !flat->arcs[arc].guard &&
           flat->tasks[flat->arcs[arc].from].job == flat->tasks[flat->arcs[arc].to].job;
}

/* Returns the least that the task costs, but for what later starts save, or CG_INFINITE. */
static cg_cost reach_task(struct bounder *b, int t)
{
    const struct flat *flat = b->flat;
    const struct task *task = &flat->tasks[t];
    struct cg_span floor = {task->release, 0};
    EACH (i, task->arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        const struct reach *before = &b->reaches[arc->from];
        cg_time *time = arc->to_end ? &floor.to : &floor.from;
        if (is_within_job(b, i))
            *time = later(*time, (arc->from_start || arc->ahead ? before->start : before->end) +
                                     arc->least);
    }
    EACH (d, task->draws)
        if (b->known[flat->draws[d].stock])
            floor.from = later(floor.from, stock_covers(b->conditions, flat->draws[d].stock,
                                                        flat->draws[d].quantity, NULL));
    struct reach *reach = &b->reaches[t];
    cg_cost least = CG_INFINITE;
    *reach = (struct reach){CG_NEVER, CG_NEVER, CG_NEVER, 0};
    EACH (w, task->ways) {
        struct usage usage = least_usage(b, t, w);
        struct cg_span run = usage_fit(flat, &usage, later(floor.from, flat->ways[w].release));
        *reach = (struct reach){earlier(reach->start, run.from),
                                earlier(reach->end, later(run.to, floor.to)),
                                earlier(reach->work, usage.work), 0};
        bool changed = run.from > task->pivot && !flat->ways[w].changes;
        if (run.from <= task_limit(flat, t, w) &&
            (run.from <= flat->horizon || task->kind != TASK_WORK))
            least = earlier(least, usage.price - task->offset_rate * task->pivot +
                                       (task->late_rate - task->offset_rate) *
                                           past(run.from, task->pivot) +
                                       (changed ? task->change_price : 0));
    }
    return least;
}

/* The cheapest offer that would change which of a job's tasks are there, or CG_INFINITE. */
static cg_cost cheapest_escape(struct bounder *b, struct range tasks)
{
    cg_cost cheapest = CG_INFINITE;
    for (int pass = 0; pass < 2; pass++) {
        EACH (t, tasks) {
            for (int i = 0; i < 3; i++) {
                int offer = abs(b->flat->tasks[t].guards[i]) - 1;
                if (offer < 0 || b->escapes[offer] == CG_INFINITE)
                    continue;
                cheapest = pass ? cheapest : earlier(cheapest, b->escapes[offer]);
                b->escapes[offer] = pass ? 0 : b->escapes[offer];
            }
        }
    }
    return cheapest;
}

static cg_cost bound_job(struct bounder *b, int j)
{
    const struct flat *flat = b->flat;
    struct range tasks = {flat->jobs[j].tasks.first, flat->jobs[j].marks.end};
    cg_cost cost = 0, escape = cheapest_escape(b, tasks);
    EACH (t, tasks)
        if (!b->conditions->absent[t] && cost < CG_INFINITE) {
            cg_cost least = reach_task(b, t);
            cost = least == CG_INFINITE ? least : cost + least;
        }
    for (int t = flat->jobs[j].tasks.end - 1; t >= tasks.first && cost < CG_INFINITE; t--) {
        const struct reach *reach = &b->reaches[t];
        if (b->conditions->absent[t])
            continue;
        EACH (i, flat->tasks[t].arcs_in) {
            const struct arc *arc = &flat->arcs[i];
            if (is_within_job(b, i) && !arc->from_start && !arc->ahead)
                b->reaches[arc->from].tail =
                    later(b->reaches[arc->from].tail,
                          arc->least + (arc->to_end ? 0 : reach->work) + reach->tail);
        }
        cost += flat->tasks[t].holding_rate * (reach->work + reach->tail);
    }
    b->sure[j] = escape == CG_INFINITE;
    return earlier(cost, escape);
}

struct load {
    cg_time head, tail;
    cg_price work;
};

static void add_load(struct load *load, const struct reach *reach, int amount)
{
    *load = (struct load){load->work ? earlier(load->head, reach->start) : reach->start,
                          load->work ? earlier(load->tail, reach->tail) : reach->tail,
                          load->work + (cg_price)reach->work * amount};
}

static cg_time load_end(struct load load, int units)
{
    units = (int)later(units, 1);
    return load.work ? load.head + (cg_time)((load.work + units - 1) / units) + load.tail : 0;
}

/* By queue, then by pool, and last for all the queues that take one at a time. */
static void add_loads(const struct bounder *b, int t, struct load *loads)
{
    const struct flat *flat = b->flat;
    struct range ways = flat->tasks[t].ways;
    bool queues = true;
    EACH (w, ways)
        queues &= flat->ways[w].queue != CG_NONE && !flat->queues[flat->ways[w].queue].batch_units;
    if (queues)
        add_load(&loads[flat->queue_count + flat->pool_count], &b->reaches[t], 1);
    if (range_size(ways) > 1)
        return;
    const struct way *way = &flat->ways[ways.first];
    struct usage usage = least_usage(b, t, ways.first);
    if (way->queue != CG_NONE)
        add_load(&loads[way->queue], &b->reaches[t],
                 flat->queues[way->queue].batch_units ? way->amount : 1);
    for (int i = 0; i < usage.share_count; i++)
        add_load(&loads[flat->queue_count + usage.shares[i].pool], &b->reaches[t],
                 usage.shares[i].amount);
}

static cg_time bound_last_end(struct bounder *b)
{
    const struct flat *flat = b->flat;
    struct load *loads =
        ARENA_NEW(&b->arena, struct load, flat->queue_count + flat->pool_count + 1);
    cg_time end = 0;
    for (int j = 0; j < flat->net->job_count; j++) {
        if (!b->sure[j] || !range_size(flat->jobs[j].tasks))
            continue;
        end = later(end, b->conditions->absent[flat->jobs[j].marks.first]
                             ? 0
                             : b->reaches[flat->jobs[j].marks.first].end);
        EACH (t, flat->jobs[j].tasks)
            if (flat->tasks[t].kind == TASK_WORK && !b->conditions->absent[t] && b->reaches[t].work)
                add_loads(b, t, loads);
    }
    for (int q = 0; q < flat->queue_count; q++)
        end = later(end, load_end(loads[q], flat->queues[q].batch_units));
    for (int p = 0; p < flat->pool_count; p++)
        if (flat->pools[p].rate == CG_INFINITE && !flat->pools[p].guard)
            end = later(end, load_end(loads[flat->queue_count + p], flat->pools[p].units));
    return later(end, load_end(loads[flat->queue_count + flat->pool_count], flat->queue_count));
}

/* False if some offer changes hours for better and for worse. */
static bool take_helpful_offers(struct bounder *b)
{
    const struct flat *flat = b->flat;
    const struct cg_net *net = flat->net;
    bool *taken = ARENA_NEW(&b->arena, bool, net->offer_count), sound = true;
    for (int i = 0; i < net->offer_count; i++)
        b->escapes[i] = CG_INFINITE;
    for (const struct offer *offer = flat->offers; offer < flat->offers + flat->offer_count;
         offer++) {
        taken[offer->index] = offer->helps;
        b->escapes[offer->index] = offer->helps ? CG_INFINITE : offer->price;
        sound &= offer->helps || !offer->opens;
    }
    for (int s = 0; s < net->stock_count; s++) {
        b->known[s] = !flat->stocks[s].made;
        EACH (l, flat->stocks[s].lots)
            b->known[s] &=
                !flat->lots[l].guard || b->escapes[abs(flat->lots[l].guard) - 1] == CG_INFINITE;
    }
    conditions_take(b->conditions, taken);
    return sound;
}

cg_cost bound_flat(const struct flat *flat)
{
    struct bounder b = {.flat = flat, .conditions = conditions_new(flat)};
    b.reaches = ARENA_NEW(&b.arena, struct reach, flat->task_count);
    b.escapes = ARENA_NEW(&b.arena, cg_cost, flat->net->offer_count);
    b.sure = ARENA_NEW(&b.arena, bool, flat->net->job_count);
    b.known = ARENA_NEW(&b.arena, bool, flat->net->stock_count);
    b.fillers = ARENA_NEW(&b.arena, int, flat->most_roles);
    b.shares = ARENA_NEW(&b.arena, struct share, flat->most_shares);
    cg_cost cost = 0;
    bool sound = take_helpful_offers(&b);
    for (int j = 0; sound && j < flat->net->job_count && cost < CG_INFINITE; j++)
        cost = earlier(cost + bound_job(&b, j), CG_INFINITE);
    const struct task *last = flat_last_end(flat);
    if (sound && last->late_rate && !last->guards[1] && cost < CG_INFINITE)
        cost += last->price + last->late_rate * past(bound_last_end(&b), last->pivot);
    conditions_free(b.conditions);
    arena_free(&b.arena);
    return cost;
}
