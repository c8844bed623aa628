#include "mediator/explain/proposal.h"

#include <string.h>

#include "common/tables/name.h"
#include "mediator/explain/concessions.h"
#include "mediator/explain/conflict.h"
#include "mediator/explain/drawing.h"
#include "mediator/explain/notes.h"

static double money(const struct augmented *graph, cg_price price)
{
    return price_to_money(price, graph->network->settings.rate_per);
}

/* `sums` maps a name to a cg_price. */
static void charge(Arena *scratch, GTree *sums, const char *name, cg_price price)
{
    cg_price *sum = price ? g_tree_lookup(sums, name) : NULL;
    if (price && !sum)
        g_tree_insert(sums, lent(name), sum = ARENA_ARRAY(scratch, cg_price, 1));
    if (sum)
        *sum += price;
}

static Entente__Cost **costs_of(Arena *arena, const struct augmented *graph, GTree *sums,
                                size_t *count)
{
    Entente__Cost **costs = ARENA_ARRAY(arena, Entente__Cost *, g_tree_nnodes(sums));
    for (GTreeNode *node = g_tree_node_first(sums); node; node = g_tree_node_next(node)) {
        Entente__Cost *cost = costs[(*count)++] = NEW(arena, cost);
        cost->name = arena_strdup(arena, g_tree_node_key(node));
        cost->amount = money(graph, *(const cg_price *)g_tree_node_value(node));
    }
    return costs;
}

static void add_costs(Arena *arena, Arena *scratch, const struct augmented *graph,
                      const struct tally *tally, Entente__Proposal *proposal)
{
    g_autoptr(GTree) kinds = g_tree_new((GCompareFunc)strcmp),
                     owners = g_tree_new((GCompareFunc)strcmp);
    EACH_IN (const struct entry, entry, tally->entries) {
        charge(scratch, kinds, kind_relaxation(entry->origin.kind), entry->price);
        charge(scratch, owners, entry->origin.owner, entry->price);
    }
    for (guint i = 0; i < graph->dossier->quotes->len; i++) {
        const struct quote *quote = &g_array_index(graph->dossier->quotes, struct quote, i);
        charge(scratch, kinds, quote->name, quote->price);
        charge(scratch, owners, quote->owner, quote->price);
    }
    proposal->cost = money(graph, tally->total + dossier_standing_cost(graph->dossier));
    proposal->costs = costs_of(arena, graph, kinds, &proposal->n_costs);
    proposal->owners = costs_of(arena, graph, owners, &proposal->n_owners);
}

static bool is_as_booked(const struct network *network, int a,
                         const struct cg_net_placement *placed, const struct booking *was)
{
    return was && name_same(was->resource, network_resource(network, placed->resource)) &&
           was->start == placed->start && was->end == placed->end &&
           placement_is_staffed_as(network, a, placed, was);
}

static void add_differences(Arena *arena, const struct baseline *baseline, int job,
                            const struct cg_net_schedule *schedule, Entente__Proposal *proposal)
{
    const struct network *network = baseline->graph->network;
    const struct order_file *file = augmented_file(baseline->graph, job);
    const struct order_entry *order = ORDER_ENTRY(network, job);
    const struct job *known = baseline->what_if ? file->committed : file->job;
    for (int a = order->first; a < order->first + order->count; a++) {
        const struct cg_net_placement *placed = &schedule->placements[a];
        if (placed->resource != CG_NONE &&
            !is_as_booked(network, a, placed, job_find(known, ACTIVITY_ENTRY(network, a)->step)))
            APPEND(arena, proposal, placed, network_placement(arena, network, schedule, a));
    }
    for (int i = 0; known && i < known->count; i++)
        if (network_find_placed(network, schedule, job, known->bookings[i].step) == CG_NONE)
            APPEND(arena, proposal, removed, placement_of_booking(arena, &known->bookings[i]));
}

static void add_changes(Arena *arena, Entente__Proposal *proposal, Entente__Row *const *changes,
                        size_t count)
{
    EACH_OF (const Entente__Row, change, changes, count)
        APPEND(arena, proposal, changes, message_copy(arena, change));
}

/* Some kinds have a list of their own. */
static void add_to_its_list(Arena *arena, Entente__Proposal *proposal, const char *kind,
                            const char *subject)
{
    if (g_str_equal(kind, "decline"))
        APPEND(arena, proposal, declined, lent(subject));
    else if (g_str_equal(kind, "overtime"))
        APPEND(arena, proposal, overtime, lent(subject));
    else if (g_str_equal(kind, "rush"))
        APPEND(arena, proposal, rushed, lent(subject));
    else if (g_str_equal(kind, "waive"))
        APPEND(arena, proposal, waived, lent(subject));
}

/* What accepting a relaxation does to the rows is its owner's to say. */
static void add_effects(Arena *arena, const struct network *network, const struct entry *entry,
                        Entente__Proposal *proposal)
{
    const struct origin *origin = &entry->origin;
    if (!origin->told)
        return;
    add_changes(arena, proposal, origin->told->changes, origin->told->n_changes);
    bool creates = g_str_equal(kind_relaxation(origin->kind), "make") ||
                   g_str_equal(kind_relaxation(origin->kind), "buy");
    for (size_t i = 0; creates && i < origin->told->n_changes; i++)
        APPEND(arena, proposal, created, message_copy(arena, origin->told->changes[i]));
    if (origin->told->n_changes)
        add_to_its_list(arena, proposal, kind_relaxation(origin->kind), origin->subject);
    if (origin->told->primitive_case == PRIMITIVE(CHOICE) &&
        origin->told->choice->form == CHOICE(STAY)) {
        const Entente__Activity *anew = ACTIVITY_ENTRY(network, origin->activity + 1)->told;
        add_changes(arena, proposal, anew->changes, anew->n_changes);
        APPEND(arena, proposal, interrupted,
               placement_of_booking(arena, ACTIVITY_ENTRY(network, origin->activity)->booking));
    }
}

/* FNV-1a, of what accepting it would do. Never 0. */
static uint64_t digest_of(const Entente__Proposal *proposal)
{
    g_autoptr(GBytes) bytes = message_pack(proposal);
    size_t size;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    uint64_t digest = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ data[i]) * UINT64_C(0x100000001b3);
    return digest | 1;
}

Entente__Proposal *proposal_new(Arena *arena, const struct baseline *baseline,
                                const struct cg_net_schedule *schedule, bool drawn)
{
    g_autoptr(Arena) scratch = arena_new();
    const struct augmented *graph = baseline->graph;
    const struct tally *tally = tally_new(scratch, graph, schedule);
    Entente__Proposal *proposal = NEW(arena, proposal);
    for (int job = 0; job < graph->plain.job_count; job++)
        add_differences(arena, baseline, job, schedule, proposal);
    EACH_IN (const struct entry, entry, tally->entries)
        add_effects(arena, graph->network, entry, proposal);
    proposal->digest = digest_of(proposal);
    add_costs(arena, scratch, graph, tally, proposal);

    const GArray *concessions = tally_concessions(scratch, tally, baseline->committed);
    struct reading reading = reading_of(arena, scratch, graph, schedule);
    for (guint i = 0; i < concessions->len; i++) {
        const struct concession *given = &g_array_index(concessions, struct concession, i);
        APPEND(arena, proposal, relaxations, concession_as_relaxation(&reading, given))->cost =
            money(graph, given->price);
    }
    proposal->summary =
        lent(concessions->len ? concessions_in_short(&reading, concessions)
             : proposal->n_placed || proposal->n_removed ? "nothing has to give"
                                                         : "the plan stands as it is");
    conflict_add_resorts(&reading, graph, proposal);
    if (drawn)
        proposal->graph = drawing_of_concessions(&reading, concessions);
    return proposal;
}

static bool takes(const struct network *network, const Entente__Proposal *proposal, int offer)
{
    struct origin origin = network_origin(network, network_offer(network, offer), CG_NONE);
    const struct activity_entry *of =
        origin.activity == CG_NONE ? NULL : ACTIVITY_ENTRY(network, origin.activity);
    if (!proposal || !proposal->n_relaxations)
        return offer_is_needed(network, offer);
    EACH (const Entente__Relaxation, relaxation, proposal, relaxations)
        if (g_str_equal(relaxation->kind, kind_relaxation(origin.kind)) &&
            g_str_equal(relaxation->subject, lent(of ? of->order : origin.subject)) &&
            (!of || relaxation->step == of->step))
            return true;
    return false;
}

static void hint_placement(const struct network *network, const Entente__Placement *given,
                           struct cg_net_schedule *hint)
{
    int job = network_find_order(network, name_intern(given->order));
    int a = network_find_activity(network, job, given->step, true);
    a = a != CG_NONE && hint->taken[ACTIVITY_ENTRY(network, a)->restart]
            ? a
            : network_find_activity(network, job, given->step, false);
    const struct cg_net_activity *activity = a == CG_NONE ? NULL : &network->net.activities[a];
    int resource = network_find_resource(network, name_intern(given->resource));
    for (int w = 0; activity && !activity->fixed && w < activity->way_count; w++) {
        const struct cg_way *way = &activity->ways[w];
        if (way->resource != resource)
            continue;
        hint->placements[a] = (struct cg_net_placement){resource, w, given->start, given->end,
                                                        hint->placements[a].fillers};
        for (int role = 0; role < way->role_count; role++) {
            hint->placements[a].fillers[role] = CG_NONE;
            for (int f = 0; f < way->roles[role].filler_count; f++)
                EACH (const Entente__Assignment, held, given, with)
                    if (name_same(name_intern(held->role),
                                  network->roles->pdata[way->roles[role].name]) &&
                        name_same(name_intern(held->resource),
                                  network_resource(network, way->roles[role].fillers[f].resource)))
                        hint->placements[a].fillers[role] = f;
        }
    }
}

struct cg_net_schedule *proposal_as_hint(const struct augmented *graph,
                                         const Entente__Proposal *proposal)
{
    const struct network *network = graph->network;
    struct cg_net_schedule *hint = cg_net_committed(&network->net);
    for (int offer = 0; offer < network->net.offer_count; offer++)
        hint->taken[offer] = takes(network, proposal, offer);
    for (size_t i = 0; proposal && i < proposal->n_placed; i++)
        hint_placement(network, proposal->placed[i], hint);
    return hint;
}
