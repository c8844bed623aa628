/* The cheapest schedules of a shop: solve.h, for the network that the shop stands for. */
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#include "constraint/shop.h"
#include "constraint/solve.h"

/* Zeroed options ask for one schedule, on one thread, with no search beyond the first. */
struct cg_repair_options {
    double seconds;      /* the time limit */
    uint64_t iterations; /* if not 0, a work limit in its place: a seed then always replays */
    uint64_t seed;
    int threads;
    int alternatives; /* the most schedules to return */
    enum cg_texture texture;

    /* Schedules to start from besides the commitments. They need not be lawful or whole. */
    const struct cg_schedule *const *hints;
    int hint_count;

    /* Set from any thread, it ends the search with its best so far. May be null. */
    const atomic_bool *stop;

    /* Told of the first lawful schedule at once and of better ones now and then, on a search
     * thread, one call at a time. The schedule is lent for the call. May be null. */
    void (*improved)(void *context, const struct cg_schedule *schedule);
    void *context;
};

struct cg_repair {
    enum cg_verdict verdict;
    cg_price lower_bound;
    uint64_t iterations;

    /* Lawful and audited, cheapest first. None gives up all that a cheaper one does, and more. */
    struct cg_schedule **schedules;
    int schedule_count;

    /* With no schedule: the hard constraints that clash. One with an amount is part of the least
     * that was found to have to give; one without is among those that force it. `nearest` is the
     * schedule that gives just that, or null if no deadline or pin would help. */
    struct cg_breach *conflict;
    int conflict_count;
    struct cg_schedule *nearest;
};

/* Searches until a limit is reached or the result is proved. */
struct cg_repair *cg_repair_new(const struct cg_shop *shop,
                                const struct cg_repair_options *options);
void cg_repair_free(struct cg_repair *repair);
