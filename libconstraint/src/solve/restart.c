/* Each run starts from a base sequence with a few offers toggled, or from a new one in which the
 * jobs are dispatched in a random order. The base follows the results by an annealing of its own,
 * and is given up when it has long stopped improving. */
#include "solve/restart.h"

#include "search/first.h"

enum { VISITS_PER_TASK = 1400, PATIENCE = 50 };
static const double FRESH_SHARE = 0.3;

/* As shares of the annealer's gauge. Exact timing seldom wins back as much as WITHIN_REACH. */
static const double LEAST_HEAT = 0.035, MOST_HEAT = 0.4, COLD = 0.005, BASE_HEAT = 0.1;
static const double WITHIN_REACH = 0.7;

static bool is_within(const struct checkpoint *run, const struct checkpoint *of, double margin)
{
    return is_better(run->excess, run->cost - (cg_cost)margin - 1, of);
}

static void run_once(struct searcher *searcher, struct budget budget, double gauge,
                     struct checkpoint *run)
{
    annealer_kick(searcher->annealer);
    if (random_unit(&searcher->random) < FRESH_SHARE)
        first_at_random(searcher->seq, searcher->dispatcher, &searcher->random);
    double draw = random_unit(&searcher->random);
    double heat = LEAST_HEAT + (MOST_HEAT - LEAST_HEAT) * draw * (0.3 + 0.7 * draw * draw);
    run->excess = INT64_MAX;
    anneal(searcher->annealer, budget_at_most(budget, VISITS_PER_TASK * searcher->flat->task_count),
           (struct cooling){gauge * heat, gauge * COLD}, searcher->bound, run);
    if (searcher->best->excess || is_within(run, searcher->best, WITHIN_REACH * gauge))
        searcher_submit_checkpoint(searcher, run, budget);
    checkpoint_keep_if_better(searcher->flat, run, searcher->best);
}

void restart_often(struct searcher *searcher, struct budget budget)
{
    struct checkpoint *base = checkpoint_new(searcher->flat), *run = checkpoint_new(searcher->flat);
    checkpoint_copy(searcher->flat, base, searcher->best);
    sequence_load(searcher->seq, base);
    double gauge = annealer_gauge(searcher->annealer);
    for (int stale = 0; !budget_spent(budget) && !searcher_is_settled(searcher); stale++) {
        sequence_load(searcher->seq, base);
        run_once(searcher, budget, gauge, run);
        bool renews = is_better(run->excess, run->cost, base) || stale > PATIENCE;
        if (renews ||
            is_within(run, base, BASE_HEAT * gauge * random_exponential(&searcher->random)))
            checkpoint_copy(searcher->flat, base, run);
        stale = renews ? 0 : stale;
    }
    checkpoint_free(base);
    checkpoint_free(run);
}
