/* The five decision points:
 *   source       the empty schedule, once;
 *   values       each task, mode and start that may come next in time;
 *   outgoing     all constraints on the tasks that are left, as one;
 *   candidate    their Lagrangian relaxation, at the cost by which it raises the bound;
 *   commitment   none: each better schedule is submitted as it is found.
 *
 * Read a schedule as its list of (start, rank, mode), sorted. Values are tried in that order, and
 * both ways of pruning (a task that could start earlier at no cost; a context that an earlier one
 * beats) point to a schedule that is as cheap and whose list comes first. So the first of the
 * cheapest schedules is never pruned. */
#include "proof/branch.h"

#include <math.h>

#include "proof/partial.h"

enum { MOST_MODES = 512, NODES_PER_LOOK = 256 };

struct level {
    struct range choices; /* in the brancher's stack */
    struct partial_undo undo;
    double relaxed; /* the dual's bound */
    cg_cost bound;  /* the best bound on the way here */
    bool lawful;
};

struct brancher {
    struct searcher *searcher;
    struct modes *modes;
    struct dual *dual;
    struct partial *partial;
    struct memo *memo;
    struct choice *stack;
    int stack_room;
    struct level levels[PARTIAL_MOST_TASKS + 1];

    struct branch_goal goal;
    struct budget budget;
    enum branch_result result;
    bool begun, stopped;
    unsigned nodes;
};

static bool is_within_reach(const struct flat *flat)
{
    return dual_knows(flat) && flat->task_count <= PARTIAL_MOST_TASKS &&
           flat->horizon / flat->grain <= INT32_MAX / 4;
}

struct brancher *brancher_new(struct searcher *searcher, const struct conditions *conditions,
                              cg_time until)
{
    struct modes *modes =
        is_within_reach(searcher->flat) ? modes_new(conditions, MOST_MODES) : NULL;
    struct dual *dual = modes ? dual_new(modes, until) : NULL;
    if (!dual) {
        if (modes)
            modes_free(modes);
        return NULL;
    }
    struct brancher *brancher = NEW(struct brancher, 0);
    brancher->searcher = searcher;
    brancher->modes = modes;
    brancher->dual = dual;
    brancher->partial = partial_new(dual);
    brancher->memo = memo_new();
    return brancher;
}

void brancher_free(struct brancher *brancher)
{
    memo_free(brancher->memo);
    partial_free(brancher->partial);
    dual_free(brancher->dual);
    modes_free(brancher->modes);
    free(brancher->stack);
    free(brancher);
}

/* What the tasks must cost less than. */
static cg_cost ceiling(const struct brancher *brancher)
{
    return brancher->goal.lawful ? 1 : searcher_least(brancher->searcher) - brancher->goal.base;
}

static void stop(struct brancher *brancher, enum branch_result result)
{
    brancher->result = result;
    brancher->stopped = true;
}

static void add_choice(struct brancher *brancher, struct range *choices, struct choice choice)
{
    if (choices->end == brancher->stack_room) {
        brancher->stack_room = 2 * brancher->stack_room + 256;
        RESIZE(brancher->stack, brancher->stack_room);
    }
    int k = choices->end++;
    for (; k > choices->first && brancher->stack[k - 1].run.from > choice.run.from; k--)
        brancher->stack[k] = brancher->stack[k - 1];
    brancher->stack[k] = choice;
}

/* Past this, starting later saves the task nothing. */
static cg_time goal_of(const struct brancher *brancher, const struct task *task)
{
    if (brancher->goal.lawful)
        return 0;
    if (task->holding_rate > task->late_rate)
        return CG_NEVER;
    return task->early_rate || task->holding_rate || task->change_price ? task->pivot : 0;
}

/* Whether a later start may help another task: one that waits after it, or could join its batch. */
static bool may_help_by_waiting(const struct brancher *brancher, const struct mode *mode)
{
    const struct partial *partial = brancher->partial;
    const struct flat *flat = brancher->searcher->flat;
    int t = mode->task, queue = flat->ways[mode->way].queue;
    EACH_MEMBER (w, flat->waits_from, t)
        if (!partial->conditions->wait_off[w] && (flat->waits[w].hard || !brancher->goal.lawful))
            return true;
    if (queue == CG_NONE || !flat->queues[queue].batch_units)
        return false;
    for (uint64_t open = partial->everything & ~partial->now.placed; open; open &= open - 1) {
        int other = __builtin_ctzll(open);
        if (partial->rank[other] > partial->rank[t] &&
            flat->tasks[other].family == flat->tasks[t].family)
            EACH (w, flat->tasks[other].ways)
                if (flat->ways[w].queue == queue)
                    return true;
    }
    return false;
}

/* The dual cannot tell the starts in its last cell apart, so only lateness can rule them out. */
static bool is_too_late(struct brancher *brancher, const struct task *task, cg_time start)
{
    const struct flat *flat = brancher->searcher->flat;
    const struct task *end = task->job == CG_NONE ? NULL : job_end(flat, task->job);
    cg_time now = flat->net->now;
    if (end && (start > end->limit ||
                (end->late_rate - end->offset_rate) * past(start, later(end->pivot, now)) >=
                    searcher_least(brancher->searcher)))
        return true;
    if (start - now > 16 * flat->grain * brancher->dual->last)
        stop(brancher, BRANCH_GAVE_UP);
    return brancher->stopped;
}

static void list_joining(struct brancher *brancher, struct range *choices, int m, cg_time floor)
{
    const struct partial *partial = brancher->partial;
    const struct flat *flat = brancher->searcher->flat;
    const struct mode *mode = &brancher->modes->items[m];
    const struct way *way = &flat->ways[mode->way];
    const struct partial_queue *batch = &partial->queues[way->queue];
    if (batch->run.from < floor || batch->run.from > mode->limit || batch->fixed ||
        batch->family != flat->tasks[mode->task].family ||
        way->amount > flat->queues[way->queue].batch_units - batch->load ||
        partial_ready(partial, m, true) > batch->run.from)
        return;
    struct cg_span run = partial_fit(partial, m, batch->run.from);
    if (run.from == batch->run.from && run.to == batch->run.to)
        add_choice(brancher, choices, (struct choice){mode->task, m, run});
}

/* The earliest start, and each later one that costs the task less than all before it or may help
 * another, as far as its chain then costs at most `most`. */
static void list_starts(struct brancher *brancher, struct range *choices, int m, double most)
{
    const struct partial *partial = brancher->partial;
    const struct dual *dual = brancher->dual;
    const struct flat *flat = brancher->searcher->flat;
    const struct mode *mode = &brancher->modes->items[m];
    int t = mode->task, queue = flat->ways[mode->way].queue;
    cg_time clock = partial->now.clock, floor = clock + (partial->rank[t] < partial->now.last_rank);
    bool helps = may_help_by_waiting(brancher, mode);
    cg_time goal = helps ? CG_NEVER : goal_of(brancher, &flat->tasks[t]);
    cg_cost least = CG_INFINITE;
    if (queue != CG_NONE && flat->queues[queue].batch_units)
        list_joining(brancher, choices, m, floor);
    cg_time ready = partial_ready(partial, m, false);
    for (ready = (ready + flat->grain - 1) / flat->grain * flat->grain; ready <= mode->limit;) {
        struct cg_span run = partial_fit(partial, m, ready);
        size_t entry = dual_at(dual, m, dual_cell(dual, run.from));
        if (run.from > mode->limit || dual->to_go[entry] > most)
            return;
        cg_cost cost = task_start_cost(flat, t, mode->way, run.from);
        if ((cost < least || helps) && run.from >= floor && dual->exact[entry] <= most)
            add_choice(brancher, choices, (struct choice){t, m, run});
        least = earlier(least, cost);
        brancher->searcher->meter.visits++;
        if (run.from >= goal || is_too_late(brancher, &flat->tasks[t], run.from))
            return;
        ready = later(run.from + flat->grain, earlier(goal, clock - flat->grain));
    }
}

static struct range list_choices(struct brancher *brancher, int depth)
{
    const struct flat *flat = brancher->searcher->flat;
    int first = depth ? brancher->levels[depth - 1].choices.end : 0;
    struct range choices = {first, first};
    double slack = (double)ceiling(brancher) - 0.5 - brancher->levels[depth].relaxed;
    for (int i = 0; i < flat->task_count; i++) {
        int t = flat->order[i];
        if (!partial_may_place(brancher->partial, t))
            continue;
        double most = partial_chain_bound(brancher->partial, t) + slack;
        EACH (m, brancher->modes->of[t])
            list_starts(brancher, &choices, m, most);
    }
    return choices;
}

static bool source(void *search, struct cg_visit *visit)
{
    struct brancher *brancher = search;
    if (brancher->begun)
        return false;
    brancher->begun = true;
    visit->variable = 0;
    visit->bound = ceiling(brancher) - brancher->levels[0].bound;
    return visit->bound > 0;
}

static bool value(void *search, struct cg_visit *visit)
{
    struct brancher *brancher = search;
    struct level *level = &brancher->levels[visit->depth];
    if (visit->values)
        partial_take_back(brancher->partial, brancher->stack[visit->value], &level->undo);
    else
        level->choices = list_choices(brancher, visit->depth);
    if (++brancher->nodes % NODES_PER_LOOK == 0 && budget_spent(brancher->budget))
        stop(brancher, BRANCH_GAVE_UP);
    visit->value = level->choices.first + visit->values;
    if (brancher->stopped || visit->value == level->choices.end)
        return false;
    level->lawful = partial_place(brancher->partial, brancher->stack[visit->value], &level->undo);
    brancher->searcher->meter.visits += 12;
    return true;
}

static bool outgoing(void *search, struct cg_visit *visit)
{
    (void)search;
    return visit->constraints == 0;
}

static void complete(struct brancher *brancher)
{
    const struct partial *partial = brancher->partial;
    if (!brancher->goal.any)
        searcher_submit(brancher->searcher, (struct finding){partial_schedule(partial), 0});
    if (brancher->goal.any || brancher->goal.lawful)
        stop(brancher, BRANCH_FOUND);
}

static bool candidate(void *search, struct cg_visit *visit, struct cg_candidate *relaxation)
{
    struct brancher *brancher = search;
    struct partial *partial = brancher->partial;
    struct level *level = &brancher->levels[visit->depth];
    if (visit->candidates || !level->lawful)
        return false;
    bool whole_schedule = partial->now.placed == partial->everything;
    cg_cost exact = brancher->goal.lawful ? 0 : partial->now.cost;
    double relaxed = whole_schedule ? 0 : partial_bound(partial);
    cg_cost bound = whole_schedule ? exact : later(level->bound, whole(relaxed));
    if (bound >= ceiling(brancher))
        return false;
    relaxation->cost = bound - level->bound;
    if (whole_schedule) {
        complete(brancher);
        return true;
    }
    struct memo_context context = partial_context(partial);
    level[1].relaxed = relaxed;
    level[1].bound = bound;
    relaxation->next = visit->depth + 1;
    return !memo_is_beaten(brancher->memo, &context, &brancher->searcher->meter.visits);
}

static void commit(void *search, const struct cg_visit *visit)
{
    (void)search;
    (void)visit;
}

static const struct cg_schema branching = {.name = "branch",
                                           .source = source,
                                           .value = value,
                                           .outgoing = outgoing,
                                           .candidate = candidate,
                                           .commit = commit};

enum branch_result branch(struct brancher *brancher, struct branch_goal goal, struct budget budget)
{
    struct partial *partial = brancher->partial;
    brancher->goal = goal;
    brancher->budget = budget;
    brancher->begun = brancher->stopped = false;
    brancher->result = BRANCH_EXHAUSTED;
    double root = dual_solve(brancher->dual, !goal.lawful, (double)ceiling(brancher) - 0.99,
                             goal.dual_steps, budget);
    brancher->levels[0].bound = whole(root);
    if (whole(root) >= ceiling(brancher))
        return BRANCH_EXHAUSTED;
    if (!partial_reset(partial))
        return BRANCH_EXHAUSTED;
    brancher->levels[0].relaxed = partial_bound(partial);
    memo_clear(brancher->memo);
    if (partial->now.placed != partial->everything)
        cg_schema_run(&branching, brancher);
    else if (goal.lawful || partial->now.cost < ceiling(brancher))
        complete(brancher);
    return brancher->result;
}
