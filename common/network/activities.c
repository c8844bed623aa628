/* The activities of a network, from what their owner told and from how they are booked. */
#include "common/network/joiner.h"

static bool is_described(const struct joiner *joiner, int resource)
{
    return resource != CG_NONE && RESOURCE_ENTRY(joiner->network, resource)->described;
}

static int role_number(struct joiner *joiner, const char *name)
{
    int number = number_of(joiner->role_names, name);
    if (number == (int)joiner->network->roles->len)
        g_ptr_array_add(joiner->network->roles, lent(name));
    return number;
}

static cg_price once(const struct joiner *joiner, int64_t amount)
{
    return price_once(amount, joiner->network->settings.rate_per);
}

static struct cg_filler filler_of(const struct joiner *joiner, const Entente__Role__Filler *told,
                                  int resource)
{
    return (struct cg_filler){resource, (int)MAX(told->amount, 1), told->work,
                              once(joiner, told->price)};
}

/* Without the fillers whose hours are not known. */
static struct cg_role open_role(struct joiner *joiner, const Entente__Role *told)
{
    struct cg_role *role = g_hash_table_lookup(joiner->roles, told);
    if (role)
        return *role;
    struct cg_filler *fillers = ARENA_ARRAY(joiner->arena, struct cg_filler, told->n_fillers);
    role = ARENA_ARRAY(joiner->scratch, struct cg_role, 1);
    *role = (struct cg_role){role_number(joiner, name_intern(told->name)), 0, fillers};
    EACH (const Entente__Role__Filler, filler, told, fillers) {
        int resource = network_find_resource(joiner->network, name_intern(filler->resource));
        if (is_described(joiner, resource))
            fillers[role->filler_count++] = filler_of(joiner, filler, resource);
    }
    g_hash_table_insert(joiner->roles, (void *)told, role);
    return *role;
}

static struct cg_way way_of(const struct joiner *joiner, const Entente__Way *told, int resource)
{
    return (struct cg_way){.resource = resource,
                           .amount = (int)MAX(told->amount, 1),
                           .work = told->work,
                           .price = once(joiner, told->price),
                           .unpausable = told->unpausable};
}

static void add_open_ways(struct joiner *joiner, const struct activity_entry *entry,
                          struct cg_net_activity *activity)
{
    struct cg_way *ways = ARENA_ARRAY(joiner->arena, struct cg_way, entry->told->n_ways);
    activity->ways = ways;
    EACH (const Entente__Way, told, entry->told, ways) {
        int resource = network_find_resource(joiner->network, name_intern(told->resource));
        if (!is_described(joiner, resource))
            continue;
        struct cg_way *way = &ways[activity->way_count++];
        struct cg_role *roles =
            told->n_roles ? ARENA_ARRAY(joiner->arena, struct cg_role, told->n_roles) : NULL;
        *way = way_of(joiner, told, resource);
        way->roles = roles;
        for (size_t i = 0; i < told->n_roles; i++)
            roles[way->role_count++] =
                open_role(joiner, entry->from->subgraph->roles[told->roles[i]]);
    }
}

/* Work that is still to start has the roles of its way, and other work just those that it has. */
static void add_booked_roles(struct joiner *joiner, const struct activity_entry *entry,
                             const struct booking *booking, bool fixed, struct cg_way *way)
{
    const Entente__Way *told = told_way(entry->told, booking->resource);
    way->role_count = fixed ? booking->with_count : (int)told->n_roles;
    if (!way->role_count)
        return;
    struct cg_role *roles = ARENA_ARRAY(joiner->arena, struct cg_role, way->role_count);
    struct cg_filler *fillers = ARENA_ARRAY(joiner->arena, struct cg_filler, way->role_count);
    way->roles = roles;
    for (int i = 0; i < way->role_count; i++) {
        const char *name = fixed ? booking->with[i].role
                                 : name_intern(entry->from->subgraph->roles[told->roles[i]]->name);
        const struct assignment *held = booking_role(booking, name);
        const Entente__Role__Filler *filler = told_filler(entry->from, told, held);
        roles[i] = (struct cg_role){role_number(joiner, name), filler || fixed, &fillers[i]};
        if (!roles[i].filler_count)
            continue;
        int resource = resource_number(joiner, held->resource, held->factory);
        fillers[i] = filler ? filler_of(joiner, filler, resource)
                            : (struct cg_filler){resource, told ? 1 : (int)held->amount, 0, 0};
        fillers[i].work = booking_is_paced(booking) ? 0 : fillers[i].work;
    }
}

static void add_booked_way(struct joiner *joiner, const struct activity_entry *entry,
                           const struct booking *booking, struct cg_net_activity *activity)
{
    const Entente__Way *told = told_way(entry->told, booking->resource);
    struct cg_way *way = ARENA_ARRAY(joiner->arena, struct cg_way, 1);
    int resource = activity->committed.resource;
    *way = told ? way_of(joiner, told, resource)
                : (struct cg_way){
                      .resource = resource, .amount = (int)booking->amount, .work = booking->work};
    way->least_span =
        entry->unknown && activity->committed.end == CG_NEVER && booking->end < CG_NEVER
            ? booking->end - booking->start
            : 0;
    way->work += told && booking_is_paced(booking) ? booking->counts.worked_before : 0;
    add_booked_roles(joiner, entry, booking, activity->fixed, way);
    activity->ways = way;
    activity->way_count = 1;
}

static void commit(struct joiner *joiner, const struct booking *booking,
                   struct cg_net_activity *activity)
{
    struct cg_net_placement *committed = &activity->committed;
    for (int w = 0; w < activity->way_count; w++)
        committed->way = activity->ways[w].resource == committed->resource ? w : committed->way;
    int count = placement_roles(activity, committed);
    committed->fillers = count ? ARENA_ARRAY(joiner->arena, int, count) : NULL;
    for (int i = 0; i < count; i++) {
        const struct cg_role *role = &activity->ways[committed->way].roles[i];
        const struct assignment *held =
            booking_role(booking, joiner->network->roles->pdata[role->name]);
        int holder = held ? network_find_resource(joiner->network, held->resource) : CG_NONE;
        committed->fillers[i] = CG_NONE;
        for (int f = 0; f < role->filler_count; f++)
            committed->fillers[i] = role->fillers[f].resource == holder ? f : committed->fillers[i];
    }
}

static GArray *list_of(struct joiner *joiner, GArray **list, size_t size)
{
    return *list = *list ? *list : arena_vector(joiner->scratch, size);
}

/* Returns whether the hours of something that it holds are unknown. What its owner no longer lets
 * it hold must be given up, whatever its hours. */
static bool book(struct joiner *joiner, const struct activity_entry *entry,
                 const struct booking *booking, bool fixed)
{
    const Entente__Way *told = told_way(entry->told, booking->resource);
    bool unknown = false;
    EACH_HELD (name, booking) {
        const struct assignment *held = name_role < 0 ? NULL : &booking->with[name_role];
        int resource = resource_number(joiner, name, held ? held->factory : booking->factory);
        unknown |= !is_described(joiner, resource) &&
                   (fixed || (told && (!held || told_filler(entry->from, told, held))));
        struct hold hold = {(int)joiner->activities->len,
                            held ? role_number(joiner, held->role) : CG_NONE};
        if (entry->booking)
            g_array_append_val(list_of(joiner, &WORKLOAD(joiner, resource)->booked, sizeof hold),
                               hold);
    }
    return unknown;
}

static struct cg_net_activity activity_of(struct joiner *joiner, int job, const char *family)
{
    return (struct cg_net_activity){.job = job,
                                    .family =
                                        number_of(joiner->families, family ? family : name_any()),
                                    .committed = {CG_NONE, CG_NONE, 0, CG_NEVER, NULL}};
}

static void add(struct joiner *joiner, struct activity_entry entry, const struct booking *booking,
                struct cg_net_activity activity)
{
    if (booking) {
        entry.unknown = book(joiner, &entry, booking, activity.fixed);
        activity.committed.resource = network_find_resource(joiner->network, booking->resource);
        activity.committed.start = booking->start;
    }
    if (booking && (activity.fixed || entry.unknown))
        add_booked_way(joiner, &entry, booking, &activity);
    else
        add_open_ways(joiner, &entry, &activity);
    if (booking)
        commit(joiner, booking, &activity);
    g_array_append_val(joiner->activities, activity);
    g_array_append_val(joiner->network->activities, entry);
}

static struct activity_entry entry_of(const struct booking *booking)
{
    return (struct activity_entry){.order = booking->job->order,
                                   .name = booking->name,
                                   .step = booking->step,
                                   .restart = CG_NONE};
}

static const char *family_of(const struct booking *booking)
{
    return booking->family ? booking->family : booking->job->product;
}

void join_outsider(struct joiner *joiner, const struct booking *booking)
{
    struct cg_net_activity activity = activity_of(joiner, CG_NONE, family_of(booking));
    activity.fixed = true;
    activity.committed.end = booking->end;
    add(joiner, entry_of(booking), booking, activity);
    EACH_HELD (name, booking) {
        struct workload *workload = WORKLOAD(joiner, network_find_resource(joiner->network, name));
        struct cg_span span = {booking->start, booking->end};
        if (!booking->ended && booking->end > joiner->now)
            g_array_append_val(list_of(joiner, &workload->outside, sizeof span), span);
    }
}

static bool is_over(const struct joiner *joiner, const struct booking *booking)
{
    return (booking->ended || joiner->given->ends_stand) && !booking_is_open(booking, joiner->now);
}

/* The end of running work still depends on overtime and maintenance. */
static void fix_if_started(const struct joiner *joiner, const struct booking *booking,
                           struct cg_net_activity *activity)
{
    activity->fixed = booking && booking_started(booking, joiner->now);
    if (activity->fixed && (booking->ended || is_over(joiner, booking)))
        activity->committed.end = booking->end;
}

/* Started work whose step has gone stays until it has ended. */
static void add_remains(struct joiner *joiner, const struct booking *booking)
{
    struct activity_entry entry = entry_of(booking);
    struct cg_net_activity activity = activity_of(joiner, CG_NONE, family_of(booking));
    entry.booking = booking;
    fix_if_started(joiner, booking, &activity);
    if (activity.fixed && !is_over(joiner, booking))
        add(joiner, entry, booking, activity);
}

/* The two versions of running work that may be taken off share an offer. Returns the guard of the
 * second, or 0 if there is to be none. */
static cg_guard offer_restart(struct joiner *joiner, int job, struct activity_entry *anew)
{
    int running = network_find_activity(joiner->network, job, anew->step, false);
    if (running == CG_NONE || !NET_ACTIVITY(joiner, running)->fixed ||
        !WORKLOAD(joiner, NET_ACTIVITY(joiner, running)->committed.resource)->lets_go)
        return 0;
    ACTIVITY_ENTRY(joiner->network, running)->restart = anew->restart = new_offer(joiner);
    NET_ACTIVITY(joiner, running)->guard = CG_UNLESS(anew->restart);
    return CG_IF(anew->restart);
}

/* A cancelled order keeps just its started work, which only stands in the way. */
static void add_step(struct joiner *joiner, int j, const struct owned_part *from,
                     const Entente__Activity *told)
{
    const struct job *job = ORDER_ENTRY(joiner->network, j)->job;
    const struct booking *booking = told->anew ? NULL : job_find(job, told->step);
    struct activity_entry entry = {
        job->order, name_from(told->name), told->step, booking, told, from, CG_NONE, false};
    struct cg_net_activity activity =
        activity_of(joiner, job->cancelled ? CG_NONE : j,
                    *told->family ? name_intern(told->family) : job->product);
    activity.rest = told->rest;
    fix_if_started(joiner, booking, &activity);
    if (job->cancelled && !activity.fixed)
        return;
    activity.guard = told->anew ? offer_restart(joiner, j, &entry) : 0;
    if (!told->anew || activity.guard)
        add(joiner, entry, booking, activity);
}

void join_activities(struct joiner *joiner, int j, const struct owned_part *from)
{
    struct order_entry *order = ORDER_ENTRY(joiner->network, j);
    const struct booking *booking = order->job->bookings, *end = booking + order->job->count;
    order->first = (int)joiner->activities->len;
    for (size_t i = 0; from && i < from->part->n_activities; i++) {
        const Entente__Activity *told = from->part->activities[i];
        for (; booking < end && booking->step <= told->step; booking++)
            if (booking->step < told->step)
                add_remains(joiner, booking);
        order->count = (int)joiner->activities->len - order->first;
        add_step(joiner, j, from, told);
    }
    for (; booking < end; booking++)
        add_remains(joiner, booking);
    order->count = (int)joiner->activities->len - order->first;
}
