/* From the constraints of a Part to those of the network: one for each activity that it speaks of.
 * One that names what is not there is left out. */
#include "common/model/validate.h"
#include "common/network/joiner.h"

typedef struct cg_net_constraint Constraint;

struct statement {
    struct joiner *joiner;
    struct network *network;
    const struct owned_part *from;
    const Entente__Constraint *told;
    struct origin origin;
    Constraint model; /* the guard and the prices */
};

static int add(const struct statement *s, Constraint constraint, int activity)
{
    struct origin origin = s->origin;
    origin.activity = activity;
    return network_add(s->network, constraint, origin);
}

static Constraint of_primitive(const struct statement *s, enum cg_primitive primitive)
{
    Constraint constraint = s->model;
    constraint.primitive = primitive;
    return constraint;
}

static void forgo(const struct statement *s, int offer, int activity, bool refused)
{
    Constraint constraint = {CG_CHOICE, .hard = s->model.hard || refused,
                             .price = s->model.price + s->model.rate,
                             .choice = {CG_FORGO, offer, CG_NONE, CG_NONE}};
    g_array_index(s->network->offers, int, offer) = add(s, constraint, activity);
}

static int resource_named(const struct statement *s, const char *name)
{
    return *name ? resource_number(s->joiner, name_intern(name), NULL) : CG_NONE;
}

static void join_offer(struct statement *s)
{
    forgo(s, offer_numbered(s->joiner, s->from->subgraph, s->told->offer->number), CG_NONE, false);
}

/* The activities that have a way on the Part's resource. */
static const GArray *users_of(const struct statement *s)
{
    struct joiner *joiner = s->joiner;
    if (WORKLOAD(joiner, s->origin.resource)->users)
        return WORKLOAD(joiner, s->origin.resource)->users;
    for (guint r = 0; r < joiner->workloads->len; r++)
        WORKLOAD(joiner, r)->users = arena_vector(joiner->scratch, sizeof(int));
    for (int a = 0; a < (int)joiner->activities->len; a++)
        for (int w = 0; w < NET_ACTIVITY(joiner, a)->way_count; w++)
            g_array_append_val(WORKLOAD(joiner, NET_ACTIVITY(joiner, a)->ways[w].resource)->users,
                               a);
    return WORKLOAD(joiner, s->origin.resource)->users;
}

static void join_booked_choice(const struct statement *s, struct hold hold)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(s->network, hold.activity);
    Constraint keep = of_primitive(s, CG_CHOICE);
    keep.choice = (struct cg_choice){CG_KEEP, hold.activity, hold.role, s->origin.resource};
    if (s->told->choice->form == CHOICE(KEEP) && !NET_ACTIVITY(s->joiner, hold.activity)->fixed)
        add(s, keep, hold.activity);
    if (s->told->choice->form == CHOICE(STAY) && hold.role == CG_NONE && entry->restart != CG_NONE)
        forgo(s, entry->restart, hold.activity, false);
}

static void join_choice(struct statement *s)
{
    const GArray *booked =
        s->origin.resource == CG_NONE ? NULL : WORKLOAD(s->joiner, s->origin.resource)->booked;
    for (guint i = 0; booked && i < booked->len; i++)
        join_booked_choice(s, g_array_index(booked, struct hold, i));
    if (s->told->choice->form != CHOICE(AVOID) || s->origin.job == CG_NONE)
        return;
    const struct order_entry *order = ORDER_ENTRY(s->network, s->origin.job);
    for (int a = order->first; a < order->first + order->count; a++) {
        const Entente__Activity *activity = ACTIVITY_ENTRY(s->network, a)->told;
        for (size_t w = 0; !NET_ACTIVITY(s->joiner, a)->fixed && w < activity->n_ways; w++) {
            if (!g_str_equal(activity->ways[w]->label, s->told->choice->label))
                continue;
            Constraint avoid = of_primitive(s, CG_CHOICE);
            avoid.choice = (struct cg_choice){CG_AVOID, a, CG_NONE,
                                              resource_named(s, activity->ways[w]->resource)};
            add(s, avoid, a);
        }
    }
}

static bool is_of_activity(struct cg_point point)
{
    return point.at == CG_AT_START || point.at == CG_AT_END;
}

/* False if it names what is not there. */
static bool translate_point(const struct statement *s, const Entente__Point *told,
                            struct cg_point *point)
{
    static const enum cg_anchor anchors[] = {
        [POINT_AT(TIME)] = CG_AT_TIME,         [POINT_AT(START)] = CG_AT_START,
        [POINT_AT(END)] = CG_AT_END,           [POINT_AT(ORDER_START)] = CG_AT_JOB_START,
        [POINT_AT(ORDER_END)] = CG_AT_JOB_END, [POINT_AT(ORDER_READY)] = CG_AT_JOB_READY,
        [POINT_AT(PLAN_END)] = CG_AT_ALL_END};
    *point = (struct cg_point){anchors[told->at], s->origin.job, told->time};
    if (is_of_activity(*point))
        point->of = network_find_activity(s->network, s->origin.job, told->step, told->anew);
    if (point->at != CG_AT_TIME && point->at != CG_AT_ALL_END)
        return point->of != CG_NONE;
    point->of = CG_NONE;
    return true;
}

static void add_window(const struct statement *s, struct cg_point point, int on)
{
    const Entente__Window *told = s->told->window;
    int a = is_of_activity(point) ? point.of : CG_NONE;
    const struct cg_net_activity *activity = a == CG_NONE ? NULL : NET_ACTIVITY(s->joiner, a);
    Constraint window = of_primitive(s, CG_WINDOW);
    window.window =
        (struct cg_window){point, told->earliest, told->latest, resource_named(s, told->place), on};
    if (told->as_booked) {
        if (!activity || activity->committed.resource == CG_NONE ||
            activity->committed.start < told->earliest || activity->committed.start > told->latest)
            return;
        window.window.earliest = window.window.latest = activity->committed.start;
        window.window.place = told->stays ? activity->committed.resource : CG_NONE;
    }
    if (!activity || !activity->fixed)
        add(s, window, a);
}

static void join_windows_of_resource(const struct statement *s)
{
    const GArray *booked = WORKLOAD(s->joiner, s->origin.resource)->booked;
    const GArray *users = s->told->window->as_booked ? NULL : users_of(s);
    for (guint i = 0; users && i < users->len; i++)
        add_window(s, (struct cg_point){CG_AT_START, g_array_index(users, int, i), 0},
                   s->origin.resource);
    for (guint i = 0; !users && booked && i < booked->len; i++) {
        struct hold hold = g_array_index(booked, struct hold, i);
        if (hold.role == CG_NONE)
            add_window(s, (struct cg_point){CG_AT_START, hold.activity, 0}, CG_NONE);
    }
}

static void join_window(struct statement *s)
{
    const Entente__Window *told = s->told->window;
    int on = resource_named(s, told->on);
    struct cg_point point;
    if (told->point->at != POINT_AT(EACH_START)) {
        if (translate_point(s, told->point, &point))
            add_window(s, point, on);
    } else if (s->origin.resource != CG_NONE) {
        join_windows_of_resource(s);
    } else {
        const struct order_entry *order =
            s->origin.job == CG_NONE ? NULL : ORDER_ENTRY(s->network, s->origin.job);
        int end = order ? order->first + order->count : (int)s->joiner->activities->len;
        for (int a = order ? order->first : 0; a < end; a++)
            add_window(s, (struct cg_point){CG_AT_START, a, 0}, on);
    }
}

/* From numbers by the ways that were told to numbers by those that the activity has. */
static const cg_time *by_way(const struct statement *s, struct cg_point point,
                             const int64_t *numbers, size_t count)
{
    const Entente__Activity *told =
        is_of_activity(point) ? ACTIVITY_ENTRY(s->network, point.of)->told : NULL;
    if (!count || !told || count != told->n_ways)
        return NULL;
    const struct cg_net_activity *activity = NET_ACTIVITY(s->joiner, point.of);
    cg_time *times = ARENA_ARRAY(s->joiner->arena, cg_time, activity->way_count);
    for (size_t i = 0, w = 0; i < count && w < (size_t)activity->way_count; i++)
        if (name_same(name_intern(told->ways[i]->resource),
                      network_resource(s->network, activity->ways[w].resource)))
            times[w++] = numbers[i];
    return times;
}

static void join_arc(struct statement *s)
{
    const Entente__Arc *told = s->told->arc;
    Constraint constraint = of_primitive(s, CG_ARC);
    struct cg_arc *arc = &constraint.arc;
    if (!translate_point(s, told->from, &arc->from) || !translate_point(s, told->to, &arc->to))
        return;
    arc->least = told->has_least ? told->least : CG_NO_LEAST;
    arc->most = told->has_most ? told->most : CG_NEVER;
    arc->travels = told->travels && is_of_activity(arc->from) && is_of_activity(arc->to);
    arc->ahead = by_way(s, arc->from, told->ahead, told->n_ahead);
    arc->extra = by_way(s, arc->to, told->extra, told->n_extra);
    add(s, constraint, is_of_activity(arc->to) ? arc->to.of : CG_NONE);
}

static void join_link(struct statement *s)
{
    const Entente__Link *told = s->told->link;
    Constraint link = of_primitive(s, CG_LINK);
    link.link =
        (struct cg_net_link){number_of(s->joiner->sites, name_intern(told->from)),
                             number_of(s->joiner->sites, name_intern(told->to)), told->time};
    add(s, link, CG_NONE);
}

static void join_hours(struct statement *s)
{
    static const enum cg_effect effects[] = {
        [EFFECT(SHIFT)] = CG_SHIFT, [EFFECT(OPENS)] = CG_OPENS, [EFFECT(CLOSES)] = CG_CLOSES};
    const Entente__Hours *told = s->told->hours;
    Constraint hours = of_primitive(s, CG_HOURS);
    hours.hours = (struct cg_net_hours){
        effects[told->effect], s->origin.resource, {told->from, told->to}, told->period};
    add(s, hours, CG_NONE);
}

static void join_capacity(struct statement *s)
{
    Constraint capacity = of_primitive(s, CG_CAPACITY);
    capacity.capacity = (struct cg_capacity){s->origin.resource, (int)s->told->capacity->units};
    add(s, capacity, CG_NONE);
}

static void join_demand(struct statement *s)
{
    const Entente__Demand *told = s->told->demand;
    int resource = s->origin.resource, other = resource_named(s, told->of);
    Constraint demand = of_primitive(s, CG_DEMAND);
    demand.demand = (struct cg_demand){resource, (int)told->amount,      CG_NONE,
                                       CG_NONE,  {told->from, told->to}, told->period};
    if (other == CG_NONE) {
        add(s, demand, CG_NONE);
        return;
    }
    const GArray *users = users_of(s);
    for (guint i = 0; i < users->len; i++) {
        int a = g_array_index(users, int, i);
        demand.demand = (struct cg_demand){other, (int)told->amount, a, resource, {0, 0}, 0};
        add(s, demand, a);
    }
}

static int family_named(const struct statement *s, const char *name)
{
    return *name ? number_of(s->joiner->families, name_intern(name)) : CG_NONE;
}

static void join_sequence(struct statement *s)
{
    const Entente__Sequence *told = s->told->sequence;
    Constraint sequence = of_primitive(s, CG_SEQUENCE);
    int from = family_named(s, told->from), to = family_named(s, told->to);
    sequence.sequence = (struct cg_sequence){s->origin.resource, told->batch, from, to, told->time};
    add(s, sequence, CG_NONE);
}

static int stock_of(const struct statement *s)
{
    const char *material =
        *s->told->flow->material ? name_intern(s->told->flow->material) : s->from->name;
    return GPOINTER_TO_INT(g_hash_table_lookup(s->joiner->stocks, material)) - 1;
}

static void join_flow(struct statement *s)
{
    const Entente__Flow *told = s->told->flow;
    Constraint flow = of_primitive(s, CG_FLOW);
    flow.flow.stock = stock_of(s);
    cg_price quantity = exact_from_message(told->quantity);
    if (flow.flow.stock == CG_NONE || !quantity ||
        !translate_point(s, told->point, &flow.flow.point))
        return;
    struct quantity exact = {
        add(s, flow, is_of_activity(flow.flow.point) ? flow.flow.point.of : CG_NONE),
        told->draws ? -quantity : quantity};
    g_array_append_val(s->joiner->quantities, exact);
}

/* Time is not for sale if that would move an end outside the region. */
static bool moves_outsider(const struct statement *s)
{
    const GArray *outside = s->told->primitive_case == PRIMITIVE(HOURS)
                                ? WORKLOAD(s->joiner, s->origin.resource)->outside
                                : NULL;
    for (guint i = 0; outside && i < outside->len; i++) {
        struct cg_span run = g_array_index(outside, struct cg_span, i);
        if (s->told->hours->effect == EFFECT(SHIFT) ||
            (run.from < s->told->hours->to && s->told->hours->from < run.to))
            return true;
    }
    return false;
}

/* A soft one of these is not there unless it is bought. */
static bool is_boon(const Entente__Constraint *told)
{
    return (told->primitive_case == PRIMITIVE(HOURS) && told->hours->effect != EFFECT(CLOSES)) ||
           (told->primitive_case == PRIMITIVE(FLOW) && !told->flow->draws);
}

static void sell_whole(struct statement *s)
{
    int offer = new_offer(s->joiner);
    forgo(s, offer, CG_NONE, moves_outsider(s));
    s->model =
        (Constraint){.guard = is_boon(s->told) ? CG_IF(offer) : CG_UNLESS(offer), .hard = true};
}

static void set_prices(struct statement *s)
{
    const Entente__Constraint *told = s->told;
    bool has_rate = told->primitive_case == PRIMITIVE(WINDOW) ||
                    told->primitive_case == PRIMITIVE(CAPACITY) ||
                    (told->primitive_case == PRIMITIVE(ARC) && told->arc->has_most);
    bool pays_per_use =
        told->primitive_case == PRIMITIVE(LINK) || told->primitive_case == PRIMITIVE(SEQUENCE);
    s->model.hard =
        !pays_per_use && (!told->soft || (told->withheld && !s->joiner->given->haggles));
    if (s->model.hard)
        return;
    s->model.price = MIN(price_times(told->price, told), MOST_RATE) * s->network->settings.rate_per;
    s->model.rate = MIN(price_times(told->rate, told), MOST_RATE);
    if (told->withheld)
        *(has_rate ? &s->model.rate : &s->model.price) = DECIMAL_ONE;
}

void join_constraints(struct joiner *joiner, const struct owned_part *from)
{
    static void (*const joins[])(struct statement *) = {
        [PRIMITIVE(OFFER)] = join_offer,       [PRIMITIVE(CHOICE)] = join_choice,
        [PRIMITIVE(WINDOW)] = join_window,     [PRIMITIVE(ARC)] = join_arc,
        [PRIMITIVE(LINK)] = join_link,         [PRIMITIVE(HOURS)] = join_hours,
        [PRIMITIVE(CAPACITY)] = join_capacity, [PRIMITIVE(DEMAND)] = join_demand,
        [PRIMITIVE(SEQUENCE)] = join_sequence, [PRIMITIVE(FLOW)] = join_flow,
    };
    struct network *network = joiner->network;
    int job = from->part->of == PART_OF(ORDER) ? network_find_order(network, from->name) : CG_NONE;
    int resource =
        from->part->of == PART_OF(RESOURCE) ? network_find_resource(network, from->name) : CG_NONE;
    EACH (const Entente__Constraint, told, from->part, constraints) {
        const char *subject = *told->subject ? name_intern(told->subject) : from->name;
        struct statement s = {joiner, network, from, told,
                              .origin = {from->owner, subject, from->subgraph->kinds[told->kind],
                                         told, CG_NONE, job, resource}};
        set_prices(&s);
        if (!translate_guard(joiner, from->subgraph, told->guard, &s.model.guard) ||
            (told->soft && s.model.hard && is_boon(told)))
            continue;
        if (!s.model.hard && constraint_is_sold_whole(told))
            sell_whole(&s);
        joins[told->primitive_case](&s);
    }
}
