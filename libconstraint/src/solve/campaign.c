/* One long cooling beats many short ones, but shows nothing until it ends, and the heat that suits
 * a shop is not known beforehand. So it follows two short coolings, in which the searchers try
 * heats on either side of the last winner's.
 *
 * Annealing tends to sacrifice one cheap job, and from there seldom finds the tight sequence in
 * which all are on time or nearly so. In a plain shop a tabu search does, so the last searcher is a
 * scout for such sequences for as long as it keeps up with the others.
 *
 * Where retiming has a price, a dispatching rule gives the cheaper start, but the commitments often
 * cool to the cheaper end, and a short cooling says little about either that or the heat. So, given
 * time, the heat is fixed and the searchers keep lineages of both kinds apart until the polish. */
#include "solve/campaign.h"

#include <math.h>

#include "makespan/paths.h"
#include "makespan/relink.h"
#include "proof/prove.h"
#include "search/first.h"

/* Temperatures, as shares of the annealer's gauge. */
static const double FIRST_HEAT = 0.08, POLISH_HEAT = 0.03, NEARBY_HEAT = 0.01, COLD = 0.003;
static const double HEAT_STEP = 1.3;

/* Each round's share of what is then left. The polish gets the rest. */
static const double SHARES[] = {0.04, 0.125, 0.78};
enum { ROUNDS = sizeof SHARES / sizeof *SHARES };

/* Visits for each task: the fewest that are worth sharing among lineages, and how many it takes to
 * recover from their full heat. */
static const double LINEAGE_VISITS = 25000, FULL_HEAT_VISITS = 60000;
static const double LINEAGE_HEAT = 0.13, LINEAGE_STEP = 1.15;

/* After each round, a lineage that costs more than so many times the best gives way to it. */
static const double TOLERANCES[ROUNDS] = {1.6, 1.3, 1};

struct round {
    double gauge, heat, step;
    int scout, bounder; /* searchers, or CG_NONE */
    struct result {
        cg_time excess;
        cg_cost cost;
    } * results;                  /* by searcher */
    struct checkpoint **lineages; /* by searcher; null if all start from the best */
};

static double heat_for(const struct round *round, int searcher)
{
    return searcher % 2 ? round->heat * round->step : round->heat / round->step;
}

static void load_punctual(struct searcher *searcher, struct budget budget)
{
    struct checkpoint *checkpoint = checkpoint_new(searcher->flat);
    checkpoint_copy(searcher->flat, checkpoint, searcher->best);
    relink(searcher, budget, checkpoint);
    sequence_load(searcher->seq, checkpoint);
    sequence_keep_if_better(searcher->seq, searcher->best);
    checkpoint_free(checkpoint);
}

static void cool_once(struct searcher *searcher, struct budget budget, const void *plan)
{
    const struct round *round = plan;
    struct cooling cooling = {round->gauge * heat_for(round, searcher->index), round->gauge * COLD};
    struct checkpoint *result = checkpoint_new(searcher->flat);
    struct checkpoint *origin = round->lineages ? round->lineages[searcher->index] : searcher->best;
    if (searcher->index == round->scout) {
        load_punctual(searcher, budget_share(budget, 0.7));
        cooling.hot = round->gauge * NEARBY_HEAT;
    } else {
        sequence_load(searcher->seq, origin);
    }
    anneal(searcher->annealer, budget, cooling, searcher->bound, result);
    round->results[searcher->index] = (struct result){result->excess, result->cost};
    checkpoint_keep_if_better(searcher->flat, result, origin);
    checkpoint_keep_if_better(searcher->flat, result, searcher->best);
    checkpoint_free(result);
}

/* Two polishes of one sequence end much alike, so the last searcher first raises the bound. */
static void polish(struct searcher *searcher, struct budget budget, const void *plan)
{
    if (searcher->index == ((const struct round *)plan)->bounder)
        prove_bound(searcher, budget_share(budget, 0.9));
    cool_once(searcher, budget_share(budget, 1), plan);
}

static bool beats(struct result a, struct result b)
{
    return a.excess != b.excess ? a.excess < b.excess : a.cost < b.cost;
}

/* A scout's first round is too short to judge it by, unless nobody else is annealing. */
static void learn_from(const struct team *team, struct round *round, bool first)
{
    const struct result *results = round->results;
    int winner = 0, annealers = team->count - (round->scout != CG_NONE);
    for (int i = 1; i < annealers; i++)
        winner = beats(results[i], results[winner]) ? i : winner;
    if (annealers > 1)
        round->heat = heat_for(round, winner);
    if (round->scout != CG_NONE && !(first && annealers) &&
        !beats(results[round->scout], results[winner]))
        round->scout = CG_NONE;
}

static double gauge_of(struct searcher *searcher, const struct checkpoint *checkpoint)
{
    sequence_load(searcher->seq, checkpoint);
    return annealer_gauge(searcher->annealer);
}

static struct round first_round(struct team *team, double heat)
{
    return (struct round){.gauge = gauge_of(team->searchers[0], team->searchers[0]->best),
                          .heat = heat,
                          .step = team->count > 1 ? HEAT_STEP : 1,
                          .scout = CG_NONE,
                          .bounder = team->count > 1 ? team->count - 1 : CG_NONE,
                          .results = NEW(struct result, team->count)};
}

static void cool_together(struct team *team, struct round *round)
{
    if (!team->flat->has_retime && paths_is_plain(team->searchers[0]->seq))
        round->scout = team->count - 1;
    for (int i = 0; i < ROUNDS && !team_is_done(team); i++) {
        team_round(team, SHARES[i], cool_once, round);
        learn_from(team, round, i == 0);
        searcher_show_best(team->searchers[0]);
    }
    round->scout = CG_NONE;
}

/* The hotter searchers' lineages start from the commitments. */
static struct checkpoint **lineages_new(struct team *team)
{
    struct searcher *first = team->searchers[0];
    struct checkpoint **lineages = NEW(struct checkpoint *, team->count);
    first_from_commitments(first->seq, first->dispatcher);
    for (int i = 0; i < team->count; i++) {
        lineages[i] = checkpoint_new(team->flat);
        if (i % 2)
            sequence_save(first->seq, lineages[i]);
        else
            checkpoint_copy(team->flat, lineages[i], first->best);
    }
    return lineages;
}

static void replace_laggards(const struct team *team, struct checkpoint **lineages,
                             double tolerance)
{
    const struct checkpoint *best = team->searchers[0]->best;
    for (int i = 0; i < team->count; i++)
        if (lineages[i]->excess > best->excess ||
            (double)lineages[i]->cost > tolerance * (double)best->cost)
            checkpoint_copy(team->flat, lineages[i], best);
}

/* One sequence's gauge is a noisy measure, so each round adds two more to a mean. */
static void cool_apart(struct team *team, struct round *round, double visits)
{
    struct searcher *first = team->searchers[0];
    double gauges = round->gauge;
    round->heat = LINEAGE_HEAT * fmin(1, sqrt(visits / FULL_HEAT_VISITS));
    round->step = LINEAGE_STEP;
    round->lineages = lineages_new(team);
    for (int i = 0; i < ROUNDS && !team_is_done(team); i++) {
        team_round(team, SHARES[i], cool_once, round);
        replace_laggards(team, round->lineages, TOLERANCES[i]);
        gauges += gauge_of(first, round->lineages[0]);
        gauges += gauge_of(first, round->lineages[1]);
        round->gauge = gauges / (2 * i + 3);
        searcher_show_best(first);
    }
    for (int i = 0; i < team->count; i++)
        checkpoint_free(round->lineages[i]);
    free(round->lineages);
    round->lineages = NULL;
}

void campaign(struct team *team, double share)
{
    struct round round = first_round(team, FIRST_HEAT);
    double visits = budget_visits(team_budget(team, team->searchers[0])) / team->flat->task_count;
    if (team->flat->has_retime && team->count > 1 && visits >= LINEAGE_VISITS)
        cool_apart(team, &round, visits);
    else
        cool_together(team, &round);
    round.heat = POLISH_HEAT;
    if (!team_is_done(team))
        team_round(team, share, polish, &round);
    free(round.results);
}

void campaign_nearby(struct team *team, double share)
{
    struct round round = first_round(team, NEARBY_HEAT);
    team_round(team, share, cool_once, &round);
    free(round.results);
}
