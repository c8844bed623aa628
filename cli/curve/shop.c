/* A network as a shop. Each function that takes a constraint says whether a shop has room for it.
 */
#include "cli/curve/whole.h"
#include "common/base/error.h"

typedef struct cg_net_constraint Constraint;

struct builder {
    Arena *arena;
    const struct cg_net *net;
    struct cg_shop *shop;
    struct cg_resource *resources;
    struct cg_job *jobs;
    struct cg_activity *activities;
    struct cg_offer *offers;
};

/* Appends to an array of the shop that only this has grown. */
#define GROW(builder, type, array, count, ...)                                                     \
    ((array) = arena_grow((builder)->arena, (void *)(array), (size_t)(count), sizeof(type)),       \
     ((type *)(array))[count] = (type){__VA_ARGS__}, (count)++)

static struct cg_mode *mode_on(const struct cg_activity *activity, int resource)
{
    for (int m = 0; m < activity->mode_count; m++)
        if (activity->modes[m].resource == resource)
            return (struct cg_mode *)&activity->modes[m];
    return NULL;
}

static bool take_choice(struct builder *b, const Constraint *c)
{
    if (c->choice.form == CG_FORGO) {
        b->offers[c->choice.subject].price = c->price;
        return true;
    }
    struct cg_activity *activity = &b->activities[c->choice.subject];
    struct cg_mode *mode = mode_on(activity, c->choice.resource);
    if (c->choice.form == CG_KEEP)
        b->resources[c->choice.resource].move_price = c->price;
    else if (mode && c->hard)
        memmove(mode, mode + 1,
                (size_t)(activity->modes + --activity->mode_count - mode) * sizeof *mode);
    else if (mode)
        mode->penalty = c->price;
    return true;
}

static bool take_window(struct builder *b, const Constraint *c)
{
    const struct cg_window *window = &c->window;
    int of = window->point.of;
    if (window->point.at == CG_AT_ALL_END) {
        b->shop->makespan_rate = c->rate;
    } else if (window->point.at == CG_AT_JOB_START) {
        b->jobs[of].release = window->earliest;
    } else if (window->point.at == CG_AT_JOB_END) {
        *(c->hard ? &b->jobs[of].deadline : &b->jobs[of].due) = window->latest;
        b->jobs[of].late_rate += c->rate;
    } else if (c->hard) {
        b->activities[of].freedom = CG_PINNED;
    } else {
        b->resources[b->activities[of].resource].retime_rate = c->rate;
    }
    return !c->price && window->on == CG_NONE;
}

/* Started work is held from a time, which is the start of one of its job's activities. */
static int held_activity(const struct builder *b, const struct cg_arc *arc)
{
    for (int a = 0; arc->from.at == CG_AT_TIME && a < b->net->activity_count; a++)
        if (b->activities[a].job == arc->to.of && b->activities[a].freedom == CG_FIXED &&
            b->activities[a].start == arc->from.time)
            return a;
    return arc->from.of;
}

static bool take_arc(struct builder *b, const Constraint *c)
{
    const struct cg_arc *arc = &c->arc;
    int held = arc->to.at == CG_AT_JOB_END ? held_activity(b, arc) : CG_NONE;
    if (held != CG_NONE)
        b->activities[held].holding_rate += c->rate;
    if (arc->to.at != CG_AT_START || arc->most != CG_NEVER || arc->ahead)
        return held != CG_NONE;
    struct cg_activity *after = &b->activities[arc->to.of];
    if (after->job != CG_NONE)
        GROW(b, int, after->after, after->after_count, arc->from.of);
    return true;
}

static bool take_hours(struct builder *b, const Constraint *c)
{
    struct cg_hours *hours = &b->resources[c->hours.resource].hours;
    struct cg_span span = c->hours.span;
    hours->period = c->hours.effect == CG_SHIFT ? c->hours.period : hours->period;
    if (c->guard) {
        struct cg_offer *offer = &b->offers[ABS(c->guard) - 1];
        *offer = (struct cg_offer){c->guard > 0 ? CG_OFFER_OPEN : CG_OFFER_LIFT, c->hours.resource,
                                   span, offer->price};
    } else if (c->hours.effect == CG_SHIFT) {
        GROW(b, struct cg_span, hours->pattern, hours->pattern_count, span.from, span.to);
    } else if (c->hours.effect == CG_OPENS) {
        GROW(b, struct cg_span, hours->extra, hours->extra_count, span.from, span.to);
    } else {
        GROW(b, struct cg_span, hours->closed, hours->closed_count, span.from, span.to);
    }
    return true;
}

/* A rushed arrival comes after the usual one. */
static bool take_flow(struct builder *b, const Constraint *c)
{
    const struct cg_flow *flow = &c->flow;
    struct cg_shop *shop = b->shop;
    if (flow->point.at == CG_AT_START) {
        struct cg_activity *activity = &b->activities[flow->point.of];
        GROW(b, struct cg_draw, activity->draws, activity->draw_count, flow->stock,
             -flow->quantity);
    } else if (c->guard > 0) {
        struct cg_offer *offer = &b->offers[c->guard - 1];
        *offer = (struct cg_offer){CG_OFFER_HURRY,
                                   shop->arrival_count - 1,
                                   {flow->point.time, flow->point.time},
                                   offer->price};
    } else {
        GROW(b, struct cg_arrival, shop->arrivals, shop->arrival_count, flow->stock, flow->quantity,
             flow->point.time);
    }
    return flow->point.at != CG_AT_JOB_READY;
}

static bool take(struct builder *b, const Constraint *c)
{
    switch (c->primitive) {
    case CG_CHOICE:
        return take_choice(b, c);
    case CG_WINDOW:
        return take_window(b, c);
    case CG_ARC:
        return take_arc(b, c);
    case CG_LINK:
        GROW(b, struct cg_link, b->shop->links, b->shop->link_count, c->link.from, c->link.to,
             c->link.time, c->price);
        return true;
    case CG_HOURS:
        return take_hours(b, c);
    case CG_CAPACITY:
        b->resources[c->capacity.resource].capacity = c->capacity.units;
        return true;
    case CG_SEQUENCE:
        GROW(b, struct cg_setup, b->resources[c->sequence.resource].setups,
             b->resources[c->sequence.resource].setup_count, c->sequence.from, c->sequence.to,
             c->sequence.time, c->price);
        return !c->sequence.batch;
    case CG_FLOW:
        return take_flow(b, c);
    default:
        return false;
    }
}

static bool take_activity(struct builder *b, int a)
{
    const struct cg_net_activity *given = &b->net->activities[a];
    struct cg_mode *modes = ARENA_ARRAY(b->arena, struct cg_mode, given->way_count);
    bool plain = true;
    for (int w = 0; w < given->way_count; w++) {
        const struct cg_way *way = &given->ways[w];
        modes[w] = (struct cg_mode){way->resource, way->work, !way->unpausable, way->price, 0};
        plain &= way->amount == 1 && !way->role_count;
    }
    b->activities[a] = (struct cg_activity){.job = given->job,
                                            .family = given->family,
                                            .freedom = given->fixed ? CG_FIXED : CG_FREE,
                                            .modes = modes,
                                            .mode_count = given->way_count,
                                            .lag = given->rest,
                                            .resource = given->committed.resource,
                                            .start = given->committed.start,
                                            .end = given->committed.end};
    return plain;
}

static struct builder builder_new(Arena *arena, const struct cg_net *net)
{
    struct builder b = {arena,
                        net,
                        ARENA_ARRAY(arena, struct cg_shop, 1),
                        ARENA_ARRAY(arena, struct cg_resource, net->resource_count),
                        ARENA_ARRAY(arena, struct cg_job, net->job_count),
                        ARENA_ARRAY(arena, struct cg_activity, net->activity_count),
                        ARENA_ARRAY(arena, struct cg_offer, net->offer_count)};
    *b.shop = (struct cg_shop){.now = net->now,
                               .resources = b.resources,
                               .jobs = b.jobs,
                               .activities = b.activities,
                               .offers = b.offers,
                               .resource_count = net->resource_count,
                               .job_count = net->job_count,
                               .activity_count = net->activity_count,
                               .offer_count = net->offer_count,
                               .stock_count = net->stock_count};
    for (int r = 0; r < net->resource_count; r++)
        b.resources[r].site = net->sites[r];
    for (int offer = 0; offer < net->offer_count;
         offer++) /* one that nothing depends on opens no time */
        b.offers[offer].kind = CG_OFFER_OPEN;
    for (int j = 0; j < net->job_count; j++) {
        b.jobs[j] = (struct cg_job){0, CG_NEVER, CG_NEVER, 0};
        if (net->jobs[j])
            b.offers[-net->jobs[j] - 1] = (struct cg_offer){.kind = CG_OFFER_DROP, .subject = j};
    }
    return b;
}

const struct cg_shop *whole_shop(Arena *arena, const struct network *network, GError **error)
{
    struct builder b = builder_new(arena, &network->net);
    const char *rule = NULL;
    for (int a = 0; a < b.net->activity_count; a++)
        rule = take_activity(&b, a) ? rule : "roles and amounts";
    for (int c = 0; c < b.net->constraint_count && !rule; c++)
        rule = take(&b, &b.net->constraints[c]) ? NULL
                                                : network_origin(network, c, CG_NONE).kind->name;
    if (rule)
        g_set_error(
            error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
            "the thesis's estimators know only plain shops, and this plant has the rule \"%s\"; "
            "to price a start, move the step in a what-if",
            rule);
    return rule ? NULL : b.shop;
}
