#include "mediator/graph/augmented.h"

#include "common/kinds/booked/list.h"
#include "common/kinds/plan/list.h"
#include "common/network/join.h"

/* The order in which answers came must not matter, or a seed would not replay. Files begin with
 * their name, and Parts with their owner's. */
static int by_name(const void *a, const void *b)
{
    return strcmp(**(const char *const *const *)a, **(const char *const *const *)b);
}

static GPtrArray *sorted(Arena *arena, GPtrArray *items)
{
    GPtrArray *copy = arena_list(arena);
    g_ptr_array_extend(copy, items, NULL, NULL);
    g_ptr_array_sort(copy, by_name);
    return copy;
}

/* If someone who might close a resource is silent, the downtime that was committed stands. */
static void add_resources(Arena *arena, const struct dossier *dossier, const GPtrArray *resources,
                          struct joining *joining)
{
    struct compiler *booked =
        compiler_without_rows(arena, booked_routing_kinds, &dossier->settings);
    EACH_IN (const struct resource_file, file, resources) {
        struct resource_entry entry = {file->name, file->factory_name, file->described, NULL};
        g_array_append_val(joining->resources, entry);
        if (file->parts) {
            g_ptr_array_sort(file->parts, by_name);
            g_ptr_array_extend(joining->parts, file->parts, NULL, NULL);
        }
        if (file->unanswered)
            compile(booked, PART_OF(RESOURCE), file->name, file->downtime);
    }
    joining_add(arena, joining, role_name(ROLE_RESOURCES), booked->subgraph);
}

struct network *augmented_hours(Arena *arena, const struct dossier *dossier,
                                const GPtrArray *resources)
{
    struct joining joining = joining_new(arena);
    add_resources(arena, dossier, resources, &joining);
    return network_join(arena, &dossier->settings, &joining);
}

cg_time ticks_worked(const struct dossier *dossier, const struct booking *booking, cg_time until)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *held = arena_list(arena);
    EACH_HELD (name, booking) {
        struct resource_file *resource = dossier_find_resource(dossier, name);
        if (!resource || !resource->described || resource->unanswered)
            return -1;
        if (!g_ptr_array_find(held, resource, NULL))
            g_ptr_array_add(held, resource);
    }
    const struct network *network = augmented_hours(arena, dossier, held);
    int *resources = ARENA_ARRAY(arena, int, held->len);
    for (guint i = 0; i < held->len; i++)
        resources[i] = (int)i;
    struct cg_calendar *open =
        cg_net_calendar(&network->net, ARENA_ARRAY(arena, bool, network->net.offer_count),
                        resources, (int)held->len);
    cg_time worked = cg_calendar_open_between(open, booking->start, MAX(until, booking->start));
    cg_calendar_free(open);
    return worked;
}

void dossier_measure_paces(const struct dossier *dossier)
{
    EACH_IN (const struct order_file, order, dossier->orders) {
        JOB_FOREACH (booking, order->job) {
            cg_time worked = booking_is_paced(booking) && !booking->ended
                                 ? ticks_worked(dossier, booking, booking->counts.counted_at)
                                 : -1;
            booking->counts.worked_before = worked < 0 ? booking->counts.worked_before : worked;
        }
    }
}

static void add_order(const struct order_file *order, struct compiler *own, struct joining *joining)
{
    g_ptr_array_add(joining->jobs, order->job);
    if (order->terms && order->terms != order->routing)
        g_ptr_array_add(joining->parts, (void *)order->terms);
    if (order->routing)
        g_ptr_array_add(joining->parts, (void *)order->routing);
    compile_job(own, order->job);
}

static bool minds_neighbours(const struct resource_file *file)
{
    for (guint i = 0; file->parts && i < file->parts->len; i++)
        EACH (const Entente__Constraint, told,
              ((const struct owned_part *)file->parts->pdata[i])->part, constraints)
            if (told->primitive_case == PRIMITIVE(SEQUENCE))
                return true;
    return false;
}

static bool runs_into(const struct booking *first, const struct booking *second, cg_time now)
{
    return first->end == second->start && first->amount == second->amount && first->start >= now &&
           !first->with_count && !second->with_count;
}

/* A run of bookings with no gap holds a resource as one would. Its last stands for it, for that is
 * what others wait behind. */
static void join_runs(Arena *arena, GPtrArray *bookings, cg_time now)
{
    guint kept = 0;
    for (guint first = 0, last = 0; first < bookings->len; first = ++last) {
        while (last + 1 < bookings->len &&
               runs_into(bookings->pdata[last], bookings->pdata[last + 1], now))
            last++;
        struct booking *run = bookings->pdata[last];
        if (last > first) {
            run = ARENA_COPY(arena, run, 1);
            run->start = ((const struct booking *)bookings->pdata[first])->start;
        }
        bookings->pdata[kept++] = run;
    }
    g_ptr_array_set_size(bookings, (gint)kept);
}

static void add_surroundings(Arena *arena, const struct dossier *dossier,
                             const struct commitments *plan, const GPtrArray *resources,
                             struct joining *joining)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) outsiders = g_ptr_array_new();
    EACH_IN (const struct resource_file, file, resources) {
        const GPtrArray *all = commitments_on(plan, file->name);
        g_ptr_array_set_size(outsiders, 0);
        for (guint i = 0; file->described && i < all->len; i++)
            if (!dossier_find_order(dossier, ((const struct booking *)all->pdata[i])->job->order))
                g_ptr_array_add(outsiders, all->pdata[i]);
        bookings_keep_relevant(outsiders, dossier->settings.now);
        if (dossier->bounded && !minds_neighbours(file))
            join_runs(arena, outsiders, dossier->settings.now);
        EACH_IN (struct booking, booking, outsiders)
            if (!booking->with_count || g_hash_table_add(seen, booking))
                g_ptr_array_add(joining->outsiders, booking);
    }
}

static cg_time latest_end_outside(const struct dossier *dossier, const struct commitments *plan)
{
    const GPtrArray *jobs = commitments_jobs(plan);
    cg_time latest = 0;
    EACH_IN (const struct job, job, jobs)
        if (job->last_end > latest && !job->cancelled &&
            job_open_until(job) >= dossier->settings.now &&
            !dossier_find_order(dossier, job->order))
            latest = job->last_end;
    return latest;
}

void augmented_forgo(struct augmented *graph, int offer, struct origin origin)
{
    if (offer != CG_NONE)
        network_add(graph->network,
                    (struct cg_net_constraint){CG_CHOICE, .hard = true,
                                               .choice = {CG_FORGO, offer, CG_NONE, CG_NONE}},
                    origin);
}

static const char *silent_factory(const struct network *network, const struct booking *booking)
{
    EACH_HELD (name, booking)
        if (!RESOURCE_ENTRY(network, network_find_resource(network, name))->described)
            return network_factory(network, network_find_resource(network, name));
    return NULL;
}

/* Work that holds something of a factory that does not answer stays as it is. */
static void hold_for_the_silent(struct augmented *graph)
{
    static const Entente__Kind held =
        KIND(.name = "held", .per_activity = true,
             .binds = "{activity} is held for a silent factory on {booked} at {limit}[; it would "
                      "have to start {amount} {direction}]");
    struct network *network = graph->network;
    for (int a = 0; a < network->net.activity_count; a++) {
        const struct activity_entry *entry = ACTIVITY_ENTRY(network, a);
        const struct cg_net_activity *activity = &network->net.activities[a];
        if (!entry->unknown || activity->fixed)
            continue;
        struct origin origin = {silent_factory(network, entry->booking),
                                entry->order,
                                &held,
                                NULL,
                                a,
                                activity->job,
                                CG_NONE};
        struct cg_window stay = {{CG_AT_START, a, 0},
                                 activity->committed.start,
                                 activity->committed.start,
                                 CG_NONE,
                                 CG_NONE};
        network_add(network, (struct cg_net_constraint){CG_WINDOW, .hard = true, .window = stay},
                    origin);
        augmented_forgo(graph, augmented_decline(graph, activity->job), origin);
    }
}

struct augmented *augmented_new(Arena *arena, const struct dossier *dossier,
                                const struct commitments *plan, unsigned flags)
{
    struct augmented *graph = ARENA_ARRAY(arena, struct augmented, 1);
    struct joining joining = joining_new(arena);
    struct compiler *own = compiler_without_rows(arena, plan_kinds, &dossier->settings);
    const GPtrArray *resources = sorted(arena, dossier->resources);
    graph->dossier = dossier;
    graph->files = sorted(arena, dossier->orders);
    g_ptr_array_extend(graph->files, dossier->created, NULL, NULL);
    joining.haggles = flags & WITH_HAGGLING;
    add_resources(arena, dossier, resources, &joining);
    EACH_IN (const struct order_file, order, graph->files)
        add_order(order, own, &joining);
    g_ptr_array_extend(joining.parts, sorted(arena, dossier->other_parts), NULL, NULL);
    g_ptr_array_extend(joining.parts, dossier->stocks, NULL, NULL);
    if (flags & WITH_SURROUNDINGS) {
        cg_time outside = dossier->settings.makespan_cost ? latest_end_outside(dossier, plan) : 0;
        add_surroundings(arena, dossier, plan, resources, &joining);
        compile(own, PART_OF(PLANT), NULL, &outside);
    }
    joining_add(arena, &joining, role_name(ROLE_MEDIATOR), own->subgraph);
    graph->network = network_join(arena, &dossier->settings, &joining);
    graph->plain = graph->network->net;
    hold_for_the_silent(graph);
    graph->plain = graph->network->net;
    return graph;
}
