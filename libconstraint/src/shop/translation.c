#include "shop/translation.h"

#include "ticks.h"

typedef struct cg_net_constraint Constraint;

static void add(struct translation *t, enum cg_rule rule, int subject, Constraint constraint)
{
    constraint.hard = cg_rule_is_hard(rule);
    PUSH(t->constraints, t->net.constraint_count, constraint);
    PUSH(t->meanings, t->meaning_count, (struct meaning){rule, subject});
}

static Constraint window(enum cg_anchor at, int of, struct cg_span range, cg_price rate)
{
    return (Constraint){CG_WINDOW, .rate = rate,
                        .window = {{at, of, 0}, range.from, range.to, CG_NONE, CG_NONE}};
}

static void add_hours(struct translation *t, int r, enum cg_effect effect,
                      const struct cg_span *spans, int count, cg_guard guard)
{
    for (int i = 0; i < count; i++)
        add(t, CG_RULE_OPEN, r,
            (Constraint){CG_HOURS, guard,
                         .hours = {effect, r, spans[i], t->shop->resources[r].hours.period}});
}

static void add_resource(struct translation *t, int r)
{
    const struct cg_resource *resource = &t->shop->resources[r];
    const struct cg_hours *hours = &resource->hours;
    add(t, CG_RULE_CAPACITY, r, (Constraint){CG_CAPACITY, .capacity = {r, resource->capacity}});
    add_hours(t, r, CG_SHIFT, &(struct cg_span){0, 0}, hours->period && !hours->pattern_count, 0);
    add_hours(t, r, CG_SHIFT, hours->pattern, hours->period ? hours->pattern_count : 0, 0);
    add_hours(t, r, CG_OPENS, hours->extra, hours->extra_count, 0);
    add_hours(t, r, CG_CLOSES, hours->closed, hours->closed_count, 0);
    for (int i = 0; i < resource->setup_count; i++) {
        const struct cg_setup *setup = &resource->setups[i];
        add(t, CG_RULE_SETUP, r,
            (Constraint){CG_SEQUENCE, .price = setup->price,
                         .sequence = {r, false, setup->from, setup->to, setup->time}});
    }
}

static void add_job(struct translation *t, int j)
{
    const struct cg_job *job = &t->shop->jobs[j];
    if (job->release > 0)
        add(t, CG_RULE_RELEASE, j,
            window(CG_AT_JOB_START, j, (struct cg_span){job->release, CG_NEVER}, 0));
    if (job->due != CG_NEVER)
        add(t, CG_RULE_DUE, j,
            window(CG_AT_JOB_END, j, (struct cg_span){0, job->due}, job->late_rate));
    if (job->deadline != CG_NEVER)
        add(t, CG_RULE_DEADLINE, j,
            window(CG_AT_JOB_END, j, (struct cg_span){0, job->deadline}, 0));
}

static void add_commitment(struct translation *t, int a)
{
    const struct cg_activity *activity = &t->shop->activities[a];
    const struct cg_resource *owner = &t->shop->resources[activity->resource];
    Constraint start =
        window(CG_AT_START, a, (struct cg_span){activity->start, activity->start}, 0);
    Constraint retime = start;
    retime.rate = owner->retime_rate;
    start.window.place = activity->resource;
    if (activity->freedom == CG_PINNED)
        add(t, CG_RULE_PIN, a, start);
    add(t, CG_RULE_MOVE, a,
        (Constraint){CG_CHOICE, .price = owner->move_price,
                     .choice = {CG_KEEP, a, CG_NONE, activity->resource}});
    add(t, CG_RULE_RETIME, a, retime);
}

static void add_rules_of(struct translation *t, int a)
{
    const struct cg_activity *activity = &t->shop->activities[a];
    struct cg_point start = {CG_AT_START, a, 0};
    for (const struct cg_mode *mode = activity->modes;
         mode < activity->modes + activity->mode_count; mode++)
        if (mode->penalty)
            add(t, CG_RULE_PENALTY, a,
                (Constraint){CG_CHOICE, .price = mode->penalty,
                             .choice = {CG_AVOID, a, CG_NONE, mode->resource}});
    for (int i = 0; i < activity->after_count; i++) {
        int before = activity->after[i];
        add(t, CG_RULE_PRECEDENCE, a,
            (Constraint){CG_ARC, .arc = {{CG_AT_END, before, 0},
                                         start,
                                         t->shop->activities[before].lag,
                                         CG_NEVER,
                                         true,
                                         NULL,
                                         NULL}});
    }
    for (int i = 0; i < activity->draw_count; i++)
        add(t, CG_RULE_STOCK, a,
            (Constraint){CG_FLOW,
                         .flow = {activity->draws[i].stock, -activity->draws[i].quantity, start}});
    if (activity->resource != CG_NONE)
        add_commitment(t, a);
}

static int mode_on(const struct cg_activity *activity, int resource)
{
    for (int i = 0; i < activity->mode_count; i++)
        if (activity->modes[i].resource == resource)
            return i;
    return CG_NONE;
}

static bool is_fixed(const struct cg_activity *activity)
{
    return activity->freedom == CG_FIXED || activity->job == CG_NONE;
}

/* A fixed activity has just the way that it is committed to. */
static struct cg_net_activity translate_activity(struct translation *t, int a, struct cg_way *ways)
{
    const struct cg_activity *activity = &t->shop->activities[a];
    bool fixed = is_fixed(activity);
    int own = mode_on(activity, activity->resource), count = fixed ? 1 : activity->mode_count;
    ways[0] = (struct cg_way){.resource = activity->resource, .amount = 1};
    for (int w = 0; w < count && (!fixed || own != CG_NONE); w++) {
        const struct cg_mode *mode = &activity->modes[fixed ? own : w];
        ways[w] = (struct cg_way){mode->resource, 1, mode->work, .price = mode->price,
                                  .unpausable = !mode->pausable};
    }
    if (!fixed)
        add_rules_of(t, a);
    if (activity->job != CG_NONE && activity->holding_rate) {
        cg_time due = t->shop->jobs[activity->job].due;
        add(t, CG_RULE_HOLDING, a,
            (Constraint){CG_ARC, .rate = activity->holding_rate,
                         .arc = {{CG_AT_START, a, 0},
                                 {CG_AT_JOB_END, activity->job, due == CG_NEVER ? 0 : due},
                                 CG_NO_LEAST,
                                 0,
                                 false,
                                 NULL,
                                 NULL}});
    }
    cg_time end = activity->freedom == CG_FIXED ? activity->end : CG_NEVER;
    return (struct cg_net_activity){
        activity->job,
        activity->family,
        0,
        fixed,
        ways,
        count,
        0,
        {activity->resource, fixed ? 0 : own, activity->start, end, NULL}};
}

static void add_arrival(struct translation *t, int i, cg_time time, cg_guard guard)
{
    const struct cg_arrival *arrival = &t->shop->arrivals[i];
    if (time < CG_NEVER)
        add(t, CG_RULE_STOCK, i,
            (Constraint){CG_FLOW, guard,
                         .flow = {arrival->stock, arrival->quantity, {CG_AT_TIME, CG_NONE, time}}});
}

static void add_offers(struct translation *t, cg_guard *jobs)
{
    const struct cg_shop *shop = t->shop;
    cg_guard *arrivals = ARENA_NEW(&t->arena, cg_guard, shop->arrival_count);
    for (int i = 0; i < shop->offer_count; i++) {
        const struct cg_offer *offer = &shop->offers[i];
        add(t, CG_RULE_OFFER, i,
            (Constraint){CG_CHOICE, .price = offer->price,
                         .choice = {CG_FORGO, i, CG_NONE, CG_NONE}});
        if (offer->kind == CG_OFFER_DROP)
            jobs[offer->subject] = CG_UNLESS(i);
        if (offer->kind == CG_OFFER_OPEN)
            add_hours(t, offer->subject, CG_OPENS, &offer->span, 1, CG_IF(i));
        if (offer->kind == CG_OFFER_LIFT)
            add_hours(t, offer->subject, CG_CLOSES, &offer->span, 1, CG_UNLESS(i));
        if (offer->kind == CG_OFFER_HURRY && !arrivals[offer->subject]) {
            arrivals[offer->subject] = CG_UNLESS(i);
            add_arrival(t, offer->subject, offer->span.from, CG_IF(i));
        }
    }
    for (int i = 0; i < shop->arrival_count; i++)
        add_arrival(t, i, shop->arrivals[i].time, arrivals[i]);
}

struct translation *translation_new(const struct cg_shop *shop)
{
    struct translation *t = NEW(struct translation, 0);
    t->shop = shop;
    int *sites = ARENA_NEW(&t->arena, int, shop->resource_count), way_count = 0;
    cg_guard *jobs = ARENA_NEW(&t->arena, cg_guard, shop->job_count);
    struct cg_net_activity *activities =
        ARENA_NEW(&t->arena, struct cg_net_activity, shop->activity_count);
    t->net = (struct cg_net){shop->now,
                             sites,
                             jobs,
                             activities,
                             NULL,
                             shop->resource_count,
                             shop->job_count,
                             shop->activity_count,
                             0,
                             shop->offer_count,
                             shop->stock_count};
    add_offers(t, jobs);
    for (int r = 0; r < shop->resource_count; r++) {
        sites[r] = shop->resources[r].site;
        add_resource(t, r);
    }
    for (const struct cg_link *link = shop->links; link < shop->links + shop->link_count; link++)
        add(t, CG_RULE_LINK, CG_NONE,
            (Constraint){CG_LINK, .price = link->price,
                         .link = {link->from, link->to, link->time}});
    for (int a = 0; a < shop->activity_count; a++)
        way_count += shop->activities[a].mode_count + 1;
    struct cg_way *ways = ARENA_NEW(&t->arena, struct cg_way, way_count);
    for (int a = 0; a < shop->activity_count; ways += shop->activities[a++].mode_count + 1)
        activities[a] = translate_activity(t, a, ways);
    for (int j = 0; j < shop->job_count; j++)
        add_job(t, j);
    Constraint makespan =
        window(CG_AT_ALL_END, CG_NONE, (struct cg_span){0, 0}, shop->makespan_rate);
    makespan.window.point.time = shop->makespan_floor;
    if (shop->makespan_rate)
        add(t, CG_RULE_MAKESPAN, CG_NONE, makespan);
    t->net.constraints = t->constraints;
    return t;
}

void translation_free(struct translation *translation)
{
    free(translation->constraints);
    free(translation->meanings);
    arena_free(&translation->arena);
    free(translation);
}

struct cg_net_schedule *schedule_to_net(const struct translation *t, const struct cg_schedule *from)
{
    struct cg_net_schedule *schedule = cg_net_schedule_new(&t->net);
    COPY(schedule->taken, from->taken, t->net.offer_count);
    for (int a = 0; a < t->net.activity_count; a++) {
        const struct cg_activity *activity = &t->shop->activities[a];
        struct cg_placement p = from->placements[a];
        int way = !is_fixed(activity)                ? mode_on(activity, p.resource)
                  : p.resource == activity->resource ? 0
                                                     : CG_NONE;
        schedule->placements[a] = (struct cg_net_placement){p.resource, way, p.start, p.end,
                                                            schedule->placements[a].fillers};
    }
    return schedule;
}

struct cg_schedule *schedule_to_shop(const struct translation *t,
                                     const struct cg_net_schedule *from)
{
    struct cg_schedule *schedule = cg_schedule_new(t->shop);
    COPY(schedule->taken, from->taken, t->net.offer_count);
    schedule->cost = from->cost;
    for (int a = 0; a < t->net.activity_count; a++) {
        const struct cg_net_placement *p = &from->placements[a];
        schedule->placements[a] = (struct cg_placement){p->resource, p->start, p->end};
    }
    return schedule;
}

/* The constraint that every activity has stands for three rules. */
static struct cg_breach own_breach(const struct cg_net_breach *breach)
{
    if (!breach->hard)
        return (struct cg_breach){CG_RULE_MODE, breach->activity, CG_NONE, 1, breach->price};
    if (breach->amount < 0)
        return (struct cg_breach){CG_RULE_RELEASE, breach->activity, CG_NONE, -breach->amount, 0};
    return (struct cg_breach){CG_RULE_PLACEMENT, breach->activity, breach->resource, 0, 0};
}

struct cg_breach breach_to_shop(const struct translation *t, const struct cg_net_breach *breach)
{
    if (breach->constraint == CG_NONE)
        return own_breach(breach);
    struct meaning meaning = t->meanings[breach->constraint];
    struct cg_breach told = {meaning.rule, breach->activity, CG_NONE, breach->amount,
                             breach->price};
    switch (meaning.rule) {
    case CG_RULE_SETUP:
        told.rule = breach->hard ? CG_RULE_SETUP_TIME : CG_RULE_SETUP;
        told.other = breach->other;
        break;
    case CG_RULE_LINK:
        told.other = breach->other;
        break;
    case CG_RULE_PRECEDENCE:
    case CG_RULE_RELEASE:
        told.other = breach->other;
        told.amount = -breach->amount;
        break;
    case CG_RULE_OPEN:
        return (struct cg_breach){breach->amount ? CG_RULE_PLACEMENT : CG_RULE_OPEN,
                                  breach->activity, breach->resource, 0, 0};
    case CG_RULE_MOVE:
    case CG_RULE_CAPACITY:
        told.other = breach->resource;
        told.amount = meaning.rule == CG_RULE_MOVE;
        break;
    case CG_RULE_STOCK:
        told.other = t->constraints[breach->constraint].flow.stock;
        break;
    default:
        told.subject = meaning.subject;
    }
    return told;
}
