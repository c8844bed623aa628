/* A subgraph grows breadth first. Each task in it opens the resources that it holds or could hold,
 * and with each the tasks there at about its time; and it draws in its neighbours by arcs and
 * stocks, if they are close enough to hold it back. */
#include "loop/growth.h"

#include "timing/retime.h"
#include "timing/scope.h"

/* A neighbour is close within so many times the mean work. */
enum { CLOSE = 2, MOST_SOURCES = 64 };

struct growth {
    const struct sequence *seq;
    struct random *random;
    struct arena arena, round; /* the second lasts for one set of subgraphs */
    struct groups holders;     /* by resource, in the sequence's order */
    bool *taken;               /* by task: it is in a subgraph of this set */
    int *searches;             /* by task: how often it has been in one */
    cg_time *anchors;          /* by task: the time round which it opens resources */
    double *sums;              /* by task: of the weights up to it */

    struct shape shape;
    struct scope *scope;
};

struct growth *growth_new(const struct sequence *seq, struct random *random)
{
    struct growth *growth = NEW(struct growth, 0);
    growth->seq = seq;
    growth->random = random;
    growth->taken = ARENA_NEW(&growth->arena, bool, seq->count);
    growth->searches = ARENA_NEW(&growth->arena, int, seq->count);
    growth->anchors = ARENA_NEW(&growth->arena, cg_time, seq->count);
    growth->sums = ARENA_NEW(&growth->arena, double, seq->count);
    return growth;
}

void growth_free(struct growth *growth)
{
    arena_free(&growth->arena);
    arena_free(&growth->round);
    free(growth);
}

void growth_begin(struct growth *growth)
{
    const struct sequence *seq = growth->seq;
    const struct flat *flat = seq->flat;
    arena_free(&growth->round);
    int *resources = ARENA_NEW(&growth->round, int, seq->count + flat->role_slots), count = 0;
    int *tasks = ARENA_NEW(&growth->round, int, seq->count + flat->role_slots);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i];
        growth->taken[t] = false;
        if (!is_work(seq, t))
            continue;
        for (int k = CG_NONE; k < range_size(flat->ways[seq->nodes[t].way].roles); k++) {
            resources[count] = k == CG_NONE ? seq->nodes[t].resource
                                            : flat->fillers[fillers_of(seq, t)[k]].resource;
            tasks[count++] = t;
        }
    }
    growth->holders = groups_by(&growth->round, resources, count, flat->net->resource_count);
    for (int r = 0; r < flat->net->resource_count; r++)
        EACH (i, growth->holders.of[r])
            growth->holders.items[i] = tasks[growth->holders.items[i]];
    seq->meter->visits += 2 * (uint64_t)seq->count;
}

static cg_time delay_of(const struct sequence *seq, int node)
{
    bool committed = is_work(seq, node) && seq->flat->tasks[node].committed;
    return committed ? past(seq->nodes[node].early, seq->flat->tasks[node].start) : 0;
}

static double weigh(const struct sequence *seq, enum lead lead, int t)
{
    const struct node *node = &seq->nodes[t];
    if (lead == LEAD_ANY)
        return 1;
    if (lead == LEAD_DELAY && seq->flat->tasks[t].committed)
        return node->pressure * (double)past(delay_of(seq, t), delay_of(seq, node->parent));
    cg_cost own = node->price + node->early_rate * past(node->pivot, node->start) +
                  (node->start != node->pivot ? node->change_price : 0);
    return node->pressure * (double)past(node->early, retime_job_ready(seq, t)) + (double)own;
}

/* What has been searched often is less likely to yield more. */
static void weigh_sources(struct growth *growth)
{
    const struct sequence *seq = growth->seq;
    double sum = 0;
    for (int t = 0; t < seq->count; t++) {
        if (is_work(seq, t) && !growth->taken[t])
            sum += (weigh(seq, growth->shape.lead, t) + 1e-6) / (1 + growth->searches[t]);
        growth->sums[t] = sum;
    }
    seq->meter->visits += (uint64_t)seq->count;
}

/* CG_NONE if no task is left. */
static int draw_source(struct growth *growth)
{
    struct range tasks = {0, growth->seq->count - 1};
    double point = growth->sums[tasks.end] * random_unit(growth->random);
    while (range_size(tasks)) {
        int middle = tasks.first + range_size(tasks) / 2;
        if (growth->sums[middle] <= point)
            tasks.first = middle + 1;
        else
            tasks.end = middle;
    }
    return is_work(growth->seq, tasks.first) ? tasks.first : CG_NONE;
}

static bool is_full(const struct growth *growth)
{
    return growth->scope->count >= growth->shape.size;
}

/* False if another subgraph has it. */
static bool take(struct growth *growth, int t, cg_time anchor)
{
    if (growth->taken[t])
        return growth->scope->inside[t];
    scope_add(growth->scope, t);
    growth->taken[t] = true;
    growth->searches[t]++;
    growth->anchors[t] = anchor;
    return true;
}

/* Most of what can give way lies after the time. */
static void open_resource(struct growth *growth, int resource, cg_time time)
{
    const int *items = growth->holders.items;
    struct range all = growth->holders.of[resource], rest = all;
    while (range_size(rest)) {
        int middle = rest.first + range_size(rest) / 2;
        if (growth->seq->nodes[items[middle]].end <= time)
            rest.first = middle + 1;
        else
            rest.end = middle;
    }
    int first = rest.first, end = rest.first, depth = growth->shape.depth;
    if (end < all.end && !take(growth, items[end++], time))
        return;
    growth->scope->open[resource] = true;
    while (first > all.first && end - first <= depth / 3 && take(growth, items[first - 1], time))
        first--;
    while (end < all.end && end - first < depth && take(growth, items[end], time))
        end++;
}

static void open_once(struct growth *growth, int resource, cg_time time)
{
    if (resource != CG_NONE && !growth->scope->open[resource] && !is_full(growth))
        open_resource(growth, resource, time);
}

static void take_with_its_queue(struct growth *growth, int t)
{
    const struct node *node = &growth->seq->nodes[t];
    if (growth->taken[t] || is_full(growth))
        return;
    take(growth, t, node->early);
    if (node->resource != CG_NONE)
        open_resource(growth, node->resource, node->early);
}

/* A mark stands between what makes a stock and what draws it. */
static void follow_arcs(struct growth *growth, int t, bool after)
{
    const struct sequence *seq = growth->seq;
    for (int i = sequence_neighbours(seq, t, after); i-- > 0;) {
        int other = seq->neighbours[i];
        const struct node *first = &seq->nodes[after ? t : other];
        const struct node *second = &seq->nodes[after ? other : t];
        other = after || is_work(seq, other) ? other : first->parent;
        if (is_work(seq, other) && second->early - first->end <= CLOSE * seq->flat->mean_work)
            take_with_its_queue(growth, other);
    }
}

static void follow(struct growth *growth, int t)
{
    const struct sequence *seq = growth->seq;
    const struct flat *flat = seq->flat;
    EACH (w, flat->tasks[t].ways)
        open_once(growth, flat->ways[w].resource, growth->anchors[t]);
    for (int k = 0; k < range_size(flat->ways[seq->nodes[t].way].roles); k++)
        open_once(growth, flat->fillers[fillers_of(seq, t)[k]].resource, growth->anchors[t]);
    follow_arcs(growth, t, false);
    follow_arcs(growth, t, true);
}

void grow(struct growth *growth, struct shape shape, struct scope *scope)
{
    growth->shape = shape;
    growth->scope = scope;
    scope_clear(growth->seq->flat, scope);
    weigh_sources(growth);
    for (int sources = 0, next = 0; sources < MOST_SOURCES && !is_full(growth); sources++) {
        int source = draw_source(growth);
        if (source != CG_NONE)
            take_with_its_queue(growth, source);
        while (next < scope->count && !is_full(growth))
            follow(growth, scope->tasks[next++]);
    }
}
