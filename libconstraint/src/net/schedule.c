#include "net/calendars.h"

int activity_role_count(const struct cg_net_activity *activity)
{
    int most = 0;
    for (int w = 0; w < activity->way_count; w++)
        most = (int)later(most, activity->ways[w].role_count);
    return most;
}

cg_time cg_net_work(const struct cg_net_activity *activity,
                    const struct cg_net_placement *placement)
{
    const struct cg_way *way = &activity->ways[placement->way];
    cg_time work = way->work;
    for (int role = 0; role < way->role_count; role++) {
        const struct cg_filler *filler = filler_of(way, placement, role);
        work += filler ? filler->work : 0;
    }
    return work;
}

/* The fillers lie behind the placements, in the same block. */
struct cg_net_schedule *cg_net_schedule_new(const struct cg_net *net)
{
    size_t roles = 0, size = (size_t)net->activity_count * sizeof(struct cg_net_placement);
    for (int a = 0; a < net->activity_count; a++)
        roles += (size_t)activity_role_count(&net->activities[a]);
    struct cg_net_schedule *schedule = NEW(struct cg_net_schedule, 0);
    schedule->placements = must(calloc(size + (roles + 1) * sizeof(int), 1));
    schedule->taken = NEW(bool, net->offer_count);
    int *fillers = (int *)(schedule->placements + net->activity_count);
    for (int a = 0; a < net->activity_count; a++) {
        schedule->placements[a] = (struct cg_net_placement){CG_NONE, CG_NONE, 0, 0, fillers};
        fillers += roles ? activity_role_count(&net->activities[a]) : 0;
    }
    return schedule;
}

void placement_copy(const struct cg_net_activity *activity, struct cg_net_placement *to,
                    const struct cg_net_placement *from)
{
    int *fillers = to->fillers;
    *to = *from;
    to->fillers = fillers;
    if (from->resource == CG_NONE)
        to->way = CG_NONE;
    for (int role = 0; to->way != CG_NONE && role < activity->ways[to->way].role_count; role++)
        fillers[role] = from->fillers ? from->fillers[role] : 0;
}

bool placements_differ(const struct cg_net_activity *activity, const struct cg_net_placement *a,
                       const struct cg_net_placement *b)
{
    if (a->resource != b->resource || a->resource == CG_NONE)
        return a->resource != b->resource;
    bool differ = a->start != b->start || a->way != b->way;
    for (int role = 0; !differ && a->way != CG_NONE && role < activity->ways[a->way].role_count;
         role++)
        differ = filler_of(&activity->ways[a->way], a, role) !=
                 filler_of(&activity->ways[a->way], b, role);
    return differ;
}

struct cg_net_schedule *cg_net_schedule_copy(const struct cg_net *net,
                                             const struct cg_net_schedule *from)
{
    struct cg_net_schedule *schedule = cg_net_schedule_new(net);
    for (int a = 0; a < net->activity_count; a++)
        placement_copy(&net->activities[a], &schedule->placements[a], &from->placements[a]);
    COPY(schedule->taken, from->taken, net->offer_count);
    schedule->cost = from->cost;
    schedule->lateness = from->lateness;
    schedule->changes = from->changes;
    return schedule;
}

void cg_net_schedule_free(struct cg_net_schedule *schedule)
{
    if (!schedule)
        return;
    free(schedule->placements);
    free(schedule->taken);
    free(schedule);
}

int schedule_compare(const struct cg_net_schedule *a, const struct cg_net_schedule *b)
{
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return a->lateness != b->lateness ? three_way(a->lateness, b->lateness)
                                      : three_way(a->changes, b->changes);
}

struct cg_net_schedule *cg_net_committed(const struct cg_net *net)
{
    struct cg_net_schedule *schedule = cg_net_schedule_new(net);
    struct net_index *index = net_index_new(net);
    struct calendars *calendars = calendars_new(index);
    calendars_take(calendars, schedule->taken);
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        struct cg_net_placement *placement = &schedule->placements[a];
        if (!net_is_there(net, a, schedule->taken) || activity->committed.resource == CG_NONE)
            continue;
        placement_copy(activity, placement, &activity->committed);
        placement->end = placement->way == CG_NONE ? placement->start
                                                   : placement_end(calendars, activity, placement);
    }
    calendars_free(calendars);
    net_index_free(index);
    return schedule;
}
