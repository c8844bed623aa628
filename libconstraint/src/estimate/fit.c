/* Where an activity fits on its resource, whatever the rest of its job does. */
#include "calendar/calendar.h"
#include "estimate/partial.h"

static const struct cg_span after_all = {CG_NEVER, CG_NEVER};
static const struct cg_span before_all = {-CG_NEVER, -CG_NEVER};

/* These two are the estimators' inner loop, so they ask the calendar only when it may say no. */
static struct cg_span first_open(const struct partial *partial, const struct node *node,
                                 cg_time start)
{
    if (start >= partial->steady[node->resource])
        return (struct cg_span){start, start + node->work};
    return calendar_fit(partial->calendars[node->resource], start, node->work, node->pausable);
}

static struct cg_span last_open(const struct partial *partial, const struct node *node, cg_time end)
{
    cg_time now = partial->shop->now, start = end - node->work;
    if (start < partial->steady[node->resource])
        start = calendar_fit_back(partial->calendars[node->resource], now, end, node->work,
                                  node->pausable);
    return start < now ? before_all : first_open(partial, node, start);
}

struct cg_span partial_first_fit(const struct partial *partial, int activity, cg_time start)
{
    const struct node *node = &partial->nodes[activity];
    for (struct cg_span full = {.to = start}; full.to < CG_NEVER;) {
        struct cg_span fit = first_open(partial, node, full.to);
        if (fit.to >= CG_NEVER)
            break;
        if (!usage_first_full(&partial->usages[node->resource], fit, &full))
            return fit;
    }
    return after_all;
}

struct cg_span partial_last_fit(const struct partial *partial, int activity, cg_time end)
{
    const struct node *node = &partial->nodes[activity];
    for (struct cg_span full = {.from = end}; full.from >= partial->shop->now;) {
        struct cg_span fit = last_open(partial, node, full.from);
        if (!usage_first_full(&partial->usages[node->resource], fit, &full))
            return fit;
    }
    return before_all;
}
