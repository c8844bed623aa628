#include "shops.h"

#include <stdlib.h>

struct rig *rig_new(int resources)
{
    struct rig *rig = calloc(1, sizeof *rig);
    rig->shop = (struct cg_shop){.resources = rig->resources,
                                 .resource_count = resources,
                                 .jobs = rig->jobs,
                                 .activities = rig->activities,
                                 .links = rig->links,
                                 .arrivals = rig->arrivals,
                                 .offers = rig->offers};
    for (int r = 0; r < resources; r++)
        rig->resources[r].capacity = 1;
    return rig;
}

struct cg_job *rig_add_job(struct rig *rig, cg_time due, cg_time deadline, int late_rate)
{
    struct cg_job *job = &rig->jobs[rig->shop.job_count++];
    *job = (struct cg_job){0, due, deadline, late_rate};
    return job;
}

struct cg_activity *rig_add_activity(struct rig *rig, int resource, cg_time work)
{
    int a = rig->shop.activity_count++, job = rig->shop.job_count - 1;
    rig->modes[a][0] = (struct cg_mode){resource, work, true, 0, 0};
    rig->after[a][0] = a - 1;
    rig->activities[a] = (struct cg_activity){.job = job,
                                              .modes = rig->modes[a],
                                              .mode_count = 1,
                                              .after = rig->after[a],
                                              .after_count = a && rig->activities[a - 1].job == job,
                                              .draws = &rig->draws[a],
                                              .resource = CG_NONE,
                                              .end = CG_NEVER};
    return &rig->activities[a];
}

struct cg_activity *rig_add_committed(struct rig *rig, int resource, cg_time work, cg_time start)
{
    struct cg_activity *activity = rig_add_activity(rig, resource, work);
    activity->resource = resource;
    activity->start = start;
    activity->freedom = start < rig->shop.now ? CG_FIXED : CG_FREE;
    return activity;
}

struct cg_mode *rig_add_mode(struct rig *rig, int resource, cg_time work)
{
    int a = rig->shop.activity_count - 1;
    rig->activities[a].mode_count = 2;
    rig->modes[a][1] = (struct cg_mode){resource, work, true, 0, 0};
    return &rig->modes[a][1];
}

void rig_add_offer(struct rig *rig, struct cg_offer offer)
{
    rig->offers[rig->shop.offer_count++] = offer;
}

void rig_close(struct rig *rig, int resource, cg_time from, cg_time to)
{
    rig->closed[resource] = (struct cg_span){from, to};
    rig->resources[resource].hours.closed = &rig->closed[resource];
    rig->resources[resource].hours.closed_count = 1;
}

struct cg_repair *rig_repair(const struct rig *rig, int alternatives)
{
    struct cg_repair_options options = {
        .iterations = 100000, .threads = 1, .alternatives = alternatives};
    return cg_repair_new(&rig->shop, &options);
}
