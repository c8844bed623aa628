/* With the sequence fixed, the starts form a lattice on which the cost is convex, so steepest
 * descent is exact: shift the set of tasks that gains most, earlier or later, until none gains, and
 * halve the step. A shifted task drags along those that it is tied to, which makes that set a
 * closure of greatest weight (closure.h). */
#include "timing/starts.h"

#include "timing/closure.h"
#include "timing/delay.h"
#include "timing/pools.h"
#include "timing/ties.h"

struct timer {
    struct sequence *seq;
    struct cg_span *runs, *shifted; /* by task; shifted.from is -1 if it cannot shift */
    struct ties ties;
    struct closure *closure;
};

static cg_cost cost_at(const struct sequence *seq, int t, cg_time start)
{
    return is_absent(seq, t) ? 0 : task_start_cost(seq->flat, t, seq->nodes[t].way, start);
}

/* Without its floor. */
static cg_time release_of(const struct timer *timer, int t)
{
    const struct sequence *seq = timer->seq;
    const struct task *task = &seq->flat->tasks[t];
    const struct node *node = &seq->nodes[t];
    cg_time release = later(task->release, seq->flat->ways[node->way].release);
    EACH (d, task->draws)
        release = later(release, seq->dealing.supplied[d]);
    if (!is_task(seq, node->prev))
        release = later(release, conditions_set_up(seq->conditions, node->resource,
                                                   seq->nodes[node->prev].end, node->setup));
    return later(release, timer->ties.room[t].from);
}

static bool can_shift(const struct sequence *seq, int t)
{
    return !is_absent(seq, t) && seq->flat->tasks[t].kind != TASK_FIXED &&
           (!seq->scope || seq->scope->holds[t].to == CG_NEVER) && !seq->usages[t].least_span &&
           !(seq->nodes[t].overdraws && seq->details[t].surcharge);
}

static struct cg_span shift(const struct timer *timer, int t, cg_time step)
{
    const struct sequence *seq = timer->seq;
    const struct usage *usage = &seq->usages[t];
    const struct cg_span stuck = {-1, -1};
    cg_time target = timer->runs[t].from + step, release = release_of(timer, t);
    cg_time limit = earlier(seq->nodes[t].limit, seq->flat->horizon);
    if (!can_shift(seq, t) || target < release || target > limit)
        return stuck;
    struct cg_span run = run_from(seq, t, target);
    if (step < 0 && run.from > target) {
        cg_time back =
            calendar_fit_back(usage->calendar, release, run.to - 1, usage->work, usage->pausable);
        return back < 0 ? stuck : run_from(seq, t, back);
    }
    return run.from > limit || run.to > timer->ties.room[t].to ? stuck : run;
}

/* What it adds to shift only the first of a tie, only the second, and both. */
static void weigh_tie(struct timer *timer, struct tie tie)
{
    const struct cg_span *runs = timer->runs, *shifted = timer->shifted;
    const struct sequence *seq = timer->seq;
    struct closure *closure = timer->closure;
    int a = tie.from, b = tie.to;
    bool a_can = shifted[a].from >= 0, b_can = shifted[b].from >= 0;
    cg_cost none = tie.kind == TIE_WAIT ? tie_cost(seq, tie, runs[a], runs[b]) : 0;
    cg_cost first = a_can ? tie_cost(seq, tie, shifted[a], runs[b]) : CG_INFINITE;
    cg_cost second = b_can ? tie_cost(seq, tie, runs[a], shifted[b]) : CG_INFINITE;
    if ((first == none || !a_can) && (second == none || !b_can) && tie.kind < TIE_BATCH)
        return;
    cg_cost both = a_can && b_can ? tie_cost(seq, tie, shifted[a], shifted[b]) : CG_INFINITE;
    if (both == CG_INFINITE) {
        bool keeps_first = first < CG_INFINITE && (second == CG_INFINITE || first <= second);
        closure_forbid(closure, keeps_first ? b : a);
        if (keeps_first || second < CG_INFINITE)
            closure_weigh(closure, keeps_first ? a : b, none - (keeps_first ? first : second));
        else
            closure_forbid(closure, b);
        return;
    }
    if (first == CG_INFINITE)
        closure_imply(closure, a, b, CG_INFINITE);
    if (second == CG_INFINITE)
        closure_imply(closure, b, a, CG_INFINITE);
    if (first == CG_INFINITE || second == CG_INFINITE || tie.kind != TIE_WAIT)
        return;
    closure_weigh(closure, a, none - first);
    closure_weigh(closure, b, first - both);
    closure_imply(closure, b, a, later(first + second - none - both, 0));
}

static bool descend(struct timer *timer, cg_time step)
{
    const struct sequence *seq = timer->seq;
    closure_clear(timer->closure);
    ties_chain_pools(&timer->ties, seq, timer->runs, 4 * later(step, -step) + seq->flat->mean_work);
    for (int t = 0; t < seq->count; t++) {
        timer->shifted[t] = shift(timer, t, step);
        if (timer->shifted[t].from < 0)
            closure_forbid(timer->closure, t);
        else
            closure_weigh(timer->closure, t,
                          cost_at(seq, t, timer->runs[t].from) -
                              cost_at(seq, t, timer->shifted[t].from));
    }
    for (int i = 0; i < timer->ties.count; i++)
        weigh_tie(timer, timer->ties.items[i]);
    bool gains = closure_solve(timer->closure, &seq->meter->visits) > 0;
    for (int t = 0; gains && t < seq->count; t++)
        if (closure_holds(timer->closure, t))
            timer->runs[t] = timer->shifted[t];
    seq->meter->visits += 10 * (uint64_t)seq->count;
    return gains;
}

static void improve(struct timer *timer, struct budget budget)
{
    const struct flat *flat = timer->seq->flat;
    cg_time step = flat->grain;
    while (step < (flat->has_shifts ? 8 : 1) * flat->mean_work)
        step *= 2;
    timer->closure = closure_new(flat->task_count);
    while (step >= flat->grain && !budget_spent(budget)) {
        bool gained = descend(timer, step);
        gained |= descend(timer, -step);
        step /= gained ? 1 : 2;
    }
    closure_free(timer->closure);
}

static bool is_indifferent(const struct sequence *seq, int t)
{
    const struct task *task = &seq->flat->tasks[t];
    return can_shift(seq, t) && !task->holding_rate && !task->early_rate &&
           (task->kind == TASK_MARK || !seq->nodes[t].change_price) && !seq->details[t].joined &&
           !seq->details[seq->nodes[t].next].joined;
}

/* The ties that can keep each task from starting earlier. */
static struct groups ties_holding_back(struct arena *arena, const struct timer *timer)
{
    const struct tie *ties = timer->ties.items;
    int *keys = ARENA_NEW(arena, int, timer->ties.count);
    for (int i = 0; i < timer->ties.count; i++)
        keys[i] = ties[i].kind == TIE_WAIT ? ties[i].from : ties[i].to;
    return groups_by(arena, keys, timer->ties.count, timer->seq->count);
}

static cg_time ready_by_ties(const struct timer *timer, struct groups holding_back, int t)
{
    const struct sequence *seq = timer->seq;
    cg_time ready = release_of(timer, t);
    EACH_MEMBER (k, holding_back, t) {
        struct tie tie = timer->ties.items[k];
        if (tie.kind == TIE_WAIT)
            ready = later(
                ready, usage_start_for(&seq->usages[t],
                                       timer->runs[tie.to].from - seq->flat->waits[tie.index].most,
                                       seq->nodes[t].work));
        else if (tie.kind != TIE_BATCH)
            ready = later(ready, tie_ready(seq, tie, timer->runs[tie.from]));
    }
    return ready;
}

static int by_run(const void *left, const void *right, void *context)
{
    const struct timer *timer = context;
    int a = *(const int *)left, b = *(const int *)right;
    int order = three_way(timer->runs[a].from, timer->runs[b].from);
    return order ? order : three_way(timer->seq->position[a], timer->seq->position[b]);
}

/* Each task that gains nothing by its late start goes back to its commitment, or as far as it can.
 */
static void settle_indifferent(struct timer *timer)
{
    const struct sequence *seq = timer->seq;
    struct arena arena = {0};
    int *order = ARENA_NEW(&arena, int, seq->count);
    COPY(order, seq->order, seq->count);
    if (seq->flat->pool_count)
        qsort_r(order, (size_t)seq->count, sizeof *order, by_run, timer);
    ties_chain_pools(&timer->ties, seq, timer->runs, 0);
    struct groups holding_back = ties_holding_back(&arena, timer);
    for (int i = 0; i < seq->count; i++) {
        int t = order[i];
        if (!is_indifferent(seq, t))
            continue;
        cg_time ready = later(ready_by_ties(timer, holding_back, t), seq->flat->tasks[t].start);
        timer->runs[t] = run_from(seq, t, earlier(ready, timer->runs[t].from));
    }
    arena_free(&arena);
}

/* Where no start has a price, each aims for where the commitments would push it. */
static void aim_at_commitments(struct timer *timer)
{
    struct sequence *seq = timer->seq;
    struct arena arena = {0};
    struct groups holding_back = ties_holding_back(&arena, timer);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i];
        struct node *node = &seq->nodes[t];
        cg_time aim = later(ready_by_ties(timer, holding_back, t), seq->flat->tasks[t].start);
        timer->runs[t] = run_from(seq, t, later(earlier(aim, node->goal), node->early));
        timer->shifted[t].from = node->goal;
        node->goal = timer->runs[t].from;
    }
    pools_begin_pass(seq);
    delay_all(seq);
    pools_end_pass(seq);
    for (int t = 0; t < seq->count; t++)
        seq->nodes[t].goal = timer->shifted[t].from;
    arena_free(&arena);
}

struct cg_net_schedule *starts_schedule(struct sequence *seq, struct budget budget)
{
    struct arena arena = {0};
    struct timer timer = {seq, ARENA_NEW(&arena, struct cg_span, seq->count),
                          ARENA_NEW(&arena, struct cg_span, seq->count), ties_new(seq), NULL};
    if (!seq->two_starts)
        aim_at_commitments(&timer);
    bool early = seq->excess > seq->wait_excess;
    for (int t = 0; t < seq->count; t++)
        timer.runs[t] = early ? early_run(seq, t) : late_run(seq, t);
    if (seq->two_starts && !seq->excess && !budget_spent(budget))
        improve(&timer, budget);
    for (int pass = seq->flat->pool_count ? 2 : 1; pass > 0 && !seq->excess; pass--)
        settle_indifferent(&timer);
    int *ways = ARENA_NEW(&arena, int, seq->count);
    for (int t = 0; t < seq->count; t++)
        ways[t] = seq->nodes[t].way;
    struct cg_net_schedule *schedule =
        conditions_schedule(seq->conditions, ways, seq->fillers, timer.runs);
    ties_free(&timer.ties);
    arena_free(&arena);
    return schedule;
}
