#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/nets.h"

typedef struct cg_net_constraint Constraint;

/* Work of 6 began at 0, and its resource closes from 2 to 10. It is now 5. */
static cg_time end_with_offer(enum cg_effect effect)
{
    struct test_net *t = net_new();
    int r = net_resource(t, 1), offer = net_offer(t, 1);
    int a = net_activity(t, net_job(t, 0, 10, CG_NEVER), r, 6);
    net_commit(t, a, 0);
    t->activities[a].fixed = true;
    t->net.now = 5;
    if (effect == CG_OPENS) {
        net_add(t, (Constraint){CG_HOURS, .hard = true, .hours = {CG_SHIFT, r, {0, 2}, 10}});
        net_add(t, (Constraint){CG_HOURS, CG_IF(offer), true, .hours = {CG_OPENS, r, {2, 10}}});
    } else {
        net_add(t,
                (Constraint){CG_HOURS, CG_UNLESS(offer), true, .hours = {CG_CLOSES, r, {2, 10}}});
    }
    struct cg_solved *solved = net_solve(t, 1);
    cr_assert(solved->schedule_count && solved->schedules[0]->taken[offer]);
    cg_time end = solved->schedules[0]->placements[a].end;
    cg_solved_free(solved);
    free(t);
    return end;
}

Test(solve, the_past_is_not_for_sale)
{
    cr_expect_eq(end_with_offer(CG_OPENS), 9);
    cr_expect_eq(end_with_offer(CG_CLOSES), 9);
}

Test(solve, lateness_that_costs_nothing_is_still_avoided)
{
    struct test_net *t = net_new();
    int busy = net_resource(t, 1), idle = net_resource(t, 1);
    for (int i = 0; i < 3; i++) {
        int a = net_activity(t, net_job(t, i < 2 ? 4 : 20, 0, CG_NEVER), busy, 4);
        net_way(t, a, idle, 4);
        net_commit(t, a, 4L * i);
    }
    struct cg_solved *solved = net_solve(t, 1);
    cr_assert_eq(solved->schedule_count, 1);
    cr_expect_eq(solved->schedules[0]->lateness, 0);
    cr_expect_eq(solved->schedules[0]->changes, 1);
    cg_solved_free(solved);
    free(t);
}

Test(solve, a_pool_of_ten_thousand_takes_no_more_work_than_one_of_ten)
{
    uint64_t iterations[2];
    for (int large = 0; large < 2; large++) {
        struct test_net *t = net_new();
        int scale = large ? 1000 : 1, pool = net_resource(t, 10 * scale);
        for (int i = 0; i < 6; i++) {
            int a = net_activity(t, net_job(t, 3, 1, CG_NEVER), pool, 3);
            t->ways[a][0].amount = 4 * scale;
        }
        struct cg_solved *solved = net_solve(t, 1);
        cr_assert_eq(solved->schedule_count, 1);
        cr_expect(solved->schedules[0]->cost == 18);
        iterations[large] = solved->iterations;
        cg_solved_free(solved);
        free(t);
    }
    cr_expect_eq(iterations[0], iterations[1]);
}
