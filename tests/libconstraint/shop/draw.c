#include "random.h"
#include "shops.h"

struct dice {
    struct random random;
    struct rig_size size;
    bool stocked;
};

static int below(struct dice *dice, cg_time count)
{
    return random_below(&dice->random, (int)count);
}

static bool one_in(struct dice *dice, int n)
{
    return below(dice, n) == 0;
}

static struct cg_span any_span(struct dice *dice)
{
    cg_time from = below(dice, dice->size.span);
    return (struct cg_span){from, from + 1 + below(dice, 3)};
}

static void draw_resource(struct rig *rig, struct dice *dice, int r)
{
    struct cg_resource *resource = &rig->resources[r];
    resource->site = r % 2;
    resource->capacity = r && one_in(dice, 4) ? 2 : 1;
    resource->move_price = below(dice, 4);
    resource->retime_rate = one_in(dice, 2) ? below(dice, 3) : 0;
    if (one_in(dice, 3)) {
        struct cg_span outage = any_span(dice);
        rig_close(rig, r, outage.from, outage.to);
    }
    if (one_in(dice, 4)) {
        rig->pattern = (struct cg_span){1, 5};
        resource->hours.period = 6;
        resource->hours.pattern = &rig->pattern;
        resource->hours.pattern_count = 1;
        rig_add_offer(rig, (struct cg_offer){CG_OFFER_OPEN, r, {5, 7}, 1 + below(dice, 6)});
    }
    if (one_in(dice, 6))
        rig_add_offer(rig, (struct cg_offer){CG_OFFER_LIFT, r, any_span(dice), below(dice, 8)});
}

static void draw_passages(struct rig *rig, struct dice *dice)
{
    if (one_in(dice, 3)) {
        rig->setups[0] = (struct cg_setup){CG_NONE, CG_NONE, below(dice, 2), below(dice, 3)};
        rig->setups[1] = (struct cg_setup){0, 1, below(dice, 3), below(dice, 5)};
        rig->resources[0].setups = rig->setups;
        rig->resources[0].setup_count = 2;
    }
    if (one_in(dice, 3)) {
        rig->links[0] = (struct cg_link){0, 1, below(dice, 2), below(dice, 3)};
        rig->links[1] = (struct cg_link){1, 0, below(dice, 2), below(dice, 3)};
        rig->shop.link_count = 2;
    }
}

static void draw_stock(struct rig *rig, struct dice *dice)
{
    rig->shop.stock_count = 1;
    rig->shop.arrival_count = 2;
    rig->arrivals[0] = (struct cg_arrival){0, dice->size.jobs, 0};
    rig->arrivals[1] = (struct cg_arrival){0, 1000, 3 + below(dice, dice->size.span / 2)};
    rig_add_offer(rig, (struct cg_offer){CG_OFFER_HURRY, 1, {2, 2}, below(dice, 8)});
}

/* Returns when the next activity of the job is committed to start. */
static cg_time draw_activity(struct rig *rig, struct dice *dice, int step, cg_time start)
{
    int a = rig->shop.activity_count, resource = below(dice, dice->size.resources);
    cg_time work = one_in(dice, 10) ? 0 : 1 + below(dice, 3);
    bool committed = start < rig->shop.now || !one_in(dice, 6);
    struct cg_activity *activity = committed ? rig_add_committed(rig, resource, work, start)
                                             : rig_add_activity(rig, resource, work);
    activity->family = activity->job % 3;
    activity->lag = one_in(dice, 6);
    activity->holding_rate = one_in(dice, 3) ? 1 + below(dice, 2) : 0;
    rig->modes[a][0].pausable = !one_in(dice, 4);
    if (one_in(dice, 2)) {
        struct cg_mode *mode =
            rig_add_mode(rig, (resource + 1) % dice->size.resources, 1 + below(dice, 3));
        mode->price = below(dice, 3);
        mode->penalty = below(dice, 2);
    }
    if (step == 2 && one_in(dice, 3)) {
        rig->activities[a - 1].after_count = 0;
        rig->after[a][activity->after_count++] = a - 2;
    }
    if (activity->freedom == CG_FREE && dice->stocked && one_in(dice, 2))
        rig->draws[a + activity->draw_count++].quantity = 1 + below(dice, 2);
    if (activity->freedom == CG_FREE && committed && one_in(dice, 8 * dice->size.jobs))
        activity->freedom = CG_PINNED;
    return start + work + below(dice, 2);
}

static void draw_job(struct rig *rig, struct dice *dice)
{
    cg_time span = dice->size.span, start = below(dice, span / 2);
    bool started = start < rig->shop.now;
    struct cg_job *job =
        rig_add_job(rig, one_in(dice, 8) ? CG_NEVER : 2 + below(dice, span - 2),
                    dice->size.deadlines ? span - below(dice, 3) : CG_NEVER, below(dice, 6));
    job->release = one_in(dice, 4) ? below(dice, 4) : 0;
    for (int step = 0, steps = 1 + below(dice, dice->size.most_steps); step < steps; step++)
        start = draw_activity(rig, dice, step, start);
    if (!started && one_in(dice, 4))
        rig_add_offer(rig, (struct cg_offer){
                               CG_OFFER_DROP, rig->shop.job_count - 1, {0, 0}, below(dice, 20)});
}

struct rig *rig_draw(uint64_t seed, struct rig_size size)
{
    struct dice dice = {{seed}, size, false};
    struct rig *rig = rig_new(size.resources);
    rig->shop.now = below(&dice, 2);
    rig->shop.makespan_rate = one_in(&dice, 5);
    for (int r = 0; r < size.resources; r++)
        draw_resource(rig, &dice, r);
    draw_passages(rig, &dice);
    dice.stocked = one_in(&dice, 3);
    if (dice.stocked)
        draw_stock(rig, &dice);
    for (int j = 0; j < size.jobs; j++)
        draw_job(rig, &dice);
    return rig;
}
