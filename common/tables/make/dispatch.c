/* A generated scenario's committed plan: whichever order is ready first puts its next step where it
 * would end soonest, behind the work already there, with whoever is free soonest in each role.
 * An order is ready once its parts are made. Lawful, and no better than a busy planner's. */
#include "common/tables/make/generator.h"
#include "common/tables/roles.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"

/* No resource has more units of its own, and no shift has fewer. */
enum { MOST_CAPACITY = 2, MOST_HELD = 4 };

/* Ovens are loaded on the hour so often, which gives a load the time to fill. */
enum { LOADING_HOURS = 8 };

struct queue {
    cg_time free_at[MOST_CAPACITY];
    const char *family;  /* of the last work */
    struct cg_span load; /* the last, of an oven */
    int64_t loaded;
};

struct placement {
    const struct row *resource;
    cg_time ready, work, start, end;
    cg_time least_end, handover; /* with transfer lots into it, and out of it */
    bool pausable;
    const char *held[MOST_HELD];        /* the way's resource, and then one for each role */
    const struct row *needs[MOST_HELD]; /* the rows that fill those roles */
    unsigned held_count;
};

struct job {
    struct row *order;
    unsigned index;
    struct routing *routing;
    struct placement *placed; /* for each step before `next` */
    int next;
    cg_time kitted; /* when it is released and has its parts */
    cg_time ready, end;
};

struct dispatcher {
    struct scenario *scenario;
    struct timetable *timetable;
    struct roles *roles;
    GHashTable *queues;
    cg_time hour;
};

static struct queue *queue_of(struct dispatcher *dispatcher, const char *resource)
{
    struct queue *queue = g_hash_table_lookup(dispatcher->queues, resource);
    if (!queue)
        g_hash_table_insert(dispatcher->queues, (char *)resource, queue = g_new0(struct queue, 1));
    return queue;
}

static void follow_predecessors(const struct dispatcher *dispatcher, const struct job *job,
                                const struct row *way, struct placement *placement)
{
    const struct routing_step *step = &job->routing->steps[job->next];
    placement->ready = job->kitted;
    g_autoptr(Row) key = row_new(TABLE_LANES);
    row_set_text(key, LANES_TO, row_text(placement->resource, RESOURCES_FACTORY));
    for (int i = 0; i < step->after_count; i++) {
        const struct placement *before = &job->placed[step->after[i]];
        row_set_text(key, LANES_FROM, row_text(before->resource, RESOURCES_FACTORY));
        const struct row *lane = table_find(dispatcher->scenario->tables[TABLE_LANES], key);
        const struct routing_step *earlier = &job->routing->steps[step->after[i]];
        cg_time gap = earlier->lag + (lane ? row_number(lane, LANES_TIME) : 0);
        int64_t lot = MIN(earlier->transfer, row_number(job->order, ORDERS_QUANTITY));
        cg_time tail = routing_work(way, lot) - routing_work(way, 0);
        placement->ready = MAX(placement->ready, before->handover + gap);
        placement->least_end = MAX(placement->least_end, before->end + gap + tail);
    }
}

/* The units on which an amount of a resource is free soonest: a bit for each. */
static unsigned units_for(struct dispatcher *dispatcher, const char *name, int64_t amount)
{
    const struct row *resource = table_get(dispatcher->scenario->tables[TABLE_RESOURCES], name);
    const cg_time *free_at = queue_of(dispatcher, name)->free_at;
    if (amount > 1)
        return (1U << MOST_CAPACITY) - 1;
    return 1U << (row_number(resource, RESOURCES_CAPACITY) > 1 && free_at[1] < free_at[0]);
}

static int64_t amount_of(const struct row *need)
{
    return need ? row_number(need, NEEDS_AMOUNT) : 1;
}

static cg_time free_from(struct dispatcher *dispatcher, const char *name, int64_t amount)
{
    unsigned units = units_for(dispatcher, name, amount);
    cg_time time = 0;
    for (int unit = 0; unit < MOST_CAPACITY; unit++)
        if (units >> unit & 1)
            time = MAX(time, queue_of(dispatcher, name)->free_at[unit]);
    return time;
}

/* Adds a resource, and finds the first start at which all of them can do the work. */
static struct placement holding(struct dispatcher *dispatcher, struct placement placement,
                                const char *name, const struct row *need)
{
    placement.needs[placement.held_count] = need;
    placement.held[placement.held_count++] = name;
    placement.ready = MAX(placement.ready, free_from(dispatcher, name, amount_of(need)));
    placement.work += need ? row_number(need, NEEDS_DURATION) : 0;
    for (cg_time from = placement.ready;; from = placement.start + dispatcher->hour) {
        placement.start =
            timetable_finish(dispatcher->timetable, placement.held, placement.held_count, from, 1) -
            1;
        placement.end = timetable_finish(dispatcher->timetable, placement.held,
                                         placement.held_count, placement.start, placement.work);
        if ((placement.pausable || placement.end - placement.start == placement.work) &&
            placement.end >= placement.least_end)
            return placement;
    }
}

static struct placement with_role(struct dispatcher *dispatcher, struct placement placement,
                                  const struct way_role *role)
{
    struct placement best = {.end = CG_NEVER};
    for (int i = 0; i < role->candidate_count; i++) {
        struct placement other =
            holding(dispatcher, placement, role->candidates[i].resource, role->candidates[i].need);
        if (other.end < best.end)
            best = other;
    }
    return best;
}

/* Ovens are always open, and need nobody. */
static struct placement in_oven(struct dispatcher *dispatcher, struct placement placement,
                                const char *family)
{
    const char *name = row_text(placement.resource, RESOURCES_RESOURCE);
    const struct queue *queue = queue_of(dispatcher, name);
    cg_time period = LOADING_HOURS * dispatcher->hour;
    bool joins = queue->family == family && placement.ready <= queue->load.from &&
                 queue->loaded < row_number(placement.resource, RESOURCES_CAPACITY);
    placement.start = joins ? queue->load.from
                            : (MAX(placement.ready, queue->load.to) + period - 1) / period * period;
    placement.end = placement.start + placement.work;
    placement.held[placement.held_count++] = name;
    return placement;
}

/* A machine's first changeover is for any families, and the others are for one pair. */
static cg_time set_up_for(struct dispatcher *dispatcher, const char *name, const char *family)
{
    const struct queue *queue = queue_of(dispatcher, name);
    const GPtrArray *changeovers =
        table_group(dispatcher->scenario->tables[TABLE_CHANGEOVERS], name);
    if (!changeovers->len || !queue->family || queue->family == family)
        return 0;
    const struct row *changeover = changeovers->pdata[0];
    for (unsigned i = 1; i < changeovers->len; i++)
        if (row_text(changeovers->pdata[i], CHANGEOVERS_FROM) == queue->family &&
            row_text(changeovers->pdata[i], CHANGEOVERS_TO) == family)
            changeover = changeovers->pdata[i];
    return timetable_finish(dispatcher->timetable, &name, 1, queue->free_at[0],
                            row_number(changeover, CHANGEOVERS_TIME));
}

static struct placement try_way(struct dispatcher *dispatcher, const struct job *job,
                                const struct row *way)
{
    struct table *const *tables = dispatcher->scenario->tables;
    const char *name = row_text(way, ROUTINGS_RESOURCE), *product = row_text(way, ROUTINGS_PRODUCT);
    struct placement placement = {.resource = table_get(tables[TABLE_RESOURCES], name),
                                  .work =
                                      routing_work(way, row_number(job->order, ORDERS_QUANTITY)),
                                  .pausable = row_number(way, ROUTINGS_PAUSABLE)};
    const struct routing_step *step = &job->routing->steps[job->next];
    follow_predecessors(dispatcher, job, way, &placement);
    if (row_number(placement.resource, RESOURCES_BATCH))
        return in_oven(dispatcher, placement, step->family);
    placement.ready = MAX(placement.ready, set_up_for(dispatcher, name, step->family));
    placement = holding(dispatcher, placement, name, NULL);
    const struct way_roles *roles =
        roles_of_way(dispatcher->roles, product, row_number(way, ROUTINGS_STEP), name);
    for (int i = 0; i < roles->count; i++)
        placement = with_role(dispatcher, placement, &roles->roles[i]);
    int64_t quantity = row_number(job->order, ORDERS_QUANTITY);
    if (step->transfer && step->transfer < quantity) {
        cg_time rest = routing_work(way, quantity) - routing_work(way, step->transfer);
        placement.handover =
            timetable_finish(dispatcher->timetable, placement.held, placement.held_count,
                             placement.start, placement.work - rest);
    }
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
    for (unsigned i = 0; i < best.held_count; i++) {
        struct queue *queue = queue_of(dispatcher, best.held[i]);
        unsigned units = units_for(dispatcher, best.held[i], amount_of(best.needs[i]));
        for (int unit = 0; unit < MOST_CAPACITY; unit++)
            if (units >> unit & 1)
                queue->free_at[unit] = best.end;
        queue->family = step->family;
        queue->loaded = queue->load.from == best.start ? queue->loaded + 1 : 1;
        queue->load = (struct cg_span){best.start, best.end};
    }
    if (!best.handover)
        best.handover = best.end;
    job->placed[job->next++] = best;
    job->ready = MAX(job->ready, best.handover);
    job->end = MAX(job->end, best.end);
}

static int by_readiness(gconstpointer a, gconstpointer b, gpointer unused)
{
    const struct job *x = a, *y = b;
    (void)unused;
    if (x->ready != y->ready)
        return x->ready < y->ready ? -1 : 1;
    return (x->index > y->index) - (x->index < y->index);
}

static void record_crew(struct scenario *scenario, const struct row *planned,
                        const struct placement *placement)
{
    for (unsigned i = 1; i < placement->held_count; i++) {
        struct row *assignment = row_new(TABLE_ASSIGNMENTS);
        row_set_text(assignment, ASSIGNMENTS_ORDER, row_text(planned, PLAN_ORDER));
        row_set_number(assignment, ASSIGNMENTS_STEP, row_number(planned, PLAN_STEP));
        row_set_text(assignment, ASSIGNMENTS_ROLE, row_text(placement->needs[i], NEEDS_ROLE));
        row_set_text(assignment, ASSIGNMENTS_RESOURCE, placement->held[i]);
        scenario_put(scenario, assignment);
    }
}

static void record_job(struct generator *generator, const struct job *job)
{
    for (int i = 0; i < job->routing->step_count; i++) {
        struct row *planned = row_new(TABLE_PLAN);
        row_set_text(planned, PLAN_ORDER, row_text(job->order, ORDERS_ORDER));
        row_set_number(planned, PLAN_STEP, job->routing->steps[i].number);
        row_set_text(planned, PLAN_RESOURCE, row_text(job->placed[i].resource, RESOURCES_RESOURCE));
        row_set_number(planned, PLAN_START, job->placed[i].start);
        record_crew(generator->scenario, scenario_put(generator->scenario, planned),
                    &job->placed[i]);
    }
    int64_t end = job->end / generator->hour;
    if (!row_has(job->order, ORDERS_MAKES))
        draw_hours(generator, job->order, ORDERS_DUE, end, end + 8);
    generator->horizon = MAX(generator->horizon, end);
}

/* An order draws at most one part, so it is ready when that lot is made. */
static void hand_on(const struct generator *generator, const struct job *lot, GHashTable *jobs,
                    GSequence *waiting)
{
    const GPtrArray *fed = g_hash_table_lookup(generator->feeds, lot->order);
    for (unsigned i = 0; fed && i < fed->len; i++) {
        struct job *job = g_hash_table_lookup(jobs, fed->pdata[i]);
        job->ready = job->kitted = MAX(job->kitted, lot->end);
        g_sequence_insert_sorted(waiting, job, by_readiness, NULL);
    }
}

static void dispatch(const struct generator *generator, struct dispatcher *dispatcher,
                     struct job *jobs, unsigned count)
{
    g_autoptr(GSequence) waiting = g_sequence_new(NULL);
    g_autoptr(GHashTable) unkitted = g_hash_table_new(NULL, NULL); /* jobs, by their orders */
    for (unsigned i = 0; i < count; i++) {
        const GPtrArray *fed = g_hash_table_lookup(generator->feeds, jobs[i].order);
        for (unsigned k = 0; fed && k < fed->len; k++)
            g_hash_table_add(unkitted, fed->pdata[k]);
    }
    for (unsigned i = 0; i < count; i++) {
        if (g_hash_table_contains(unkitted, jobs[i].order))
            g_hash_table_insert(unkitted, jobs[i].order, &jobs[i]);
        else
            g_sequence_insert_sorted(waiting, &jobs[i], by_readiness, NULL);
    }
    while (!g_sequence_is_empty(waiting)) {
        GSequenceIter *first = g_sequence_get_begin_iter(waiting);
        struct job *job = g_sequence_get(first);
        place_next(dispatcher, job);
        if (job->next < job->routing->step_count) {
            g_sequence_sort_changed(first, by_readiness, NULL);
        } else {
            g_sequence_remove(first);
            hand_on(generator, job, unkitted, waiting);
        }
    }
}

void commit_plan(struct generator *generator)
{
    struct scenario *scenario = generator->scenario;
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    g_autoptr(GHashTable) queues = name_map_new(g_free);
    g_autoptr(Roles) roles =
        roles_new(scenario->tables[TABLE_NEEDS], scenario->tables[TABLE_SKILLS]);
    struct dispatcher dispatcher = {scenario, timetable, roles, queues, generator->hour};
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
                               .kitted = row_number(order, ORDERS_RELEASE),
                               .ready = row_number(order, ORDERS_RELEASE)};
    }
    dispatch(generator, &dispatcher, jobs, count);
    for (unsigned i = 0; i < count; i++) {
        record_job(generator, &jobs[i]);
        routing_free(jobs[i].routing);
        g_free(jobs[i].placed);
    }
}
