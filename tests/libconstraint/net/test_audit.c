/* The audit is the other tests' judge, so each primitive's figures are spelled out here. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "tests/support/nets.h"

typedef struct cg_net_constraint Constraint;

struct finding {
    int constraint, count;
    struct cg_net_breach breach;
};

static void note(void *context, const struct cg_net_breach *breach)
{
    struct finding *finding = context;
    if (breach->constraint == finding->constraint) {
        finding->breach = *breach;
        finding->count++;
    }
}

/* The one breach of a constraint by the commitments. */
static struct cg_net_breach breach_of(const struct test_net *t, int constraint, bool lawful)
{
    struct finding finding = {constraint};
    struct cg_net_schedule *schedule = cg_net_committed(&t->net);
    cr_expect_eq(cg_net_audit(&t->net, schedule, note, &finding), lawful);
    cr_expect_eq(finding.count, 1);
    cg_net_schedule_free(schedule);
    return finding.breach;
}

static bool is_lawful(const struct test_net *t)
{
    struct cg_net_schedule *schedule = cg_net_committed(&t->net);
    bool lawful = cg_net_audit(&t->net, schedule, NULL, NULL);
    cg_net_schedule_free(schedule);
    return lawful;
}

/* Activities 0 and 1, each a job of its own, run on resources 0 and 1 in [0, 4) and [2, 6). */
static struct test_net *two_at_once(void)
{
    struct test_net *t = net_new();
    for (int i = 0; i < 2; i++)
        net_commit(t, net_activity(t, net_job(t, CG_NEVER, 0, CG_NEVER), net_resource(t, 1), 4),
                   2L * i);
    return t;
}

Test(audit, a_role_holds_its_filler)
{
    struct test_net *t = two_at_once();
    int capacity = t->net.constraint_count, pool = net_resource(t, 3);
    net_role(t, 0, pool, CG_NONE)->amount = 2;
    net_role(t, 1, pool, CG_NONE);
    cr_expect(is_lawful(t));
    t->fillers[1][0][0].amount = 3;
    struct cg_net_breach breach = breach_of(t, capacity, false);
    cr_expect(breach.activity == 1 && breach.amount == 2 && breach.resource == pool);
    free(t);
}

Test(audit, work_pauses_while_its_filler_is_away)
{
    struct test_net *t = two_at_once();
    int person = net_resource(t, 1);
    net_role(t, 0, person, CG_NONE)->work = 1;
    int away =
        net_add(t, (Constraint){CG_HOURS, .hard = true, .hours = {CG_CLOSES, person, {1, 4}}});
    struct cg_net_schedule *schedule = cg_net_committed(&t->net);
    cr_expect_eq(schedule->placements[0].end, 8);
    cg_net_schedule_free(schedule);
    net_commit(t, 0, 2);
    cr_expect_eq(breach_of(t, away, false).resource, person);
    free(t);
}

Test(audit, a_soft_capacity_costs_by_unit_and_tick)
{
    struct test_net *t = two_at_once();
    int power = t->net.resource_count++;
    int cap = net_add(t, (Constraint){CG_CAPACITY, .rate = 5, .capacity = {power, 7}});
    for (int a = 0; a < 2; a++)
        net_add(t, (Constraint){CG_DEMAND, .hard = true, .demand = {power, 5, a, CG_NONE}});
    struct cg_net_breach breach = breach_of(t, cap, true);
    cr_expect(breach.amount == 6 && breach.price == 30);
    free(t);
}

Test(audit, an_arc_has_a_least_and_a_greatest_distance)
{
    struct test_net *t = two_at_once();
    int arc = net_add(t, net_precedence(0, 1, 1));
    cr_expect_eq(breach_of(t, arc, false).amount, -3);
    t->constraints[arc].arc.ahead = (const cg_time[]){3};
    cr_expect(is_lawful(t));
    net_commit(t, 1, 9);
    int wait = net_add(t, (Constraint){CG_ARC, .rate = 4,
                                       .arc = {{CG_AT_END, 0}, {CG_AT_START, 1}, CG_NO_LEAST, 2}});
    cr_expect(breach_of(t, wait, true).price == 12);
    free(t);
}

Test(audit, those_in_a_batch_start_and_end_together_and_are_of_one_family)
{
    struct test_net *t = net_new();
    int oven = net_resource(t, 2), job = net_job(t, CG_NEVER, 0, CG_NEVER);
    int batch = net_add(t, (Constraint){CG_SEQUENCE, .hard = true, .sequence = {oven, true}});
    for (int i = 0; i < 2; i++)
        net_commit(t, net_activity(t, job, oven, 4), 1);
    cr_expect(is_lawful(t));
    t->activities[1].family = 1;
    breach_of(t, batch, false);
    t->activities[1].family = 0;
    t->ways[1][0].work = 3;
    breach_of(t, batch, false);
    free(t);
}

Test(audit, a_draw_waits_for_the_job_that_makes_its_stock)
{
    struct test_net *t = two_at_once();
    t->net.stock_count = 1;
    t->activities[0].rest = 1;
    net_add(t, (Constraint){CG_FLOW, .hard = true, .flow = {0, 3, {CG_AT_JOB_READY, 0}}});
    int draw = net_add(t, (Constraint){CG_FLOW, .hard = true, .flow = {0, -2, {CG_AT_START, 1}}});
    net_commit(t, 1, 4);
    cr_expect_eq(breach_of(t, draw, false).amount, 2);
    net_commit(t, 1, 5);
    cr_expect(is_lawful(t));
    struct cg_net_schedule *schedule = cg_net_committed(&t->net);
    struct cg_net_cause causes[2];
    cg_net_causes(&t->net, schedule, causes);
    cr_expect(causes[1].constraint == draw && causes[1].other == 0 && causes[1].ready == 5);
    cg_net_schedule_free(schedule);
    free(t);
}
