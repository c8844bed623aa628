/* Value propagation (5.3.3.1). Only an assignment takes room on a resource, so a narrowed domain
 * matters to its own job alone, and one pass each way through that job settles it. */
#include "estimate/partial.h"

static void narrow_forward(struct partial *partial, int job)
{
    const struct cg_shop *shop = partial->shop;
    cg_time release = later(shop->now, shop->jobs[job].release);
    cg_time deadline = shop->jobs[job].deadline;
    EACH_MEMBER (a, partial->by_job, job) {
        struct node *node = &partial->nodes[a];
        node->end_by = deadline < CG_NEVER ? deadline : partial->horizon;
        if (node->assigned)
            continue;
        const struct cg_activity *activity = &shop->activities[a];
        cg_time start = release;
        for (int i = 0; i < activity->after_count; i++)
            start = later(start,
                          partial->nodes[activity->after[i]].domain.first.to + partial->gaps[a][i]);
        node->domain.first = partial_first_fit(partial, a, start);
    }
}

static void narrow_backward(struct partial *partial, int job)
{
    const struct groups *jobs = &partial->by_job;
    for (int member = jobs->of[job].end; member-- > jobs->of[job].first;) {
        int a = jobs->items[member];
        struct node *node = &partial->nodes[a];
        const struct cg_activity *activity = &partial->shop->activities[a];
        if (!node->assigned)
            node->domain.last = partial_last_fit(partial, a, node->end_by);
        for (int i = 0; i < activity->after_count && activity->freedom != CG_FIXED; i++) {
            struct node *before = &partial->nodes[activity->after[i]];
            before->end_by = earlier(before->end_by, node->domain.last.from - partial->gaps[a][i]);
        }
    }
}

void partial_narrow(struct partial *partial, int job)
{
    narrow_forward(partial, job);
    narrow_backward(partial, job);
}

bool partial_admits(const struct partial *partial, int activity, cg_time start)
{
    const struct domain *domain = &partial->nodes[activity].domain;
    return domain->first.from <= start && start <= domain->last.from &&
           partial_first_fit(partial, activity, start).from == start;
}

static void occupy(struct partial *partial, struct node *node, struct cg_span span)
{
    node->assigned = true;
    node->domain = (struct domain){span, span};
    usage_add(&partial->usages[node->resource], span, 1);
}

static void vacate(struct partial *partial, struct node *node)
{
    node->assigned = false;
    usage_add(&partial->usages[node->resource], node->domain.first, -1);
}

static void save(struct partial *partial, int job)
{
    EACH_MEMBER (a, partial->by_job, job) {
        if (partial->trail_count == partial->trail_room)
            RESIZE(partial->trail, partial->trail_room = 2 * partial->trail_room + 64);
        partial->trail[partial->trail_count++] = (struct saved_domain){a, partial->nodes[a].domain};
    }
}

static void count_visit(struct partial *partial, struct node *node)
{
    partial->changes += !node->assigned && node->visited != partial->propagations;
    node->visited = partial->propagations;
}

/* Returns false if a watched activity of the job is left no value. */
static bool propagate_to(struct partial *partial, int job)
{
    bool consistent = true;
    partial_narrow(partial, job);
    EACH_MEMBER (a, partial->by_job, job) {
        struct node *node = &partial->nodes[a];
        count_visit(partial, node);
        if (node->watched && domain_is_empty(&node->domain))
            consistent = false;
    }
    return consistent;
}

static bool overlap(struct cg_span a, struct cg_span b)
{
    return a.from < b.to && b.from < a.to;
}

bool partial_assign(struct partial *partial, int activity, cg_time start)
{
    struct node *node = &partial->nodes[activity];
    struct cg_span span = partial_first_fit(partial, activity, start);
    partial->propagations++;
    partial->changes++;
    save(partial, node->job);
    occupy(partial, node, span);
    if (!propagate_to(partial, node->job))
        return false;
    EACH_MEMBER (a, partial->by_resource, node->resource) {
        struct node *rival = &partial->nodes[a];
        count_visit(partial, rival);
        if (rival->assigned ||
            (!overlap(span, rival->domain.first) && !overlap(span, rival->domain.last)))
            continue;
        save(partial, rival->job);
        if (!propagate_to(partial, rival->job))
            return false;
    }
    return true;
}

void partial_retract(struct partial *partial, int activity, size_t trail_count)
{
    vacate(partial, &partial->nodes[activity]);
    while (partial->trail_count > trail_count) {
        const struct saved_domain *saved = &partial->trail[--partial->trail_count];
        struct node *node = &partial->nodes[saved->activity];
        /* An assigned one may have been moved since, and must be vacated from where it now is. */
        if (!node->assigned)
            node->domain = saved->domain;
    }
}

bool partial_move(struct partial *partial, int activity, double fraction)
{
    struct node *node = &partial->nodes[activity];
    struct cg_span span = node->domain.first;
    vacate(partial, node);
    partial_narrow(partial, node->job);
    cg_time first = node->domain.first.from, last = node->domain.last.from;
    if (first < last) {
        cg_time start = first + (cg_time)(fraction * (double)(last - first + 1));
        span = partial_first_fit(partial, activity, earlier(start, last));
        partial->changes++;
    }
    occupy(partial, node, span);
    partial_narrow(partial, node->job);
    return first < last;
}
