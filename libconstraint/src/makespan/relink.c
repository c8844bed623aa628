/* Good sequences lie near each other, so the way between two of them is a good place to look (Peng,
 * Lü and Cheng 2015). A blend of their start times keeps every order on which they agree. The elite
 * shrinks as the budget is used, so the search ends on its best. */
#include "makespan/relink.h"

#include <math.h>

#include "makespan/tabu.h"

enum { MOST_ELITE = 32 };

struct elite {
    struct searcher *searcher;
    struct paths *paths;
    struct arena arena;
    struct layout members[MOST_ELITE + 1]; /* best first; the one after the last is the newcomer */
    int count;
    int32_t record;
};

static void blend(struct elite *elite, struct layout *child)
{
    struct random *random = &elite->searcher->random;
    int a = random_below(random, elite->count), b = random_below(random, elite->count - 1);
    const struct layout *x = &elite->members[a], *y = &elite->members[b + (b >= a)];
    double share = 0.5 + 0.3 * (random_unit(random) - 0.5);
    for (int t = 0; t < elite->searcher->flat->task_count; t++) {
        child->way[t] = (random_unit(random) < share ? x : y)->way[t];
        child->start[t] = (int32_t)(4 * (share * x->start[t] + (1 - share) * y->start[t]));
    }
}

/* A newcomer from far away: the best, with each job shifted in time. */
static void scatter(struct elite *elite, struct layout *child, double reach)
{
    const struct flat *flat = elite->searcher->flat;
    const struct layout *best = &elite->members[0];
    for (int j = 0; j < flat->net->job_count; j++) {
        int32_t shift = (int32_t)(reach * best->makespan * random_unit(&elite->searcher->random));
        EACH (t, flat->jobs[j].tasks) {
            child->way[t] = best->way[t];
            child->start[t] = best->start[t] + shift;
        }
    }
}

/* How many tasks differ in their queue, or by much in their start. */
static int distance(const struct elite *elite, const struct layout *a, const struct layout *b)
{
    const struct flat *flat = elite->searcher->flat;
    int count = 0;
    for (int t = 0; t < flat->task_count; t++)
        count += a->way[t] != b->way[t] ||
                 abs(a->start[t] - b->start[t]) > flat->mean_work / flat->grain;
    return count;
}

static void sink(struct elite *elite, int from, int to)
{
    struct layout moved = elite->members[from];
    int step = to > from ? 1 : -1;
    for (; from != to; from += step)
        elite->members[from] = elite->members[from + step];
    elite->members[to] = moved;
}

/* Of two that are nearly alike only the better stays. */
static void admit(struct elite *elite, int room, int near)
{
    int place = 0;
    const struct layout *newcomer = &elite->members[elite->count];
    for (; place < elite->count && elite->members[place].makespan < newcomer->makespan; place++)
        if (distance(elite, &elite->members[place], newcomer) <= near)
            return;
    sink(elite, elite->count++, place);
    for (int i = elite->count - 1; i > place; i--)
        if (distance(elite, &elite->members[i], &elite->members[place]) <= near)
            sink(elite, i, --elite->count);
    elite->count = (int)earlier(elite->count, room);
}

static void submit(struct elite *elite, struct checkpoint *checkpoint)
{
    struct searcher *searcher = elite->searcher;
    elite->record = elite->members[0].makespan;
    paths_load(elite->paths, &elite->members[0]);
    paths_write(elite->paths, checkpoint);
    searcher_submit_checkpoint(searcher, checkpoint, (struct budget){&searcher->meter, 0, 0});
    sequence_save(searcher->seq, checkpoint);
}

/* The makespan at which every job is on time, or else the searcher's bound is met. */
static int32_t enough_for(const struct elite *elite)
{
    const struct searcher *searcher = elite->searcher;
    const struct flat *flat = searcher->flat;
    const struct task *last = flat_last_end(flat);
    if (elite->paths->on_time || !last->late_rate)
        return elite->paths->on_time;
    cg_time end = last->pivot + (searcher->bound - last->price) / last->late_rate;
    return (int32_t)(past(end, flat->net->now) / flat->grain);
}

void relink(struct searcher *searcher, struct budget budget, struct checkpoint *checkpoint)
{
    const struct flat *flat = searcher->flat;
    sequence_load(searcher->seq, checkpoint);
    struct elite elite = {.searcher = searcher, .paths = paths_new(searcher->seq)};
    struct tabu *tabu = tabu_new(elite.paths, random_next(&searcher->random));
    elite.record = elite.paths->makespan;
    int32_t enough = enough_for(&elite);
    /* The length of a tabu search and the size of the elite both grow as the root of the budget. */
    double moves = budget_visits(budget) / 1.5 / (flat->work_count / 8.0 + 100);
    int patience = (int)(10 * sqrt(moves)) + 100;
    int most = (int)fmin(fmax(0.015 * sqrt(moves), 2), MOST_ELITE);
    for (int i = 0; i <= most; i++)
        elite.members[i] = (struct layout){ARENA_NEW(&elite.arena, int, flat->task_count),
                                           ARENA_NEW(&elite.arena, int32_t, flat->task_count), 0};
    for (int born = 0; elite.record > enough && !budget_spent(budget); born++) {
        double used = budget_used(budget);
        struct layout *newcomer = &elite.members[elite.count];
        if (born >= most && elite.count > 1)
            blend(&elite, newcomer);
        else if (born)
            scatter(&elite, newcomer, born < most ? 0.5 : 0.05);
        if (born)
            paths_load(elite.paths, newcomer);
        tabu_search(tabu, budget, patience, enough, newcomer);
        admit(&elite, (int)fmax(2, most * (1.2 - used) / 1.2 + 0.99),
              (int)(0.15 * (1 - used) * flat->work_count));
        if (elite.members[0].makespan < elite.record)
            submit(&elite, checkpoint);
    }
    tabu_free(tabu);
    paths_free(elite.paths);
    arena_free(&elite.arena);
}
