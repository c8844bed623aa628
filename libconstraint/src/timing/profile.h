/* A pool's load over time, as one sum. It answers in time that does not grow with the holders, but
 * cannot tell whose the load is. A zeroed one must be cleared. */
#pragma once

#include "constraint/net.h"

struct level {
    cg_time from;
    int64_t load;
    int ender; /* a task that ends at `from`, or CG_NONE */
};

struct profile {
    struct level *levels; /* by time, from the beginning of it to the end */
    int count, room;
};

void profile_clear(struct profile *profile);

/* The level at a time. There is always one after it. */
const struct level *profile_at(const struct profile *profile, cg_time time);

/* A negative amount takes a hold away. */
void profile_add(struct profile *profile, struct cg_span span, int amount, int task);
