/* A repair's limit, shared out among its several searches. */
#pragma once

#include "clock.h"
#include "constraint/solve.h"
#include "share.h"

struct allowance {
    struct cg_solve_options options;
    double until;
    uint64_t used; /* iterations */
};

/* From now on. */
static inline struct allowance allowance_of(const struct cg_solve_options *options)
{
    return (struct allowance){*options, clock_seconds() + options->seconds, 0};
}

/* Sets options for a share of what is left. False if nothing is. */
static inline bool allowance_share(const struct allowance *allowance, double share,
                                   struct cg_solve_options *options)
{
    *options = allowance->options;
    options->seconds = share * (allowance->until - clock_seconds());
    if (options->iterations) {
        uint64_t left =
            options->iterations > allowance->used ? options->iterations - allowance->used : 0;
        uint64_t part = share_of_count(left, share);
        options->iterations = part + (part < UINT64_MAX);
        options->seconds = (double)left;
    }
    return options->seconds > 0 && !(options->stop && *options->stop);
}

static inline void allowance_charge(struct allowance *allowance, uint64_t iterations)
{
    allowance->used += iterations;
}
