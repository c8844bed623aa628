#include "net/reading.h"

static void keep_latest(struct moment *moment, cg_time time, int activity)
{
    if (time >= moment->time)
        *moment = (struct moment){time, activity};
}

static void time_jobs(struct reading *reading)
{
    const struct cg_net *net = reading->net;
    const struct moment none = {-1, CG_NONE};
    reading->jobs = ARENA_NEW(&reading->arena, struct job_times, net->job_count);
    for (int j = 0; j < net->job_count; j++)
        reading->jobs[j] = (struct job_times){false, {INT64_MAX, CG_NONE}, none, none, none};
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        if (!reading->placed[a] || activity->job == CG_NONE)
            continue;
        struct job_times *job = &reading->jobs[activity->job];
        struct cg_span run = run_of(reading, a);
        job->has_work_left |= !activity->fixed || run.from >= net->now || run.to > net->now;
        keep_latest(&job->end, run.to, a);
        keep_latest(&job->ready, run.to + activity->rest, a);
        if (!activity->fixed)
            keep_latest(&job->free_end, run.to, a);
        if (!activity->fixed && run.from < job->start.time)
            job->start = (struct moment){run.from, a};
    }
    reading->last_end = (struct moment){0, CG_NONE};
    for (int j = 0; j < net->job_count; j++)
        if (reading->jobs[j].has_work_left)
            keep_latest(&reading->last_end, reading->jobs[j].end.time,
                        reading->jobs[j].end.activity);
}

bool read_point(const struct reading *reading, struct cg_point point, bool hard,
                struct moment *moment)
{
    bool exists = true;
    if (point.at == CG_AT_TIME) {
        *moment = (struct moment){point.time, CG_NONE};
    } else if (point_is_of_activity(point)) {
        struct cg_span run = run_of(reading, point.of);
        *moment = (struct moment){point.at == CG_AT_START ? run.from : run.to, point.of};
        exists = reading->placed[point.of];
    } else if (point.at == CG_AT_ALL_END) {
        *moment = reading->last_end;
    } else {
        const struct job_times *job = &reading->jobs[point.of];
        *moment = point.at == CG_AT_JOB_START   ? job->start
                  : point.at == CG_AT_JOB_READY ? job->ready
                  : hard                        ? job->free_end
                                                : job->end;
        exists = moment->activity != CG_NONE && (job->has_work_left || point.at == CG_AT_JOB_READY);
    }
    if (point.at == CG_AT_JOB_END || point.at == CG_AT_ALL_END)
        moment->time = later(moment->time, point.time);
    return exists;
}

struct holds {
    struct hold *items;
    int *resources;
    int count, resource_count;
};

static void add_hold(struct holds *holds, int resource, struct hold hold)
{
    PUSH(holds->items, holds->count, hold);
    PUSH(holds->resources, holds->resource_count, resource);
}

static void add_holds_of(const struct reading *reading, struct holds *holds, int a)
{
    const struct cg_net_placement *placement = placement_of(reading, a);
    const struct cg_way *way = &reading->net->activities[a].ways[placement->way];
    struct cg_span run = run_of(reading, a);
    add_hold(holds, way->resource, (struct hold){run, way->amount, a, CG_NONE, true});
    for (int role = 0; role < way->role_count; role++) {
        const struct cg_filler *filler = filler_of(way, placement, role);
        if (filler)
            add_hold(holds, filler->resource,
                     (struct hold){run, filler->amount, a, CG_NONE, false});
    }
    EACH_MEMBER (c, reading->index->demands, a) {
        const struct cg_demand *demand = &reading->net->constraints[c].demand;
        if (counts(reading, c) && (demand->on == CG_NONE || demand->on == way->resource))
            add_hold(holds, demand->resource, (struct hold){run, demand->amount, a, c, false});
    }
}

static int by_span(const void *left, const void *right, void *holds)
{
    int i = *(const int *)left, k = *(const int *)right;
    struct cg_span a = ((const struct hold *)holds)[i].span,
                   b = ((const struct hold *)holds)[k].span;
    return a.from != b.from ? three_way(a.from, b.from)
           : a.to != b.to   ? three_way(a.to, b.to)
                            : three_way(i, k);
}

static void list_holds(struct reading *reading)
{
    const struct cg_net *net = reading->net;
    struct holds holds = {0};
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_placement *placement = placement_of(reading, a);
        if (reading->placed[a] && placement->way != CG_NONE && placement->end > placement->start)
            add_holds_of(reading, &holds, a);
    }
    reading->holds = arena_keep(&reading->arena, holds.items);
    reading->holds_on =
        groups_by(&reading->arena, holds.resources, holds.count, net->resource_count);
    for (int r = 0; r < net->resource_count; r++)
        qsort_r(reading->holds_on.items + reading->holds_on.of[r].first,
                (size_t)range_size(reading->holds_on.of[r]), sizeof(int), by_span, holds.items);
    free(holds.resources);
}

static void read_constraints(struct reading *reading)
{
    const struct cg_net *net = reading->net;
    for (int a = 0; a < net->activity_count; a++)
        read_activity(reading, a);
    for (int c = 0; c < net->constraint_count; c++) {
        enum cg_primitive primitive = net->constraints[c].primitive;
        if (!counts(reading, c))
            continue;
        if (primitive == CG_CHOICE)
            read_choice(reading, c);
        else if (primitive == CG_WINDOW)
            read_window(reading, c);
        else if (primitive == CG_ARC)
            read_arc(reading, c);
        else if (primitive == CG_CAPACITY)
            read_capacity(reading, c);
    }
    for (int r = 0; r < net->resource_count; r++)
        read_sequence(reading, r);
    for (int s = 0; s < net->stock_count; s++)
        read_flows(reading, s);
}

void read_schedule(const struct net_index *index, struct calendars *calendars,
                   const struct cg_net_schedule *schedule,
                   void (*take)(struct reading *reading, const struct tuple *tuple), void *context)
{
    const struct cg_net *net = index->net;
    struct reading reading = {net, index, schedule, calendars, .take = take, .context = context};
    calendars_take(calendars, schedule->taken);
    reading.placed = ARENA_NEW(&reading.arena, bool, net->activity_count);
    for (int a = 0; a < net->activity_count; a++)
        reading.placed[a] =
            schedule->placements[a].resource != CG_NONE && net_is_there(net, a, schedule->taken);
    time_jobs(&reading);
    list_holds(&reading);
    read_constraints(&reading);
    arena_free(&reading.arena);
}

static bool is_free(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    (void)tuple;
    return !constraint->price;
}

static int64_t its_time(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    (void)constraint;
    return (int64_t)tuple->bound;
}

static cg_price its_price(const struct cg_net_constraint *constraint, const struct tuple *tuple,
                          int64_t amount)
{
    (void)tuple, (void)amount;
    return constraint->price;
}

const struct constraint_type passage_type = {is_free, its_time, its_price};
