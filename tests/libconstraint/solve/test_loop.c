#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/nets.h"

typedef struct cg_net_constraint Constraint;

static struct cg_solved *solve(const struct cg_net *net, int alternatives, int most_changes)
{
    return cg_solve(net, &(struct cg_solve_options){.iterations = 20000,
                                                    .alternatives = alternatives,
                                                    .offers_smallest = true,
                                                    .most_changes = most_changes});
}

/* On each of some resources, a job that could wait stands before one that is late by 2 at `rate`,
 * and then at twice that, and so on. */
static void add_chances(struct test_net *t, int count)
{
    for (int i = 1; i <= count; i++) {
        int r = net_resource(t, 1);
        net_commit(t, net_activity(t, net_job(t, 20, 1, CG_NEVER), r, 2), 0);
        net_commit(t, net_activity(t, net_job(t, 2, i, CG_NEVER), r, 2), 2);
    }
}

/* Pushed later, the activity is 5 late. A spare costs 1. */
static int add_breakdown(struct test_net *t, cg_time deadline)
{
    int broken = net_resource(t, 1), a = net_activity(t, net_job(t, 3, 1, deadline), broken, 3);
    net_commit(t, a, 0);
    net_add(t, (Constraint){CG_HOURS, .hard = true, .hours = {CG_CLOSES, broken, {0, 5}}});
    return a;
}

Test(loop, the_smallest_repair_is_the_best_within_the_disruptions_reach)
{
    struct test_net *t = net_new();
    add_chances(t, 3);
    int a = add_breakdown(t, CG_NEVER), spare = net_resource(t, 1);
    net_way(t, a, spare, 3)->price = 1;
    struct cg_solved *solved = solve(&t->net, 2, 0);
    cr_assert_eq(solved->schedule_count, 2);
    cr_assert_eq(solved->smallest, 1);
    cr_expect(solved->schedules[0]->cost == 1 && solved->schedules[1]->cost == 1 + 12);
    cr_expect_eq(solved->schedules[1]->changes, 1);
    cr_expect_eq(solved->schedules[1]->placements[a].resource, spare);
    cg_solved_free(solved);

    solved = solve(&t->net, 1, 0);
    cr_expect(solved->schedule_count == 1 && solved->smallest == CG_NONE);
    cg_solved_free(solved);
    free(t);
}

Test(loop, the_cheapest_may_be_the_smallest)
{
    struct test_net *t = net_new();
    add_breakdown(t, CG_NEVER);
    struct cg_solved *solved = solve(&t->net, 3, 0);
    cr_expect(solved->schedule_count == 1 && solved->smallest == 0);
    cg_solved_free(solved);
    free(t);
}

Test(loop, a_deadline_widens_the_smallest_repair)
{
    struct test_net *t = net_new();
    add_chances(t, 3);
    int a = add_breakdown(t, 4), spare = net_resource(t, 1);
    net_way(t, a, spare, 3);
    net_commit(t, net_activity(t, net_job(t, 20, 1, CG_NEVER), spare, 3), 0);
    struct cg_solved *solved = solve(&t->net, 2, 0);
    cr_assert_eq(solved->smallest, 1);
    cr_expect_eq(solved->schedules[1]->changes, 2);
    cg_solved_free(solved);
    free(t);
}

Test(loop, a_cap_is_spent_on_the_greatest_gains)
{
    struct test_net *t = net_new();
    add_chances(t, 4);
    const int costs[] = {[1] = 20, 12, 12, 6, 6, 2, 2, 0};
    for (int cap = 1; cap <= 8; cap++) {
        struct cg_solved *solved = solve(&t->net, 3, cap);
        cr_assert_eq(solved->schedule_count, 1);
        cr_expect_leq(solved->schedules[0]->changes, cap);
        cr_expect_eq((int)solved->schedules[0]->cost, costs[cap], "a cap of %d gives %d", cap,
                     (int)solved->schedules[0]->cost);
        cg_solved_free(solved);
    }
    free(t);
}

Test(loop, every_rule_keeps_to_the_cap_and_the_smallest_changes_no_more_than_the_cheapest)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        struct test_net *t =
            net_draw(seed, (struct net_size){.jobs = 12, .most_steps = 4, .span = 60},
                     net_some_features(seed) | WITH_COMMITMENTS);
        struct cg_solve_options options = {
            .iterations = 3000, .alternatives = 2, .offers_smallest = true};
        struct cg_solved *solved = cg_solve(&t->net, &options);
        if (solved->schedule_count) {
            struct cg_net_schedule *smallest = solved->schedules[solved->smallest];
            cr_expect(cg_net_audit(&t->net, smallest, NULL, NULL));
            cr_expect_leq(smallest->changes, solved->schedules[0]->changes);
        }
        for (int a = 0; solved->schedule_count && a < t->net.activity_count; a++)
            if (!t->activities[a].fixed)
                t->activities[a].committed = solved->schedules[solved->smallest]->placements[a];
        struct cg_net_schedule *committed = cg_net_committed(&t->net);
        if (cg_net_audit(&t->net, committed, NULL, NULL)) {
            options.most_changes = 3;
            struct cg_solved *capped = cg_solve(&t->net, &options);
            cr_assert_eq(capped->schedule_count, 1);
            cr_expect_leq(capped->schedules[0]->changes, 3);
            cr_expect(capped->schedules[0]->cost <= committed->cost);
            cg_solved_free(capped);
        }
        cg_net_schedule_free(committed);
        cg_solved_free(solved);
        free(t);
    }
}

enum { RESOURCES = 100, DEPTH = 30, COUNT = RESOURCES * DEPTH, WORK = 10 };

/* A ring of full resources. Each activity could also run on the next, in half the time for 3. One
 * resource is down for the first 10 ticks, and a tick of retiming costs 1. */
struct ring {
    struct cg_net net;
    int sites[RESOURCES];
    struct cg_net_activity activities[COUNT];
    struct cg_way ways[COUNT][2];
    struct cg_net_constraint constraints[COUNT + RESOURCES + 1];
};

static struct ring *ring_new(void)
{
    struct ring *ring = calloc(1, sizeof *ring);
    cr_assert(ring);
    int count = 0;
    for (int a = 0; a < COUNT; a++) {
        int r = a % RESOURCES;
        cg_time start = (cg_time)(a / RESOURCES) * WORK;
        ring->ways[a][0] = (struct cg_way){.resource = r, .amount = 1, .work = WORK};
        ring->ways[a][1] = (struct cg_way){
            .resource = (r + 1) % RESOURCES, .amount = 1, .work = WORK / 2, .price = 3};
        ring->activities[a] = (struct cg_net_activity){
            .job = CG_NONE, .ways = ring->ways[a], .way_count = 2, .committed = {r, 0, start}};
        ring->constraints[count] = net_window(CG_AT_START, a, start, start);
        ring->constraints[count].hard = false;
        ring->constraints[count++].rate = 1;
    }
    for (int r = 0; r < RESOURCES; r++)
        ring->constraints[count++] = (Constraint){CG_CAPACITY, .hard = true, .capacity = {r, 1}};
    ring->constraints[count++] =
        (Constraint){CG_HOURS, .hard = true, .hours = {CG_CLOSES, 0, {0, WORK}}};
    ring->net = (struct cg_net){.sites = ring->sites,
                                .activities = ring->activities,
                                .constraints = ring->constraints,
                                .resource_count = RESOURCES,
                                .activity_count = COUNT,
                                .constraint_count = count};
    return ring;
}

Test(loop, a_large_network_is_repaired_by_parts_and_replays_on_any_threads)
{
    struct ring *ring = ring_new();
    struct cg_solved *solved[2];
    for (int i = 0; i < 2; i++)
        solved[i] =
            cg_solve(&ring->net, &(struct cg_solve_options){.iterations = 80000, .threads = i + 1});
    cr_expect(solved[0]->schedules[0]->cost < (cg_price)DEPTH * WORK, "no better than pushing");
    cr_expect(solved[0]->schedules[0]->cost == solved[1]->schedules[0]->cost);
    for (int a = 0; a < COUNT; a++)
        cr_assert_eq(solved[0]->schedules[0]->placements[a].start,
                     solved[1]->schedules[0]->placements[a].start);
    cg_solved_free(solved[0]);
    cg_solved_free(solved[1]);
    free(ring);
}
