/* The search for one cheapest schedule: which instantiations run, and for how long. */
#pragma once

#include "solve/allowance.h"
#include "threads/searcher.h"

struct outcome {
    struct finding found; /* the caller's; it always has a schedule */
    cg_price bound;       /* no lawful schedule costs less */
    bool proved;          /* that it is the cheapest, or that none is lawful */
    uint64_t iterations;
    struct cg_net_schedule *smallest; /* the caller's; may be null */
};

enum purpose {
    SEARCH_BEST,
    SEARCH_CAPPED, /* within the options' most changes */
    SEARCH_TIES,   /* from the hints, for one of the same cost that is less late or changes less */
    SEARCH_NEARBY, /* briefly, and from the hints alone */
    SEARCH_LEAST_EXCESS, /* the same, and even if it is proved that none is lawful */
};

struct outcome search_net(const struct cg_net *net, const struct cg_solve_options *options,
                          enum purpose purpose);

/* Up to this many activities, many short searches beat one long one, and a proof is within reach.
 */
enum { SMALL = 40 };

bool is_small(const struct cg_net *net);
