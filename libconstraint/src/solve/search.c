#include "solve/search.h"

#include "flat/toll.h"
#include "loop/loop.h"
#include "loop/smallest.h"
#include "makespan/paths.h"
#include "makespan/relink.h"
#include "net/audit.h"
#include "proof/bound.h"
#include "proof/prove.h"
#include "search/first.h"
#include "solve/campaign.h"
#include "solve/restart.h"

/* Visits for each task. */
enum { BEFORE_PROOF = 10000, FOR_RULES = 1500, FOR_SIDE_SEARCH = 20000 };

/* Of the limit, at the most. */
static const double SMALLEST_SHARE = 0.04;

bool is_small(const struct cg_net *net)
{
    int free = 0;
    for (int a = 0; a < net->activity_count; a++)
        free += !net->activities[a].fixed;
    return free <= SMALL;
}

static struct budget for_each_task(struct searcher *searcher, struct budget budget, double visits)
{
    return budget_at_most(budget, visits * searcher->flat->task_count);
}

static void submit_if_lawful(struct searcher *searcher, struct cg_net_schedule *schedule)
{
    if (net_audit(searcher->flat->index, searcher->calendars, schedule, NULL, NULL))
        searcher_submit(searcher, (struct finding){schedule, 0});
    else
        cg_net_schedule_free(schedule);
}

/* A sequence does not always time itself as cheaply as the schedule that it came from. */
static void submit_given(struct searcher *searcher)
{
    const struct cg_net *net = searcher->flat->net;
    const struct cg_solve_options *options = searcher->board->options;
    submit_if_lawful(searcher, cg_net_committed(net));
    for (int i = 0; i < options->hint_count; i++)
        submit_if_lawful(searcher, cg_net_schedule_copy(net, options->hints[i]));
}

static void begin(struct searcher *searcher, enum purpose purpose)
{
    const struct cg_solve_options *options = searcher->board->options;
    if (purpose == SEARCH_BEST) {
        first_from_commitments(searcher->seq, searcher->dispatcher);
        sequence_keep_if_better(searcher->seq, searcher->best);
    }
    for (int i = 0; i < options->hint_count; i++) {
        first_from_schedule(searcher->seq, searcher->dispatcher, options->hints[i]);
        sequence_keep_if_better(searcher->seq, searcher->best);
    }
    searcher_show_best(searcher);
    if (purpose == SEARCH_BEST || purpose == SEARCH_TIES)
        submit_given(searcher);
}

static void search_small(struct searcher *searcher, struct budget budget, const void *plan)
{
    enum purpose purpose = *(const enum purpose *)plan;
    if (purpose != SEARCH_BEST)
        budget = for_each_task(searcher, budget, FOR_SIDE_SEARCH);
    if (searcher->index == 0 && purpose != SEARCH_LEAST_EXCESS) {
        restart_often(searcher, for_each_task(searcher, budget_share(budget, 0.3), BEFORE_PROOF));
        if (!searcher_is_settled(searcher))
            prove(searcher, budget_share(budget, 0.8));
    }
    restart_often(searcher, budget);
}

static void try_rules(struct searcher *searcher, struct budget budget, const void *plan)
{
    const struct team *team = plan;
    first_from_rules(searcher->seq, searcher->dispatcher, &searcher->random,
                     for_each_task(searcher, budget, FOR_RULES),
                     (struct turn_taking){searcher->index, team->count}, searcher->best);
}

static void search_plain(struct searcher *searcher, struct budget budget, const void *plan)
{
    try_rules(searcher, budget_share(budget, 0.02), plan);
    relink(searcher, budget, searcher->best);
}

static void try_one_rule(struct searcher *searcher, struct budget budget, const void *plan)
{
    try_rules(searcher, budget_at_most(budget, 10.0 * searcher->flat->task_count), plan);
}

/* Where changes have a price, a rule's sequence cannot be brought back to the commitments by parts.
 * So it must be far cheaper than they are. */
static bool rules_may_pay(struct team *team)
{
    struct checkpoint *pushed = checkpoint_new(team->flat), *best = team->searchers[0]->best;
    checkpoint_copy(team->flat, pushed, best);
    team_round(team, 0.1, try_one_rule, team);
    bool pays = is_better(best->excess, best->cost,
                          &(struct checkpoint){.excess = pushed->excess, .cost = pushed->cost / 3});
    for (int i = 0; i < team->count && !pays; i++)
        checkpoint_copy(team->flat, team->searchers[i]->best, pushed);
    checkpoint_free(pushed);
    return pays;
}

static void search_large(struct team *team, enum purpose purpose)
{
    if (purpose == SEARCH_BEST && (!team->flat->has_retime || rules_may_pay(team)))
        team_round(team, 0.1, try_rules, team);
    loop(team, 0.9);
}

/* Each search leaves a little time for tidying and for the exact timing of its best. */
static void improve(struct team *team, enum purpose purpose)
{
    struct searcher *first = team->searchers[0];
    team_share(team);
    if (team->flat->work_count <= SMALL) {
        team_round(team, 0.98, search_small, &purpose);
        first_from_schedule(first->seq, first->dispatcher, first->found.schedule);
    } else {
        if (paths_is_exact(first->seq)) {
            team_round(team, 0.995, search_plain, team);
        } else if (loop_may_pay(team)) {
            search_large(team, purpose);
        } else if (purpose == SEARCH_BEST || purpose == SEARCH_TIES) {
            team_round(team, 0.1, try_rules, team);
            campaign(team, 0.88);
        } else {
            campaign_nearby(team, 0.85);
        }
        sequence_load(first->seq, first->best);
    }
    searcher_submit_tidied(first, team_budget(team, first));
}

/* The commitments, if they are lawful, are within any cap. Otherwise the cap is at least what the
 * smallest repair changes. False if there is no such repair. */
static bool search_within_cap(struct team *team, struct flat *flat)
{
    struct searcher *first = team->searchers[0];
    submit_if_lawful(first, cg_net_committed(flat->net));
    if (!first->found.schedule)
        cg_net_schedule_free(find_smallest(team, 5 * SMALLEST_SHARE));
    if (!first->found.schedule)
        return false;
    team->board.most_changes =
        (int)later(team->board.options->most_changes, first->found.schedule->changes);
    submit_given(first);
    first_from_schedule(first->seq, first->dispatcher, first->found.schedule);
    sequence_save(first->seq, first->best);
    loop_within_cap(team, flat, 0.92);
    searcher_show_best(first);
    searcher_submit_tidied(first, team_budget(team, first));
    return true;
}

struct outcome search_net(const struct cg_net *net, const struct cg_solve_options *options,
                          enum purpose purpose)
{
    double began = clock_seconds();
    struct flat *flat = flat_new(net, purpose != SEARCH_TIES ? TIES_STAND
                                      : is_small(net)        ? TIES_BY_CHANGES
                                                             : TIES_BY_LATENESS);
    cg_cost bound = purpose == SEARCH_CAPPED && flat->exact ? bound_flat(flat) : 0;
    if (purpose == SEARCH_CAPPED)
        flat_set_toll(flat, 1);
    struct team *team = team_new(flat, options, began);
    struct searcher *first = team->searchers[0];
    struct cg_net_schedule *smallest = NULL;
    first->bound = bound;
    if (purpose != SEARCH_CAPPED || !search_within_cap(team, flat)) {
        purpose = purpose == SEARCH_CAPPED ? SEARCH_BEST : purpose;
        begin(first, purpose);
        if (purpose != SEARCH_LEAST_EXCESS && flat->exact)
            searcher_prove(first, bound_flat(flat));
        if (purpose == SEARCH_BEST && options->offers_smallest)
            smallest = find_smallest(team, SMALLEST_SHARE);
        if (!team_is_done(team))
            improve(team, purpose);
    }

    bool proved = searcher_is_settled(first) && (flat->exact || !first->found.schedule->cost);
    struct outcome outcome = {first->found, first->bound * flat->unit, proved, 0, smallest};
    first->found.schedule = NULL;
    for (int i = 0; i < team->count; i++)
        outcome.iterations += team->searchers[i]->meter.visits / VISITS_PER_ITERATION;
    team_free(team);
    flat_free(flat);
    return outcome;
}
