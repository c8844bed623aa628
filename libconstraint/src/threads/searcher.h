/* One thread's part in a search: its own sequence, tools and best result. */
#pragma once

#include <pthread.h>

#include "constraint/solve.h"
#include "random.h"
#include "search/anneal.h"
#include "timing/dispatch.h"

/* An audited schedule, or none. Its excess is 0 just when it is lawful. */
struct finding {
    struct cg_net_schedule *schedule;
    cg_time excess;
};

/* What searchers share while they run. A search by counted work must not depend on which thread is
 * quicker, so it heeds nothing here but the first searcher's proof. */
struct board {
    const struct cg_solve_options *options;
    pthread_mutex_t lock;
    _Atomic cg_cost least; /* of any lawful schedule so far */
    atomic_bool settled;
    int most_changes; /* a schedule with more is not kept */
};

struct searcher {
    const struct flat *flat;
    struct board *board;
    int index;
    struct meter meter;
    struct random random;
    struct sequence *seq;
    struct dispatcher *dispatcher;
    struct annealer *annealer;
    struct calendars *calendars; /* for audits */
    struct checkpoint *best;
    struct finding found;
    cg_cost bound; /* no lawful schedule costs less; CG_INFINITE if there is none */
};

struct searcher *searcher_new(const struct flat *flat, struct board *board, int index);
void searcher_free(struct searcher *searcher);

/* Lets another searcher's proof end its work. */
void searcher_heed_proofs(struct searcher *searcher);

/* The same as submitting, for a schedule that has been audited. */
void searcher_keep(struct searcher *searcher, struct finding finding);

/* Audits a schedule, keeps it if it is the searcher's best and announces it if it is everyone's. */
void searcher_submit(struct searcher *searcher, struct finding finding);

/* Loads a checkpoint, improves its timing within the budget, and submits its schedule. */
void searcher_submit_checkpoint(struct searcher *searcher, const struct checkpoint *checkpoint,
                                struct budget budget);

/* Each submits its sequence, or its best checkpoint, as it is timed, which is quick. */
void searcher_show_sequence(struct searcher *searcher);
void searcher_show_best(struct searcher *searcher);

/* Tidies its sequence and submits it. */
void searcher_submit_tidied(struct searcher *searcher, struct budget budget);

/* Raises its bound. */
void searcher_prove(struct searcher *searcher, cg_cost bound);

/* The least cost of a lawful schedule that the searcher knows of, or CG_INFINITE. */
cg_cost searcher_least(const struct searcher *searcher);

/* Whether its bound leaves nothing to search for. */
bool searcher_is_settled(const struct searcher *searcher);

bool finding_is_better(struct finding finding, struct finding than);
