#include "mediator/graph/restrictions.h"

#include "common/tables/name.h"
#include "mediator/graph/resorts.h"

#define RESTRICTS(name) ENTENTE__RESTRICTION__KIND__##name

typedef struct cg_net_constraint Constraint;

static const Entente__Kind by_time =
    KIND(.name = "restriction",
         .binds =
             "{order} is to be done by {limit}[; that would have to give by {amount}, to {time}]");
static const Entente__Kind promised =
    KIND(.name = "restriction", .binds = "{order} has a promise to be done by {limit}[; that would "
                                         "have to give by {amount}, to {time}]");
static const Entente__Kind in_place =
    KIND(.name = "restriction", .per_activity = true,
         .binds = "{activity} is to stay on {resource} at {limit}[; it would have to start "
                  "{amount} {direction}][, on {elsewhere}]");
static const Entente__Kind without =
    KIND(.name = "restriction",
         .binds = "{activity} is to keep its quality|{subject} is ruled out");

static bool is_about_one_order(const Entente__Restriction *restriction)
{
    return restriction->kind <= RESTRICTS(PLACE);
}

static struct origin origin_of(const struct augmented *graph, const Entente__Kind *kind, int job,
                               int a)
{
    return (struct origin){
        role_name(ROLE_PLANNER), augmented_file(graph, job)->name, kind, NULL, a, job, CG_NONE};
}

static void finish_by(struct augmented *graph, int job, cg_time time, bool lasting)
{
    struct cg_window window = {{CG_AT_JOB_END, job, 0}, 0, time, CG_NONE, CG_NONE};
    if (time < CG_NEVER)
        network_add(graph->network, (Constraint){CG_WINDOW, .hard = true, .window = window},
                    origin_of(graph, lasting ? &promised : &by_time, job, CG_NONE));
}

static void pin(struct augmented *graph, const Entente__Restriction *restriction, int job, int a)
{
    const struct cg_net_activity *activity = &graph->plain.activities[a];
    struct origin origin = origin_of(graph, &in_place, job, a);
    bool places = restriction->kind == RESTRICTS(PLACE);
    cg_time start = places ? restriction->time : activity->committed.start;
    int named =
        places ? network_find_resource(graph->network, name_from(restriction->resource)) : CG_NONE;
    origin.resource = named == CG_NONE ? activity->committed.resource : named;
    struct cg_window window = {{CG_AT_START, a, 0}, start, start, origin.resource, CG_NONE};
    if (activity->fixed)
        augmented_forgo(graph, ACTIVITY_ENTRY(graph->network, a)->restart,
                        origin_of(graph, &without, job, CG_NONE));
    else if (origin.resource != CG_NONE && !(restriction->lasting && start < graph->plain.now))
        network_add(graph->network, (Constraint){CG_WINDOW, .hard = true, .window = window},
                    origin);
}

static void keep_quality(struct augmented *graph, int job, int a)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(graph->network, a);
    if (graph->plain.activities[a].fixed || (entry->booking && entry->booking->reduced))
        return;
    EACH (const Entente__Way, way, entry->told, ways) {
        struct cg_choice avoid = {
            CG_AVOID, a, CG_NONE,
            network_find_resource(graph->network, name_intern(way->resource))};
        if (g_str_equal(way->label, REDUCED) && avoid.resource != CG_NONE)
            network_add(graph->network, (Constraint){CG_CHOICE, .hard = true, .choice = avoid},
                        origin_of(graph, &without, job, a));
    }
}

static void restrict_order(struct augmented *graph, const Entente__Restriction *restriction,
                           int job)
{
    const struct order_file *file = augmented_file(graph, job);
    const struct order_entry *order = ORDER_ENTRY(graph->network, job);
    bool whole = restriction->all_steps && (restriction->kind == RESTRICTS(LEAVE) ||
                                            restriction->kind == RESTRICTS(PROTECT_OTHERS));
    bool pins =
        whole || restriction->kind == RESTRICTS(LEAVE) || restriction->kind == RESTRICTS(PLACE);
    augmented_forgo(graph, augmented_decline(graph, job), origin_of(graph, &without, job, CG_NONE));
    if (restriction->kind == RESTRICTS(ON_TIME) || restriction->kind == RESTRICTS(DEADLINE))
        finish_by(graph, job,
                  restriction->kind == RESTRICTS(ON_TIME) ? file->job->due : restriction->time,
                  restriction->lasting);
    if (restriction->kind == RESTRICTS(PROTECT_OTHERS))
        finish_by(graph, job, MAX(file->job->due, file->committed->last_end), false);
    for (int a = order->first; a < order->first + order->count; a++) {
        if (pins && (whole || ACTIVITY_ENTRY(graph->network, a)->step == restriction->step))
            pin(graph, restriction, job, a);
        if (restriction->kind == RESTRICTS(PROTECT_OTHERS))
            keep_quality(graph, job, a);
    }
}

static void protect_others(struct augmented *graph, const Entente__Restriction *restriction)
{
    for (int job = 0; job < graph->plain.job_count; job++) {
        const struct order_file *file = augmented_file(graph, job);
        if (!name_same(name_from(restriction->order), file->name) && file->committed &&
            file->committed->count)
            restrict_order(graph, restriction, job);
    }
}

static void forgo_offers(struct augmented *graph, const Entente__Restriction *restriction)
{
    static const char *const names[] = {[RESTRICTS(NO_OVERTIME)] = "overtime",
                                        [RESTRICTS(NO_RUSH)] = "rush",
                                        [RESTRICTS(NO_WAIVER)] = "waive"};
    const char *subject = name_from(restriction->subject);
    for (int offer = 0; offer < graph->plain.offer_count; offer++) {
        struct origin origin =
            network_origin(graph->network, network_offer(graph->network, offer), CG_NONE);
        if (g_str_equal(kind_relaxation(origin.kind), names[restriction->kind]) &&
            (!subject || name_same(subject, origin.subject)))
            augmented_forgo(graph, offer,
                            (struct origin){role_name(ROLE_PLANNER), origin.subject, &without, NULL,
                                            CG_NONE, CG_NONE, CG_NONE});
    }
}

static void impose(struct augmented *graph, const Entente__Restriction *restriction)
{
    int job = network_find_order(graph->network, name_from(restriction->order));
    if (restriction->kind == RESTRICTS(PROTECT_OTHERS))
        protect_others(graph, restriction);
    else if (!is_about_one_order(restriction))
        forgo_offers(graph, restriction);
    else if (job != CG_NONE)
        restrict_order(graph, restriction, job);
}

void restrictions_impose(struct augmented *graph, const GPtrArray *restrictions)
{
    EACH_IN (const Entente__Restriction, restriction, restrictions)
        if (restriction->lasting)
            impose(graph, restriction);
    graph->lasting_end = graph->network->net.constraint_count;
    EACH_IN (const Entente__Restriction, restriction, restrictions)
        if (!restriction->lasting)
            impose(graph, restriction);
    graph->plain.constraints = graph->network->net.constraints;
    resorts_keep(graph);
}

static const char *fault_of_step(const struct augmented *graph,
                                 const Entente__Restriction *restriction, int job)
{
    Arena *arena = graph->network->arena;
    int a = network_find_activity(graph->network, job, restriction->step, false);
    const char *label = activity_label(arena, restriction->order, restriction->step, NULL);
    if (a == CG_NONE)
        return arena_printf(arena, "there is no %s", label);
    const struct activity_entry *entry = ACTIVITY_ENTRY(graph->network, a);
    const char *resource = name_from(restriction->resource);
    bool places = restriction->kind == RESTRICTS(PLACE);
    if (places && graph->plain.activities[a].fixed)
        return arena_printf(arena, "%s has started, and cannot move", label);
    if (places && resource && !told_way(entry->told, resource))
        return arena_printf(arena, "%s cannot be done on \"%s\"", label, resource);
    if (!entry->booking && !(places && resource))
        return arena_printf(arena, "%s has no place in the plan yet", label);
    return NULL;
}

static const char *fault_of(const struct augmented *graph, const Entente__Restriction *restriction)
{
    Arena *arena = graph->network->arena;
    int job = network_find_order(graph->network, name_from(restriction->order));
    if (job == CG_NONE || !augmented_file(graph, job)->exists)
        return arena_printf(arena, "there is no order \"%s\"", restriction->order);
    const struct job *terms = augmented_file(graph, job)->job;
    if (restriction->kind == RESTRICTS(ON_TIME) && (terms->due == CG_NEVER || terms->cancelled))
        return arena_printf(arena, "%s has no due date to keep", restriction->order);
    if (restriction->kind == RESTRICTS(PLACE) ||
        (restriction->kind == RESTRICTS(LEAVE) && !restriction->all_steps))
        return fault_of_step(graph, restriction, job);
    return NULL;
}

void restrictions_check(const struct augmented *graph, const GPtrArray *restrictions,
                        struct problems *problems)
{
    EACH_IN (const Entente__Restriction, restriction, restrictions) {
        const char *fault = is_about_one_order(restriction) ? fault_of(graph, restriction) : NULL;
        if (fault)
            problems_error(problems, (struct place){0}, "%s", fault);
    }
}
