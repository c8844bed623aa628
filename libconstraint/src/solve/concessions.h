/* What a schedule gives up that the commitments did not: the choices, windows, waits and capacities
 * that it relaxes. */
#pragma once

#include "constraint/net.h"

struct concession {
    int constraint;
    int64_t amount;
    cg_price price;
    bool retimes; /* it is a window on one start */
};

/* Sorted by constraint. Each amount and price counts only what is new. */
struct concessions {
    struct concession *items;
    int count;
};

/* Those of the commitments themselves. */
struct concessions concessions_standing(const struct cg_net *net);

struct concessions concessions_of(const struct cg_net *net, struct cg_net_schedule *schedule,
                                  struct concessions standing);

/* The amount conceded on one constraint, or 0. */
int64_t concessions_amount(struct concessions concessions, int constraint);

/* Whether `more` gives up all that `less` does. Retimings count only if there is nothing else: two
 * schedules nearly always differ in some, and that makes neither a real alternative. */
bool concessions_cover(struct concessions more, struct concessions less);
