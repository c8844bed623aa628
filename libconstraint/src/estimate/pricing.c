/* The relaxation costs of a job: its tardy, holding and end-holding constraints (5.5.2), and one
 * more temporal constraint that ties each committed activity to its committed start. */
#include "estimate/partial.h"

/* An activity that has been left no value is priced as if nothing were assigned (5.3.4). */
static const struct domain *domain_of(const struct partial *partial, int activity)
{
    const struct node *node = &partial->nodes[activity];
    return domain_is_empty(&node->domain) ? &node->original : &node->domain;
}

/* The earliest and the latest that the job can end. */
static struct cg_span completion(const struct partial *partial, int job)
{
    struct cg_span ends = {-CG_NEVER, -CG_NEVER};
    EACH_MEMBER (a, partial->by_job, job) {
        ends.from = later(ends.from, domain_of(partial, a)->first.to);
        ends.to = later(ends.to, domain_of(partial, a)->last.to);
    }
    return ends;
}

static cg_price retime_price(const struct cg_shop *shop, const struct cg_activity *activity,
                             cg_time start)
{
    if (activity->resource == CG_NONE || activity->freedom == CG_FIXED)
        return 0;
    return shop->resources[activity->resource].retime_rate * llabs(start - activity->start);
}

static cg_time clamp(cg_time time, cg_time low, cg_time high)
{
    return later(low, earlier(time, high));
}

/* Each constraint takes its own worst case, whatever the others take. */
static cg_price worst_price(const struct partial *partial, int job, struct cg_span ends)
{
    const struct cg_shop *shop = partial->shop;
    cg_time due = shop->jobs[job].due;
    cg_time end_holding = due < CG_NEVER ? past(due, ends.from) : 0;
    cg_price price = shop->jobs[job].late_rate * past(ends.to, due);
    EACH_MEMBER (a, partial->by_job, job) {
        const struct cg_activity *activity = &shop->activities[a];
        const struct domain *domain = domain_of(partial, a);
        price += activity->holding_rate * (ends.to - domain->first.from + end_holding);
        cg_price earliest = retime_price(shop, activity, domain->first.from);
        cg_price latest = retime_price(shop, activity, domain->last.from);
        price += earliest > latest ? earliest : latest;
    }
    return price;
}

/* The job ends as near its due time as it can, and each activity starts just in time for that. */
static cg_price best_price(const struct partial *partial, int job, struct cg_span ends)
{
    const struct cg_shop *shop = partial->shop;
    cg_time due = shop->jobs[job].due;
    cg_time held_until = due < CG_NEVER ? later(due, ends.from) : ends.from;
    cg_price price = shop->jobs[job].late_rate * past(ends.from, due);
    EACH_MEMBER (a, partial->by_job, job) {
        const struct cg_activity *activity = &shop->activities[a];
        const struct domain *domain = domain_of(partial, a);
        cg_time first = domain->first.from, last = domain->last.from;
        cg_time just_in_time = clamp(held_until - partial->nodes[a].tail, first, last);
        price += activity->holding_rate * (held_until - just_in_time);
        price += retime_price(shop, activity, clamp(activity->start, first, last));
    }
    return price;
}

static bool is_done(const struct partial *partial, int job, cg_time end)
{
    EACH_MEMBER (a, partial->by_job, job) {
        if (partial->shop->activities[a].freedom != CG_FIXED)
            return false;
    }
    return end <= partial->shop->now;
}

cg_price partial_price(const struct partial *partial, int job, bool best_case)
{
    struct cg_span ends = completion(partial, job);
    if (is_done(partial, job, ends.to))
        return 0;
    return best_case ? best_price(partial, job, ends) : worst_price(partial, job, ends);
}
