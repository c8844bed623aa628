#include "mediator/explain/drawing.h"

#include "mediator/explain/concessions.h"

/* No new thread is begun past this many nodes, and each is followed back so far. */
enum { ENOUGH_NODES = 24, THREAD_LENGTH = 6 };

struct drawing {
    const struct reading *reading;
    const struct network *network;
    Entente__Graph *graph;
};

static uint32_t node(struct drawing *drawing, const char *kind, const char *label,
                     const char *owner)
{
    Entente__Graph *graph = drawing->graph;
    for (uint32_t i = 0; i < graph->n_nodes; i++)
        if (g_str_equal(graph->nodes[i]->kind, kind) && g_str_equal(graph->nodes[i]->label, label))
            return i;
    Entente__Graph__Node *added = ADD(drawing->reading->arena, graph, nodes, graph__node);
    added->kind = lent(kind);
    added->label = lent(label);
    added->owner = lent(owner);
    return (uint32_t)graph->n_nodes - 1;
}

static Entente__Graph__Edge *edge(struct drawing *drawing, uint32_t from, uint32_t to,
                                  const char *kind, const char *owner)
{
    EACH (Entente__Graph__Edge, known, drawing->graph, edges)
        if (known->from == from && known->to == to && g_str_equal(known->kind, kind))
            return known;
    Entente__Graph__Edge *added = ADD(drawing->reading->arena, drawing->graph, edges, graph__edge);
    added->from = from;
    added->to = to;
    added->kind = lent(kind);
    added->owner = lent(owner);
    return added;
}

static uint32_t activity_node(struct drawing *drawing, int a)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(drawing->network, a);
    const struct cg_net_placement *committed = &drawing->network->net.activities[a].committed;
    const struct cg_net_placement *placed = placed_at(drawing->reading, a);
    uint32_t index = node(
        drawing, "activity", label_of(drawing->reading, a),
        placed->resource == CG_NONE ? NULL : network_factory(drawing->network, placed->resource));
    Entente__Graph__Node *drawn = drawing->graph->nodes[index];
    drawn->order = lent(entry->order);
    drawn->step = entry->step;
    drawn->resource = lent(network_resource(drawing->network, placed->resource));
    drawn->start = MIN(placed->start, CG_NEVER);
    drawn->end = MIN(placed->end, CG_NEVER);
    drawn->changed = placed->resource != committed->resource || placed->start != committed->start;
    return index;
}

static Entente__Graph__Edge *resource_edge(struct drawing *drawing, int a, int resource,
                                           const char *owner)
{
    owner = owner ? owner : network_factory(drawing->network, resource);
    uint32_t user = activity_node(drawing, a);
    return edge(drawing,
                node(drawing, "resource", network_resource(drawing->network, resource), owner),
                user, "resource", owner);
}

static Entente__Graph__Edge *between(struct drawing *drawing, int before, int a, const char *kind,
                                     const char *owner)
{
    uint32_t from = activity_node(drawing, before), to = activity_node(drawing, a);
    return edge(drawing, from, to, kind, owner);
}

static Entente__Graph__Edge *from_supply(struct drawing *drawing, const char *name, int a,
                                         const char *owner)
{
    uint32_t user = activity_node(drawing, a);
    return edge(drawing, node(drawing, "supply", name, owner), user, "material", owner);
}

/* The edge for a constraint between an activity and `other`, which may be CG_NONE; or NULL. */
static Entente__Graph__Edge *edge_of(struct drawing *drawing, int constraint, int a, int other)
{
    const struct cg_net_constraint *c = constraint_at(drawing->reading, constraint);
    struct origin origin = network_origin(drawing->network, constraint, a);
    bool of_order = c && origin.job != CG_NONE && origin.activity == CG_NONE &&
                    (c->primitive == CG_WINDOW || c->primitive == CG_CHOICE);
    int resource =
        origin.resource == CG_NONE ? placed_at(drawing->reading, a)->resource : origin.resource;
    if (of_order) {
        uint32_t last = activity_node(drawing, a);
        return edge(
            drawing, last,
            node(drawing, "order", ACTIVITY_ENTRY(drawing->network, a)->order, origin.owner),
            "delivery", origin.owner);
    }
    if (c && other != CG_NONE && other != a)
        return between(drawing, other, a,
                       c->primitive == CG_FLOW      ? "material"
                       : origin.resource == CG_NONE ? "precedence"
                                                    : "sequence",
                       origin.owner);
    if (c && c->primitive == CG_FLOW && origin.job != CG_NONE)
        return from_supply(drawing, STOCK_ENTRY(drawing->network, c->flow.stock)->material, a,
                           origin.owner);
    if (c && origin.told &&
        (origin.told->primitive_case == PRIMITIVE(OFFER) || c->primitive == CG_FLOW) &&
        origin.resource == CG_NONE && origin.subject)
        return from_supply(drawing, origin.subject, a, origin.owner);
    activity_node(drawing, a);
    return resource == CG_NONE
               ? NULL
               : resource_edge(drawing, a, resource,
                               RESOURCE_ENTRY(drawing->network, resource)->factory ? NULL
                                                                                   : origin.owner);
}

/* The first label stands: it is that of the dearest. */
static void draw(struct drawing *drawing, int constraint, int a, int other, const char *label)
{
    Entente__Graph__Edge *drawn = edge_of(drawing, constraint, a, other);
    if (!drawn || drawn->relaxed)
        return;
    drawn->rule = arena_strdup(drawing->reading->arena,
                               network_origin(drawing->network, constraint, a).kind->name);
    drawn->relaxed = label != NULL;
    drawn->label = lent(label);
}

static void draw_holds(struct drawing *drawing, int a)
{
    const struct cg_net_activity *activity = &drawing->network->net.activities[a];
    const struct cg_net_placement *placed = placed_at(drawing->reading, a);
    resource_edge(drawing, a, placed->resource, NULL);
    for (int role = 0; role < placement_roles(activity, placed); role++) {
        int holder = placement_holder(activity, placed, role);
        Entente__Graph__Edge *drawn =
            holder == CG_NONE ? NULL : resource_edge(drawing, a, holder, NULL);
        if (drawn && !*drawn->rule)
            drawn->rule =
                drawing->network->roles->pdata[activity->ways[placed->way].roles[role].name];
    }
}

/* An activity with what it holds, and what it waits for: across orders too, by their parts. */
static void draw_thread(struct drawing *drawing, int a)
{
    for (int length = 1; placed_at(drawing->reading, a)->resource != CG_NONE; length++) {
        struct cg_net_cause cause = drawing->reading->causes[a];
        draw_holds(drawing, a);
        if (cause.kind == CG_WAITS_FOR_CONSTRAINT && cause.by != CG_NONE &&
            cause.other == CG_NONE && cause.ready > drawing->network->net.now)
            draw(drawing, cause.by, a, CG_NONE, NULL);
        if (length == THREAD_LENGTH || !waits_for_work(drawing->reading, a))
            return;
        draw(drawing, cause.constraint, a, cause.other, NULL);
        a = cause.other;
    }
}

Entente__Graph *drawing_of_concessions(const struct reading *reading, const GArray *concessions)
{
    struct drawing drawing = {reading, reading->network, NEW(reading->arena, graph)};
    for (guint i = 0; i < concessions->len && drawing.graph->n_nodes < ENOUGH_NODES; i++) {
        const struct concession *given = &g_array_index(concessions, struct concession, i);
        const struct cg_net_constraint *c = constraint_at(reading, given->entry->first.constraint);
        bool spread = c && ((c->primitive == CG_WINDOW && c->window.point.at == CG_AT_ALL_END) ||
                            (c->primitive == CG_ARC && c->arc.to.at == CG_AT_JOB_END));
        int a = spread ? CG_NONE : concession_activity(reading, given);
        if (a == CG_NONE)
            continue;
        draw(&drawing, given->entry->first.constraint, a, given->entry->first.other,
             concession_effect(reading, given));
        draw_thread(&drawing, a);
    }
    return drawing.graph;
}

Entente__Graph *drawing_of_conflict(const struct reading *reading, const GArray *breaches)
{
    struct drawing drawing = {reading, reading->network, NEW(reading->arena, graph)};
    for (guint i = 0; i < breaches->len && drawing.graph->n_nodes < ENOUGH_NODES; i++) {
        const struct cg_net_breach *breach = &g_array_index(breaches, struct cg_net_breach, i);
        struct origin origin =
            network_origin(reading->network, breach->constraint, breach->activity);
        int a = breach->activity == CG_NONE && origin.job != CG_NONE
                    ? network_last(reading->network, reading->schedule, origin.job)
                    : breach->activity;
        if (a == CG_NONE)
            continue;
        draw(&drawing, breach->constraint, a, breach->other,
             arena_strdup(reading->arena, origin.kind->name));
        draw_thread(&drawing, a);
    }
    return drawing.graph;
}
