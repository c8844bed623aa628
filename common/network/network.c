#include "common/network/network.h"

#include "common/tables/name.h"

struct owned_part *owned_part_new(Arena *arena, const char *owner,
                                  const Entente__Subgraph *subgraph, Entente__Part *part)
{
    struct owned_part *owned = ARENA_ARRAY(arena, struct owned_part, 1);
    *owned = (struct owned_part){owner, name_from(part->name), subgraph, part};
    return owned;
}

struct origin network_origin(const struct network *network, int constraint, int a)
{
    static const Entente__Kind booked = KIND(.name = "booking");
    if (constraint != CG_NONE)
        return g_array_index(network->origins, struct origin, constraint);
    const struct activity_entry *entry = ACTIVITY_ENTRY(network, a);
    return (struct origin){
        .owner = entry->told ? entry->from->owner : role_name(ROLE_MEDIATOR),
        .subject = entry->order,
        .kind = entry->told ? entry->from->subgraph->kinds[entry->told->kind] : &booked,
        .activity = a,
        .job = network->net.activities[a].job,
        .resource = CG_NONE,
    };
}

bool offer_is_needed(const struct network *network, int offer)
{
    const Entente__Constraint *told =
        network_origin(network, network_offer(network, offer), CG_NONE).told;
    return told->primitive_case == PRIMITIVE(OFFER) && told->offer->needed;
}

int network_add(struct network *network, struct cg_net_constraint constraint, struct origin origin)
{
    g_array_append_val(network->constraints, constraint);
    g_array_append_val(network->origins, origin);
    network->net.constraints = (const struct cg_net_constraint *)network->constraints->data;
    return network->net.constraint_count++;
}

/* The maps hold each index plus 1, so that a missing name gives CG_NONE. */
static int number_in(GHashTable *numbers, const char *name)
{
    G_STATIC_ASSERT(CG_NONE == -1);
    return name ? GPOINTER_TO_INT(g_hash_table_lookup(numbers, name)) - 1 : CG_NONE;
}

int network_find_order(const struct network *network, const char *order)
{
    return number_in(network->order_numbers, order);
}

int network_find_resource(const struct network *network, const char *resource)
{
    return number_in(network->resource_numbers, resource);
}

static bool is_anew(const struct activity_entry *entry)
{
    return entry->told && entry->told->anew;
}

int network_find_activity(const struct network *network, int job, int64_t step, bool anew)
{
    if (job == CG_NONE)
        return CG_NONE;
    int a = ORDER_ENTRY(network, job)->first, end = a + ORDER_ENTRY(network, job)->count;
    for (int past = end; a < past;) {
        int middle = a + (past - a) / 2;
        if (ACTIVITY_ENTRY(network, middle)->step < step)
            a = middle + 1;
        else
            past = middle;
    }
    for (; a < end && ACTIVITY_ENTRY(network, a)->step == step; a++)
        if (is_anew(ACTIVITY_ENTRY(network, a)) == anew)
            return a;
    return CG_NONE;
}

int network_find_placed(const struct network *network, const struct cg_net_schedule *schedule,
                        int job, int64_t step)
{
    for (int anew = 0; anew < 2; anew++) {
        int a = network_find_activity(network, job, step, anew);
        if (a != CG_NONE && schedule->placements[a].resource != CG_NONE)
            return a;
    }
    return CG_NONE;
}

bool network_drops(const struct network *network, const struct booking *booking)
{
    int job = network_find_order(network, booking->job->order);
    return network_find_activity(network, job, booking->step, false) == CG_NONE;
}

bool constraint_is_limit(const struct cg_net_constraint *c)
{
    return (c->primitive == CG_WINDOW && c->window.latest != CG_NEVER && c->window.on == CG_NONE) ||
           (c->primitive == CG_ARC && c->arc.most != CG_NEVER);
}

bool network_excuses(const struct network *network, const struct cg_net_breach *breach)
{
    int job = network_origin(network, breach->constraint, breach->activity).job;
    if (job == CG_NONE)
        return false;
    const struct job *terms = ORDER_ENTRY(network, job)->job;
    if (breach->constraint == CG_NONE)
        return terms->held && !ACTIVITY_ENTRY(network, breach->activity)->booking;
    return terms->excused && constraint_is_limit(&network->net.constraints[breach->constraint]);
}

int network_last(const struct network *network, const struct cg_net_schedule *schedule, int job)
{
    const struct order_entry *order = ORDER_ENTRY(network, job);
    const struct cg_net_placement *placements = schedule->placements;
    int last = CG_NONE;
    for (int a = order->first; a < order->first + order->count; a++)
        if (placements[a].resource != CG_NONE &&
            (last == CG_NONE || placements[a].end >= placements[last].end))
            last = a;
    return last;
}

static int by_step(const void *key, const void *element)
{
    int64_t wanted = *(const int64_t *)key;
    const Entente__Activity *activity = *(const Entente__Activity *const *)element;
    return wanted == activity->step ? -activity->anew : wanted < activity->step ? -1 : 1;
}

const Entente__Activity *told_activity(const struct owned_part *from, int64_t step)
{
    const Entente__Part *part = from ? from->part : NULL;
    Entente__Activity *const *found = part && part->n_activities
                                          ? bsearch(&step, part->activities, part->n_activities,
                                                    sizeof *part->activities, by_step)
                                          : NULL;
    return found ? *found : NULL;
}

const Entente__Way *told_way(const Entente__Activity *activity, const char *resource)
{
    for (size_t i = 0; activity && resource && i < activity->n_ways; i++)
        if (g_str_equal(activity->ways[i]->resource, resource))
            return activity->ways[i];
    for (size_t i = 0; activity && resource && i < activity->n_ways; i++)
        if (name_same(name_intern(activity->ways[i]->resource), resource))
            return activity->ways[i];
    return NULL;
}

const Entente__Role__Filler *told_filler(const struct owned_part *from, const Entente__Way *way,
                                         const struct assignment *held)
{
    for (size_t i = 0; way && held && i < way->n_roles; i++) {
        const Entente__Role *role = from->subgraph->roles[way->roles[i]];
        for (size_t f = 0; name_same(name_intern(role->name), held->role) && f < role->n_fillers;
             f++)
            if (name_same(name_intern(role->fillers[f]->resource), held->resource))
                return role->fillers[f];
    }
    return NULL;
}

cg_time told_work(const struct owned_part *from, const Entente__Activity *activity,
                  const struct booking *booking)
{
    const Entente__Way *way = told_way(activity, booking->resource);
    cg_time work = way ? way->work : booking->work;
    if (way && booking_is_paced(booking))
        return MIN(work + booking->counts.worked_before, CG_NEVER);
    for (int i = 0; i < booking->with_count; i++) {
        const Entente__Role__Filler *filler = told_filler(from, way, &booking->with[i]);
        work += filler ? filler->work : 0;
    }
    return MIN(work, CG_NEVER);
}

int placement_roles(const struct cg_net_activity *activity,
                    const struct cg_net_placement *placement)
{
    bool has_way = placement->resource != CG_NONE && placement->way != CG_NONE;
    return has_way ? activity->ways[placement->way].role_count : 0;
}

int placement_holder(const struct cg_net_activity *activity,
                     const struct cg_net_placement *placement, int role)
{
    int filler = placement->fillers ? placement->fillers[role] : 0;
    return filler == CG_NONE ? CG_NONE
                             : activity->ways[placement->way].roles[role].fillers[filler].resource;
}

bool placement_is_staffed_as(const struct network *network, int a,
                             const struct cg_net_placement *placement,
                             const struct booking *booking)
{
    const struct cg_net_activity *activity = &network->net.activities[a];
    bool same = placement_roles(activity, placement) == booking->with_count;
    for (int role = 0; same && role < booking->with_count; role++) {
        int name = activity->ways[placement->way].roles[role].name;
        const struct assignment *held = booking_role(booking, network->roles->pdata[name]);
        same = held &&
               name_same(held->resource,
                         network_resource(network, placement_holder(activity, placement, role)));
    }
    return same;
}

Entente__Placement *network_placement(Arena *arena, const struct network *network,
                                      const struct cg_net_schedule *schedule, int a)
{
    const struct cg_net_activity *activity = &network->net.activities[a];
    const struct cg_net_placement *placed = &schedule->placements[a];
    Entente__Placement *placement = NEW(arena, placement);
    placement->order = lent(ACTIVITY_ENTRY(network, a)->order);
    placement->step = ACTIVITY_ENTRY(network, a)->step;
    placement->resource = lent(network_resource(network, placed->resource));
    placement->start = placed->start;
    placement->end = placed->end;
    for (int role = 0; role < placement_roles(activity, placed); role++) {
        Entente__Assignment *held = ADD(arena, placement, with, assignment);
        held->role = network->roles->pdata[activity->ways[placed->way].roles[role].name];
        held->resource = lent(network_resource(network, placement_holder(activity, placed, role)));
    }
    return placement;
}

const struct closure *network_closure(const struct network *network, const bool *taken,
                                      int resource, struct cg_span span,
                                      const struct closure *after)
{
    const GArray *closures = RESOURCE_ENTRY(network, resource)->closures;
    if (!closures)
        return NULL;
    const struct closure *at = (const struct closure *)closures->data, *end = at + closures->len;
    for (const struct closure *past = end; !after && at < past;) {
        const struct closure *middle = at + (past - at) / 2;
        if (middle->reach <= span.from)
            at = middle + 1;
        else
            past = middle;
    }
    for (at = after ? after + 1 : at; at < end && at->span.from < span.to; at++)
        if (at->span.to > span.from &&
            cg_guard_holds(network->net.constraints[at->constraint].guard, taken))
            return at;
    return NULL;
}

struct cg_net_schedule *network_committed(Arena *arena, const struct network *network)
{
    return arena_own(arena, cg_net_committed(&network->net), (GDestroyNotify)cg_net_schedule_free);
}

const char *network_label(Arena *arena, const struct network *network, int a)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(network, a);
    return activity_label(arena, entry->order, entry->step, entry->name);
}

const char *network_factory(const struct network *network, int resource)
{
    const struct resource_entry *entry = RESOURCE_ENTRY(network, resource);
    return entry->factory ? entry->factory : entry->name;
}
