/* How long a part of the search may go on: by the clock, or by counted work so that it replays. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "clock.h"

/* Work is counted in visits to a task. An iteration is this many: about a microsecond. */
enum { VISITS_PER_ITERATION = 48 };

/* One thread's count of its work, and what may cut it short. */
struct meter {
    uint64_t visits;
    bool by_work;
    const atomic_bool *stop;    /* the caller's; may be null */
    const atomic_bool *settled; /* another thread's proof; may be null */
};

struct budget {
    struct meter *meter;
    double from, until; /* readings of the meter */
};

static inline double meter_read(const struct meter *meter)
{
    return meter->by_work ? (double)meter->visits : clock_seconds();
}

/* From 0 to 1, or more when it has run out. */
static inline double budget_used(struct budget budget)
{
    const struct meter *meter = budget.meter;
    if (budget.until <= budget.from || (meter->stop && *meter->stop) ||
        (meter->settled && *meter->settled))
        return 1;
    return (meter_read(meter) - budget.from) / (budget.until - budget.from);
}

static inline bool budget_spent(struct budget budget)
{
    return budget_used(budget) >= 1;
}

/* A share of what is left. */
static inline struct budget budget_share(struct budget budget, double share)
{
    double now = meter_read(budget.meter);
    return (struct budget){budget.meter, now, now + share * (budget.until - now)};
}

/* Roughly how many visits are left. */
static inline double budget_visits(struct budget budget)
{
    double left = budget.until - meter_read(budget.meter);
    return left <= 0 ? 0 : budget.meter->by_work ? left : left * 1e6 * VISITS_PER_ITERATION;
}

/* What is left, but no more than about so many visits. */
static inline struct budget budget_at_most(struct budget budget, double visits)
{
    double left = budget_visits(budget);
    return budget_share(budget, left > visits ? visits / left : 1);
}
