#include "solve/search.h"

#include "flat/toll.h"
#include "loop/loop.h"
#include "loop/smallest.h"
#include "makespan/breed.h"
#include "makespan/paths.h"
#include "makespan/project.h"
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
static void submit_hints(struct searcher *searcher)
{
    const struct cg_solve_options *options = searcher->board->options;
    for (int i = 0; i < options->hint_count; i++)
        submit_if_lawful(searcher, cg_net_schedule_copy(searcher->flat->net, options->hints[i]));
}

/* Returns the smallest repair, if that is wanted and found. */
static struct cg_net_schedule *begin(struct team *team, enum purpose purpose)
{
    struct searcher *first = team->searchers[0];
    const struct cg_solve_options *options = team->board.options;
    struct cg_net_schedule *smallest = NULL;
    if (purpose == SEARCH_BEST || purpose == SEARCH_TIES)
        submit_hints(first);
    if (purpose == SEARCH_BEST) {
        first_from_commitments(first->seq, first->dispatcher);
        sequence_keep_if_better(first->seq, first->best);
        searcher_show_sequence(first);
        if (options->offers_smallest)
            smallest = find_smallest(team, SMALLEST_SHARE);
    }
    for (int i = 0; i < options->hint_count; i++) {
        first_from_schedule(first->seq, first->dispatcher, options->hints[i]);
        sequence_keep_if_better(first->seq, first->best);
    }
    if (options->hint_count)
        searcher_show_best(first);
    if (purpose == SEARCH_BEST || purpose == SEARCH_TIES)
        submit_if_lawful(first, cg_net_committed(team->flat->net));
    return smallest;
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
                     budget_share(team_budget(team, searcher), 0.6),
                     (struct turn_taking){searcher->index, team->count}, searcher->best);
}

static void search_plain(struct searcher *searcher, struct budget budget, const void *plan)
{
    try_rules(searcher, budget_share(budget, 0.02), plan);
    relink(searcher, budget, searcher->best);
}

static void search_project(struct searcher *searcher, struct budget budget, const void *plan)
{
    (void)plan;
    breed(searcher, budget);
}

static bool is_mostly_committed(const struct flat *flat)
{
    int committed = 0;
    for (int t = 0; t < flat->task_count; t++)
        committed += flat->tasks[t].kind == TASK_WORK && flat->tasks[t].committed;
    return 2 * committed > flat->work_count;
}

/* Between pins and fixed work, what is pushed takes the place of the next that can move, and so on
 * to the end. */
static bool is_hemmed_in(const struct flat *flat)
{
    int pinned = 0;
    for (int t = 0; t < flat->task_count; t++)
        pinned += flat->tasks[t].pinned;
    return pinned > flat->work_count / 10;
}

/* Where changes have a price, a rule's sequence cannot be brought back to the commitments by parts.
 */
static void search_large(struct team *team, enum purpose purpose)
{
    struct searcher *first = team->searchers[0];
    if (purpose == SEARCH_BEST && !(team->flat->has_retime && is_mostly_committed(team->flat)))
        team_round(team, 0.1, try_rules, team);
    if (purpose == SEARCH_BEST && is_hemmed_in(team->flat) &&
        first_by_eviction(first->seq, first->dispatcher,
                          budget_share(team_budget(team, first), 0.5)))
        sequence_keep_if_better(first->seq, first->best);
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
        } else if (is_project(first->seq)) {
            team_round(team, 0.995, search_project, NULL);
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
    if (!first->found.schedule) {
        first_from_commitments(first->seq, first->dispatcher);
        cg_net_schedule_free(find_smallest(team, 5 * SMALLEST_SHARE));
    }
    if (!first->found.schedule)
        return false;
    team->board.most_changes =
        (int)later(team->board.options->most_changes, first->found.schedule->changes);
    submit_hints(first);
    first_from_schedule(first->seq, first->dispatcher, first->found.schedule);
    sequence_save(first->seq, first->best);
    loop_within_cap(team, flat, 0.92);
    searcher_show_best(first);
    searcher_submit_tidied(first, team_budget(team, first));
    return true;
}

static enum tie_break ties_for(const struct cg_net *net, enum purpose purpose)
{
    if (purpose == SEARCH_TIES)
        return is_small(net) ? TIES_BY_CHANGES : TIES_BY_LATENESS;
    return purpose == SEARCH_CAPPED ? TIES_BY_TOLL : TIES_STAND;
}

struct outcome search_net(const struct cg_net *net, const struct cg_solve_options *options,
                          enum purpose purpose)
{
    double began = clock_seconds();
    struct flat *flat = flat_new(net, ties_for(net, purpose));
    cg_cost bound = purpose == SEARCH_CAPPED && flat->exact ? bound_flat(flat) : 0;
    if (purpose == SEARCH_CAPPED)
        flat_set_toll(flat, 1);
    struct team *team = team_new(flat, options, began);
    struct searcher *first = team->searchers[0];
    struct cg_net_schedule *smallest = NULL;
    first->bound = bound;
    if (purpose != SEARCH_CAPPED || !search_within_cap(team, flat)) {
        purpose = purpose == SEARCH_CAPPED ? SEARCH_BEST : purpose;
        smallest = begin(team, purpose);
        if (purpose != SEARCH_LEAST_EXCESS && flat->exact)
            searcher_prove(first, bound_flat(flat));
        if (!team_is_done(team))
            improve(team, purpose);
    }

    bool proved = searcher_is_settled(first) && (flat->exact || !first->found.schedule->cost);
    struct outcome outcome = {first->found, first->bound / flat->scale * flat->unit, proved, 0,
                              smallest};
    first->found.schedule = NULL;
    for (int i = 0; i < team->count; i++)
        outcome.iterations += team->searchers[i]->meter.visits / VISITS_PER_ITERATION;
    team_free(team);
    flat_free(flat);
    return outcome;
}
