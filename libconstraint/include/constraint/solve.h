/* The cheapest schedules of a network, found from its commitments by the relaxation schema. */
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#include "constraint/net.h"

/* How the next source activity is chosen. */
enum cg_texture {
    CG_TEXTURE_PRESSURE,   /* by what a delay to it would cost: the default */
    CG_TEXTURE_TOP_COST,   /* by the cost of its own relaxations (5.4.3) */
    CG_TEXTURE_CONTENTION, /* by the demand for its resource around it (5.4.4) */
    CG_TEXTURE_UNIFORM,    /* at random */
};

/* Zeroed options ask for one schedule, on one thread, with no search beyond the first. */
struct cg_solve_options {
    double seconds;      /* the time limit */
    uint64_t iterations; /* if not 0, a work limit in its place: a seed then always replays */
    uint64_t seed;
    int threads;
    int alternatives; /* the most schedules to return */
    enum cg_texture texture;

    /* Schedules to start from besides the commitments. They need not be lawful or whole. */
    const struct cg_net_schedule *const *hints;
    int hint_count;

    /* Set from any thread, it ends the search with its best so far. May be null. */
    const atomic_bool *stop;

    /* Told of the first lawful schedule at once and of better ones now and then, on a search
     * thread, one call at a time. The schedule is lent for the call. May be null. */
    void (*improved)(void *context, const struct cg_net_schedule *schedule);
    void *context;

    /* Given room for two schedules, one of them is to be the smallest repair. */
    bool offers_smallest;
    /* If not 0, one schedule is returned, which changes no more activities than this; or, if the
     * commitments are broken and no repair so small is found, as few as were found to do. */
    int most_changes;
};

enum cg_verdict {
    CG_UNKNOWN,    /* no schedule was found, and one may exist */
    CG_FEASIBLE,   /* a cheaper schedule may exist */
    CG_OPTIMAL,    /* proved */
    CG_INFEASIBLE, /* proved */
};

struct cg_solved {
    enum cg_verdict verdict;
    cg_price lower_bound;
    uint64_t iterations;

    /* Lawful and audited, cheapest first. None gives up all that a cheaper one does, and more. */
    struct cg_net_schedule **schedules;
    int schedule_count;
    /* The best that leaves alone what the disruption does not reach, or one that is no dearer and
     * changes no more; CG_NONE if it was not asked for. */
    int smallest;

    /* With no schedule: the hard constraints that clash. One with an amount is part of the least
     * that was found to have to give; one without is among those that force it. */
    struct cg_net_breach *conflict;
    int conflict_count;
    /* The schedule that the conflict speaks of. If it is `stuck`, some work fits nowhere, and no
     * window or greatest distance would help by giving. */
    struct cg_net_schedule *nearest;
    bool stuck;
};

/* Searches until a limit is reached or the result is proved. */
struct cg_solved *cg_solve(const struct cg_net *net, const struct cg_solve_options *options);
void cg_solved_free(struct cg_solved *solved);
