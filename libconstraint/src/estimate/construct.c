/* A constructive scheduler (5.7.5): the schema estimates the starts of one source after another,
 * first coarsely and then around the cheapest (5.5.4.2), and commits to the best. */
#include "estimate/estimation.h"

/* The starts tried in one round. */
enum { SAMPLES = 9 };

struct construction {
    struct estimation estimation;
    int *order;
    int count, done;
    bool stuck;

    /* The source's rounds so far: `spacing` is 0 before the first. */
    cg_time best, spacing;
    cg_time starts[SAMPLES + 1];
};

/* Fills `ranking` with those of a job's activities that are open, the most expensive first. */
static int rank_job(const struct partial *partial, int job, struct ranked *ranking)
{
    int count = 0;
    EACH_MEMBER (a, partial->by_job, job) {
        if (partial_is_open(partial, a))
            ranking[count++] = (struct ranked){(double)partial->nodes[a].expense, a};
    }
    ranked_sort(ranking, count);
    return count;
}

/* One job at a time, since two that are part done can each count on the same gap. */
static int order_by_expense(const struct partial *partial, int *order)
{
    const struct cg_shop *shop = partial->shop;
    struct ranked *jobs = NEW(struct ranked, shop->job_count);
    struct ranked *ranking = NEW(struct ranked, shop->activity_count);
    for (int j = 0; j < shop->job_count; j++)
        jobs[j] = (struct ranked){rank_job(partial, j, ranking) > 0 ? ranking->measure : -1, j};
    ranked_sort(jobs, shop->job_count);
    int count = 0;
    for (int j = 0; j < shop->job_count; j++)
        for (int i = 0, size = rank_job(partial, jobs[j].index, ranking); i < size; i++)
            order[count++] = ranking[i].index;
    free(ranking);
    free(jobs);
    return count;
}

int cg_most_expensive(const struct cg_shop *shop)
{
    struct partial *partial = partial_schedule_new(shop, CG_NONE, shop->now);
    int best = CG_NONE;
    for (int a = 0; a < shop->activity_count; a++)
        if (shop->activities[a].freedom != CG_FIXED &&
            (best == CG_NONE || partial->nodes[a].expense > partial->nodes[best].expense))
            best = a;
    partial_schedule_free(partial);
    return best;
}

/* Spreads the starts over [from, to], keeps the best so far among them, and returns their count. */
static int spread_starts(struct construction *c, int activity, cg_time from, cg_time to)
{
    const struct partial *partial = c->estimation.partial;
    int count = 0;
    if (c->spacing > 0)
        c->starts[count++] = c->best;
    cg_time previous = -CG_NEVER;
    for (int i = 0; i < SAMPLES; i++) {
        cg_time start =
            partial_first_fit(partial, activity, from + (to - from) * i / (SAMPLES - 1)).from;
        if (start != previous && (c->spacing == 0 || start != c->best))
            c->starts[count++] = start;
        previous = start;
    }
    c->spacing = later(1, (to - from + SAMPLES - 2) / (SAMPLES - 1));
    return count;
}

static bool source(void *search, struct cg_visit *visit)
{
    struct construction *c = search;
    if (c->done == c->count || c->stuck)
        return false;
    visit->variable = c->order[c->done];
    const struct domain *domain = &c->estimation.partial->nodes[visit->variable].domain;
    cg_time from = domain->first.from, to = domain->last.from;
    if (c->spacing == 0) {
        estimation_set_source(&c->estimation, visit->variable);
        c->best = from;
    } else {
        from = later(from, c->best - c->spacing + 1);
        to = earlier(to, c->best + c->spacing - 1);
    }
    c->stuck = from > to;
    if (!c->stuck)
        c->estimation.start_count = spread_starts(c, visit->variable, from, to);
    return !c->stuck;
}

/* If no start could be estimated, the earliest stands. */
static void commit(void *search, const struct cg_visit *visit)
{
    struct construction *c = search;
    struct partial *partial = c->estimation.partial;
    if (visit->best_value != CG_NONE)
        c->best = c->starts[visit->best_value];
    if (c->spacing > partial->grain)
        return;
    partial_assign(partial, visit->variable, c->best);
    partial->trail_count = 0;
    c->spacing = 0;
    c->done++;
}

static const struct cg_schema schema = {
    .name = "construct",
    .source = source,
    .value = estimation_value,
    .outgoing = estimation_outgoing,
    .candidate = estimation_candidate,
    .commit = commit,
};

static void take_earliest_starts(struct construction *c)
{
    struct partial *partial = c->estimation.partial;
    for (; c->done < c->count; c->done++) {
        const struct domain *domain = &partial->nodes[c->order[c->done]].domain;
        if (domain_is_empty(domain))
            return;
        partial_assign(partial, c->order[c->done], domain->first.from);
        partial->trail_count = 0;
    }
}

static struct cg_schedule *lawful_schedule(const struct partial *partial)
{
    struct cg_schedule *schedule = cg_schedule_new(partial->shop);
    for (int a = 0; a < partial->shop->activity_count; a++) {
        const struct node *node = &partial->nodes[a];
        schedule->placements[a] =
            (struct cg_placement){node->resource, node->domain.first.from, node->domain.first.to};
    }
    if (cg_shop_audit(partial->shop, schedule, NULL, NULL))
        return schedule;
    cg_schedule_free(schedule);
    return NULL;
}

struct cg_schedule *cg_construct(const struct cg_shop *shop, const struct cg_estimator *estimator,
                                 uint64_t seed, uint64_t *changes)
{
    struct partial *partial = partial_schedule_new(shop, CG_NONE, shop->now);
    struct construction c = {.order = NEW(int, shop->activity_count)};
    c.count = order_by_expense(partial, c.order);
    estimation_init(&c.estimation, partial, estimator, seed);
    c.estimation.cautious = true;
    c.estimation.starts = c.starts;
    if (estimator)
        cg_schema_run(&schema, &c);
    else
        take_earliest_starts(&c);

    struct cg_schedule *schedule = c.done == c.count ? lawful_schedule(partial) : NULL;
    if (changes)
        *changes += partial->changes;
    estimation_release(&c.estimation);
    free(c.order);
    return schedule;
}
