#include "threads/team.h"

/* A search by counted work has this many searchers whatever its threads, so it replays anywhere. */
enum { REPLAY_SEARCHERS = 2 };

struct team *team_new(const struct flat *flat, const struct cg_solve_options *options, double began)
{
    struct team *team = NEW(struct team, 0);
    team->flat = flat;
    team->board.options = options;
    team->board.least = CG_INFINITE;
    team->board.most_changes = INT32_MAX;
    pthread_mutex_init(&team->board.lock, NULL);
    team->threaded = options->threads > 1;
    team->count = options->iterations ? REPLAY_SEARCHERS : team->threaded ? options->threads : 1;
    team->limit = options->iterations
                      ? (double)options->iterations * VISITS_PER_ITERATION / REPLAY_SEARCHERS
                      : began + options->seconds;
    team->searchers = NEW(struct searcher *, team->count);
    for (int i = 0; i < team->count; i++)
        team->searchers[i] = searcher_new(flat, &team->board, i);
    return team;
}

void team_free(struct team *team)
{
    for (int i = 0; i < team->count; i++)
        searcher_free(team->searchers[i]);
    pthread_mutex_destroy(&team->board.lock);
    free(team->searchers);
    free(team);
}

struct budget team_budget(const struct team *team, struct searcher *searcher)
{
    return (struct budget){&searcher->meter, meter_read(&searcher->meter), team->limit};
}

struct shift {
    struct searcher *searcher;
    struct budget budget;
    team_task *task;
    const void *plan;
    pthread_t thread;
    bool on_thread;
};

static void *work_shift(void *argument)
{
    const struct shift *shift = argument;
    shift->task(shift->searcher, shift->budget, shift->plan);
    return NULL;
}

void team_share(struct team *team)
{
    struct searcher *first = team->searchers[0], *leader = first;
    for (int i = 1; i < team->count; i++) {
        struct searcher *searcher = team->searchers[i];
        if (is_better(searcher->best->excess, searcher->best->cost, leader->best))
            leader = searcher;
        if (finding_is_better(searcher->found, first->found)) {
            struct finding worse = first->found;
            first->found = searcher->found;
            searcher->found = worse;
        }
        first->bound = later(first->bound, searcher->bound);
    }
    for (int i = 0; i < team->count; i++) {
        if (team->searchers[i] != leader)
            checkpoint_copy(team->flat, team->searchers[i]->best, leader->best);
        team->searchers[i]->bound = first->bound;
    }
}

/* The first searcher's proof has stopped the others wherever they had got to, which does not
 * replay. They can have found nothing cheaper, so their round is left out. */
static void forget_others(struct team *team, const struct shift *shifts)
{
    for (int i = 1; i < team->count; i++)
        team->searchers[i]->meter.visits = (uint64_t)shifts[i].budget.from;
}

static void work_shifts(const struct team *team, struct shift *shifts)
{
    for (int i = 1; i < team->count && team->threaded; i++)
        shifts[i].on_thread = pthread_create(&shifts[i].thread, NULL, work_shift, &shifts[i]) == 0;
    for (int i = 0; i < team->count; i++) {
        if (shifts[i].on_thread)
            pthread_join(shifts[i].thread, NULL);
        else
            work_shift(&shifts[i]);
    }
}

void team_round(struct team *team, double share, team_task *task, const void *plan)
{
    struct shift *shifts = NEW(struct shift, team->count);
    for (int i = 0; i < team->count; i++) {
        struct budget budget = budget_share(team_budget(team, team->searchers[i]), share);
        shifts[i] = (struct shift){team->searchers[i], budget, task, plan, 0, false};
    }
    work_shifts(team, shifts);
    if (team->searchers[0]->meter.by_work && searcher_is_settled(team->searchers[0]))
        forget_others(team, shifts);
    else
        team_share(team);
    free(shifts);
}

void team_run(struct team *team, struct budget budget, team_task *task, const void *plan)
{
    struct shift *shifts = NEW(struct shift, team->count);
    for (int i = 0; i < team->count; i++) {
        struct meter *meter = &team->searchers[i]->meter;
        meter->visits = budget.meter->visits; /* the others have waited for the first */
        shifts[i] = (struct shift){
            team->searchers[i], {meter, budget.from, budget.until}, task, plan, 0, false};
    }
    work_shifts(team, shifts);
    free(shifts);
}

bool team_is_done(const struct team *team)
{
    struct searcher *first = team->searchers[0];
    return searcher_is_settled(first) || budget_spent(team_budget(team, first));
}
