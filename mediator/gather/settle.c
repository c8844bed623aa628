/* Joining what has been gathered, and working out each order's commitments under it: work, ends and
 * windows. */
#include "common/tables/name.h"
#include "mediator/gather/gathering.h"

/* A factory's own repair is quick and small. */
enum { MOST_SIBLINGS = 6 };

static void add_closures(Arena *arena, const Entente__Part *part, Entente__Downtime *downtime)
{
    EACH (const Entente__Constraint, told, part, constraints) {
        if (told->primitive_case != PRIMITIVE(HOURS) || told->guard > 0)
            continue;
        Entente__Span *span = ADD(arena, downtime, spans, span);
        span->from = told->hours->from;
        span->to = told->hours->to;
    }
}

void settle_downtime(struct inquiry *inquiry)
{
    Arena *arena = inquiry->arena;
    EACH_IN (struct resource_file, resource, inquiry->dossier->resources) {
        if (!resource->asked || resource->unanswered) {
            resource->downtime =
                message_copy(arena, commitments_downtime(inquiry->mediator->plan, resource->name));
            continue;
        }
        Entente__Downtime *downtime = NEW(arena, downtime);
        downtime->resource = lent(resource->name);
        for (guint i = 0; resource->parts && i < resource->parts->len; i++) {
            const struct owned_part *from = resource->parts->pdata[i];
            if (!resource->described || from->owner != resource->factory_name)
                add_closures(arena, from->part, downtime);
        }
        resource->downtime = downtime;
    }
}

bool downtime_changed(const struct inquiry *inquiry, const struct resource_file *resource)
{
    const Entente__Downtime *before = commitments_downtime(inquiry->mediator->plan, resource->name);
    const Entente__Downtime *after = resource->downtime;
    bool same = before->n_spans == after->n_spans;
    for (size_t i = 0; same && i < after->n_spans; i++)
        same = before->spans[i]->from == after->spans[i]->from &&
               before->spans[i]->to == after->spans[i]->to;
    return !same;
}

static bool is_alike(const Entente__Way *a, const Entente__Way *b)
{
    return a->amount == b->amount && a->unpausable == b->unpausable &&
           g_str_equal(a->label, b->label) && a->n_roles == b->n_roles &&
           (!a->n_roles || memcmp(a->roles, b->roles, a->n_roles * sizeof *a->roles) == 0);
}

static void settle_siblings(struct inquiry *inquiry, const Entente__Activity *activity,
                            const Entente__Way *own, struct booking *booking)
{
    const struct member *factory = inquiry_holder(inquiry, LISTED_RESOURCES, booking->resource);
    booking->sibling_count = 0;
    if (!own || !factory || factory->resource_count < 2 || activity->n_ways < 2 ||
        booking_started(booking, inquiry->dossier->settings.now))
        return;
    booking->siblings =
        ARENA_ARRAY(inquiry->arena, struct sibling, MIN(activity->n_ways, MOST_SIBLINGS));
    EACH (const Entente__Way, way, activity, ways) {
        const char *resource =
            way != own && booking->sibling_count < MOST_SIBLINGS && is_alike(way, own)
                ? name_intern(way->resource)
                : NULL;
        if (resource && inquiry_holder(inquiry, LISTED_RESOURCES, resource) == factory)
            booking->siblings[booking->sibling_count++] =
                (struct sibling){resource, MIN(booking->work - own->work + way->work, CG_NEVER)};
    }
}

static void settle_way(struct inquiry *inquiry, const struct order_file *order,
                       struct booking *booking)
{
    const Entente__Activity *activity = order_activity(order, booking->step);
    const Entente__Way *way = told_way(activity, booking->resource);
    booking->unrouted = !way;
    if (activity) {
        booking->name = name_from(activity->name);
        booking->family = name_from(activity->family);
    }
    if (way) {
        booking->work = told_work(order->routing, activity, booking);
        booking->amount = MAX(way->amount, 1);
        booking->unpausable = way->unpausable;
        booking->reduced = g_str_equal(way->label, REDUCED);
    }
    for (int i = 0; way && i < booking->with_count; i++) {
        const Entente__Role__Filler *filler = told_filler(order->routing, way, &booking->with[i]);
        booking->with[i].amount = filler ? MAX(filler->amount, 1) : 1;
    }
    if (order->disturbed)
        settle_siblings(inquiry, activity, way, booking);
}

/* Names are spelled as their factories do. */
static void settle_place(const struct dossier *dossier, const char **resource, const char **factory)
{
    const struct resource_file *file = dossier_find_resource(dossier, *resource);
    *resource = file->described ? file->name : *resource;
    *factory = file->factory_name;
}

struct settlement {
    struct inquiry *inquiry;
    const struct augmented *graph;
    const struct cg_net_schedule *committed;
    const cg_time *slack;
};

static void settle_booking(const struct settlement *settlement, int job, struct booking *booking)
{
    const struct order_file *order = augmented_file(settlement->graph, job);
    int a = network_find_activity(settlement->graph->network, job, booking->step, false);
    settle_place(settlement->inquiry->dossier, &booking->resource, &booking->factory);
    for (int i = 0; i < booking->with_count; i++)
        settle_place(settlement->inquiry->dossier, &booking->with[i].resource,
                     &booking->with[i].factory);
    if (order->routing_asked == ANSWERED)
        settle_way(settlement->inquiry, order, booking);
    if (!booking->ended && a != CG_NONE && settlement->committed->placements[a].way != CG_NONE)
        booking->end = MIN(settlement->committed->placements[a].end, CG_NEVER);
    booking->may_restart = false;
    booking->worked = 0;
}

static void settle_windows(const struct settlement *settlement, int j, struct job *job)
{
    cg_time delivery = job->due == CG_NEVER ? job->last_end : MAX(job->due, job->last_end);
    JOB_FOREACH (booking, job) {
        int a = network_find_activity(settlement->graph->network, j, booking->step, false);
        booking->latest_end =
            a == CG_NONE ? delivery : CLAMP(booking->end + settlement->slack[a], 0, delivery);
    }
}

static bool lacks_a_step(const struct order_file *order)
{
    EACH (const Entente__Activity, activity, order->routing->part, activities)
        if (!job_find(order->job, activity->step))
            return true;
    return false;
}

static void settle_order(const struct settlement *settlement, int j)
{
    const struct inquiry *inquiry = settlement->inquiry;
    struct order_file *order = settlement->graph->files->pdata[j];
    struct job *job = order->job;
    JOB_FOREACH (booking, job)
        settle_booking(settlement, j, booking);
    job_tidy(job);
    if (order->routing && order->routing_asked == ANSWERED)
        settle_windows(settlement, j, job);
    if (order->routing && order->routing_asked == ANSWERED)
        job->partial = lacks_a_step(order);
    job->all_steps = false;
    if (inquiry_is(inquiry, TASK_ACCEPT) || !inquiry->mediator->state->surveyed)
        job->agreed_late = job_lateness(job);
    order->changed = job->deleted ? order->committed != NULL
                                  : !order->committed || !job_equal(job, order->committed);
}

static void settle_orders(struct inquiry *inquiry, const struct augmented *graph)
{
    g_autoptr(Arena) arena = arena_new();
    cg_time *slack = ARENA_ARRAY(arena, cg_time, graph->plain.activity_count);
    struct settlement settlement = {inquiry, graph, network_committed(arena, graph->network),
                                    slack};
    cg_net_slack(&graph->plain, settlement.committed, slack);
    for (int job = 0; job < (int)inquiry->dossier->orders->len; job++)
        settle_order(&settlement, job);
}

/* The owners' constraints can differ from those that a proposal was made on only if an agent has
 * lost or changed its tables behind the mediator's back. */
static void check_proposal(struct inquiry *inquiry)
{
    const Entente__Proposal *proposal = inquiry->task->proposal;
    EACH (const Entente__Placement, placement, proposal, placed) {
        const struct order_file *order =
            dossier_find_order(inquiry->dossier, name_intern(placement->order));
        const struct booking *booking = job_find(order->job, placement->step);
        if (!booking || booking->end != placement->end)
            inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(STALE),
                                              "proposal %s is stale: the facts of %s have changed",
                                              proposal->id, placement->order));
    }
}

/* Before a factory has ever joined, only its resources have names. One that only a manager speaks
 * of has no factory. */
static void note_unknown_factories(const struct inquiry *inquiry)
{
    struct dossier *dossier = inquiry->dossier;
    EACH_IN (const struct resource_file, resource, dossier->resources) {
        if (!resource->asked || resource->described)
            continue;
        if (resource->factory_name)
            name_set_add(dossier->missing, resource->factory_name);
        else if (directory_awaits(inquiry->mediator, resource->name) &&
                 !g_hash_table_contains(inquiry->change.relisted[LISTED_RESOURCES], resource->name))
            name_set_add(
                dossier->missing,
                name_intern(arena_printf(dossier->arena, "the factory of %s", resource->name)));
    }
}

static void check_orders(struct inquiry *inquiry)
{
    g_autoptr(Problems) problems = problems_new();
    bool any_gives_facts = members_give_facts(inquiry->mediator);
    EACH_IN (struct order_file, order, inquiry->dossier->orders) {
        if (order->disturbed && (inquiry->change.events->len || inquiry_is(inquiry, TASK_SURVEY)))
            check_order_file(inquiry, order, problems);
        if (any_gives_facts && order->routing && !problems_errors(problems))
            check_expressible(inquiry, order, problems);
        order->job->deleted = !order->exists;
        order->job->count = order->exists ? order->job->count : 0;
    }
    inquiry_passes(inquiry, problems);
}

static void settle(struct inquiry *inquiry)
{
    settle_downtime(inquiry);
    note_unknown_factories(inquiry);
    check_orders(inquiry);
    if (inquiry->course.refusal)
        return;
    dossier_measure_paces(inquiry->dossier);
    unsigned flags = inquiry->wish.searches             ? WITH_SURROUNDINGS
                     : inquiry_is(inquiry, TASK_SURVEY) ? WITH_SURROUNDINGS | WITH_HAGGLING
                                                        : 0;
    struct augmented *graph = inquiry->gathering->graph =
        augmented_new(inquiry->arena, inquiry->dossier, inquiry->mediator->plan, flags);
    if (cg_net_has_cycle(&graph->plain)) {
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                          "the least distances that the agents give form a cycle"));
        return;
    }
    settle_orders(inquiry, graph);
    if (inquiry_is(inquiry, TASK_ACCEPT))
        check_proposal(inquiry);
}

const struct phase settle_phase = {settle, NULL};
