/* Finding a network's constraints by what they are about. It never changes, so threads share it. */
#pragma once

#include "constraint/net.h"
#include "range.h"
#include "ticks.h"

struct net_index {
    const struct cg_net *net;
    struct arena arena;
    struct groups hours, capacities, sequences, losses; /* by resource; a loss is a span's demand */
    struct groups demands;                              /* by activity */
    struct groups activities;                           /* by job; not constraints */
    struct groups flows;                                /* by stock */
    int *links;                                         /* by their sites */
    int link_count;
    int *batch; /* by resource: its constraint, or CG_NONE */
};

struct net_index *net_index_new(const struct cg_net *net);
void net_index_free(struct net_index *index);

/* The constraint that applies, or CG_NONE: between two resources, and between two families. */
int net_link(const struct net_index *index, int from, int to);
int net_changeover(const struct net_index *index, int resource, int from, int to);

static inline bool net_is_there(const struct cg_net *net, int a, const bool *taken)
{
    const struct cg_net_activity *activity = &net->activities[a];
    return cg_guard_holds(activity->guard, taken) &&
           (activity->job == CG_NONE || cg_guard_holds(net->jobs[activity->job], taken));
}

static inline bool point_is_of_activity(struct cg_point point)
{
    return point.at == CG_AT_START || point.at == CG_AT_END;
}

/* The filler of a role of a placement's way, or null. */
static inline const struct cg_filler *filler_of(const struct cg_way *way,
                                                const struct cg_net_placement *placement, int role)
{
    int filler = placement->fillers ? placement->fillers[role] : 0;
    return filler == CG_NONE ? NULL : &way->roles[role].fillers[filler];
}

/* The most roles that any way of an activity has. */
int activity_role_count(const struct cg_net_activity *activity);

/* Into a schedule's own placement. */
void placement_copy(const struct cg_net_activity *activity, struct cg_net_placement *to,
                    const struct cg_net_placement *from);

/* Whether two placements differ in their resource, their start or a filler. */
bool placements_differ(const struct cg_net_activity *activity, const struct cg_net_placement *a,
                       const struct cg_net_placement *b);

/* By cost, then lateness, then changes. */
int schedule_compare(const struct cg_net_schedule *a, const struct cg_net_schedule *b);
