/* Networks too large for a proof: the work that odd shapes take, and the bound. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "proof/prove.h"
#include "search/first.h"
#include "tests/support/nets.h"
#include "threads/team.h"

typedef struct cg_net_constraint Constraint;

enum { MOST = 4000, WORK = 10 };

/* Jobs of one activity each, on one resource. */
struct row {
    struct cg_net net;
    int site;
    struct cg_way way;
    cg_guard jobs[MOST];
    struct cg_net_activity activities[MOST];
    Constraint constraints[2 * MOST + 2];
};

static void add(struct row *row, Constraint constraint)
{
    row->constraints[row->net.constraint_count++] = constraint;
}

/* They are committed `units` at a time, and each is due when it ends. */
static struct row *row_new(int count, int units)
{
    struct row *row = calloc(1, sizeof *row);
    cr_assert(row);
    row->way = (struct cg_way){.amount = 1, .work = WORK};
    row->net = (struct cg_net){0, &row->site, row->jobs, row->activities, row->constraints,
                               1, count,      count};
    add(row, (Constraint){CG_CAPACITY, .hard = true, .capacity = {0, units}});
    for (int a = 0; a < count; a++) {
        cg_time start = (cg_time)(a / units) * WORK;
        row->activities[a] = (struct cg_net_activity){
            .job = a, .ways = &row->way, .way_count = 1, .committed = {0, 0, start}};
        Constraint due = net_window(CG_AT_JOB_END, a, 0, start + WORK);
        add(row, (Constraint){CG_WINDOW, .rate = 1, .window = due.window});
    }
    return row;
}

/* Of the first schedule, and of a search that is given next to nothing more. */
static uint64_t work_to_solve(struct row *row, cg_price cost)
{
    struct cg_solved *solved = cg_solve(&row->net, &(struct cg_solve_options){.iterations = 1000});
    cr_assert_eq(solved->schedule_count, 1);
    cr_expect(solved->schedules[0]->cost == cost, "%ld", (long)solved->schedules[0]->cost);
    uint64_t iterations = solved->iterations;
    cg_solved_free(solved);
    free(row);
    return iterations;
}

/* A quarter of the pool is lost during the first of two waves. */
static uint64_t work_for_pool(int count)
{
    struct row *row = row_new(count, count / 2);
    add(row, (Constraint){CG_DEMAND, .demand = {0, count / 8, CG_NONE, CG_NONE, {0, WORK}, 0}});
    return work_to_solve(row, (cg_price)(count / 4) * WORK);
}

/* None is committed, and all are due at once. */
static uint64_t work_for_queue(int count)
{
    struct row *row = row_new(count, count);
    row->constraints[0].capacity.units = 1;
    for (int a = 0; a < count; a++)
        row->activities[a].committed.resource = CG_NONE;
    return work_to_solve(row, (cg_price)count * (count - 1) / 2 * WORK);
}

Test(size, ten_times_the_holders_of_a_pool_take_about_ten_times_the_work)
{
    cr_expect_leq(work_for_pool(MOST), 12 * work_for_pool(MOST / 10));
}

Test(size, ten_times_the_unplanned_work_in_a_queue_takes_about_ten_times_the_work)
{
    cr_expect_leq(work_for_queue(MOST), 20 * work_for_queue(MOST / 10));
}

static cg_price bound_by_prices(const struct cg_net *net)
{
    struct flat *flat = flat_new(net, TIES_STAND);
    struct cg_solve_options options = {.iterations = 100000};
    struct team *team = team_new(flat, &options, 0);
    struct searcher *first = team->searchers[0];
    first_from_commitments(first->seq, first->dispatcher);
    sequence_save(first->seq, first->best);
    prove_bound(first, team_budget(team, first));
    cg_price bound = first->bound * flat->unit;
    team_free(team);
    flat_free(flat);
    return bound;
}

Test(size, the_bound_by_prices_is_true_and_mostly_close)
{
    int proved = 0, close = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct test_net *t =
            net_draw(seed, (struct net_size){4, 2, 10, false},
                     net_some_features(seed) & ~(unsigned)(WITH_DECLINES | WITH_INTERRUPTIONS));
        struct cg_solved *solved = net_solve(t, 1);
        if (solved->verdict == CG_OPTIMAL && solved->lower_bound) {
            cg_price bound = bound_by_prices(&t->net);
            cr_expect(bound <= solved->lower_bound, "seed %lu", seed);
            proved++;
            close += 4 * bound >= 3 * solved->lower_bound;
        }
        cg_solved_free(solved);
        free(t);
    }
    cr_expect_gt(2 * close, proved, "%d of %d", close, proved);
}

/* Twenty layers of three tasks fill two pools exactly, and each task follows one of the layer
 * before the last. So the least makespan is the sum of the layers. */
Test(size, a_project_is_packed_to_within_a_twentieth)
{
    struct test_net *t = net_new();
    int first = net_resource(t, 10), second = net_resource(t, 10);
    int job = net_job(t, CG_NEVER, 0, CG_NEVER);
    cg_time least = 0;
    for (int layer = 0; layer < 20; layer++) {
        const int amounts[] = {1 + layer % 4, 2 + layer % 3, 7 - layer % 4 - layer % 3};
        cg_time work = 2 + layer * 7 % 5;
        least += work;
        for (int i = 0; i < 3; i++) {
            int a = net_activity(t, job, first, work);
            t->ways[a][0].amount = amounts[i];
            net_role(t, a, second, CG_NONE)->amount = amounts[(i + 1) % 3];
            if (layer > 1)
                net_add(t, net_precedence(3 * (layer - 2) + (i + layer) % 3, a, 0));
        }
    }
    net_add(t, (Constraint){CG_WINDOW, .rate = 1,
                            .window = net_window(CG_AT_ALL_END, CG_NONE, 0, 0).window});
    struct cg_solved *solved = cg_solve(&t->net, &(struct cg_solve_options){.iterations = 40000});
    cr_assert_eq(solved->schedule_count, 1);
    cr_expect(cg_net_audit(&t->net, solved->schedules[0], NULL, NULL));
    cr_expect(solved->lower_bound == least);
    cr_expect(20 * solved->schedules[0]->cost <= (cg_price)21 * least, "%ld against %ld",
              (long)solved->schedules[0]->cost, least);
    cg_solved_free(solved);
    free(t);
}
