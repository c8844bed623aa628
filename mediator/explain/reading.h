/* A schedule, with what each of its activities waits for. */
#pragma once

#include "common/network/sentence.h"
#include "common/tables/format.h"
#include "mediator/graph/augmented.h"

/* The step of its own order that lets an activity go last. */
struct forerunner {
    int activity; /* or CG_NONE */
    cg_time gap;  /* from its end */
};

struct reading {
    Arena *arena; /* for texts */
    const struct augmented *graph;
    const struct network *network;
    const struct cg_net_schedule *schedule;
    const struct cg_net_cause *causes;
    const struct cg_net_cause *supplies; /* likewise, of flows alone; NULL if there are none */
    const struct forerunner *forerunners;
    const char **news; /* by activity: see news.c */
};

/* `scratch` holds the arrays. */
struct reading reading_of(Arena *arena, Arena *scratch, const struct augmented *graph,
                          const struct cg_net_schedule *schedule);

#define WHEN(reading, ticks) (format_time(&(reading)->network->settings, ticks).text)
#define HOW_LONG(reading, ticks) (format_duration(&(reading)->network->settings, ticks).text)
#define SAY(reading, ...) arena_printf((reading)->arena, __VA_ARGS__)

static inline const struct cg_net_activity *activity_at(const struct reading *reading, int a)
{
    return &reading->network->net.activities[a];
}

static inline const char *order_of(const struct reading *reading, int a)
{
    return ACTIVITY_ENTRY(reading->network, a)->order;
}

static inline const char *label_of(const struct reading *reading, int activity)
{
    return network_label(reading->arena, reading->network, activity);
}

static inline const struct cg_net_placement *placed_at(const struct reading *reading, int activity)
{
    return &reading->schedule->placements[activity];
}

/* NULL for CG_NONE. */
static inline const struct cg_net_constraint *constraint_at(const struct reading *reading,
                                                            int constraint)
{
    return constraint == CG_NONE ? NULL : &reading->network->net.constraints[constraint];
}

struct telling telling_of(const struct reading *reading, struct cg_net_breach breach);

/* How a constraint holds an activity back, in its owner's words. */
const char *binding_words(const struct reading *reading, int constraint, int activity);

/* Whether its cause is another activity, and one that is not in the past. */
bool waits_for_work(const struct reading *reading, int activity);

/* The first activity that gains by an offer which is taken, or CG_NONE. */
int beneficiary(const struct reading *reading, int offer);
