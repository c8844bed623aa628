#include <criterion/criterion.h>
#include <stdlib.h>

#include "random.h"
#include "shops.h"

static const struct rig_size LARGE = {6, 35, 4, 70, false};

/* Two jobs want resource 0 at once. The first can be late for 2, the second can move for 3. */
static struct rig *clash(void)
{
    struct rig *rig = rig_new(2);
    rig_add_job(rig, 1, CG_NEVER, 2);
    rig_add_committed(rig, 0, 1, 0);
    rig_add_job(rig, 1, CG_NEVER, 5);
    rig_add_committed(rig, 0, 1, 0);
    rig_add_mode(rig, 1, 1)->penalty = 3;
    return rig;
}

Test(repair, alternatives_are_ranked_and_each_gives_up_something_else)
{
    struct rig *rig = clash();
    struct cg_repair *repair = rig_repair(rig, 5);
    cr_assert_eq(repair->verdict, CG_OPTIMAL);
    cr_assert_eq(repair->schedule_count, 3);
    cr_expect_eq(repair->lower_bound, 2);
    cr_expect(repair->schedules[0]->cost == 2 && repair->schedules[0]->placements[0].start == 1);
    cr_expect(repair->schedules[1]->cost == 3 && repair->schedules[1]->placements[1].resource == 1);
    cr_expect(repair->schedules[2]->cost == 5 && repair->schedules[2]->placements[1].start == 1);
    cg_repair_free(repair);
    free(rig);
}

Test(repair, a_proof_ends_a_search_under_the_largest_work_limit)
{
    struct rig *rig = clash();
    for (int threads = 1; threads <= 2; threads++) {
        struct cg_repair_options options = {.iterations = UINT64_MAX, .threads = threads};
        struct cg_repair *repair = cg_repair_new(&rig->shop, &options);
        cr_expect_eq(repair->verdict, CG_OPTIMAL);
        cr_expect_eq(repair->schedules[0]->cost, 2);
        cr_expect_lt(repair->iterations, 100000);
        cg_repair_free(repair);
    }
    free(rig);
}

Test(repair, leaves_alone_what_it_need_not_move)
{
    struct rig *rig = clash();
    rig_add_job(rig, 20, CG_NEVER, 1);
    rig_add_committed(rig, 0, 2, 7);
    rig_add_mode(rig, 1, 1);
    struct cg_repair *repair = rig_repair(rig, 1);
    cr_expect_eq(repair->schedules[0]->placements[2].resource, 0);
    cr_expect_eq(repair->schedules[0]->placements[2].start, 7);
    cg_repair_free(repair);
    free(rig);
}

/* Were both held activities given the first lane, the two long ones would have to share the other.
 */
Test(repair, commitments_still_fit_between_held_work_on_a_shared_resource)
{
    struct rig *rig = rig_new(2);
    rig->resources[0].capacity = 2;
    static const struct cg_span runs[] = {{0, 2}, {6, 8}, {0, 5}, {3, 8}};
    for (int i = 0; i < 4; i++) {
        rig_add_job(rig, runs[i].to, CG_NEVER, 1);
        rig_add_committed(rig, 0, runs[i].to - runs[i].from, runs[i].from)->freedom =
            i < 2 ? CG_FIXED : CG_FREE;
    }
    rig_add_job(rig, 1, CG_NEVER, 1);
    rig_add_activity(rig, 1, 1);
    struct cg_repair *repair = cg_repair_new(&rig->shop, &(struct cg_repair_options){0});
    cr_expect_eq(repair->schedules[0]->cost, 0);
    cg_repair_free(repair);
    free(rig);
}

static const struct cg_breach *listed(const struct cg_repair *repair, enum cg_rule rule)
{
    for (int i = 0; i < repair->conflict_count; i++)
        if (repair->conflict[i].rule == rule)
            return &repair->conflict[i];
    return NULL;
}

Test(repair, a_conflict_names_the_least_that_must_give_and_what_forces_it)
{
    struct rig *rig = rig_new(1);
    rig_close(rig, 0, 0, 3);
    rig_add_job(rig, 4, 6, 1);
    rig_add_committed(rig, 0, 2, 0);
    rig_add_job(rig, 4, 6, 1);
    rig_add_committed(rig, 0, 3, 2);
    struct cg_repair *repair = rig_repair(rig, 3);
    cr_assert_eq(repair->verdict, CG_INFEASIBLE);
    cr_assert_eq(repair->schedule_count, 0);
    cr_assert(repair->nearest && listed(repair, CG_RULE_DEADLINE));
    cr_expect_eq(listed(repair, CG_RULE_DEADLINE)->amount, 2);
    cr_expect(listed(repair, CG_RULE_CAPACITY) && listed(repair, CG_RULE_OPEN));
    cg_repair_free(repair);
    free(rig);
}

Test(repair, work_that_fits_nowhere_is_the_conflict)
{
    struct rig *rig = rig_new(1);
    rig->shop.stock_count = 1;
    rig_add_job(rig, 4, CG_NEVER, 1);
    rig_add_activity(rig, 0, 2)->draw_count = 1;
    rig->draws[0].quantity = 5;
    struct cg_repair *repair = rig_repair(rig, 1);
    cr_assert_eq(repair->verdict, CG_INFEASIBLE);
    cr_assert(listed(repair, CG_RULE_STOCK));
    cr_expect_eq(listed(repair, CG_RULE_STOCK)->amount, 5);
    cr_expect_null(repair->nearest);
    cg_repair_free(repair);
    free(rig);
}

static bool same_placements(const struct cg_shop *shop, const struct cg_schedule *a,
                            const struct cg_schedule *b)
{
    bool same = true;
    for (int i = 0; i < shop->activity_count; i++)
        same &= a->placements[i].resource == b->placements[i].resource &&
                a->placements[i].start == b->placements[i].start;
    return same;
}

Test(repair, a_seed_and_a_work_limit_replay_on_any_number_of_threads)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct rig *rig = rig_draw(seed, seed % 2 ? LARGE : (struct rig_size){3, 8, 3, 20, false});
        struct cg_repair_options options = {
            .iterations = 40000, .seed = seed, .threads = 1, .alternatives = 2};
        struct cg_repair *alone = cg_repair_new(&rig->shop, &options);
        options.threads = 3;
        struct cg_repair *together = cg_repair_new(&rig->shop, &options);
        cr_assert_eq(alone->iterations, together->iterations, "seed %lu", seed);
        cr_assert_eq(alone->schedule_count, together->schedule_count);
        for (int i = 0; i < alone->schedule_count; i++)
            cr_expect(same_placements(&rig->shop, alone->schedules[i], together->schedules[i]));
        cg_repair_free(alone);
        cg_repair_free(together);
        free(rig);
    }
}

struct listener {
    int calls, stop_after;
    cg_price first, last;
    atomic_bool stop;
};

static void listen_to(void *context, const struct cg_schedule *schedule)
{
    struct listener *listener = context;
    cr_expect(!listener->calls || schedule->cost < listener->last);
    listener->first = listener->calls++ ? listener->first : schedule->cost;
    listener->last = schedule->cost;
    listener->stop = listener->calls == listener->stop_after;
}

static struct rig *large_without_pins(void)
{
    struct rig *rig = rig_draw(1, LARGE);
    for (int a = 0; a < rig->shop.activity_count; a++)
        if (rig->activities[a].freedom == CG_PINNED)
            rig->activities[a].freedom = CG_FREE;
    return rig;
}

Test(repair, tells_of_better_schedules_as_they_come)
{
    struct rig *rig = large_without_pins();
    struct listener listener = {0};
    struct cg_repair_options options = {
        .iterations = 200000, .improved = listen_to, .context = &listener};
    struct cg_repair *repair = cg_repair_new(&rig->shop, &options);
    cr_expect_gt(listener.calls, 2);
    cr_expect_eq(listener.last, repair->schedules[0]->cost);
    cg_repair_free(repair);
    free(rig);
}

Test(repair, every_texture_leads_to_a_cheaper_schedule_of_its_own)
{
    struct rig *rig = large_without_pins();
    struct cg_repair *first = cg_repair_new(&rig->shop, &(struct cg_repair_options){0});
    struct cg_repair *previous = NULL;
    for (enum cg_texture texture = 0; texture <= CG_TEXTURE_UNIFORM; texture++) {
        struct cg_repair_options options = {.iterations = 20000, .texture = texture};
        struct cg_repair *repair = cg_repair_new(&rig->shop, &options);
        cr_expect_lt(repair->schedules[0]->cost, first->schedules[0]->cost);
        if (previous)
            cr_expect_not(
                same_placements(&rig->shop, repair->schedules[0], previous->schedules[0]));
        cg_repair_free(previous);
        previous = repair;
    }
    cg_repair_free(previous);
    cg_repair_free(first);
    free(rig);
}

Test(repair, stops_when_asked_with_its_best_so_far, .timeout = 60)
{
    struct rig *rig = large_without_pins();
    struct listener listener = {.stop_after = 1};
    struct cg_repair_options options = {.seconds = 3600,
                                        .threads = 2,
                                        .stop = &listener.stop,
                                        .improved = listen_to,
                                        .context = &listener};
    struct cg_repair *repair = cg_repair_new(&rig->shop, &options);
    cr_assert_eq(repair->verdict, CG_FEASIBLE);
    cr_expect_eq(repair->schedules[0]->cost, listener.first);
    cg_repair_free(repair);
    free(rig);
}

/* In each step the jobs' quicker modes are all on different resources, so none need ever idle. */
Test(repair, finds_a_makespan_that_leaves_no_resource_idle)
{
    enum { SIDE = 7 };
    struct rig *rig = rig_new(SIDE);
    struct random random = {7};
    rig->shop.makespan_rate = 1;
    cg_time works[SIDE], length = 0;
    for (int step = 0; step < SIDE; step++)
        length += works[step] = 1 + random_below(&random, 9);
    for (int j = 0; j < SIDE; j++) {
        rig_add_job(rig, CG_NEVER, CG_NEVER, 0);
        for (int step = 0; step < SIDE; step++) {
            rig_add_activity(rig, (j + step * step) % SIDE, works[step] + 1);
            rig_add_mode(rig, (j + step * step + 1) % SIDE, works[step]);
        }
    }
    struct cg_repair *repair = rig_repair(rig, 1);
    cr_expect_eq(repair->schedules[0]->cost, length);
    cr_expect_eq(repair->verdict, CG_OPTIMAL);
    cg_repair_free(repair);
    free(rig);
}

/* Its due times are the ends in a schedule of least makespan, so there is hardly any slack. */
Test(repair, finds_the_tight_sequence_in_which_no_job_is_late)
{
    enum { SIDE = 8, OPENS = 20 };
    struct rig *rig = rig_new(SIDE);
    struct random random = {3};
    rig->shop.makespan_rate = 1;
    rig_close(rig, 0, 0, OPENS);
    for (int j = 0; j < SIDE; j++) {
        rig_add_job(rig, CG_NEVER, CG_NEVER, 1 + j);
        for (int step = 0, stride = 1 + 2 * random_below(&random, SIDE / 2); step < SIDE; step++)
            rig_add_activity(rig, (j + step * stride) % SIDE, 1 + random_below(&random, 50));
    }
    struct cg_repair *shortest = rig_repair(rig, 1);
    rig->shop.makespan_rate = 0;
    for (int j = 0; j < SIDE; j++)
        rig->jobs[j].due = shortest->schedules[0]->placements[SIDE * j + SIDE - 1].end;
    struct cg_repair *punctual = rig_repair(rig, 1);
    cr_expect_eq(punctual->verdict, CG_OPTIMAL);
    cr_expect_eq(punctual->schedules[0]->cost, 0);
    cg_repair_free(shortest);
    cg_repair_free(punctual);
    free(rig);
}

/* The limit is long enough for the workers to keep lineages of their own. */
Test(repair, a_long_search_with_priced_retiming_beats_a_short_one_and_replays)
{
    struct rig *rig = large_without_pins();
    for (int r = 0; r < rig->shop.resource_count; r++)
        rig->resources[r].retime_rate = 1;
    struct cg_repair_options options = {.iterations = 2000, .threads = 1};
    struct cg_repair *brief = cg_repair_new(&rig->shop, &options);
    options.iterations = 250000;
    struct cg_repair *alone = cg_repair_new(&rig->shop, &options);
    options.threads = 2;
    struct cg_repair *together = cg_repair_new(&rig->shop, &options);
    cr_expect_lt(alone->schedules[0]->cost, brief->schedules[0]->cost);
    cr_expect(same_placements(&rig->shop, alone->schedules[0], together->schedules[0]));
    cg_repair_free(brief);
    cg_repair_free(alone);
    cg_repair_free(together);
    free(rig);
}
