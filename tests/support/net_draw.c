/* Random networks. Two machines do the work, two people fill roles, and a pool does either. */
#include "nets.h"
#include "random.h"

typedef struct cg_net_constraint Constraint;

enum { MACHINE, OVEN, PERSON, OTHER_PERSON, POOL, POWER, RESOURCE_COUNT };
enum { BOUGHT, MADE, STOCK_COUNT };

struct drawing {
    struct test_net *t;
    struct random random;
    struct net_size size;
    unsigned features;
};

static int below(struct drawing *d, cg_time n)
{
    return random_below(&d->random, (int)n);
}

/* Whether it has a feature, and uses it this time: about once in `n`. */
static bool sometimes(struct drawing *d, enum net_feature feature, int n)
{
    return d->features & feature && !below(d, n);
}

static struct cg_span any_span(struct drawing *d)
{
    cg_time from = below(d, d->size.span);
    return (struct cg_span){from, from + 1 + below(d, 3)};
}

static void add_hours(struct drawing *d, int r)
{
    if (sometimes(d, WITH_HOURS, 4)) {
        net_add(d->t,
                (Constraint){CG_HOURS, .hard = true, .hours = {CG_SHIFT, r, {below(d, 2), 5}, 6}});
        if (!below(d, 2))
            net_add(d->t, (Constraint){CG_HOURS, CG_IF(net_offer(d->t, 1 + below(d, 4))), true,
                                       .hours = {CG_OPENS, r, {4, 7}, 0}});
    } else if (sometimes(d, WITH_HOURS, 4)) {
        cg_guard guard = below(d, 2) ? 0 : CG_UNLESS(net_offer(d->t, 1 + below(d, 4)));
        net_add(d->t, (Constraint){CG_HOURS, guard, true, .hours = {CG_CLOSES, r, any_span(d), 0}});
    }
}

static void add_resources(struct drawing *d)
{
    struct test_net *t = d->t;
    for (int r = 0; r < POWER; r++) {
        net_resource(t, r == POOL                                                ? 3
                        : r == OVEN && d->features & (WITH_BATCHES | WITH_POOLS) ? 2
                                                                                 : 1);
        add_hours(d, r);
    }
    t->net.resource_count++;
    if (d->features & WITH_OVERDRAFTS)
        net_add(t, (Constraint){CG_CAPACITY, .rate = 1 + below(d, 2), .capacity = {POWER, 3}});
    if (d->features & WITH_BATCHES)
        net_add(t, (Constraint){CG_SEQUENCE, .hard = true, .sequence = {OVEN, true}});
    if (sometimes(d, WITH_POOLS, 2))
        net_add(t, (Constraint){
                       CG_DEMAND, .hard = true,
                       .demand = {below(d, 3) ? POOL : OVEN, 1, CG_NONE, CG_NONE, any_span(d), 0}});
    if (sometimes(d, WITH_POOLS, 3))
        net_add(t, (Constraint){CG_DEMAND, .hard = true,
                                .demand = {POOL, 2, CG_NONE, CG_NONE, {3, 5}, 5}});
    for (int from = 0; from < 2 && d->features & WITH_CHANGEOVERS; from++)
        net_add(t, (Constraint){CG_SEQUENCE, .price = below(d, 3),
                                .sequence = {MACHINE, false, from, CG_NONE, below(d, 3)}});
    for (int from = 0; from < 2 && d->features & WITH_LINKS; from++)
        net_add(t,
                (Constraint){CG_LINK, .price = below(d, 3), .link = {from, 1 - from, below(d, 2)}});
}

static void add_flow(struct drawing *d, int stock, int quantity, struct cg_point point,
                     cg_guard guard)
{
    net_add(d->t, (Constraint){CG_FLOW, guard, true, .flow = {stock, quantity, point}});
}

static void add_supplies(struct drawing *d)
{
    d->t->net.stock_count = STOCK_COUNT;
    for (int i = 0; i < d->size.jobs && d->features & WITH_STOCKS; i++) {
        struct cg_point at = {CG_AT_TIME, CG_NONE, i ? below(d, d->size.span * 2 / 3) : 0};
        int rush = i == 1 ? net_offer(d->t, 1 + below(d, 4)) : CG_NONE, quantity = 1 + below(d, 3);
        add_flow(d, BOUGHT, quantity, at, rush == CG_NONE ? 0 : CG_UNLESS(rush));
        at.time = d->t->net.now;
        if (rush != CG_NONE)
            add_flow(d, BOUGHT, quantity, at, CG_IF(rush));
    }
    if (sometimes(d, WITH_MAKERS, 2))
        add_flow(d, MADE, 1, (struct cg_point){CG_AT_TIME, CG_NONE, below(d, d->size.span)}, 0);
}

static void add_roles(struct drawing *d, int a)
{
    if (d->features & WITH_ROLES && below(d, 4)) {
        int first = below(d, 2);
        struct cg_filler *fillers =
            net_role(d->t, a, PERSON + first, below(d, 2) ? OTHER_PERSON - first : CG_NONE);
        fillers[below(d, 2)].work = below(d, 2);
        fillers[below(d, 2)].price = below(d, 3);
    }
    if (sometimes(d, WITH_POOLS, 2))
        net_role(d->t, a, POOL, CG_NONE)->amount = 1 + below(d, 3);
    if (d->features & WITH_OVERDRAFTS)
        net_add(d->t, (Constraint){
                          CG_DEMAND, .hard = true,
                          .demand = {POWER, 1 + below(d, 3), a, below(d, 2) ? CG_NONE : MACHINE}});
}

static void add_commitment(struct drawing *d, int a)
{
    struct test_net *t = d->t;
    cg_time start = t->net.now + below(d, d->size.span * 2 / 3);
    const struct cg_way *way = t->ways[a];
    net_commit(t, a, start);
    Constraint stay = net_window(CG_AT_START, a, start, start), retime = stay;
    stay.window.place = way->resource;
    stay.hard = !below(d, 12);
    stay.price = below(d, 2) ? 0 : 1 + below(d, 2);
    retime.hard = false;
    retime.rate = below(d, 2);
    net_add(t, stay);
    net_add(t, retime);
    net_add(t, (Constraint){CG_CHOICE, .price = below(d, 3),
                            .choice = {CG_KEEP, a, CG_NONE, way->resource}});
    if (way->role_count)
        net_add(t, (Constraint){CG_CHOICE, .price = below(d, 3),
                                .choice = {CG_KEEP, a, 0, way->roles[0].fillers[0].resource}});
}

static int add_step(struct drawing *d, int job, cg_time due)
{
    struct test_net *t = d->t;
    int resource = below(d, 2),
        a = net_activity(t, job, resource, below(d, 12) ? 1 + below(d, 3) : 0);
    t->activities[a].family = below(d, 3) / 2;
    t->activities[a].rest = below(d, 4) / 3;
    if (resource == OVEN && d->features & WITH_BATCHES)
        t->ways[a][0].work = 2;
    t->ways[a][0].unpausable = sometimes(d, WITH_HOURS, 4);
    if (!below(d, 3))
        net_way(t, a, 1 - resource, 1 + below(d, 3))->price = below(d, 3);
    add_roles(d, a);
    struct cg_point start = {CG_AT_START, a, 0};
    if (sometimes(d, WITH_STOCKS, 2))
        add_flow(d, BOUGHT, -1 - below(d, 2), start, 0);
    if (job % 2 && sometimes(d, WITH_MAKERS, 2))
        add_flow(d, MADE, -1, start, 0);
    if (sometimes(d, WITH_HOLDING, 2))
        net_add(t, (Constraint){CG_ARC, .rate = 1,
                                .arc = {start, {CG_AT_JOB_END, job, due}, CG_NO_LEAST, 0}});
    return a;
}

static void add_arcs(struct drawing *d, int before, int a)
{
    struct test_net *t = d->t;
    Constraint arc = net_precedence(before, a, t->activities[before].rest);
    if (sometimes(d, WITH_TRANSFERS, 2)) {
        Constraint tail = arc;
        for (int w = 0; w < 2; w++) {
            t->paces[a][0][w] = below(d, 3);
            t->paces[a][1][w] = below(d, 2);
        }
        arc.arc.ahead = t->paces[a][0];
        tail.arc.to.at = CG_AT_END;
        tail.arc.extra = t->paces[a][1];
        net_add(t, tail);
    }
    net_add(t, arc);
    if (sometimes(d, WITH_WAITS, 2)) {
        int rate = below(d, 3);
        net_add(t, (Constraint){CG_ARC, .hard = !rate, .rate = rate,
                                .arc = {{CG_AT_END, before, 0},
                                        {CG_AT_START, a, 0},
                                        CG_NO_LEAST,
                                        1 + below(d, 2)}});
    }
}

/* Work that runs at `now`, and may be taken off its machine to be finished elsewhere. */
static void add_running(struct drawing *d, int job, int *last)
{
    struct test_net *t = d->t;
    int running = *last = net_activity(t, job, MACHINE, 3 + below(d, 3));
    net_commit(t, running, 0);
    t->activities[running].fixed = true;
    if (d->features & WITH_INTERRUPTIONS) {
        int offer = net_offer(t, 1 + below(d, 2)),
            rest = net_activity(t, job, below(d, 2), 1 + below(d, 2));
        t->activities[running].guard = CG_UNLESS(offer);
        t->activities[rest].guard = CG_IF(offer);
        *last = rest;
    }
}

static void add_job(struct drawing *d)
{
    struct test_net *t = d->t;
    cg_time span = d->size.span, due = 1 + below(d, span * 2 / 3);
    int job = net_job(t, due, below(d, 4), d->size.deadlines ? span - below(d, 2) : CG_NEVER);
    int first = t->net.activity_count, last = CG_NONE, steps = 1 + below(d, d->size.most_steps);
    if (!job && t->net.now) {
        add_running(d, job, &last);
        steps--;
    } else if (sometimes(d, WITH_DECLINES, 2)) {
        t->jobs[job] = CG_UNLESS(net_offer(t, 2 + below(d, 8)));
    }
    if (!below(d, 4))
        net_add(t, net_window(CG_AT_JOB_START, job, below(d, span / 3), CG_NEVER));
    for (; steps > 0; steps--) {
        int a = add_step(d, job, due);
        for (int before = first; before <= last; before++)
            add_arcs(d, before, a);
        if (d->features & WITH_COMMITMENTS && below(d, 5))
            add_commitment(d, a);
        first = last = a;
    }
    if (job % 2 == 0 && d->features & WITH_MAKERS)
        add_flow(d, MADE, 1 + below(d, 3), (struct cg_point){CG_AT_JOB_READY, job, 0}, 0);
}

struct test_net *net_draw(uint64_t seed, struct net_size size, unsigned features)
{
    struct drawing d = {net_new(), {seed}, size, features};
    d.t->net.now = features & WITH_INTERRUPTIONS || !below(&d, 3);
    add_resources(&d);
    add_supplies(&d);
    for (int job = 0; job < size.jobs; job++)
        add_job(&d);
    if (features & WITH_MAKESPAN) {
        Constraint makespan = net_window(CG_AT_ALL_END, CG_NONE, 0, 0);
        makespan.hard = false;
        makespan.rate = 1;
        net_add(d.t, makespan);
    }
    return d.t;
}

unsigned net_some_features(uint64_t seed)
{
    struct random random = {~seed};
    unsigned features = 0;
    for (int i = 0; i < NET_FEATURE_COUNT; i++)
        features |= (unsigned)!random_below(&random, 3) << i;
    return features;
}
