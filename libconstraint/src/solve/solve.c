/* How the limit is shared: the cheapest schedule, the least late of those, and then alternatives or
 * the conflict. */
#include <math.h>

#include "solve/alternatives.h"
#include "solve/conflict.h"
#include "solve/search.h"

/* The rest of the limit is for alternatives, or for explaining a conflict. */
static const double MAIN_SHARE = 0.94;
/* They get no more after an early proof, for which nobody should then wait; but at least this. */
static const double LEAST_SIDE_SECONDS = 0.03;
/* Of the main share, where some lateness has no price. */
static const double TIES_SHARE = 0.15;

/* Searches on from a finding, and keeps the better. */
static void search_on(const struct cg_net *net, struct allowance *allowance, double part,
                      enum purpose purpose, struct finding *found)
{
    struct cg_solve_options share;
    if (!allowance_share(allowance, part, &share))
        return;
    share.hints = (const struct cg_net_schedule *[]){found->schedule};
    share.hint_count = 1;
    share.improved = NULL;
    struct outcome outcome = search_net(net, &share, purpose);
    allowance_charge(allowance, outcome.iterations);
    bool better = finding_is_better(outcome.found, *found);
    cg_net_schedule_free((better ? *found : outcome.found).schedule);
    *found = better ? outcome.found : *found;
}

static bool has_free_lateness(const struct cg_net *net)
{
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++)
        if (c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_END && !c->hard &&
            !c->rate && c->window.latest != CG_NEVER)
            return true;
    return false;
}

static bool may_break_ties(const struct cg_net *net, const struct outcome *outcome, bool has_ties)
{
    const struct cg_net_schedule *best = outcome->found.schedule;
    return (has_ties && best->lateness) ||
           (outcome->proved && is_small(net) && (best->lateness || best->changes));
}

static struct outcome search_cheapest(const struct cg_net *net, struct allowance *allowance,
                                      double part)
{
    struct cg_solve_options share;
    bool has_ties = has_free_lateness(net);
    allowance_share(allowance, part * (has_ties ? 1 - TIES_SHARE : 1), &share);
    struct outcome outcome = search_net(net, &share, SEARCH_BEST);
    allowance_charge(allowance, outcome.iterations);
    /* A proof that nothing is lawful says nothing of how little has to give. */
    if (outcome.found.excess && outcome.proved)
        search_on(net, allowance, 0.5, SEARCH_LEAST_EXCESS, &outcome.found);
    else if (!outcome.found.excess && may_break_ties(net, &outcome, has_ties))
        search_on(net, allowance,
                  outcome.proved ? part : part * TIES_SHARE / (1 - part * (1 - TIES_SHARE)),
                  SEARCH_TIES, &outcome.found);
    return outcome;
}

/* A small network is first searched with no cap, which may give a proof. */
static struct outcome search_capped(const struct cg_net *net, struct allowance *allowance)
{
    struct cg_solve_options share;
    if (is_small(net)) {
        struct cg_solve_options told = allowance->options;
        allowance->options.improved = NULL;
        struct outcome outcome = search_cheapest(net, allowance, 0.5);
        allowance->options = told;
        if (outcome.found.excess || outcome.found.schedule->changes <= told.most_changes)
            return outcome;
        cg_net_schedule_free(outcome.found.schedule);
    }
    allowance_share(allowance, 1, &share);
    struct outcome outcome = search_net(net, &share, SEARCH_CAPPED);
    allowance_charge(allowance, outcome.iterations);
    return outcome;
}

struct cg_solved *cg_solve(const struct cg_net *net, const struct cg_solve_options *options)
{
    struct cg_solved *solved = NEW(struct cg_solved, 0);
    struct allowance allowance = allowance_of(options);
    bool several = options->alternatives > 1 && !options->most_changes;
    allowance.options.offers_smallest &= several;
    solved->smallest = CG_NONE;
    struct outcome outcome = options->most_changes
                                 ? search_capped(net, &allowance)
                                 : search_cheapest(net, &allowance, several ? MAIN_SHARE : 1);
    solved->iterations = allowance.used;

    struct cg_solve_options share;
    allowance_share(&allowance, 1, &share);
    share.improved = NULL;
    share.seconds =
        fmin(share.seconds, fmax((1 - MAIN_SHARE) * options->seconds, LEAST_SIDE_SECONDS));
    if (outcome.found.excess) {
        solved->verdict = outcome.proved ? CG_INFEASIBLE : CG_UNKNOWN;
        explain_conflict(net, &share, outcome.found.schedule, solved);
        return solved;
    }
    solved->verdict = outcome.proved ? CG_OPTIMAL : CG_FEASIBLE;
    solved->lower_bound = outcome.proved ? outcome.found.schedule->cost : outcome.bound;
    solved->schedules = NEW(struct cg_net_schedule *, 1);
    solved->schedules[solved->schedule_count++] = outcome.found.schedule;
    if (several)
        find_alternatives(net, &share, outcome.smallest, solved);
    return solved;
}

void cg_solved_free(struct cg_solved *solved)
{
    if (!solved)
        return;
    for (int i = 0; i < solved->schedule_count; i++)
        cg_net_schedule_free(solved->schedules[i]);
    cg_net_schedule_free(solved->nearest);
    free(solved->schedules);
    free(solved->conflict);
    free(solved);
}
