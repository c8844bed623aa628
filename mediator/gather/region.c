#include "mediator/gather/region.h"

#include "common/kinds/booked/list.h"
#include "common/tables/name.h"
#include "mediator/gather/gathering.h"
#include "mediator/state/promises.h"

enum { SMALL_PLANT = 1000, LEAST_ROOM = 10000, ROOM_PER_SECOND = 35000 };

/* Past this, growth stops, and what lies outside keeps its commitments. Asking about so many takes
 * a fraction of the time limit. */
static size_t most_activities(const struct inquiry *inquiry)
{
    unsigned region = inquiry->mediator->defaults.region;
    return region
               ? region
               : MAX(LEAST_ROOM, (size_t)(inquiry_options(inquiry).time_limit * ROOM_PER_SECOND));
}

static bool has_work_left(const struct inquiry *inquiry, const struct job *job)
{
    return job_open_until(job) >= inquiry->dossier->settings.now;
}

/* All of a small plant is asked about, so that an optimum can be proved. */
static bool is_small(const struct inquiry *inquiry)
{
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    cg_time now = inquiry->dossier->settings.now;
    size_t open = 0, small = MIN(SMALL_PLANT, most_activities(inquiry) / 10);
    for (guint i = 0; i < jobs->len && open <= small; i++) {
        const struct job *job = jobs->pdata[i];
        for (int b = 0; has_work_left(inquiry, job) && b < job->count; b++)
            open += booking_is_open(&job->bookings[b], now);
    }
    return open <= small;
}

bool region_is_whole(const struct inquiry *inquiry)
{
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    EACH_IN (const struct job, job, jobs)
        if (has_work_left(inquiry, job) && !dossier_find_order(inquiry->dossier, job->order))
            return false;
    return true;
}

static void include(struct inquiry *inquiry, const char *order)
{
    dossier_order(inquiry->dossier, inquiry->mediator->plan, order);
}

/* With no disturbance to start from, there is most to gain where orders are late. */
static void seed_for_gains(struct inquiry *inquiry)
{
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    for (int late = 1; late >= 0; late--)
        EACH_IN (const struct job, job, jobs)
            if (has_work_left(inquiry, job) && (job_lateness(job) > 0) == late)
                region_include_if_room(inquiry, job->order);
}

void region_seed(struct inquiry *inquiry)
{
    const Entente__StoredState *state = inquiry->mediator->state;
    EACH (const char, order, state, orders)
        include(inquiry, name_intern(order));
    EACH (const char, resource, state, resources)
        inquiry_resource(inquiry, name_intern(resource), true);
    EACH (const char, material, state, materials)
        name_set_add(inquiry->dossier->materials, name_intern(material));
    EACH_IN (const Entente__Restriction, restriction, inquiry->wish.restrictions)
        if (*restriction->order && !promise_is_kept(inquiry->mediator, restriction))
            include(inquiry, name_intern(restriction->order));
    if (inquiry_is(inquiry, TASK_MEDIATE) && inquiry_options(inquiry).most_changes)
        seed_for_gains(inquiry);
    if (!is_small(inquiry))
        return;
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    EACH_IN (const struct job, job, jobs)
        if (has_work_left(inquiry, job))
            include(inquiry, job->order);
}

bool region_has_room(const struct inquiry *inquiry)
{
    return inquiry->dossier->activity_count < most_activities(inquiry);
}

void region_include_if_room(struct inquiry *inquiry, const char *order)
{
    if (region_has_room(inquiry))
        include(inquiry, order);
    else
        inquiry->dossier->bounded |= !dossier_find_order(inquiry->dossier, order);
}

static bool is_open(const struct inquiry *inquiry, const struct booking *booking)
{
    return booking_is_open(booking, inquiry->dossier->settings.now);
}

/* Walks the plan from some resources, and adds to them. Gives the orders outside the region that
 * they lead to, or NULL if there is no room for them all. */
static struct name_set *connected_orders(const struct inquiry *inquiry, Arena *arena,
                                         struct name_set *resources)
{
    struct name_set *orders = name_set_new(arena);
    size_t activities = inquiry->dossier->activity_count, most = most_activities(inquiry);
    EACH_IN (const char, resource, resources->names) {
        const GPtrArray *bookings = commitments_on(inquiry->mediator->plan, resource);
        EACH_IN (const struct booking, booking, bookings) {
            const struct job *job = booking->job;
            if (!is_open(inquiry, booking) || dossier_find_order(inquiry->dossier, job->order) ||
                !name_set_add(orders, job->order))
                continue;
            JOB_FOREACH (step, job) {
                activities += is_open(inquiry, step);
                EACH_HELD (held, step)
                    name_set_add(resources, is_open(inquiry, step) ? held : NULL);
            }
            if (activities > most)
                return NULL;
        }
    }
    return orders;
}

/* All that is connected comes in, or none: a part of it would only hem the repair in. */
static void follow_resources(struct inquiry *inquiry)
{
    struct dossier *dossier = inquiry->dossier;
    g_autoptr(Arena) arena = arena_new();
    struct name_set *resources = name_set_new(arena);
    EACH_IN (struct resource_file, resource, dossier->resources) {
        if (resource->wanted && !resource->followed)
            name_set_add(resources, resource->name);
        resource->followed = resource->wanted;
    }
    const struct name_set *orders = connected_orders(inquiry, arena, resources);
    dossier->bounded |= !orders;
    if (!orders)
        return;
    EACH_IN (const char, order, orders->names)
        include(inquiry, order);
    EACH_IN (const char, resource, resources->names)
        inquiry_resource(inquiry, resource, true)->followed = true;
}

static void follow_ways(struct inquiry *inquiry, const struct owned_part *routing,
                        const Entente__Activity *activity, GHashTable *roles)
{
    EACH (const Entente__Way, way, activity, ways) {
        inquiry_resource(inquiry, name_intern(way->resource), true);
        for (size_t i = 0; i < way->n_roles; i++) {
            Entente__Role *role = routing->subgraph->roles[way->roles[i]];
            for (size_t f = 0, fresh = (size_t)g_hash_table_add(roles, role);
                 fresh && f < role->n_fillers; f++)
                inquiry_resource(inquiry, name_intern(role->fillers[f]->resource), true);
        }
    }
}

static void follow_steps(struct inquiry *inquiry, const struct order_file *order, GHashTable *roles)
{
    EACH (const Entente__Activity, activity, order->routing->part, activities) {
        const struct booking *booking =
            activity->anew ? NULL : job_find(order->job, activity->step);
        if (order->job->cancelled ||
            (booking && booking_started(booking, inquiry->dossier->settings.now)))
            continue;
        inquiry->dossier->activity_count += !booking;
        follow_ways(inquiry, order->routing, activity, roles);
    }
}

/* Running work cannot give way, so what follows it must be free to. */
static bool outgrows(const struct inquiry *inquiry, const struct order_file *order,
                     const struct booking *booking)
{
    return order->routing && !booking->ended &&
           booking_started(booking, inquiry->dossier->settings.now) &&
           told_work(order->routing, order_activity(order, booking->step), booking) > booking->work;
}

/* A change of family changes the changeovers that follow its work, even work that has ended. */
static bool changes_family(const struct order_file *order, const struct booking *booking)
{
    const Entente__Activity *activity = order_activity(order, booking->step);
    const struct booking *before = job_find(order->committed, booking->step);
    if (!before || !order->committed->product)
        return false;
    const char *family =
        activity && *activity->family ? name_intern(activity->family) : order->job->product;
    return !order->exists ||
           (activity &&
            !name_same(family, before->family ? before->family : order->committed->product));
}

static void follow_order(struct inquiry *inquiry, struct order_file *order, GHashTable *roles)
{
    order->followed = true;
    JOB_FOREACH (booking, order->job) {
        bool disturbs = inquiry->change.events->len &&
                        (changes_family(order, booking) || outgrows(inquiry, order, booking));
        EACH_HELD (resource, booking) {
            inquiry_resource(inquiry, resource,
                             !booking->ended || booking->end > inquiry->dossier->settings.now);
            if (disturbs)
                inquiry_touch(inquiry, resource, false);
        }
    }
    if (order->routing && inquiry->wish.searches)
        follow_steps(inquiry, order, roles);
}

/* For an owner that does not answer, so that its commitments hold. */
static const struct owned_part *stand_in(struct inquiry *inquiry, kind_list kinds, enum role owner,
                                         const struct job *job)
{
    struct compiler *c = compiler_without_rows(inquiry->arena, kinds, &inquiry->dossier->settings);
    Entente__Part *part = compile_job(c, job);
    return part ? owned_part_new(inquiry->arena, role_name(owner), c->subgraph, part) : NULL;
}

bool region_knows_terms(const struct order_file *order)
{
    return order->exists ||
           (order->terms_asked != ANSWERED && !order->disturbed && order->job->product);
}

/* False while an answer is still to come. */
static bool is_known(struct inquiry *inquiry, struct order_file *order)
{
    if (order->terms_asked == ASKED && !order->exists && order->committed &&
        order->committed->product) {
        order->terms = stand_in(inquiry, booked_terms_kinds, ROLE_ORDERS, order->committed);
        order->exists = true;
    }
    if (!order->terms_asked || (order->exists && !order->routing_asked))
        return false;
    if (!order->exists) {
        order->routing = NULL;
        order->routing_asked = ANSWERED;
    } else if (order->routing_asked == ASKED && !order->routing) {
        order->routing = stand_in(inquiry, booked_routing_kinds, ROLE_RESOURCES, order->job);
    }
    return true;
}

void region_grow(struct inquiry *inquiry)
{
    struct dossier *dossier = inquiry->dossier;
    g_autoptr(GHashTable) roles = g_hash_table_new(NULL, NULL);
    EACH_IN (struct order_file, order, dossier->orders)
        if (!order->followed && is_known(inquiry, order))
            follow_order(inquiry, order, roles);
    EACH_IN (struct order_file, order, dossier->created)
        if (!order->followed)
            follow_order(inquiry, order, roles);
    if (inquiry->wish.searches && !dossier->bounded)
        follow_resources(inquiry);
}

bool region_offer_restarts(struct inquiry *inquiry)
{
    bool any = false;
    EACH_IN (struct order_file, order, inquiry->dossier->orders) {
        JOB_FOREACH (booking, order->job) {
            if (booking->may_restart || booking->ended ||
                !booking_started(booking, inquiry->dossier->settings.now) || !order->routing ||
                (order->routing_asked != ANSWERED && order->followed) ||
                !resource_lets_go(dossier_find_resource(inquiry->dossier, booking->resource)))
                continue;
            cg_time worked =
                ticks_worked(inquiry->dossier, booking, inquiry->dossier->settings.now);
            if (worked < 0)
                continue;
            booking->worked = worked;
            booking->may_restart = any = true;
            order->routing_asked = NOT_ASKED;
            order->followed = false;
        }
    }
    return any;
}

struct timed_flow {
    cg_time time;
    const Entente__Flow *flow;
};

/* At one time, what comes in is first. */
static int by_time(const void *a, const void *b)
{
    const struct timed_flow *first = a, *second = b;
    return first->time != second->time ? (first->time < second->time ? -1 : 1)
                                       : first->flow->draws - second->flow->draws;
}

/* An order whose own draw is not covered must be repaired, whatever the size of the region. */
static void disturb_the_uncovered(struct inquiry *inquiry, const Entente__Part *stock)
{
    g_autoptr(GArray) flows = g_array_new(FALSE, FALSE, sizeof(struct timed_flow));
    EACH (const Entente__Constraint, told, stock, constraints)
        if (told->primitive_case == PRIMITIVE(FLOW) && told->guard <= 0 && !told->soft)
            g_array_append_vals(flows, &(struct timed_flow){told->flow->point->time, told->flow},
                                1);
    g_array_sort(flows, by_time);
    cg_price level = 0;
    for (guint i = 0; i < flows->len; i++) {
        const Entente__Flow *flow = g_array_index(flows, struct timed_flow, i).flow;
        level +=
            flow->draws ? -exact_from_message(flow->quantity) : exact_from_message(flow->quantity);
        if (level < 0 && flow->draws && *flow->order)
            inquiry_disturb(inquiry, name_intern(flow->order));
    }
}

void region_follow_stocks(struct inquiry *inquiry)
{
    const struct dossier *dossier = inquiry->dossier;
    EACH_IN (const struct owned_part, stock, dossier->stocks)
        disturb_the_uncovered(inquiry, stock->part);
    EACH_IN (const struct owned_part, stock, dossier->stocks)
        EACH (const Entente__Constraint, told, stock->part, constraints)
            if (told->primitive_case == PRIMITIVE(FLOW) && *told->flow->order &&
                inquiry->wish.searches && !dossier->bounded)
                region_include_if_room(inquiry, name_intern(told->flow->order));
}
