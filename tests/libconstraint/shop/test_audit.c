/* The audit is the other tests' judge, so its own figures are spelled out here. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "shops.h"

struct totals {
    int64_t prices[CG_RULE_STOCK + 1], amounts[CG_RULE_STOCK + 1];
    int counts[CG_RULE_STOCK + 1];
};

static void add_up(void *context, const struct cg_breach *breach)
{
    struct totals *totals = context;
    totals->prices[breach->rule] += (int64_t)breach->price;
    totals->amounts[breach->rule] += breach->amount;
    totals->counts[breach->rule]++;
}

/* Job 0 goes from resource 0 to resource 1, at another site; job 1 follows it on resource 0. */
static struct rig *two_jobs(void)
{
    struct rig *rig = rig_new(2);
    rig->resources[1].site = 1;
    rig->resources[0].move_price = 7;
    rig->resources[0].retime_rate = 2;
    rig->setups[0] = (struct cg_setup){CG_NONE, CG_NONE, 1, 11};
    rig->resources[0].setups = rig->setups;
    rig->resources[0].setup_count = 1;
    rig->links[rig->shop.link_count++] = (struct cg_link){0, 1, 2, 13};
    rig_close(rig, 1, 6, 8);
    rig_add_job(rig, 7, 12, 3);
    rig_add_committed(rig, 0, 2, 0)->holding_rate = 1;
    rig_add_committed(rig, 0, 4, 2);
    *rig_add_mode(rig, 1, 3) = (struct cg_mode){1, 3, true, 17, 19};
    rig_add_job(rig, CG_NEVER, CG_NEVER, 0);
    rig_add_activity(rig, 0, 1)->family = 1;
    return rig;
}

static struct totals audit(const struct rig *rig, const struct cg_placement *placements,
                           bool lawful)
{
    struct totals totals = {0};
    struct cg_schedule *schedule = cg_schedule_new(&rig->shop);
    for (int a = 0; a < rig->shop.activity_count; a++)
        schedule->placements[a] = placements[a];
    cr_expect_eq(cg_shop_audit(&rig->shop, schedule, add_up, &totals), lawful);
    cg_schedule_free(schedule);
    return totals;
}

static const struct cg_placement LAWFUL[] = {{0, 1, 3}, {1, 5, 10}, {0, 4, 5}};

Test(audit, prices_each_relaxation)
{
    struct rig *rig = two_jobs();
    rig->shop.makespan_rate = 5;
    struct totals totals = audit(rig, LAWFUL, true);
    const int64_t expected[CG_RULE_STOCK + 1] = {
        [CG_RULE_DUE] = 9,      [CG_RULE_HOLDING] = 9, [CG_RULE_MODE] = 17,
        [CG_RULE_PENALTY] = 19, [CG_RULE_LINK] = 13,   [CG_RULE_SETUP] = 11,
        [CG_RULE_MOVE] = 7,     [CG_RULE_RETIME] = 8,  [CG_RULE_MAKESPAN] = 50};
    cr_expect_arr_eq(totals.prices, expected, sizeof expected);
    free(rig);
}

Test(audit, finds_each_hard_breach_and_its_size)
{
    static const struct {
        struct cg_placement placements[3];
        enum cg_rule rule;
        int64_t amount;
    } cases[] = {
        {{{0, 1, 3}, {1, 4, 9}, {0, 4, 5}}, CG_RULE_PRECEDENCE, 1},
        {{{0, 1, 3}, {1, 11, 14}, {0, 4, 5}}, CG_RULE_DEADLINE, 2},
        {{{0, 1, 3}, {1, 6, 11}, {0, 4, 5}}, CG_RULE_OPEN, 0},
        {{{0, 1, 3}, {1, 5, 8}, {0, 4, 5}}, CG_RULE_PLACEMENT, 0},
        {{{0, 1, 3}, {1, 5, 10}, {0, 3, 4}}, CG_RULE_SETUP_TIME, 1},
        {{{0, 1, 3}, {1, 5, 10}, {0, 2, 3}}, CG_RULE_CAPACITY, 0},
    };
    struct rig *rig = two_jobs();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct totals totals = audit(rig, cases[i].placements, false);
        cr_expect_eq(totals.counts[cases[i].rule], 1, "case %zu", i);
        cr_expect_eq(totals.amounts[cases[i].rule], cases[i].amount, "case %zu", i);
    }
    free(rig);
}

Test(audit, says_what_each_activity_waits_for)
{
    struct rig *rig = two_jobs();
    rig->jobs[0].release = 1;
    struct cg_placement placements[] = {LAWFUL[0], LAWFUL[1], LAWFUL[2]};
    struct cg_cause causes[3];
    cg_shop_causes(&rig->shop, &(struct cg_schedule){placements, NULL, 0}, causes);
    cr_expect_eq(causes[0].kind, CG_CAUSE_RELEASE);
    cr_expect(causes[1].kind == CG_CAUSE_PRECEDENCE && causes[1].subject == 0);
    cr_expect(causes[2].kind == CG_CAUSE_RESOURCE && causes[2].subject == 0);
    free(rig);
}
