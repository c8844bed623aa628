/* The searchers of a search. They run apart, a round at a time, and share their best in between. */
#pragma once

#include "threads/searcher.h"

struct team {
    const struct flat *flat;
    struct board board;
    struct searcher **searchers;
    int count;
    bool threaded;
    double limit; /* the reading of the meters at which the search must end */
};

/* The time limit counts from `began`. */
struct team *team_new(const struct flat *flat, const struct cg_solve_options *options,
                      double began);
void team_free(struct team *team);

/* All that a searcher has left. */
struct budget team_budget(const struct team *team, struct searcher *searcher);

typedef void team_task(struct searcher *searcher, struct budget budget, const void *plan);

/* Gives each searcher the best checkpoint and the best bound of all, and the first the best
 * finding. */
void team_share(struct team *team);

/* Has every searcher do a task in a share of what is left, and then share. */
void team_round(struct team *team, double share, team_task *task, const void *plan);

/* Has every searcher do a task within the first one's budget, and share nothing. */
void team_run(struct team *team, struct budget budget, team_task *task, const void *plan);

/* Whether the limit is reached or the result proved. */
bool team_is_done(const struct team *team);
