/* A factory. Its commitments are the bookings that hold its resources, each with a window. It does
 * not know routings, so to it each booking stands alone. */
#include "agents/subgraph/role.h"
#include "common/kinds/booked/list.h"
#include "common/kinds/factory/list.h"
#include "common/tables/name.h"
#include "common/tables/outages.h"

static void holdings(const struct knowledge *knowledge, Arena *arena, Entente__Holdings *message)
{
    TABLE_FOREACH (row, table_of(knowledge, TABLE_RESOURCES))
        APPEND(arena, message, resources, lent(row_text(row, RESOURCES_RESOURCE)));
    TABLE_FOREACH (row, table_of(knowledge, TABLE_OUTAGES)) {
        char *name = lent(row_text(row, OUTAGES_OUTAGE));
        if (outage_is_holiday(knowledge->scenario, row))
            APPEND(arena, message, holidays, name);
        else
            APPEND(arena, message, outages, name);
        if (!row_has(row, OUTAGES_TO))
            APPEND(arena, message, endless, name);
    }
    TABLE_FOREACH (row, table_of(knowledge, TABLE_OVERTIME))
        APPEND(arena, message, overtime, lent(row_text(row, OVERTIME_OVERTIME)));
    message->no_standing_cost = !kinds_may_cost(factory_kinds, knowledge->scenario, NULL);
}

/* An outage with no end that has outlasted what was expected of it is extended. */
static void pass_time(const struct knowledge *knowledge, cg_time ticks, struct touched *touched)
{
    TABLE_FOREACH (row, table_of(knowledge, TABLE_OUTAGES)) {
        cg_time expected =
            outage_span(row, &knowledge->scenario->settings, now_of(knowledge) - ticks).to;
        if (row_has(row, OUTAGES_TO) || expected > now_of(knowledge))
            continue;
        kinds_touch(factory_kinds, knowledge->scenario, &(struct change){TABLE_OUTAGES, row, row},
                    touched);
        touched->since = MIN(touched->since, expected);
    }
}

static void add_if_own(const struct outlook *outlook, struct name_set *floor, const char *resource)
{
    if (!name_set_has(floor, resource) &&
        table_get(table_of(outlook->knowledge, TABLE_RESOURCES), resource))
        name_set_add(floor, resource);
}

/* A repair may use the siblings of what is touched, and must mind who else its work holds. */
static struct name_set *floor_of(const struct outlook *outlook, const struct touched *touched,
                                 enum purpose purpose)
{
    struct name_set *floor = name_set_new(outlook->arena);
    EACH_IN (const char, resource, touched->resources->names)
        add_if_own(outlook, floor, resource);
    for (guint i = 0, count = floor->names->len; purpose == TO_REPAIR && i < count; i++) {
        const GPtrArray *bookings =
            commitments_on(outlook->knowledge->commitments, floor->names->pdata[i]);
        EACH_IN (const struct booking, booking, bookings) {
            if (booking_started(booking, now_of(outlook->knowledge)))
                continue;
            EACH_HELD (resource, booking)
                add_if_own(outlook, floor, resource);
            for (int s = 0; s < booking->sibling_count; s++)
                add_if_own(outlook, floor, booking->siblings[s].resource);
        }
    }
    return floor;
}

/* From each resource of the floor to the list of its bookings. */
static GHashTable *queues_of(const struct outlook *outlook, const struct name_set *floor)
{
    GHashTable *queues = arena_name_map(outlook->arena);
    EACH_IN (const char, resource, floor->names) {
        GPtrArray *queue = arena_list(outlook->arena);
        const GPtrArray *committed = commitments_on(outlook->knowledge->commitments, resource);
        EACH_IN (struct booking, booking, committed)
            if (!g_hash_table_contains(outlook->jobs_by_order, booking->job->order))
                g_ptr_array_add(queue, booking);
        g_hash_table_insert(queues, lent(resource), queue);
    }
    EACH_IN (struct job, job, outlook->jobs)
        JOB_FOREACH (booking, job)
            EACH_HELD (resource, booking)
                if (name_set_has(floor, resource))
                    g_ptr_array_add(g_hash_table_lookup(queues, resource), booking);
    return queues;
}

/* Adds a booking to a job that has just those that matter. One that also holds what is not on the
 * floor cannot be moved from here. */
static void take_booking(const struct outlook *outlook, const struct name_set *floor,
                         GHashTable *jobs, const struct booking *booking, struct joining *joining)
{
    struct job *job = g_hash_table_lookup(jobs, booking->job->order);
    if (!job) {
        job = job_new(outlook->arena, booking->job->order, booking->job->count);
        job->product = booking->job->product;
        g_hash_table_insert(jobs, lent(job->order), job);
        g_ptr_array_add(joining->jobs, job);
    }
    for (int i = 0; i < job->count; i++)
        if (job->bookings[i].step == booking->step)
            return;
    job->bookings[job->count] = *booking;
    EACH_HELD (resource, booking)
        job->bookings[job->count].pinned |= !name_set_has(floor, resource);
    job->count++;
}

static const Entente__Downtime *downtime_of(const struct outlook *outlook, const char *resource)
{
    const Entente__Prepare *prepare = outlook->prepare;
    for (size_t i = 0; prepare && i < prepare->n_downtime; i++)
        if (name_same(name_intern(prepare->downtime[i]->resource), resource))
            return prepare->downtime[i];
    return commitments_downtime(outlook->knowledge->commitments, resource);
}

static void gather(const struct outlook *outlook, const struct touched *touched,
                   enum purpose purpose, struct joining *joining)
{
    const char *self = outlook->knowledge->name;
    const struct name_set *floor = floor_of(outlook, touched, purpose);
    GHashTable *queues = queues_of(outlook, floor), *jobs = arena_name_map(outlook->arena);
    struct compiler *own = own_compiler(outlook, factory_kinds);
    struct compiler *booked =
        own_compiler(outlook, purpose == TO_REPAIR ? booked_window_kinds : booked_work_kinds);
    EACH_IN (const char, resource, floor->names) {
        g_array_append_vals(joining->resources,
                            &(struct resource_entry){resource, self, true, NULL}, 1);
        compile(own, PART_OF(RESOURCE), resource, NULL);
        compile(booked, PART_OF(RESOURCE), resource, downtime_of(outlook, resource));
        GPtrArray *queue = g_hash_table_lookup(queues, resource);
        bookings_keep_relevant(queue, now_of(outlook->knowledge));
        EACH_IN (const struct booking, booking, queue)
            take_booking(outlook, floor, jobs, booking, joining);
    }
    EACH_IN (struct job, job, joining->jobs) {
        job_tidy(job);
        compile_job(booked, job);
    }
    joining_add(outlook->arena, joining, self, own->subgraph);
    joining_add(outlook->arena, joining, self, booked->subgraph);
}

const struct agent_role factory_role = {
    .owner = OWNED_BY_FACTORY,
    .kinds = factory_kinds,
    .accounts_by = PART_OF(RESOURCE),
    .gather = gather,
    .holdings = holdings,
    .pass_time = pass_time,
    .repairs = true,
};
