/* A copy of the network leaves no choice but to wait, and puts no price on anything else. Its first
 * schedule is then held to the real one. */
#include "mediator/explain/unrepaired.h"

#include <constraint/solve.h>

typedef struct cg_net_constraint Constraint;

/* An activity's place in the line for a resource that does one thing at a time. */
struct turn {
    int resource, activity;
    cg_time start;
};

static int in_turn(const void *a, const void *b)
{
    const struct turn *x = a, *y = b;
    if (x->resource != y->resource)
        return x->resource - y->resource;
    return x->start != y->start ? (x->start < y->start ? -1 : 1) : x->activity - y->activity;
}

/* A limit that it passes shows in the audit, and would only hold the search up. */
static void add_unpriced(const struct cg_net *net, GArray *constraints, bool *single)
{
    g_array_append_vals(constraints, net->constraints, (guint)net->constraint_count);
    EACH_ELEMENT (Constraint, c, constraints) {
        c->price = c->rate = 0;
        c->hard |= c->primitive == CG_CHOICE && c->choice.form == CG_FORGO;
        if (c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_END)
            c->window.latest = CG_NEVER;
        if (c->primitive == CG_CAPACITY && c->hard && c->capacity.units == 1)
            single[c->capacity.resource] = true;
    }
}

static void keep_place(const struct cg_net *net, int a, const struct cg_net_placement *placed,
                       GArray *constraints)
{
    const struct cg_net_activity *activity = &net->activities[a];
    Constraint floor = {CG_WINDOW, .hard = true,
                        .window = {{CG_AT_START, a, 0}, placed->start, CG_NEVER, CG_NONE, CG_NONE}};
    Constraint keep = {CG_CHOICE, .hard = true, .choice = {CG_KEEP, a, CG_NONE, placed->resource}};
    Constraint soon = {CG_WINDOW, .rate = 1, .window = floor.window};
    soon.window.latest = placed->start;
    g_array_append_val(constraints, floor);
    g_array_append_val(constraints, soon);
    g_array_append_val(constraints, keep);
    for (int role = 0; role < placement_roles(activity, placed); role++) {
        keep.choice.role = activity->ways[placed->way].roles[role].name;
        keep.choice.resource = placement_holder(activity, placed, role);
        g_array_append_val(constraints, keep);
    }
}

static void take_turns(const struct cg_net *net, int a, const struct cg_net_placement *placed,
                       const bool *single, GArray *turns)
{
    const struct cg_net_activity *activity = &net->activities[a];
    for (int role = CG_NONE; role < placement_roles(activity, placed); role++) {
        int resource =
            role == CG_NONE ? placed->resource : placement_holder(activity, placed, role);
        if (resource != CG_NONE && single[resource] && placed->end > placed->start)
            g_array_append_vals(turns, &(struct turn){resource, a, placed->start}, 1);
    }
}

/* Whether all that is to be done has a way, with its roles filled. */
static bool is_complete(const struct cg_net *net, const struct cg_net_schedule *committed)
{
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        const struct cg_net_placement *placed = &committed->placements[a];
        if (activity->fixed || !cg_guard_holds(activity->guard, committed->taken) ||
            (activity->job != CG_NONE &&
             !cg_guard_holds(net->jobs[activity->job], committed->taken)))
            continue;
        if (placed->way == CG_NONE)
            return false;
        for (int role = 0; role < placement_roles(activity, placed); role++)
            if (placement_holder(activity, placed, role) == CG_NONE)
                return false;
    }
    return true;
}

static GArray *bind(Arena *arena, struct cg_net *net, const struct cg_net_schedule *committed)
{
    GArray *constraints = arena_vector(arena, sizeof(Constraint));
    GArray *turns = arena_vector(arena, sizeof(struct turn));
    bool *single = ARENA_ARRAY(arena, bool, net->resource_count);
    add_unpriced(net, constraints, single);
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_placement *placed = &committed->placements[a];
        if (placed->resource == CG_NONE)
            continue;
        if (!net->activities[a].fixed)
            keep_place(net, a, placed, constraints);
        if (!net->activities[a].fixed || placed->start >= net->now)
            take_turns(net, a, placed, single, turns);
    }
    g_array_sort(turns, in_turn);
    for (guint i = 1; i < turns->len; i++) {
        const struct turn *turn = &g_array_index(turns, struct turn, i);
        Constraint follows = {CG_ARC, .hard = true,
                              .arc = {.from = {CG_AT_END, turn[-1].activity, 0},
                                      .to = {CG_AT_START, turn->activity, 0},
                                      .most = CG_NEVER}};
        if (turn[-1].resource == turn->resource)
            g_array_append_val(constraints, follows);
    }
    net->constraints = (const Constraint *)constraints->data;
    net->constraint_count = (int)constraints->len;
    return turns;
}

/* No arc binds work outside the region, so what was before it might have gone round it. */
static bool keeps_turns(const GArray *turns, const struct cg_net_schedule *schedule)
{
    for (guint i = 1; i < turns->len; i++) {
        const struct turn *turn = &g_array_index(turns, struct turn, i);
        if (turn[-1].resource == turn->resource && schedule->placements[turn[-1].activity].start >
                                                       schedule->placements[turn->activity].start)
            return false;
    }
    return true;
}

bool unrepaired_cost(const struct augmented *graph, cg_price *cost)
{
    g_autoptr(Arena) arena = arena_new();
    struct cg_net bound = graph->plain;
    struct cg_net_schedule *committed =
        arena_own(arena, cg_net_committed(&bound), (GDestroyNotify)cg_net_schedule_free);
    if (!is_complete(&bound, committed))
        return false;
    bool lawful = cg_net_audit(&graph->plain, committed, NULL, NULL);
    *cost = committed->cost;
    if (lawful)
        return true;
    const GArray *turns = bind(arena, &bound, committed);
    if (cg_net_has_cycle(&bound))
        return false;
    const struct cg_solved *solved = arena_own(
        arena, cg_solve(&bound, &(struct cg_solve_options){0}), (GDestroyNotify)cg_solved_free);
    struct cg_net_schedule *pushed = solved->schedule_count ? solved->schedules[0] : NULL;
    if (!pushed || !keeps_turns(turns, pushed) || !cg_net_audit(&graph->plain, pushed, NULL, NULL))
        return false;
    *cost = pushed->cost;
    return true;
}
