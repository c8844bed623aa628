/* A generated scenario's committed plan: whichever order is ready first puts its next step where it
 * would end soonest, behind the work already there. Lawful, and no better than a busy planner's. */
#include "common/tables/make/generator.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"

enum { MOST_CAPACITY = 2 };

struct queue {
    cg_time free_at[MOST_CAPACITY];
    const char *product; /* of the last work */
};

struct placement {
    const struct row *resource;
    cg_time start, end;
    int slot;
};

struct job {
    struct row *order;
    unsigned index;
    struct routing *routing;
    struct placement *placed; /* for each step before `next` */
    int next;
    cg_time ready;
};

struct dispatcher {
    struct scenario *scenario;
    struct timetable *timetable;
    GHashTable *queues;
};

static struct queue *queue_of(struct dispatcher *dispatcher, const char *resource)
{
    struct queue *queue = g_hash_table_lookup(dispatcher->queues, resource);
    if (!queue)
        g_hash_table_insert(dispatcher->queues, (char *)resource, queue = g_new0(struct queue, 1));
    return queue;
}

static cg_time arrival_at(const struct dispatcher *dispatcher, const struct job *job,
                          const struct row *resource)
{
    const struct routing_step *step = &job->routing->steps[job->next];
    cg_time arrival = row_number(job->order, ORDERS_RELEASE);
    g_autoptr(Row) key = row_new(TABLE_LANES);
    row_set_text(key, LANES_TO, row_text(resource, RESOURCES_FACTORY));
    for (int i = 0; i < step->after_count; i++) {
        const struct placement *before = &job->placed[step->after[i]];
        row_set_text(key, LANES_FROM, row_text(before->resource, RESOURCES_FACTORY));
        const struct row *lane = table_find(dispatcher->scenario->tables[TABLE_LANES], key);
        cg_time wait = job->routing->steps[step->after[i]].lag;
        arrival = MAX(arrival, before->end + wait + (lane ? row_number(lane, LANES_TIME) : 0));
    }
    return arrival;
}

static struct placement try_way(struct dispatcher *dispatcher, const struct job *job,
                                const struct row *way)
{
    struct table *const *tables = dispatcher->scenario->tables;
    const char *name = row_text(way, ROUTINGS_RESOURCE);
    const struct cg_calendar *calendar = timetable_calendar(dispatcher->timetable, name);
    const struct queue *queue = queue_of(dispatcher, name);
    struct placement placement = {.resource = table_get(tables[TABLE_RESOURCES], name)};
    placement.slot = row_number(placement.resource, RESOURCES_CAPACITY) > 1 &&
                     queue->free_at[1] < queue->free_at[0];
    cg_time free_at = queue->free_at[placement.slot];
    const GPtrArray *changeovers = table_group(tables[TABLE_CHANGEOVERS], name);
    if (changeovers->len && queue->product && queue->product != row_text(way, ROUTINGS_PRODUCT))
        free_at = cg_calendar_finish(calendar, free_at,
                                     row_number(changeovers->pdata[0], CHANGEOVERS_TIME));
    cg_time work = routing_work(way, row_number(job->order, ORDERS_QUANTITY));
    cg_time arrival = arrival_at(dispatcher, job, placement.resource);
    placement.start = cg_calendar_next_open(calendar, MAX(free_at, arrival),
                                            row_number(way, ROUTINGS_PAUSABLE) ? 1 : work);
    placement.end = cg_calendar_finish(calendar, placement.start, work);
    return placement;
}

static void place_next(struct dispatcher *dispatcher, struct job *job)
{
    const struct routing_step *step = &job->routing->steps[job->next];
    struct placement best = try_way(dispatcher, job, step->ways[0]);
    for (int i = 1; i < step->way_count; i++) {
        struct placement other = try_way(dispatcher, job, step->ways[i]);
        if (other.end < best.end && row_number(step->ways[i], ROUTINGS_QUALITY) == QUALITY_FULL)
            best = other;
    }
    struct queue *queue = queue_of(dispatcher, row_text(best.resource, RESOURCES_RESOURCE));
    queue->free_at[best.slot] = best.end;
    queue->product = row_text(job->order, ORDERS_PRODUCT);
    job->placed[job->next++] = best;
    job->ready = MAX(job->ready, best.end);
}

static int by_readiness(gconstpointer a, gconstpointer b, gpointer unused)
{
    const struct job *x = a, *y = b;
    (void)unused;
    if (x->ready != y->ready)
        return x->ready < y->ready ? -1 : 1;
    return (x->index > y->index) - (x->index < y->index);
}

static void record_job(struct generator *generator, const struct job *job)
{
    for (int i = 0; i < job->routing->step_count; i++) {
        struct row *planned = row_new(TABLE_PLAN);
        row_set_text(planned, PLAN_ORDER, row_text(job->order, ORDERS_ORDER));
        row_set_number(planned, PLAN_STEP, job->routing->steps[i].number);
        row_set_text(planned, PLAN_RESOURCE, row_text(job->placed[i].resource, RESOURCES_RESOURCE));
        row_set_number(planned, PLAN_START, job->placed[i].start);
        scenario_put(generator->scenario, planned);
    }
    int64_t end = job->ready / generator->hour;
    draw_hours(generator, job->order, ORDERS_DUE, end, end + 8);
    generator->horizon = MAX(generator->horizon, end);
}

void commit_plan(struct generator *generator)
{
    struct scenario *scenario = generator->scenario;
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    g_autoptr(GHashTable) queues = name_map_new(g_free);
    g_autoptr(GSequence) waiting = g_sequence_new(NULL);
    struct dispatcher dispatcher = {scenario, timetable, queues};
    unsigned count = table_size(scenario->tables[TABLE_ORDERS]);
    g_autofree struct job *jobs = g_new(struct job, count);
    for (unsigned i = 0; i < count; i++) {
        struct row *order = table_row(scenario->tables[TABLE_ORDERS], i);
        struct routing *routing =
            routing_new(scenario->tables[TABLE_ROUTINGS], row_text(order, ORDERS_PRODUCT));
        jobs[i] = (struct job){.order = order,
                               .index = i,
                               .routing = routing,
                               .placed = g_new(struct placement, (size_t)routing->step_count),
                               .ready = row_number(order, ORDERS_RELEASE)};
        g_sequence_insert_sorted(waiting, &jobs[i], by_readiness, NULL);
    }
    while (!g_sequence_is_empty(waiting)) {
        GSequenceIter *first = g_sequence_get_begin_iter(waiting);
        struct job *job = g_sequence_get(first);
        place_next(&dispatcher, job);
        if (job->next < job->routing->step_count)
            g_sequence_sort_changed(first, by_readiness, NULL);
        else
            g_sequence_remove(first);
    }
    for (unsigned i = 0; i < count; i++) {
        record_job(generator, &jobs[i]);
        routing_free(jobs[i].routing);
        g_free(jobs[i].placed);
    }
}
