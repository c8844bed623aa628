/* Which resources get a queue, and which capacities a pool. */
#include "flat/compiler.h"

enum { WIDE = 100 };

struct use {
    int count;
    int64_t most;  /* the load if all that could hold it did so at once */
    bool by_ways;  /* and by nothing else that is left to do */
    bool by_other; /* by a filler or a demand */
};

static void add_use(struct use *uses, int resource, int amount, bool by_way)
{
    uses[resource].count++;
    uses[resource].most += amount;
    uses[resource].by_ways |= by_way;
    uses[resource].by_other |= !by_way;
}

static struct use *find_uses(struct compiler *compiler)
{
    const struct cg_net *net = compiler->net;
    struct use *uses = ARENA_NEW(&compiler->arena, struct use, net->resource_count);
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        const struct cg_net_placement *placement = &compiler->committed->placements[a];
        if (activity->fixed && placement->resource != CG_NONE && placement->end <= net->now)
            continue;
        for (const struct cg_way *way = activity->ways; way < activity->ways + activity->way_count;
             way++) {
            add_use(uses, way->resource, way->amount, true);
            for (const struct cg_role *role = way->roles; role < way->roles + way->role_count;
                 role++)
                for (int f = 0; f < role->filler_count; f++)
                    add_use(uses, role->fillers[f].resource, role->fillers[f].amount, false);
        }
    }
    for (int c = 0; c < net->constraint_count; c++) {
        const struct cg_demand *demand = &net->constraints[c].demand;
        if (net->constraints[c].primitive == CG_DEMAND &&
            (demand->activity != CG_NONE || demand->period || demand->span.to > net->now))
            add_use(uses, demand->resource, demand->amount, false);
    }
    return uses;
}

static bool is_firm(const struct cg_net_constraint *capacity)
{
    return capacity->hard && !capacity->guard;
}

/* The least capacity that always holds, or INT32_MAX. */
static int firm_units(const struct flat *flat, int resource)
{
    int units = INT32_MAX;
    EACH_MEMBER (c, flat->index->capacities, resource)
        if (is_firm(&flat->net->constraints[c]))
            units = (int)earlier(units, flat->net->constraints[c].capacity.units);
    return units;
}

bool can_hold(const struct flat *flat, int resource, int amount)
{
    return amount <= firm_units(flat, resource);
}

static void add_queue(struct flat *flat, int resource, struct use use)
{
    int units = firm_units(flat, resource);
    bool batches = flat->index->batch[resource] != CG_NONE && units > 1;
    bool sets_up = range_size(flat->index->sequences.of[resource]) > 0;
    flat->queue_of[resource] = CG_NONE;
    if (!batches && !sets_up && (units != 1 || use.by_other || use.most <= 1))
        return;
    flat->queue_of[resource] =
        PUSH(flat->queues, flat->queue_count,
             (struct queue){resource, batches && !sets_up ? units : 0, sets_up});
    flat->has_setups |= sets_up;
    flat->has_batches |= batches;
    flat->exact &= !sets_up || units == 1;
}

static void add_pools(struct flat *flat, int resource, struct use use)
{
    bool queue_will_do = flat->queue_of[resource] != CG_NONE && !use.by_other;
    flat->pools_of[resource].first = flat->pool_count;
    EACH_MEMBER (i, flat->index->capacities, resource) {
        const struct cg_net_constraint *c = &flat->net->constraints[i];
        if (use.most <= c->capacity.units || (queue_will_do && is_firm(c)) ||
            (!c->hard && !c->price && !c->rate))
            continue;
        bool overdraws = !c->hard && c->rate && !c->price;
        PUSH(flat->pools, flat->pool_count,
             (struct pool){resource, c->capacity.units, c->guard,
                           overdraws ? flat_cost(flat, c->rate) : CG_INFINITE});
        flat->has_wide_pools |= use.count > WIDE && c->capacity.units > WIDE * use.most / use.count;
        flat->has_overdrafts |= overdraws;
        flat->exact &= c->hard || overdraws;
    }
    flat->pools_of[resource].end = flat->pool_count;
}

void compile_resources(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    const struct use *uses = find_uses(compiler);
    flat->queue_of = ARENA_NEW(&flat->arena, int, flat->net->resource_count);
    flat->pools_of = ARENA_NEW(&flat->arena, struct range, flat->net->resource_count);
    for (int r = 0; r < flat->net->resource_count; r++) {
        add_queue(flat, r, uses[r]);
        add_pools(flat, r, uses[r]);
    }
}

static int by_start(const void *left, const void *right, void *tasks)
{
    int a = *(const int *)left, b = *(const int *)right;
    int order =
        three_way(((const struct task *)tasks)[a].start, ((const struct task *)tasks)[b].start);
    return order ? order : three_way(a, b);
}

/* Fixed work may overlap in a queue, which is no fault of ours: each is cut down to the time that
 * those before it leave. */
void compile_blocks(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    const struct cg_net *net = flat->net;
    cg_time *free_from = ARENA_NEW(&compiler->arena, cg_time, flat->queue_count);
    int *blocks = ARENA_NEW(&compiler->arena, int, flat->task_count), count = 0;
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_placement *placement = &compiler->committed->placements[a];
        int queue = placement->resource == CG_NONE ? CG_NONE : flat->queue_of[placement->resource];
        if (!net->activities[a].fixed || queue == CG_NONE || placement->end <= placement->start)
            continue;
        if (placement->start < net->now)
            free_from[queue] = later(free_from[queue], placement->end);
        else if (placement->end < CG_NEVER)
            blocks[count++] = flat->task_of[a];
    }
    qsort_r(blocks, (size_t)count, sizeof *blocks, by_start, flat->tasks);
    for (int i = 0; i < count; i++) {
        struct task *task = &flat->tasks[blocks[i]];
        struct way *way = &flat->ways[task->ways.first];
        int queue = flat->queue_of[way->resource];
        cg_time end = compiler->committed->placements[task->activity].end;
        flat->exact &= !flat->queues[queue].batch_units;
        if (end <= free_from[queue])
            continue;
        task->queues = task->pinned = true;
        task->release = task->limit = later(task->start, free_from[queue]);
        way->queue = queue;
        free_from[queue] = end;
    }
}
