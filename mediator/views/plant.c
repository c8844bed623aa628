/* The plant's resources, with their hours. */
#include <string.h>

#include "mediator/gather/gather.h"
#include "mediator/graph/augmented.h"
#include "mediator/views/views.h"

enum { MOST_STRETCHES = 2000, DAY = 86400 };

static void describe(struct inquiry *inquiry)
{
    const GPtrArray *resources =
        directory_names(inquiry->mediator, inquiry->arena, LISTED_RESOURCES, NULL);
    EACH_IN (const char, resource, resources)
        inquiry_resource(inquiry, resource, true);
}

const struct phase describe_phase = {describe, NULL};

/* Room is left for a repair that ends later than the plan. */
static Entente__Span *span_of_plan(const struct inquiry *inquiry)
{
    const struct settings *settings = &inquiry->dossier->settings;
    Entente__Span *span = NEW(inquiry->arena, span);
    span->from = span->to = settings->now;
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    EACH_IN (const struct job, job, jobs) {
        JOB_FOREACH (booking, job) {
            span->from = MIN(span->from, booking->start);
            span->to = MAX(span->to, booking->end < CG_NEVER ? booking->end : booking->start);
        }
    }
    span->to += (span->to - span->from) + (settings->unit ? 7 * (DAY / settings->unit) : 1);
    return span;
}

static void add_closed(Arena *arena, const struct cg_calendar *calendar, const Entente__Span *span,
                       Entente__Plant__Resource *view)
{
    for (cg_time time = MAX(span->from, 0); time < span->to && view->n_closed < MOST_STRETCHES;) {
        cg_time from = cg_calendar_next_closed(calendar, time);
        if (from >= span->to)
            return;
        Entente__Span *closed = ADD(arena, view, closed, span);
        closed->from = from;
        closed->to = time = MIN(span->to, cg_calendar_next_open(calendar, from, 1));
    }
}

static Entente__Plant__Period *period_new(Arena *arena, const char *kind, char *name,
                                          struct cg_span span, int64_t amount)
{
    Entente__Plant__Period *period = NEW(arena, plant__period);
    period->kind = lent(kind);
    period->name = name;
    period->from = span.from;
    period->to = span.to;
    period->amount = amount;
    return period;
}

static void add_shortfalls(Arena *arena, const Entente__Demand *loss, const Entente__Span *span,
                           Entente__Plant__Resource *view)
{
    for (cg_time base = MAX(span->from, 0) / loss->period * loss->period;
         base < span->to && view->n_shortfalls < MOST_STRETCHES; base += loss->period)
        APPEND(arena, view, shortfalls,
               period_new(arena, "shift", lent(NULL),
                          (struct cg_span){base + loss->from, base + loss->to}, loss->amount));
}

static void view_constraint(Arena *arena, const char *kind, const Entente__Constraint *told,
                            const Entente__Span *span, Entente__Plant__Resource *view)
{
    const Entente__Hours *hours = told->primitive_case == PRIMITIVE(HOURS) ? told->hours : NULL;
    const Entente__Demand *loss =
        told->primitive_case == PRIMITIVE(DEMAND) && !*told->demand->of ? told->demand : NULL;
    if (told->primitive_case == PRIMITIVE(CAPACITY))
        view->capacity =
            view->capacity ? MIN(view->capacity, told->capacity->units) : told->capacity->units;
    view->batch |= told->primitive_case == PRIMITIVE(SEQUENCE) && told->sequence->batch;
    if (hours && hours->effect != EFFECT(SHIFT))
        APPEND(arena, view, periods,
               period_new(arena, hours->effect == EFFECT(OPENS) && told->soft ? "offer" : kind,
                          told->subject, (struct cg_span){hours->from, hours->to}, 0));
    if (loss && loss->period)
        add_shortfalls(arena, loss, span, view);
    else if (loss)
        APPEND(arena, view, periods,
               period_new(arena, kind, told->subject, (struct cg_span){loss->from, loss->to},
                          loss->amount));
}

static void view_resource(struct dossier *dossier, struct resource_file *resource,
                          Entente__Plant *plant)
{
    Arena *arena = dossier->arena;
    Entente__Plant__Resource *view = ADD(arena, plant, resources, plant__resource);
    view->resource = lent(resource->name);
    view->factory = lent(resource->factory_name);
    for (guint i = 0; resource->parts && i < resource->parts->len; i++) {
        const struct owned_part *from = resource->parts->pdata[i];
        EACH (const Entente__Constraint, told, from->part, constraints)
            view_constraint(arena, from->subgraph->kinds[told->kind]->name, told, plant->span,
                            view);
    }
    if (!resource->described)
        return;
    g_autoptr(Arena) scratch = arena_new();
    GPtrArray *alone = arena_list(scratch);
    g_ptr_array_add(alone, resource);
    const struct network *network = augmented_hours(scratch, dossier, alone);
    struct cg_calendar *open = cg_net_calendar(
        &network->net, ARENA_ARRAY(scratch, bool, network->net.offer_count), &(int){0}, 1);
    add_closed(arena, open, plant->span, view);
    cg_calendar_free(open);
}

static int by_factory(const void *a, const void *b)
{
    const struct resource_file *first = *(const struct resource_file *const *)a;
    const struct resource_file *second = *(const struct resource_file *const *)b;
    int order = g_strcmp0(first->factory_name, second->factory_name);
    return order ? order : strcmp(first->name, second->name);
}

static void view_plant(struct inquiry *inquiry)
{
    struct dossier *dossier = inquiry->dossier;
    Entente__Plant *plant = NEW(inquiry->arena, plant);
    Entente__Span *asked = inquiry->task->envelope->get_plant->span;
    plant->span = asked ? asked : span_of_plan(inquiry);
    settle_downtime(inquiry);
    g_ptr_array_sort(dossier->resources, by_factory);
    EACH_IN (struct resource_file, resource, dossier->resources)
        if (resource->factory_name)
            view_resource(dossier, resource, plant);
    NAME_SET_LEND(dossier->missing, plant, missing);
    inquiry->course.reply = plant;
}

const struct phase plant_phase = {view_plant, NULL};
