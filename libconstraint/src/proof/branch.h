/* The complete instantiation of the schema, for one choice of offers: branch and bound. */
#pragma once

#include "threads/searcher.h"

struct brancher;

/* Null if the shop is too large to try. Costs are best bounded for schedules that end by `until`.
 */
struct brancher *brancher_new(struct searcher *searcher, const struct conditions *conditions,
                              cg_time until);
void brancher_free(struct brancher *brancher);

struct branch_goal {
    cg_cost base; /* the cost of all but the tasks */
    bool lawful;  /* any lawful schedule will do, whatever it costs */
    bool any;     /* only say whether a better schedule exists, and submit none */
    int dual_steps;
};

enum branch_result {
    BRANCH_EXHAUSTED, /* none is cheaper than the searcher's least, as it now is */
    BRANCH_FOUND,     /* `lawful` or `any` is met */
    BRANCH_GAVE_UP,
};

/* Searches under the present conditions for schedules that beat the searcher's least. */
enum branch_result branch(struct brancher *brancher, struct branch_goal goal, struct budget budget);
