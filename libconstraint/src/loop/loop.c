/* The five decision points:
 *   source       dear constraints, by a texture that is chosen by what has paid so far;
 *   values       one for each round: the shape and the heat of each searcher's subgraph;
 *   outgoing     those that bound the subgraphs, beyond which the rest is held;
 *   candidates   what annealing finds in them: all together, and else the best alone;
 *   commitment   to the cheapest, if it is cheaper than the sequence as it stands. */
#include "loop/loop.h"

#include <math.h>

#include "flat/toll.h"
#include "loop/graft.h"
#include "loop/growth.h"
#include "loop/habit.h"
#include "timing/scope.h"

/* The visits for each task that a round takes at the least, so that its bookkeeping stays a small
 * part. */
static const double ROUND_VISITS = 80;

/* The visits of a round, by the root of all; and the tasks of a subgraph, by the root of those. */
static const double ROUND_GROWTH = 500, SIZE_GROWTH = 0.6;

/* A network is searched by parts if it has this much work, and room for so many. */
enum { LEAST_WORK = 1000, PARTS = 4 };

/* Temperatures, as shares of the annealer's gauge. */
static const double HEATS[HABIT_CHOICES] = {8, 2, 0.3}, COLD = 0.003;
/* And of what is at stake for each task. More would do harm that no gain could make good. */
static const double STAKE_HEAT = 3;

static const int DEPTHS[HABIT_CHOICES] = {16, 24, 48};

enum { CAPPED_ROUNDS = 40, LEAST_SIZE = 60 };

/* What a sequence is worth, with no toll. */
struct worth {
    cg_time excess;
    cg_cost cost;
    int changes;
};

/* One searcher's part in a round. */
struct errand {
    struct graft graft;
    int lead, depth, heat; /* choices of the habits */
    cg_cost gain;
};

struct loop {
    struct team *team;
    struct searcher *first;
    struct flat *tolled; /* null without a cap */
    struct budget budget;
    double round_share, shown; /* of that */
    int size, full_size;       /* of a subgraph */

    struct growth *growth;
    struct habit leads, depths, heats;
    struct errand *errands;
    struct worth worth;               /* of the first searcher's best */
    struct checkpoint *candidates[2]; /* all together, and the best alone */
    struct worth worths[2];
    bool over_cap; /* a candidate was */
    int loaded;    /* the candidate in the first searcher's sequence, or CG_NONE */
};

static struct worth worth_of(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct worth worth = {seq->excess, seq->cost, 0};
    for (int t = 0; flat->toll && t < seq->count; t++) {
        const struct task *task = &flat->tasks[t];
        if (is_work(seq, t)) {
            worth.cost -= flat->toll * tolls_paid(flat, t, seq->nodes[t].way, fillers_of(seq, t),
                                                  start_of(seq, t));
            worth.changes += !is_at_home(seq, t) || start_of(seq, t) != task->start;
        } else if (task->kind != TASK_MARK) {
            worth.changes += is_absent(seq, t) && task->committed;
        }
    }
    return worth;
}

static bool source(void *search, struct cg_visit *visit)
{
    struct loop *loop = search;
    if (budget_used(loop->budget) > 1 - loop->round_share / 3 || searcher_is_settled(loop->first) ||
        (!loop->worth.excess && loop->worth.cost <= loop->first->bound))
        return false;
    for (int i = 0; i < loop->team->count; i++)
        loop->errands[i].lead = habit_choose(&loop->leads, &loop->first->random);
    visit->bound = 0;
    return true;
}

static bool value(void *search, struct cg_visit *visit)
{
    struct loop *loop = search;
    for (int i = 0; i < loop->team->count && !visit->values; i++) {
        loop->errands[i].depth = habit_choose(&loop->depths, &loop->first->random);
        loop->errands[i].heat = habit_choose(&loop->heats, &loop->first->random);
    }
    visit->value = 0;
    return !visit->values;
}

static bool outgoing(void *search, struct cg_visit *visit)
{
    struct loop *loop = search;
    if (visit->constraints)
        return false;
    growth_begin(loop->growth);
    for (struct errand *errand = loop->errands; errand < loop->errands + loop->team->count;
         errand++)
        grow(loop->growth,
             (struct shape){(enum lead)errand->lead, loop->size, DEPTHS[errand->depth]},
             errand->graft.scope);
    return true;
}

static void run_errand(struct searcher *searcher, struct budget budget, const void *plan)
{
    const struct loop *loop = plan;
    struct errand *errand = &loop->errands[searcher->index];
    struct sequence *seq = searcher->seq;
    errand->gain = 0;
    if (!errand->graft.scope->count)
        return;
    if (searcher != loop->first)
        sequence_load(seq, searcher->best);
    scope_hold_in_order(seq, errand->graft.scope);
    struct checkpoint *result = errand->graft.result;
    sequence_save(seq, result);
    struct worth before = {result->excess, result->cost, 0};
    double gauge = annealer_gauge(searcher->annealer);
    double stake = (double)(seq->cost - searcher->bound) / errand->graft.scope->count;
    double hot = fmin(gauge * HEATS[errand->heat], seq->excess ? INFINITY : STAKE_HEAT * stake);
    anneal(searcher->annealer, budget, (struct cooling){hot, fmin(gauge * COLD, hot)},
           searcher->bound, result);
    if (seq->cost != result->cost || seq->excess != result->excess)
        sequence_load(seq, result);
    graft_stamp(&errand->graft, seq);
    errand->gain = result->excess < before.excess ? CG_INFINITE : before.cost - result->cost;
    seq->scope = NULL;
}

static int best_errand(const struct loop *loop)
{
    int best = 0;
    for (int i = 1; i < loop->team->count; i++)
        best = loop->errands[i].gain > loop->errands[best].gain ? i : best;
    return best;
}

/* Returns how many it has put in. */
static int choose_grafts(const struct loop *loop, bool all, const struct graft **grafts)
{
    int count = 0, best = best_errand(loop);
    for (int i = 0; i < loop->team->count; i++)
        if (loop->errands[i].gain > 0 && (i == best || all))
            grafts[count++] = &loop->errands[i].graft;
    return count;
}

/* The change in cost, in which any excess outweighs the rest. */
static cg_cost price_candidate(struct loop *loop, int c, const struct graft **grafts, int count)
{
    struct sequence *seq = loop->first->seq;
    graft_all(seq->flat, loop->first->best, grafts, count, loop->candidates[c]);
    sequence_load(seq, loop->candidates[loop->loaded = c]);
    seq->meter->visits += 6 * (uint64_t)seq->count;
    struct worth worth = loop->worths[c] = worth_of(seq);
    if (loop->tolled && worth.changes > loop->team->board.most_changes) {
        loop->over_cap = true;
        return CG_INFINITE;
    }
    if (worth.excess != loop->worth.excess)
        return worth.excess > loop->worth.excess ? CG_INFINITE : worth.excess - CG_INFINITE;
    return worth.cost - loop->worth.cost;
}

static bool candidate(void *search, struct cg_visit *visit, struct cg_candidate *relaxation)
{
    struct loop *loop = search;
    if (!visit->candidates) {
        double left = 1 - budget_used(loop->budget);
        double share = left < 1.5 * loop->round_share ? 1 : loop->round_share / left;
        team_run(loop->team, budget_share(loop->budget, share), run_errand, loop);
        loop->loaded = CG_NONE;
        loop->over_cap = false;
    }
    const struct graft **grafts = NEW(const struct graft *, loop->team->count);
    int count = choose_grafts(loop, true, grafts);
    bool alone_may_win = count > 1 && -loop->errands[best_errand(loop)].gain < relaxation->bound;
    bool exists = visit->candidates == 0 ? count > 0 : visit->candidates == 1 && alone_may_win;
    if (exists)
        relaxation->cost = price_candidate(loop, visit->candidates, grafts,
                                           choose_grafts(loop, !visit->candidates, grafts));
    free(grafts);
    return exists;
}

/* The toll rises while the searches change too much, and sinks while they gain nothing. No toll
 * tells equal gains apart, so the subgraphs shrink and grow too. */
static void adapt_to_cap(struct loop *loop, bool gained)
{
    cg_cost toll = loop->tolled->toll;
    toll = loop->over_cap ? toll + toll / 3 + 1 : gained ? toll : toll - toll / 4 - 1;
    flat_set_toll(loop->tolled, later(earlier(toll, loop->worth.cost), 1));
    int size = (int)earlier(loop->size, loop->tolled->work_count);
    loop->size =
        (int)(loop->over_cap ? later(size / 2, 2) : earlier(size + size / 4 + 1, loop->full_size));
    loop->loaded = CG_NONE;
}

static void learn(struct loop *loop, bool gained)
{
    for (struct errand *errand = loop->errands; errand < loop->errands + loop->team->count;
         errand++) {
        double gain = gained ? (double)earlier(errand->gain, loop->worth.cost + 1) : 0;
        habit_learn(&loop->leads, errand->lead, gain);
        habit_learn(&loop->depths, errand->depth, gain);
        habit_learn(&loop->heats, errand->heat, gain);
    }
}

static void commit(void *search, const struct cg_visit *visit)
{
    struct loop *loop = search;
    struct searcher *first = loop->first;
    bool gained = visit->best_value != CG_NONE;
    learn(loop, gained);
    if (gained) {
        loop->worth = loop->worths[visit->best_candidate];
        checkpoint_copy(first->flat, first->best, loop->candidates[visit->best_candidate]);
    }
    if (loop->tolled)
        adapt_to_cap(loop, gained);
    if (!gained || loop->loaded != visit->best_candidate)
        sequence_load(first->seq, first->best);
    sequence_save(first->seq, first->best);
    for (int i = 1; i < loop->team->count; i++)
        checkpoint_copy(first->flat, loop->team->searchers[i]->best, first->best);
    double used = budget_used(loop->budget);
    if (gained && used > 4 * loop->shown && used < 0.6) {
        searcher_show_sequence(first);
        loop->shown = used;
    }
}

static const struct cg_schema relaxing = {.name = "subgraphs",
                                          .source = source,
                                          .value = value,
                                          .outgoing = outgoing,
                                          .candidate = candidate,
                                          .commit = commit};

/* A large network does not fit the caches, so a visit takes about twice the usual time. */
static double visits_in(struct budget budget)
{
    return 1 + budget_visits(budget) / (budget.meter->by_work ? 1 : 2);
}

/* With more time there are more rounds, on larger subgraphs, and more visits for each task. */
static double visits_per_round(const struct flat *flat, double visits)
{
    double round = flat->toll ? fmax(visits / CAPPED_ROUNDS, ROUND_VISITS / 2 * flat->task_count)
                              : fmax(ROUND_GROWTH * sqrt(visits), ROUND_VISITS * flat->task_count);
    return fmin(round, visits);
}

static int size_for(double round)
{
    return (int)fmax(SIZE_GROWTH * sqrt(round), LEAST_SIZE);
}

static void plan_rounds(struct loop *loop)
{
    const struct flat *flat = loop->first->flat;
    double visits = visits_in(loop->budget), round = visits_per_round(flat, visits);
    loop->round_share = round / visits;
    loop->size = loop->full_size = size_for(round);
}

static void run(struct team *team, struct flat *tolled, double share)
{
    struct searcher *first = team->searchers[0];
    struct loop loop = {.team = team,
                        .first = first,
                        .tolled = tolled,
                        .budget = budget_share(team_budget(team, first), share),
                        .growth = growth_new(first->seq, &first->random),
                        .errands = NEW(struct errand, team->count),
                        .candidates = {checkpoint_new(team->flat), checkpoint_new(team->flat)}};
    for (int i = 0; i < team->count; i++) {
        loop.errands[i].graft = graft_new(team->flat);
        if (i)
            checkpoint_copy(team->flat, team->searchers[i]->best, first->best);
    }
    plan_rounds(&loop);
    sequence_load(first->seq, first->best);
    loop.worth = worth_of(first->seq);
    if (tolled) {
        flat_set_toll(tolled, 1 + loop.worth.cost / 2 / later(team->board.most_changes, 1));
        sequence_load(first->seq, first->best);
    }
    cg_schema_run(&relaxing, &loop);
    for (int i = 0; i < team->count; i++)
        graft_free(&loop.errands[i].graft);
    free(loop.errands);
    checkpoint_free(loop.candidates[0]);
    checkpoint_free(loop.candidates[1]);
    growth_free(loop.growth);
}

/* A subgraph is no quicker to search than the whole if much of the rest lies both after some of it
 * and before some of it. */
bool loop_may_pay(struct team *team)
{
    struct searcher *first = team->searchers[0];
    const struct flat *flat = team->flat;
    int size = size_for(visits_per_round(flat, visits_in(team_budget(team, first))));
    if (flat->work_count < LEAST_WORK || size > flat->work_count / PARTS)
        return false;
    struct growth *growth = growth_new(first->seq, &first->random);
    struct scope *scope = scope_new(flat);
    sequence_load(first->seq, first->best);
    growth_begin(growth);
    grow(growth, (struct shape){LEAD_DELAY, size, DEPTHS[0]}, scope);
    int span = range_size(scope_gather(first->seq, scope));
    scope_free(scope);
    growth_free(growth);
    return span <= flat->task_count / PARTS;
}

void loop(struct team *team, double share)
{
    run(team, NULL, share);
}

void loop_within_cap(struct team *team, struct flat *tolled, double share)
{
    run(team, tolled, share);
}
