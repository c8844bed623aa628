/* The scales of a network: how far its time can reach, and the largest units that its times and its
 * prices are whole multiples of. With these, neither tick size nor currency changes a search. */
#include "flat/compiler.h"

enum { TOLL_SCALE = 16 };

struct scales {
    cg_price unit;
    double prices, rates; /* sums that bound any schedule's cost */
    cg_time grain, latest;
    double work; /* of everything, one after another */
    struct pace {
        cg_time period, shift; /* the longest; 0 if it has none */
        cg_time setup;
    } * paces; /* by resource */
    cg_time link;
};

static void see_price(struct scales *scales, cg_price price, double times)
{
    if (price && price != scales->unit)
        scales->unit = common_divisor(price, scales->unit);
    scales->prices += (double)price * times;
}

static void see_length(struct scales *scales, cg_time length)
{
    if (scales->grain != 1 && length && length < CG_NEVER && length > CG_NO_LEAST)
        scales->grain = (cg_time)common_divisor(length, scales->grain);
}

static void see_time(struct scales *scales, cg_time time)
{
    see_length(scales, time);
    scales->latest = later(scales->latest, time < CG_NEVER ? time : 0);
}

static void see_span(struct scales *scales, struct cg_span span, cg_time period, int resource)
{
    see_time(scales, span.from);
    see_time(scales, span.to);
    see_length(scales, period);
    scales->paces[resource].period = later(scales->paces[resource].period, period);
}

static void see_lengths(struct scales *scales, const struct cg_net *net, struct cg_point point,
                        const cg_time *lengths)
{
    cg_time longest = 0;
    for (int w = 0; lengths && w < net->activities[point.of].way_count; w++) {
        see_length(scales, lengths[w]);
        longest = later(longest, lengths[w]);
    }
    scales->work += (double)longest;
    see_time(scales, point.time);
}

static void see_constraint(struct scales *scales, const struct cg_net *net,
                           const struct cg_net_constraint *c)
{
    bool repeats = c->primitive == CG_LINK || c->primitive == CG_SEQUENCE;
    see_price(scales, c->price, repeats ? 4.0 * net->activity_count : 1);
    see_price(scales, c->rate, 0);
    scales->rates += (double)c->rate * (c->primitive == CG_CAPACITY ? 1e4 : 2);
    if (c->primitive == CG_WINDOW) {
        see_time(scales, c->window.earliest);
        see_time(scales, c->window.latest);
        see_time(scales, c->window.point.time);
    } else if (c->primitive == CG_ARC) {
        see_length(scales, c->arc.least);
        see_length(scales, c->arc.most);
        see_lengths(scales, net, c->arc.from, c->arc.ahead);
        see_lengths(scales, net, c->arc.to, c->arc.extra);
        scales->work += (double)later(c->arc.least, 0);
    } else if (c->primitive == CG_LINK) {
        see_length(scales, c->link.time);
        scales->link = later(scales->link, c->link.time);
    } else if (c->primitive == CG_HOURS) {
        struct pace *pace = &scales->paces[c->hours.resource];
        bool shift = c->hours.effect == CG_SHIFT;
        see_span(scales, c->hours.span, shift ? c->hours.period : 0, c->hours.resource);
        pace->shift = later(pace->shift, shift ? c->hours.span.to - c->hours.span.from : 0);
    } else if (c->primitive == CG_DEMAND && c->demand.activity == CG_NONE) {
        see_span(scales, c->demand.span, c->demand.period, c->demand.resource);
    } else if (c->primitive == CG_SEQUENCE && !c->sequence.batch) {
        struct pace *pace = &scales->paces[c->sequence.resource];
        see_length(scales, c->sequence.time);
        pace->setup = later(pace->setup, c->sequence.time);
    } else if (c->primitive == CG_FLOW && c->flow.point.time > net->now) {
        see_time(scales, c->flow.point.time);
    }
}

/* Shifts that must coincide may share only a little of their time. */
static struct pace slower(struct pace a, struct pace b)
{
    cg_time shift =
        a.shift && b.shift ? later(earlier(a.shift, b.shift) / 8, 1) : later(a.shift, b.shift);
    return (struct pace){later(a.period, b.period), shift, a.setup};
}

/* How long a way can take, with the wait for its next shift. */
static double see_way(struct scales *scales, const struct cg_way *way)
{
    struct pace pace = scales->paces[way->resource];
    cg_time work = way->work + way->least_span + pace.setup;
    see_length(scales, way->work);
    see_length(scales, way->least_span);
    see_price(scales, way->price, 1);
    for (const struct cg_role *role = way->roles; role < way->roles + way->role_count; role++) {
        struct pace slowest = pace;
        cg_time most = 0;
        for (const struct cg_filler *f = role->fillers; f < role->fillers + role->filler_count;
             f++) {
            struct pace both = slower(pace, scales->paces[f->resource]);
            slowest =
                both.period && (!slowest.shift || both.shift < slowest.shift) ? both : slowest;
            most = later(most, f->work);
            see_length(scales, f->work);
            see_price(scales, f->price, 1);
        }
        pace = slowest;
        work += most;
    }
    if (!pace.shift)
        return (double)(work + 2 * pace.period);
    return ((double)work / (double)pace.shift + 2) * (double)pace.period;
}

static void see_activity(struct scales *scales, const struct cg_net_activity *activity)
{
    double longest = 0;
    for (int w = 0; w < activity->way_count; w++) {
        double length = see_way(scales, &activity->ways[w]);
        longest = length > longest ? length : longest;
    }
    bool has_end = activity->fixed && activity->committed.end != CG_NEVER;
    scales->work += (has_end ? 0 : longest) + (double)(activity->rest + scales->link);
    see_length(scales, activity->rest);
    if (activity->committed.resource != CG_NONE)
        see_time(scales, activity->committed.start);
    if (has_end)
        see_time(scales, activity->committed.end);
}

void measure(struct flat *flat, enum tie_break ties)
{
    const struct cg_net *net = flat->net;
    struct scales scales = {.paces = NEW(struct pace, net->resource_count)};
    see_time(&scales, net->now);
    for (int c = 0; c < net->constraint_count; c++)
        see_constraint(&scales, net, &net->constraints[c]);
    for (int a = 0; a < net->activity_count; a++)
        see_activity(&scales, &net->activities[a]);
    free(scales.paces);

    /* Work that fits nowhere is put at twice the horizon, and its successors follow it. */
    const double reach = 4, most_time = (double)CG_NEVER / reach, most_cost = 0x1p58;
    double horizon = (double)scales.latest + scales.work + 1;
    horizon = horizon < most_time ? horizon : most_time;
    flat->horizon = (cg_time)horizon;
    flat->grain = later(scales.grain, 1);
    flat->unit = scales.unit ? scales.unit : 1;
    flat->exact = true;
    double cost = scales.prices + scales.rates * horizon * reach;
    while (cost / (double)flat->unit > most_cost) {
        flat->unit *= 2;
        flat->exact = false;
    }
    flat->tardiness = ties == TIES_BY_CHANGES ? net->activity_count + 1 : ties == TIES_BY_LATENESS;
    double lateness = horizon * (net->job_count + 1) * (double)flat->tardiness;
    if (ties == TIES_BY_TOLL)
        lateness = TOLL_SCALE;
    double room = (most_cost - reach * lateness) / (cost / (double)flat->unit + 1);
    flat->scale = ties ? later((cg_cost)(room < lateness ? room : lateness), 1) : 1;
    flat->tardiness = flat->scale > flat->tardiness ? flat->tardiness : 0;
}
