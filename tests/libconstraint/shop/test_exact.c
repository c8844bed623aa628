#include <criterion/criterion.h>
#include <stdlib.h>

#include "shops.h"

struct tally {
    int proved, infeasible;
};

static void compare_with_brute_force(uint64_t seed, struct rig_size size, struct tally *tally)
{
    struct rig *rig = rig_draw(seed, size);
    int64_t least = rig_least_cost(rig);
    struct cg_repair *repair = rig_repair(rig, 1);
    int64_t cost = repair->schedule_count ? (int64_t)repair->schedules[0]->cost : -1;
    cr_expect_eq(cost, least, "seed %lu: found %ld, but the least is %ld", seed, cost, least);
    if (repair->schedule_count) {
        cr_expect(cg_shop_audit(&rig->shop, repair->schedules[0], NULL, NULL), "seed %lu", seed);
        cr_expect_leq(repair->lower_bound, least, "seed %lu", seed);
    } else {
        cr_expect_gt(repair->conflict_count, 0, "seed %lu", seed);
    }
    tally->proved += repair->verdict == CG_OPTIMAL || repair->verdict == CG_INFEASIBLE;
    tally->infeasible += least < 0;
    cg_repair_free(repair);
    free(rig);
}

static void compare_many(struct rig_size size, int count)
{
    struct tally tally = {0};
    for (int seed = 0; seed < count; seed++)
        compare_with_brute_force(seed, size, &tally);
    cr_expect_geq(tally.proved, count * 9 / 10, "only %d were proved", tally.proved);
    cr_expect(tally.infeasible > 0 && tally.infeasible < count * 2 / 3, "%d", tally.infeasible);
}

Test(exact, two_jobs_cost_what_brute_force_finds)
{
    compare_many((struct rig_size){2, 2, 3, 10, true}, 150);
}

Test(exact, four_short_jobs_cost_what_brute_force_finds)
{
    compare_many((struct rig_size){2, 4, 1, 7, true}, 150);
}
