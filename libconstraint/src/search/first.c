#include "search/first.h"

/* A task is given the fillers that it has at home. */
static void direct_home(struct sequence *seq, struct dispatcher *dispatcher)
{
    COPY(dispatcher_fillers(dispatcher), seq->flat->home_fillers, seq->flat->role_slots);
}

static void direct_commitments(struct sequence *seq, struct dispatcher *dispatcher)
{
    struct directive *directives = dispatcher_directives(dispatcher);
    for (int t = 0; t < seq->count; t++) {
        const struct task *task = &seq->flat->tasks[t];
        directives[t] =
            (struct directive){task->committed ? (double)task->start : -1, task->start, task->home};
    }
    direct_home(seq, dispatcher);
}

void first_from_commitments(struct sequence *seq, struct dispatcher *dispatcher)
{
    direct_commitments(seq, dispatcher);
    dispatch(dispatcher, DISPATCH_BY_RANK, NULL);
}

bool first_by_eviction(struct sequence *seq, struct dispatcher *dispatcher, struct budget budget)
{
    direct_commitments(seq, dispatcher);
    return dispatch(dispatcher, DISPATCH_EVICTING, &budget);
}

void first_from_schedule(struct sequence *seq, struct dispatcher *dispatcher,
                         const struct cg_net_schedule *schedule)
{
    struct directive *directives = dispatcher_directives(dispatcher);
    conditions_take(seq->conditions, schedule->taken);
    for (int t = 0; t < seq->count; t++) {
        const struct task *task = &seq->flat->tasks[t];
        directives[t] = (struct directive){-1, 0, CG_NONE};
        if (task->kind != TASK_WORK || schedule->placements[task->activity].resource == CG_NONE)
            continue;
        const struct cg_net_placement *placement = &schedule->placements[task->activity];
        int *fillers = dispatcher_fillers(dispatcher) + task->first_role;
        directives[t] = (struct directive){(double)placement->start, placement->start,
                                           flat_find_way(seq->flat, t, placement, fillers)};
    }
    dispatch(dispatcher, DISPATCH_BY_RANK, NULL);
}

void first_at_random(struct sequence *seq, struct dispatcher *dispatcher, struct random *random)
{
    struct directive *directives = dispatcher_directives(dispatcher);
    double rank = 0;
    for (int t = 0; t < seq->count; t++) {
        if (t == 0 || seq->flat->tasks[t].job != seq->flat->tasks[t - 1].job)
            rank = random_unit(random);
        directives[t] = (struct directive){rank, 0, CG_NONE};
    }
    dispatch(dispatcher, DISPATCH_BY_RANK, NULL);
}

/* A dispatching rule ranks a task by a blend of times. The classic rules are its corners. */
enum ingredient {
    DUE,       /* its job's due time */
    RATIO,     /* its job's work for each unit of its rate: weighted shortest processing time */
    REMAINING, /* less the work from it to its job's end: slack, or most work remaining */
    OWN,       /* its own work */
    COMMITTED, /* its committed start */
    INGREDIENTS
};

struct rule {
    double weights[INGREDIENTS];
    enum discipline discipline;
    bool keeps_resources, keeps_starts;
};

/* The least work from each task's start to the end of all that follows it. */
static void weigh_remaining(const struct flat *flat, double (*amounts)[INGREDIENTS])
{
    for (int i = flat->task_count - 1; i >= 0; i--) {
        int t = flat->order[i];
        amounts[t][OWN] = flat->tasks[t].kind == TASK_WORK ? (double)task_least_work(flat, t) : 0;
        amounts[t][REMAINING] -= amounts[t][OWN];
        amounts[t][COMMITTED] = (double)later(flat->tasks[t].start, flat->net->now);
        EACH (arc, flat->tasks[t].arcs_in) {
            double *before = &amounts[flat->arcs[arc].from][REMAINING];
            *before = *before < amounts[t][REMAINING] ? *before : amounts[t][REMAINING];
        }
    }
}

/* The ratios are scaled to the time that the shop takes to do its work. */
static void weigh_ingredients(const struct flat *flat, double (*amounts)[INGREDIENTS])
{
    double units = flat->queue_count, rates = 0, jobs = 1e-9;
    for (int p = 0; p < flat->pool_count && !flat->queue_count; p++)
        units += flat->pools[p].units;
    double all_work = (double)flat->mean_work * flat->work_count,
           span = all_work / (units > 0 ? units : 1);
    weigh_remaining(flat, amounts);
    for (int j = 0; j < flat->net->job_count; j++) {
        rates += range_size(flat->jobs[j].tasks) ? (double)job_end(flat, j)->late_rate : 0;
        jobs += range_size(flat->jobs[j].tasks) > 0;
    }
    for (int j = 0; j < flat->net->job_count; j++) {
        struct range tasks = flat->jobs[j].tasks;
        if (!range_size(tasks))
            continue;
        const struct task *end = job_end(flat, j);
        cg_time due = earlier(end->late_rate && end->pivot ? end->pivot : CG_NEVER, end->limit);
        double work = 0, rate = (double)end->late_rate / (rates / jobs + 1e-9) + 0.01;
        EACH (t, tasks)
            work += amounts[t][OWN];
        EACH (t, tasks) {
            amounts[t][DUE] =
                due >= flat->horizon ? (double)flat->net->now + 2 * span : (double)due;
            amounts[t][RATIO] = span / 4 * work / (all_work / jobs) / rate;
        }
    }
}

static bool apply(struct sequence *seq, struct dispatcher *dispatcher, const struct rule *rule,
                  double (*amounts)[INGREDIENTS], struct budget budget)
{
    struct directive *directives = dispatcher_directives(dispatcher);
    for (int t = 0; t < seq->count; t++) {
        const struct task *task = &seq->flat->tasks[t];
        directives[t] = (struct directive){0x1p40, rule->keeps_starts ? task->start : 0,
                                           rule->keeps_resources ? task->home : CG_NONE};
        for (int i = 0; i < INGREDIENTS; i++)
            directives[t].rank += rule->weights[i] * amounts[t][i];
    }
    direct_home(seq, dispatcher);
    return dispatch(dispatcher, rule->discipline, &budget);
}

static struct rule vary(struct rule rule, struct random *random)
{
    int change = random_below(random, INGREDIENTS + 3);
    if (change == INGREDIENTS)
        rule.discipline =
            rule.discipline == DISPATCH_BY_RANK ? DISPATCH_NO_DELAY : DISPATCH_BY_RANK;
    rule.keeps_resources ^= change == INGREDIENTS + 1;
    rule.keeps_starts ^= change == INGREDIENTS + 2;
    double *weight =
        &rule.weights[change < INGREDIENTS ? change : random_below(random, INGREDIENTS)];
    double step = random_unit(random) - 0.5;
    *weight += (random_below(random, 2) ? 2 * *weight : 1) * step;
    return rule;
}

void first_from_rules(struct sequence *seq, struct dispatcher *dispatcher, struct random *random,
                      struct budget budget, struct budget limit, struct turn_taking turns,
                      struct checkpoint *best)
{

    static const struct rule classics[] = {
        {{[DUE] = 1, [REMAINING] = 0.5}, DISPATCH_NO_DELAY, true, false},
        {{[DUE] = 1, [REMAINING] = 2, [COMMITTED] = 0.4}, DISPATCH_NO_DELAY, true, true},
        {{[RATIO] = 1}, DISPATCH_NO_DELAY, false, false},
        {{[DUE] = 0.3, [REMAINING] = 0.3, [COMMITTED] = 1}, DISPATCH_NO_DELAY, true, false},
        {{[REMAINING] = 1}, DISPATCH_NO_DELAY, false, false},
        {{[DUE] = 1, [RATIO] = 1}, DISPATCH_BY_RANK, true, false},
        {{[COMMITTED] = 1, [RATIO] = 0.2}, DISPATCH_NO_DELAY, true, true},
        {{[COMMITTED] = 1}, DISPATCH_NO_DELAY, true, true},
    };
    enum { CLASSICS = sizeof classics / sizeof *classics };
    double(*amounts)[INGREDIENTS] = must(calloc((size_t)seq->count, sizeof *amounts));
    weigh_ingredients(seq->flat, amounts);
    struct rule leader = classics[0];
    struct checkpoint record = {.cost = CG_INFINITE, .excess = INT64_MAX};
    for (int trial = turns.first; !budget_spent(budget); trial += turns.stride) {
        struct rule rule = trial < CLASSICS ? classics[trial] : vary(leader, random);
        if (apply(seq, dispatcher, &rule, amounts, limit) &&
            is_better(seq->excess, seq->cost, &record)) {
            record = (struct checkpoint){.cost = seq->cost, .excess = seq->excess};
            leader = rule;
            sequence_keep_if_better(seq, best);
        }
    }
    free(amounts);
}
