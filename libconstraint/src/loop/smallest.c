/* A disruption reaches what has to move when work is only pushed later, and what pushes that. The
 * rest keeps its commitments. Where a deadline or a pin leaves no repair within that, the subgraph
 * takes in its neighbours. */
#include "loop/smallest.h"

#include "net/audit.h"
#include "search/tidy.h"
#include "timing/scope.h"
#include "timing/starts.h"

enum { WIDTHS = 4, VISITS_PER_TASK = 6000, RUNS_IF_FEW = 4, FEW = 40 };

/* As shares of the annealer's gauge. */
static const double HEAT = 0.15, COLD = 0.003;

static void add_work(const struct sequence *seq, struct scope *scope, int node)
{
    if (is_work(seq, node))
        scope_add(scope, node);
}

/* Leaves the pushed commitments in `pushed`. */
static void add_reach(struct searcher *searcher, struct scope *scope, struct checkpoint *pushed)
{
    struct sequence *seq = searcher->seq;
    const struct task *tasks = seq->flat->tasks;
    for (int t = 0; t < seq->count; t++)
        if (tasks[t].kind == TASK_WORK &&
            (is_absent(seq, t) || !is_at_home(seq, t) ||
             dispatcher_start(searcher->dispatcher, t) != tasks[t].start))
            scope_add(scope, t);
    sequence_save(seq, pushed);
    scope_hold_in_time(seq, scope);
    sequence_load(seq, pushed);
    for (int i = 0, count = scope->count; i < count; i++) {
        int t = scope->tasks[i];
        if (tasks[t].committed && seq->nodes[t].early > tasks[t].start)
            add_work(seq, scope, seq->nodes[t].parent);
    }
}

/* By one step along arcs and queues, from what is inside and from what overruns a limit. */
static void widen(const struct sequence *seq, struct scope *scope)
{
    const struct flat *flat = seq->flat;
    for (int t = 0; t < seq->count; t++)
        for (int at = t; seq->nodes[t].early > seq->nodes[t].limit && is_task(seq, at) &&
                         (!is_work(seq, at) || scope_add(scope, at));)
            at = seq->nodes[at].parent;
    for (int w = 0; w < flat->wait_count; w++) {
        add_work(seq, scope, seq->over[w] ? flat->waits[w].from : seq->nil);
        add_work(seq, scope, seq->over[w] ? flat->waits[w].to : seq->nil);
    }
    for (int i = 0, count = scope->count; i < count; i++) {
        const struct node *node = &seq->nodes[scope->tasks[i]];
        const int neighbours[] = {node->prev, node->next, node->pred, node->succ, node->parent};
        for (size_t k = 0; k < sizeof neighbours / sizeof *neighbours; k++)
            add_work(seq, scope, neighbours[k]);
    }
}

/* Leaves the best in the searcher's sequence, and in `best`. */
static void search_scope(struct searcher *searcher, struct scope *scope, struct budget budget,
                         struct checkpoint *best)
{
    struct sequence *seq = searcher->seq;
    scope_hold_in_time(seq, scope);
    if (budget_spent(budget) && !seq->excess)
        return;
    sequence_load(seq, best);
    sequence_save(seq, best);
    double gauge = scope->count ? annealer_gauge(searcher->annealer) : 0;
    for (int runs = scope->count > FEW ? 1 : RUNS_IF_FEW; scope->count && runs > 0; runs--) {
        anneal(searcher->annealer, budget_share(budget, 1.0 / runs),
               (struct cooling){gauge * HEAT * runs, gauge * COLD}, searcher->bound, best);
        sequence_load(seq, best);
    }
}

struct cg_net_schedule *find_smallest(struct team *team, double share)
{
    struct searcher *searcher = team->searchers[0];
    struct sequence *seq = searcher->seq;
    struct budget budget = budget_share(team_budget(team, searcher), share);
    struct scope *scope = scope_new(team->flat);
    struct checkpoint *best = checkpoint_new(team->flat);
    struct cg_net_schedule *smallest = NULL;
    searcher->meter.settled = NULL; /* that the cheapest is proved says nothing of this */
    add_reach(searcher, scope, best);
    for (int width = 0; width < WIDTHS && !smallest && scope->count < team->flat->work_count;
         width++) {
        struct budget part = budget_share(budget, seq->excess ? 0.4 : 0.8);
        search_scope(searcher, scope, budget_at_most(part, VISITS_PER_TASK * scope->count), best);
        if (seq->excess) {
            widen(seq, scope);
            continue;
        }
        tidy(seq, budget_share(budget, 0.5));
        smallest = starts_schedule(seq, budget);
        if (!net_audit(team->flat->index, searcher->calendars, smallest, NULL, NULL)) {
            cg_net_schedule_free(smallest);
            smallest = NULL;
        }
    }
    seq->scope = NULL;
    searcher_heed_proofs(searcher);
    if (smallest)
        searcher_keep(searcher,
                      (struct finding){cg_net_schedule_copy(team->flat->net, smallest), 0});
    checkpoint_free(best);
    scope_free(scope);
    return smallest;
}
