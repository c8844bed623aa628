#include "mediator/explain/reading.h"

static cg_time travel_time(const struct cg_net *net, const GPtrArray *links, int from, int to)
{
    EACH_IN (const struct cg_net_link, link, links)
        if (link->from == net->sites[from] && link->to == net->sites[to])
            return link->time;
    return 0;
}

static const struct forerunner *find_forerunners(Arena *scratch, const struct cg_net *net,
                                                 const struct cg_net_schedule *schedule)
{
    const struct cg_net_placement *placed = schedule->placements;
    struct forerunner *all = ARENA_ARRAY(scratch, struct forerunner, net->activity_count);
    for (int a = 0; a < net->activity_count; a++)
        all[a].activity = CG_NONE;
    GPtrArray *links = arena_list(scratch);
    for (int c = 0; c < net->constraint_count; c++)
        if (net->constraints[c].primitive == CG_LINK && net->constraints[c].link.time)
            g_ptr_array_add(links, (void *)&net->constraints[c].link);
    for (int c = 0; c < net->constraint_count; c++) {
        const struct cg_arc *arc = &net->constraints[c].arc;
        if (net->constraints[c].primitive != CG_ARC || arc->least == CG_NO_LEAST ||
            arc->from.at != CG_AT_END || arc->to.at != CG_AT_START ||
            placed[arc->from.of].resource == CG_NONE || placed[arc->to.of].resource == CG_NONE)
            continue;
        struct forerunner *best = &all[arc->to.of];
        cg_time gap = arc->least - (arc->ahead && placed[arc->from.of].way != CG_NONE
                                        ? arc->ahead[placed[arc->from.of].way]
                                        : 0);
        if (arc->travels)
            gap +=
                travel_time(net, links, placed[arc->from.of].resource, placed[arc->to.of].resource);
        if (best->activity == CG_NONE ||
            placed[arc->from.of].end + gap > placed[best->activity].end + best->gap)
            *best = (struct forerunner){arc->from.of, gap};
    }
    return all;
}

/* What would hold each activity back if there were no constraints but flows. */
static const struct cg_net_cause *find_supplies(Arena *scratch, const struct cg_net *net,
                                                const struct cg_net_schedule *schedule)
{
    if (!net->stock_count)
        return NULL;
    GArray *flows = arena_vector(scratch, sizeof *net->constraints);
    GArray *indexes = arena_vector(scratch, sizeof(int));
    for (int c = 0; c < net->constraint_count; c++) {
        if (net->constraints[c].primitive == CG_FLOW) {
            g_array_append_val(flows, net->constraints[c]);
            g_array_append_val(indexes, c);
        }
    }
    struct cg_net alone = *net;
    alone.constraints = (const struct cg_net_constraint *)flows->data;
    alone.constraint_count = (int)flows->len;
    struct cg_net_cause *causes = ARENA_ARRAY(scratch, struct cg_net_cause, net->activity_count);
    cg_net_causes(&alone, schedule, causes);
    for (int a = 0; a < net->activity_count; a++)
        if (causes[a].by != CG_NONE)
            causes[a].by = g_array_index(indexes, int, causes[a].by);
    return causes;
}

struct reading reading_of(Arena *arena, Arena *scratch, const struct augmented *graph,
                          const struct cg_net_schedule *schedule)
{
    const struct cg_net *net = &graph->network->net;
    struct cg_net_cause *causes = ARENA_ARRAY(scratch, struct cg_net_cause, net->activity_count);
    cg_net_causes(net, schedule, causes);
    return (struct reading){arena,
                            graph,
                            graph->network,
                            schedule,
                            causes,
                            find_supplies(scratch, net, schedule),
                            find_forerunners(scratch, net, schedule),
                            ARENA_ARRAY(scratch, const char *, net->activity_count)};
}

struct telling telling_of(const struct reading *reading, struct cg_net_breach breach)
{
    return (struct telling){reading->arena, reading->network, reading->schedule, breach,
                            .count = 1};
}

const char *binding_words(const struct reading *reading, int constraint, int a)
{
    struct cg_net_breach breach = {constraint,
                                   a,
                                   reading->causes[a].other,
                                   CG_NONE,
                                   {placed_at(reading, a)->start, placed_at(reading, a)->end},
                                   0,
                                   true,
                                   0};
    struct telling telling = telling_of(reading, breach);
    return sentence_binds(&telling);
}

bool waits_for_work(const struct reading *reading, int a)
{
    struct cg_net_cause cause = reading->causes[a];
    return cause.kind == CG_WAITS_FOR_CONSTRAINT && cause.other != CG_NONE &&
           placed_at(reading, cause.other)->end > reading->network->net.now;
}

static bool holds(const struct reading *reading, int a, int resource)
{
    const struct cg_net_activity *activity = &reading->network->net.activities[a];
    bool held = placed_at(reading, a)->resource == resource;
    for (int role = 0; role < placement_roles(activity, placed_at(reading, a)); role++)
        held |= placement_holder(activity, placed_at(reading, a), role) == resource;
    return held;
}

static int sooner(const struct reading *reading, int a, int b)
{
    return a == CG_NONE || placed_at(reading, b)->start < placed_at(reading, a)->start ? b : a;
}

static int first_to_gain(const struct reading *reading, const struct cg_net_constraint *guarded)
{
    const struct cg_net *net = &reading->network->net;
    int first = CG_NONE;
    for (int a = 0; guarded->primitive == CG_HOURS && a < net->activity_count; a++)
        if (holds(reading, a, guarded->hours.resource) &&
            placed_at(reading, a)->start < guarded->hours.span.to &&
            MAX(guarded->hours.span.from, net->now) < placed_at(reading, a)->end)
            first = sooner(reading, first, a);
    for (int c = 0; guarded->primitive == CG_FLOW && c < net->constraint_count; c++) {
        const struct cg_flow *draw = &net->constraints[c].flow;
        if (net->constraints[c].primitive == CG_FLOW && draw->stock == guarded->flow.stock &&
            draw->point.at == CG_AT_START &&
            placed_at(reading, draw->point.of)->resource != CG_NONE &&
            placed_at(reading, draw->point.of)->start >= guarded->flow.point.time)
            first = sooner(reading, first, draw->point.of);
    }
    return first;
}

int beneficiary(const struct reading *reading, int offer)
{
    const struct network *network = reading->network;
    const struct cg_net *net = &network->net;
    int forgone = network_offer(network, offer);
    struct origin origin = network_origin(network, forgone, CG_NONE);
    if (origin.activity != CG_NONE)
        return network_find_placed(network, reading->schedule, net->activities[origin.activity].job,
                                   ACTIVITY_ENTRY(network, origin.activity)->step);
    if (origin.job != CG_NONE)
        return ORDER_ENTRY(network, origin.job)->count ? ORDER_ENTRY(network, origin.job)->first
                                                       : CG_NONE;
    for (int c = forgone + 1; c < net->constraint_count; c++)
        if (net->constraints[c].guard == CG_IF(offer) ||
            (net->constraints[c].guard == CG_UNLESS(offer) &&
             net->constraints[c].primitive != CG_FLOW))
            return first_to_gain(reading, &net->constraints[c]);
    return CG_NONE;
}
