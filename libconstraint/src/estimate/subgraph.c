/* Marking by depth, by job and by expense (5.4.1 to 5.4.3), and the paths to what is marked. */
#include "estimate/subgraph.h"

static int compare_ranked(const void *left, const void *right)
{
    const struct ranked *a = left, *b = right;
    if (a->measure != b->measure)
        return a->measure > b->measure ? -1 : 1;
    return a->index - b->index;
}

void ranked_sort(struct ranked *items, int count)
{
    qsort(items, (size_t)count, sizeof *items, compare_ranked);
}

/* An activity's place in the tree of shortest paths from the source. */
struct path {
    int length; /* CG_NONE if no path reaches it */
    int parent;
    int branch; /* the source's child that it lies under */
    int size;   /* of its subtree */
    int number; /* in a depth-first walk */
    int next_number;
};

struct tree {
    struct path *paths;
    int *queue;
    int count;
};

static void reach(struct tree *tree, int activity, int parent)
{
    if (tree->paths[activity].length != CG_NONE)
        return;
    const struct path *from = &tree->paths[parent];
    tree->paths[activity] = (struct path){.length = from->length + 1,
                                          .parent = parent,
                                          .branch = from->length == 0 ? activity : from->branch};
    tree->queue[tree->count++] = activity;
}

/* All the activities on a resource are neighbours, so each resource is crossed only once. */
static void grow(struct tree *tree, const struct partial *partial)
{
    bool *crossed = NEW(bool, partial->shop->resource_count);
    for (int i = 0; i < tree->count; i++) {
        int a = tree->queue[i], resource = partial->nodes[a].resource;
        for (int k = 0; k < partial->shop->activities[a].after_count; k++)
            reach(tree, partial->shop->activities[a].after[k], a);
        EACH_MEMBER (next, partial->successors, a)
            reach(tree, next, a);
        if (resource == CG_NONE || crossed[resource])
            continue;
        crossed[resource] = true;
        EACH_MEMBER (rival, partial->by_resource, resource)
            reach(tree, rival, a);
    }
    free(crossed);
}

static void number(struct tree *tree)
{
    struct path *paths = tree->paths;
    for (int i = tree->count; --i > 0;)
        paths[paths[tree->queue[i]].parent].size += ++paths[tree->queue[i]].size;
    for (int i = 1; i < tree->count; i++) {
        struct path *path = &paths[tree->queue[i]];
        path->number = paths[path->parent].next_number;
        path->next_number = path->number + 1;
        paths[path->parent].next_number += path->size;
    }
}

/* An activity that no path reaches is a branch of its own, and is walked last. */
static struct path *shortest_paths(const struct partial *partial, int source)
{
    int count = partial->shop->activity_count;
    struct tree tree = {NEW(struct path, count), NEW(int, count), 1};
    for (int a = 0; a < count; a++)
        tree.paths[a] = (struct path){.length = CG_NONE, .branch = a, .number = count};
    tree.paths[source].length = 0;
    tree.queue[0] = source;
    grow(&tree, partial);
    number(&tree);
    free(tree.queue);
    return tree.paths;
}

static bool qualifies(const struct partial *partial, int source, int activity,
                      const struct cg_estimator *estimator, const struct path *path)
{
    if (activity == source || !partial_is_open(partial, activity) ||
        domain_is_empty(&partial->nodes[activity].domain))
        return false;
    if (estimator->marking == CG_MARK_DEPTH)
        return path->length != CG_NONE && path->length <= estimator->size;
    if (estimator->marking == CG_MARK_TEMPORAL)
        return partial->nodes[activity].job == partial->nodes[source].job;
    return estimator->marking == CG_MARK_TOP_COST;
}

void subgraph_mark(struct subgraph *subgraph, const struct partial *partial, int source,
                   const struct cg_estimator *estimator)
{
    struct path *paths = shortest_paths(partial, source);
    struct ranked *ranking = NEW(struct ranked, partial->shop->activity_count);
    int count = 0;
    for (int a = 0; a < partial->shop->activity_count; a++)
        if (qualifies(partial, source, a, estimator, &paths[a]))
            ranking[count++] = (struct ranked){(double)partial->nodes[a].expense, a};

    /* Whatever the texture, the most expensive are kept when not all can be. */
    ranked_sort(ranking, count);
    if (estimator->marking == CG_MARK_TOP_COST && count > estimator->size)
        count = estimator->size > 0 ? estimator->size : 0;
    subgraph->count = count < CG_MOST_MARKED ? count : CG_MOST_MARKED;

    for (int i = 0; i < subgraph->count; i++)
        ranking[i].measure = -paths[ranking[i].index].number;
    ranked_sort(ranking, subgraph->count);
    for (int i = 0; i < subgraph->count; i++) {
        subgraph->marked[i] = ranking[i].index;
        subgraph->branch[i] = paths[ranking[i].index].branch;
    }
    free(ranking);
    free(paths);
}

void subgraph_shuffle(struct subgraph *subgraph, struct random *random)
{
    struct ranked places[CG_MOST_MARKED];
    for (int i = 0; i < subgraph->count; i++) {
        bool same_branch = i > 0 && subgraph->branch[i] == subgraph->branch[i - 1];
        places[i] = (struct ranked){same_branch ? places[i - 1].measure : random_unit(random), i};
    }
    ranked_sort(places, subgraph->count);
    struct subgraph before = *subgraph;
    for (int i = 0; i < subgraph->count; i++) {
        subgraph->marked[i] = before.marked[places[i].index];
        subgraph->branch[i] = before.branch[places[i].index];
    }
}
