#include "small_shop.h"

#include <stddef.h>

#include "estimate/lookup.h"
#include "random.h"

void small_shop_init(struct small_shop *small, int resources)
{
    *small = (struct small_shop){.shop = {.resources = small->resources,
                                          .resource_count = resources,
                                          .jobs = small->jobs,
                                          .activities = small->activities}};
    for (int r = 0; r < resources; r++)
        small->resources[r].capacity = 1;
}

void small_shop_add_job(struct small_shop *small, cg_time due, cg_time deadline, int late_rate)
{
    small->jobs[small->shop.job_count++] = (struct cg_job){0, due, deadline, late_rate};
}

struct cg_activity *small_shop_add(struct small_shop *small, int resource, cg_time work,
                                   int holding_rate)
{
    int a = small->shop.activity_count++, job = small->shop.job_count - 1;
    small->modes[a][0] = (struct cg_mode){.resource = resource, .work = work, .pausable = true};
    small->before[a] = a - 1;
    small->activities[a] =
        (struct cg_activity){.job = job,
                             .modes = small->modes[a],
                             .mode_count = 1,
                             .after = &small->before[a],
                             .after_count = a > 0 && small->activities[a - 1].job == job,
                             .holding_rate = holding_rate,
                             .resource = CG_NONE,
                             .end = CG_NEVER};
    return &small->activities[a];
}

void small_shop_draw(struct small_shop *small, uint64_t seed)
{
    struct random random = {seed};
    small_shop_init(small, 2);
    for (int r = 0; r < 2; r++) {
        cg_time from = random_below(&random, SMALL_HORIZON);
        small->closed[r] = (struct cg_span){from, from + 1 + random_below(&random, 2)};
        small->resources[r].hours.closed = &small->closed[r];
        small->resources[r].hours.closed_count = random_below(&random, 2);
        small->resources[r].capacity = 1 + (random_below(&random, 4) == 0);
        small->resources[r].retime_rate = random_below(&random, 3);
    }
    for (int a = 0; a < 4; a++) {
        if (a % 2 == 0)
            small_shop_add_job(small, 3 + random_below(&random, 6), SMALL_HORIZON,
                               random_below(&random, 9));
        int resource = random_below(&random, 2), work = random_below(&random, 4);
        struct cg_activity *activity =
            small_shop_add(small, resource, work, random_below(&random, 3));
        small->modes[a][0].pausable = random_below(&random, 2);
        activity->lag = random_below(&random, 2);
        activity->resource = random_below(&random, 2) ? resource : CG_NONE;
        activity->start = random_below(&random, SMALL_HORIZON);
    }
}

struct enumeration {
    const struct cg_shop *shop;
    const struct cg_calendar **calendars;
    struct cg_schedule *schedule;
    int source;
    cg_price *least;
};

static void enumerate(struct enumeration *e, int a)
{
    struct cg_placement *placements = e->schedule->placements;
    if (a == e->shop->activity_count) {
        cg_price *least = &e->least[placements[e->source].start];
        if (cg_shop_audit(e->shop, e->schedule, NULL, NULL) &&
            (*least < 0 || e->schedule->cost < *least))
            *least = e->schedule->cost;
        return;
    }
    const struct cg_activity *activity = &e->shop->activities[a];
    int resource = activity->modes->resource;
    cg_time last = a == e->source ? SMALL_HORIZON - 1 : SMALL_HORIZON;
    for (cg_time start = activity->after_count ? placements[a - 1].end : 0; start <= last;
         start++) {
        cg_time end = cg_calendar_finish(e->calendars[resource], start, activity->modes->work);
        placements[a] = (struct cg_placement){resource, start, end};
        if (end <= SMALL_HORIZON)
            enumerate(e, a + 1);
    }
}

void small_shop_least_costs(const struct small_shop *small, int source, cg_price *least)
{
    struct cg_schedule *schedule = cg_schedule_new(&small->shop);
    struct shop_lookup *lookup = shop_lookup_new(&small->shop, false);
    struct enumeration e = {&small->shop, lookup->by_resource, schedule, source, least};
    for (int start = 0; start < SMALL_HORIZON; start++)
        least[start] = -1;
    enumerate(&e, 0);
    shop_lookup_free(lookup);
    cg_schedule_free(schedule);
}

void space_starts(struct cg_estimate *curve, int count, cg_time step)
{
    for (int i = 0; i < count; i++)
        curve[i] = (struct cg_estimate){.start = i * step};
}
