#include "net/index.h"

/* The key under which a constraint is grouped with those of a primitive, or CG_NONE. */
static int key_of(const struct cg_net_constraint *c, enum cg_primitive primitive, bool by_activity)
{
    if (c->primitive != primitive)
        return CG_NONE;
    switch (primitive) {
    case CG_HOURS:
        return c->hours.resource;
    case CG_CAPACITY:
        return c->capacity.resource;
    case CG_SEQUENCE:
        return c->sequence.batch ? CG_NONE : c->sequence.resource;
    case CG_DEMAND:
        if (by_activity || c->demand.activity != CG_NONE)
            return by_activity ? c->demand.activity : CG_NONE;
        return c->demand.resource;
    case CG_FLOW:
        return c->flow.stock;
    default:
        return 0;
    }
}

/* `listed` holds the constraints that may have a key. */
static struct groups group(struct net_index *index, const int *listed, int count,
                           enum cg_primitive primitive, bool by_activity)
{
    const struct cg_net *net = index->net;
    int *keys = NEW(int, count);
    for (int i = 0; i < count; i++)
        keys[i] = key_of(&net->constraints[listed[i]], primitive, by_activity);
    int key_count = by_activity            ? net->activity_count
                    : primitive == CG_FLOW ? net->stock_count
                    : primitive == CG_LINK ? 1
                                           : net->resource_count;
    struct groups groups = groups_by(&index->arena, keys, count, key_count);
    for (int i = 0; key_count && i < groups.of[key_count - 1].end; i++)
        groups.items[i] = listed[groups.items[i]];
    free(keys);
    return groups;
}

/* Links and changeovers are both found by a pair of numbers. */
static int64_t pair_key(int from, int to)
{
    return (int64_t)from * ((int64_t)1 << 32) + to;
}

static int64_t pair_of(const struct cg_net_constraint *c)
{
    return c->primitive == CG_LINK ? pair_key(c->link.from, c->link.to)
                                   : pair_key(c->sequence.from, c->sequence.to);
}

static int by_pair(const void *left, const void *right, void *constraints)
{
    const struct cg_net_constraint *all = constraints;
    int a = *(const int *)left, b = *(const int *)right;
    int order = three_way(pair_of(&all[a]), pair_of(&all[b]));
    return order ? order : three_way(a, b);
}

static void sort_by_pair(const struct cg_net *net, int *items, struct range range)
{
    if (range_size(range) > 1)
        qsort_r(items + range.first, (size_t)range_size(range), sizeof *items, by_pair,
                (void *)net->constraints);
}

struct net_index *net_index_new(const struct cg_net *net)
{
    struct net_index *index = NEW(struct net_index, 0);
    index->net = net;
    index->batch = ARENA_NEW(&index->arena, int, net->resource_count);
    for (int r = 0; r < net->resource_count; r++)
        index->batch[r] = CG_NONE;
    int *listed = NULL, count = 0;
    for (int i = 0; i < net->constraint_count; i++) {
        const struct cg_net_constraint *c = &net->constraints[i];
        if (c->primitive == CG_SEQUENCE && c->sequence.batch)
            index->batch[c->sequence.resource] = i;
        else if (c->primitive != CG_CHOICE && c->primitive != CG_WINDOW && c->primitive != CG_ARC)
            PUSH(listed, count, i);
    }
    index->hours = group(index, listed, count, CG_HOURS, false);
    index->capacities = group(index, listed, count, CG_CAPACITY, false);
    index->sequences = group(index, listed, count, CG_SEQUENCE, false);
    index->losses = group(index, listed, count, CG_DEMAND, false);
    index->demands = group(index, listed, count, CG_DEMAND, true);
    index->flows = group(index, listed, count, CG_FLOW, false);
    struct groups links = group(index, listed, count, CG_LINK, false);
    index->links = links.items;
    index->link_count = links.of[0].end;
    sort_by_pair(net, links.items, links.of[0]);
    for (int r = 0; r < net->resource_count; r++)
        sort_by_pair(net, index->sequences.items, index->sequences.of[r]);
    free(listed);
    int *jobs = NEW(int, net->activity_count);
    for (int a = 0; a < net->activity_count; a++)
        jobs[a] = net->activities[a].job;
    index->activities = groups_by(&index->arena, jobs, net->activity_count, net->job_count);
    free(jobs);
    return index;
}

void net_index_free(struct net_index *index)
{
    arena_free(&index->arena);
    free(index);
}

static int find_pair(const struct cg_net *net, const int *items, struct range range, int from,
                     int to)
{
    int64_t key = pair_key(from, to);
    int end = range.end;
    while (range_size(range)) {
        int middle = range.first + range_size(range) / 2;
        if (pair_of(&net->constraints[items[middle]]) < key)
            range.first = middle + 1;
        else
            range.end = middle;
    }
    bool found = range.first < end && pair_of(&net->constraints[items[range.first]]) == key;
    return found ? items[range.first] : CG_NONE;
}

int net_link(const struct net_index *index, int from, int to)
{
    const struct cg_net *net = index->net;
    return find_pair(net, index->links, (struct range){0, index->link_count}, net->sites[from],
                     net->sites[to]);
}

int net_changeover(const struct net_index *index, int resource, int from, int to)
{
    const int pairs[][2] = {{from, to}, {from, CG_NONE}, {CG_NONE, to}, {CG_NONE, CG_NONE}};
    int found = CG_NONE;
    for (int i = 0; i < (from == to ? 1 : 4) && found == CG_NONE; i++)
        found = find_pair(index->net, index->sequences.items, index->sequences.of[resource],
                          pairs[i][0], pairs[i][1]);
    return found;
}
