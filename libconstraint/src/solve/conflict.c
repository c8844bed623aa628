/* The nearest schedule's breaches are what has to give. What forces them is the chain of causes
 * behind each, and every other limit whose lifting alone would make room. */
#include "solve/conflict.h"

#include "net/calendars.h"
#include "solve/search.h"
#include "solve/variant.h"

enum { MOST_SUSPECTS = 16 };

struct inquest {
    const struct cg_net *net;
    struct cg_solved *solved;
    bool *listed;   /* by constraint, and after those by activity for its own */
    bool *short_of; /* by stock */
    struct net_index *index;
    struct calendars *calendars;
    struct cg_net_cause *causes;
    bool *followed; /* by activity */
};

static void list(struct inquest *inquest, struct cg_net_breach breach)
{
    const struct cg_net *net = inquest->net;
    const struct cg_net_constraint *c =
        breach.constraint == CG_NONE ? NULL : &net->constraints[breach.constraint];
    bool *listed = !c ? &inquest->listed[net->constraint_count + breach.activity]
                   : c->primitive == CG_FLOW ? &inquest->short_of[c->flow.stock]
                                             : &inquest->listed[breach.constraint];
    if (!*listed)
        PUSH(inquest->solved->conflict, inquest->solved->conflict_count, breach);
    *listed = true;
}

static void list_cause(struct inquest *inquest, int constraint, int a, int other, int resource,
                       cg_time from)
{
    struct cg_span span = {from, inquest->solved->nearest->placements[a].end};
    list(inquest, (struct cg_net_breach){constraint, a, other, resource, span, 0, true, 0});
}

static void list_hard(void *context, const struct cg_net_breach *breach)
{
    if (breach->hard)
        list(context, *breach);
}

/* A limit is what a search may overrun, and the nearest schedule overruns least. */
static bool is_limit(const struct cg_net_constraint *c)
{
    return c->hard && ((c->primitive == CG_WINDOW && c->window.latest != CG_NEVER) ||
                       (c->primitive == CG_ARC && c->arc.most != CG_NEVER));
}

/* Work that fits nowhere: no limit is at fault. */
static void list_if_stuck(void *context, const struct cg_net_breach *breach)
{
    struct inquest *inquest = context;
    const struct cg_net_constraint *c =
        breach->constraint == CG_NONE ? NULL : &inquest->net->constraints[breach->constraint];
    bool elsewhere = c && c->primitive == CG_WINDOW && c->window.place != CG_NONE &&
                     c->window.place != breach->resource;
    if (breach->hard && (!c || !is_limit(c) || elsewhere))
        list(inquest, *breach);
}

/* What was closed while an activity waited or ran. */
static void list_closures(struct inquest *inquest, int a, cg_time ready)
{
    const struct cg_net_placement *placement = &inquest->solved->nearest->placements[a];
    const struct cg_way *way = &inquest->net->activities[a].ways[placement->way];
    struct cg_span span = {earlier(ready, placement->start), placement->end};
    for (int role = CG_NONE; role < way->role_count; role++) {
        const struct cg_filler *filler = role == CG_NONE ? NULL : filler_of(way, placement, role);
        int resource = filler ? filler->resource : way->resource;
        int closer = calendars_closer(inquest->calendars, resource, span);
        if (closer != CG_NONE)
            list_cause(inquest, closer, a, CG_NONE, resource, span.from);
    }
}

static void follow_causes(struct inquest *inquest, int a)
{
    const struct cg_net *net = inquest->net;
    while (a != CG_NONE && !inquest->followed[a]) {
        struct cg_net_cause cause = inquest->causes[a];
        const struct cg_net_placement *placement = &inquest->solved->nearest->placements[a];
        const struct cg_net_activity *activity = &net->activities[a];
        inquest->followed[a] = true;
        if (cause.kind == CG_WAITS_BY_CHOICE)
            cause = (struct cg_net_cause){cause.kind, CG_NONE, CG_NONE, CG_NONE, placement->start};
        if (placement->way != CG_NONE && (!activity->fixed || activity->committed.end == CG_NEVER))
            list_closures(inquest, a, cause.ready);
        const struct cg_net_constraint *c =
            cause.constraint == CG_NONE ? NULL : &net->constraints[cause.constraint];
        int resource =
            c && c->primitive == CG_CAPACITY ? c->capacity.resource : placement->resource;
        if (cause.kind == CG_WAITS_FOR_NOW || cause.kind == CG_WAITS_FOR_CONSTRAINT)
            list_cause(inquest, cause.constraint, a, cause.other, resource, cause.ready);
        a = cause.other;
    }
}

static void list_causes(struct inquest *inquest)
{
    const struct cg_net *net = inquest->net;
    struct cg_solved *solved = inquest->solved;
    inquest->index = net_index_new(net);
    inquest->calendars = calendars_new(inquest->index);
    inquest->causes = NEW(struct cg_net_cause, net->activity_count);
    inquest->followed = NEW(bool, net->activity_count);
    calendars_take(inquest->calendars, solved->nearest->taken);
    cg_net_causes(net, solved->nearest, inquest->causes);
    for (int i = 0, count = solved->conflict_count; i < count; i++)
        follow_causes(inquest, solved->conflict[i].activity);
    calendars_free(inquest->calendars);
    net_index_free(inquest->index);
    free(inquest->causes);
    free(inquest->followed);
}

static void list_accomplice(struct inquest *inquest, int c)
{
    const struct cg_net_constraint *limit = &inquest->net->constraints[c];
    struct cg_point point = limit->primitive == CG_ARC ? limit->arc.to : limit->window.point;
    int a = point_is_of_activity(point) ? point.of : CG_NONE;
    int other = limit->primitive == CG_ARC && point_is_of_activity(limit->arc.from)
                    ? limit->arc.from.of
                    : CG_NONE;
    int resource = a == CG_NONE ? CG_NONE : inquest->solved->nearest->placements[a].resource;
    list(inquest, (struct cg_net_breach){c, a, other, resource, {0, 0}, 0, true, 0});
}

static void list_accomplices(struct inquest *inquest, const struct cg_solve_options *options)
{
    const struct cg_net *net = inquest->net;
    struct allowance allowance = allowance_of(options);
    struct cg_solve_options share;
    int suspects[MOST_SUSPECTS], left = 0;
    for (int c = 0; c < net->constraint_count && left < MOST_SUSPECTS; c++)
        if (is_limit(&net->constraints[c]) && !inquest->listed[c])
            suspects[left++] = c;
    for (; left && allowance_share(&allowance, 1.0 / left, &share); left--) {
        struct variant variant = variant_new(net);
        variant_lift(&variant, suspects[left - 1]);
        share.hints = (const struct cg_net_schedule *[]){inquest->solved->nearest};
        share.hint_count = 1;
        struct outcome outcome = search_net(&variant.net, &share, SEARCH_NEARBY);
        if (!outcome.found.excess)
            list_accomplice(inquest, suspects[left - 1]);
        allowance_charge(&allowance, outcome.iterations);
        cg_net_schedule_free(outcome.found.schedule);
        variant_free(&variant);
    }
    inquest->solved->iterations += allowance.used;
}

void explain_conflict(const struct cg_net *net, const struct cg_solve_options *options,
                      struct cg_net_schedule *nearest, struct cg_solved *solved)
{
    struct inquest inquest = {net, solved, NEW(bool, net->constraint_count + net->activity_count),
                              .short_of = NEW(bool, net->stock_count)};
    solved->nearest = nearest;
    cg_net_audit(net, nearest, list_if_stuck, &inquest);
    solved->stuck = solved->conflict_count > 0;
    if (!solved->stuck) {
        cg_net_audit(net, nearest, list_hard, &inquest);
        list_causes(&inquest);
        list_accomplices(&inquest, options);
    }
    free(inquest.listed);
    free(inquest.short_of);
}
