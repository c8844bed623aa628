#include "mediator/graph/resorts.h"

/* In money. Delivering late is better than not at all, and one breach better than two small ones.
 */
static const int64_t BREAK_PRICE = 100000000, HOLD_PRICE = 300000000, PRICE_PER_TICK = 100;

static const Entente__Kind holding = KIND(.name = "hold");

static cg_price price_of(const struct network *network, int64_t money)
{
    return price_once(money * DECIMAL_ONE, network->settings.rate_per);
}

/* The plain net keeps the arrays as they were. */
static void part_from_plain(struct augmented *graph)
{
    struct network *network = graph->network;
    if (graph->loosened)
        return;
    graph->loosened =
        arena_own(network->arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    graph->plain.constraints =
        ARENA_COPY(network->arena, graph->plain.constraints, graph->plain.constraint_count);
    network->net.jobs = ARENA_COPY(network->arena, network->net.jobs, network->net.job_count);
    network->net.activities =
        ARENA_COPY(network->arena, network->net.activities, network->net.activity_count);
}

/* Its started work stays, and then only stands in the way, like that of a cancelled order. */
static void offer_to_hold(struct augmented *graph, int job, bool at_first)
{
    struct network *network = graph->network;
    const struct order_entry *order = ORDER_ENTRY(network, job);
    struct cg_net_activity *activities = (struct cg_net_activity *)network->net.activities;
    bool has_work_left = false;
    for (int a = order->first; a < order->first + order->count; a++)
        has_work_left |= !activities[a].fixed;
    if (!has_work_left || network->net.jobs[job])
        return;
    for (int a = order->first; a < order->first + order->count; a++)
        activities[a].job = activities[a].fixed ? CG_NONE : job;

    Entente__Constraint *told = NEW(network->arena, constraint);
    told->primitive_case = PRIMITIVE(OFFER);
    told->offer = NEW(network->arena, offer);
    told->offer->needed = at_first;
    int offer = network->net.offer_count++;
    int forgo =
        network_add(network,
                    (struct cg_net_constraint){CG_CHOICE, .price = price_of(network, HOLD_PRICE),
                                               .choice = {CG_FORGO, offer, CG_NONE, CG_NONE}},
                    (struct origin){role_name(ROLE_MEDIATOR), order->job->order, &holding, told,
                                    CG_NONE, job, CG_NONE});
    g_array_append_val(network->offers, forgo);
    g_hash_table_add(graph->loosened, GINT_TO_POINTER(forgo + 1));
    ((cg_guard *)network->net.jobs)[job] = CG_UNLESS(offer);
}

static void loosen(struct augmented *graph, int constraint)
{
    struct network *network = graph->network;
    struct cg_net_constraint *c =
        &g_array_index(network->constraints, struct cg_net_constraint, constraint);
    c->hard = false;
    c->price = price_of(network, BREAK_PRICE);
    c->rate = c->primitive == CG_CHOICE ? 0 : price_of(network, PRICE_PER_TICK);
    g_hash_table_add(graph->loosened, GINT_TO_POINTER(constraint + 1));
}

/* What is held for an agent that does not answer is not ours to break. */
static void loosen_limits(struct augmented *graph, bool all)
{
    const struct network *network = graph->network;
    for (int c = 0; c < network->net.constraint_count; c++) {
        struct origin origin = network_origin(network, c, CG_NONE);
        const struct cg_net_constraint *constraint = &network->net.constraints[c];
        if (!constraint->hard || origin.job == CG_NONE ||
            !(all || ORDER_ENTRY(network, origin.job)->job->excused))
            continue;
        bool is_own = c < graph->plain.constraint_count;
        if (is_own ? constraint_is_limit(constraint) && !g_str_equal(origin.kind->name, "held")
                   : c < graph->lasting_end)
            loosen(graph, c);
    }
}

void resorts_keep(struct augmented *graph)
{
    for (int job = 0; job < graph->plain.job_count; job++) {
        const struct job *terms = ORDER_ENTRY(graph->network, job)->job;
        if (terms->held || terms->excused)
            part_from_plain(graph);
        if (terms->held)
            offer_to_hold(graph, job, true);
    }
    if (graph->loosened)
        loosen_limits(graph, false);
}

struct blame {
    const struct cg_net *net;
    bool *stuck; /* by job */
};

static void blame_job(void *context, const struct cg_net_breach *breach)
{
    const struct blame *blame = context;
    const struct cg_net *net = blame->net;
    if (breach->hard && breach->activity != CG_NONE &&
        net->activities[breach->activity].job != CG_NONE &&
        (breach->constraint == CG_NONE ||
         !constraint_is_limit(&net->constraints[breach->constraint])))
        blame->stuck[net->activities[breach->activity].job] = true;
}

void resorts_offer(struct augmented *graph, struct cg_net_schedule *nearest)
{
    struct network *network = graph->network;
    struct blame blame = {&network->net, ARENA_ARRAY(network->arena, bool, network->net.job_count)};
    cg_net_audit(&network->net, nearest, blame_job, &blame);
    part_from_plain(graph);
    loosen_limits(graph, true);
    for (int job = 0; job < graph->plain.job_count; job++)
        offer_to_hold(graph, job, blame.stuck[job]);
}

bool resort_is_taken(const struct augmented *graph, const struct cg_net_breach *breach)
{
    return graph->loosened &&
           g_hash_table_contains(graph->loosened, GINT_TO_POINTER(breach->constraint + 1));
}

bool resort_holds(const struct augmented *graph, const struct cg_net_breach *breach)
{
    return network_origin(graph->network, breach->constraint, CG_NONE).kind == &holding;
}
