/* The offers that can be of use, with their prices and what sort of thing each does. */
#include "flat/compiler.h"

struct effect {
    cg_cost price;
    bool refused, does_something, drops, may_hurt, opens;
    cg_time from;
};

static struct effect *effect_of(struct effect *effects, cg_guard guard)
{
    return &effects[(guard < 0 ? -guard : guard) - 1];
}

static void see_guard(struct effect *effects, cg_guard guard, bool helps, cg_time from)
{
    if (!guard)
        return;
    struct effect *effect = effect_of(effects, guard);
    effect->does_something = true;
    effect->may_hurt |= !helps;
    effect->from = earlier(effect->from, from);
}

static void see_constraint(const struct flat *flat, struct effect *effects,
                           const struct cg_net_constraint *c)
{
    if (c->primitive == CG_CHOICE && c->choice.form == CG_FORGO) {
        effects[c->choice.subject].refused |= c->hard;
        effects[c->choice.subject].price += c->hard ? 0 : flat_cost(flat, c->price + c->rate);
    } else if (c->primitive == CG_HOURS) {
        const struct cg_net_hours *hours = &c->hours;
        if (c->guard)
            effect_of(effects, c->guard)->opens = true;
        if (hours->effect == CG_SHIFT || hours->span.to > later(hours->span.from, flat->net->now))
            see_guard(effects, c->guard, (c->guard > 0) != (hours->effect == CG_CLOSES),
                      hours->span.from);
    } else if (c->primitive != CG_FLOW ||
               (c->flow.point.at != CG_AT_TIME && range_size(flat->stocks[c->flow.stock].draws))) {
        see_guard(effects, c->guard, false, 0);
    }
}

/* An offer helps a stock if, with it, at least as much has come by any time. */
static void see_stock(const struct flat *flat, struct effect *effects, const struct stock *stock,
                      cg_price *gains)
{
    EACH (l, stock->lots) {
        const struct lot *lot = &flat->lots[l];
        if (!lot->guard || lot->task != CG_NONE)
            continue;
        cg_price *gain = &gains[effect_of(effects, lot->guard) - effects];
        *gain += lot->guard > 0 ? lot->quantity : -lot->quantity;
        see_guard(effects, lot->guard, *gain >= 0, lot->time);
    }
    EACH (l, stock->lots)
        if (flat->lots[l].guard)
            gains[effect_of(effects, flat->lots[l].guard) - effects] = 0;
}

void compile_offers(struct compiler *compiler)
{
    struct flat *flat = compiler->flat;
    const struct cg_net *net = flat->net;
    struct effect *effects = ARENA_NEW(&compiler->arena, struct effect, net->offer_count);
    cg_price *gains = ARENA_NEW(&compiler->arena, cg_price, net->offer_count);
    for (int i = 0; i < net->offer_count; i++)
        effects[i].from = CG_NEVER;
    for (int c = 0; c < net->constraint_count; c++)
        see_constraint(flat, effects, &net->constraints[c]);
    for (int s = 0; s < net->stock_count; s++)
        if (range_size(flat->stocks[s].draws))
            see_stock(flat, effects, &flat->stocks[s], gains);
    for (int a = 0; a < net->activity_count; a++)
        see_guard(effects, net->activities[a].guard, false, 0);
    for (int j = 0; j < net->job_count; j++) {
        see_guard(effects, net->jobs[j], false, 0);
        if (net->jobs[j] < 0)
            effect_of(effects, net->jobs[j])->drops = true;
    }
    for (int i = 0; i < net->offer_count; i++)
        if (effects[i].does_something && !effects[i].refused)
            PUSH(flat->offers, flat->offer_count,
                 (struct offer){i, effects[i].price, effects[i].drops, !effects[i].may_hurt,
                                effects[i].opens, effects[i].from});
}
