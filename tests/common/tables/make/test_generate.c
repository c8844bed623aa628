#include "common/tables/check/check.h"
#include "common/tables/hours.h"
#include "common/tables/make/generate.h"
#include "common/tables/roles.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"
#include "tests/support/fixture.h"

enum { HORIZON = 24 * 7 * 8 };

static void hold(const struct scenario *scenario, GHashTable *loads, const char *name,
                 struct cg_span span, int64_t amount)
{
    int64_t *load = g_hash_table_lookup(loads, name);
    if (!load)
        g_hash_table_insert(loads, (char *)name, load = g_new0(int64_t, HORIZON));
    const struct row *resource = table_get(scenario->tables[TABLE_RESOURCES], name);
    cr_assert_leq(span.to, HORIZON);
    for (cg_time tick = span.from; tick < span.to; tick++) {
        load[tick] += amount;
        cr_assert_leq(load[tick], row_number(resource, RESOURCES_CAPACITY), "%s", name);
    }
}

/* Each role has a candidate who is in when the work starts, and nobody is held twice over. */
static void assert_crews_are_lawful(const struct scenario *scenario)
{
    struct table *const *tables = scenario->tables;
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    g_autoptr(Roles) roles = roles_new(tables[TABLE_NEEDS], tables[TABLE_SKILLS]);
    g_autoptr(GHashTable) loads = name_map_new(g_free);
    unsigned filled = 0;
    TABLE_FOREACH (planned, tables[TABLE_PLAN]) {
        const char *order = row_text(planned, PLAN_ORDER), *on = row_text(planned, PLAN_RESOURCE);
        int64_t step = row_number(planned, PLAN_STEP);
        struct cg_span span = {row_number(planned, PLAN_START), timetable_end(timetable, planned)};
        const struct way_roles *way = roles_of_way(
            roles, row_text(table_get(tables[TABLE_ORDERS], order), ORDERS_PRODUCT), step, on);
        hold(scenario, loads, on, span, 1);
        for (int i = 0; i < way->count; i++, filled++) {
            const struct row *assignment =
                table_get_step(tables[TABLE_ASSIGNMENTS], order, step, way->roles[i].name);
            cr_assert_not_null(assignment);
            const char *holder = row_text(assignment, ASSIGNMENTS_RESOURCE);
            const struct candidate *candidate = way_role_candidate(&way->roles[i], holder);
            cr_assert_not_null(candidate);
            cr_assert_eq(timetable_finish(timetable, &holder, 1, span.from, 1), span.from + 1);
            hold(scenario, loads, holder, span, row_number(candidate->need, NEEDS_AMOUNT));
        }
    }
    cr_assert_gt(filled, 0);
    cr_assert_eq(filled, table_size(tables[TABLE_ASSIGNMENTS]));
}

Test(generate, crews_come_with_a_lawful_plan_and_an_absence)
{
    for (uint32_t seed = 0; seed < 6; seed++) {
        g_autoptr(Scenario) scenario = generate_scenario(&(struct recipe){.seed = seed,
                                                                          .orders = 80,
                                                                          .factories = 3,
                                                                          .steps = 5,
                                                                          .disruptions = 3,
                                                                          .core = seed == 5,
                                                                          .crews = true});
        g_autoptr(Problems) problems = problems_new();
        check_scenario(scenario, problems);
        cr_assert_str_empty(problem_lines(problems));
        assert_crews_are_lawful(scenario);
        const struct event *second = scenario->events->pdata[1];
        cr_assert_str_eq(row_text(second->row, OUTAGES_OUTAGE), "absence-2");
        cr_assert_eq(
            hours_capacity(scenario, table_get(scenario->tables[TABLE_RESOURCES], "fitters-1")),
            seed == 5 ? 2 : 6);
    }
}

/* What has arrived or been made by `time`, less what has been drawn. */
static int64_t stock_at(const struct scenario *scenario, struct timetable *timetable,
                        const char *material, cg_time time)
{
    struct table *const *tables = scenario->tables;
    int64_t stock = 0;
    TABLE_FOREACH (supply, tables[TABLE_SUPPLIES])
        if (row_text(supply, SUPPLIES_MATERIAL) == material &&
            row_number(supply, SUPPLIES_ARRIVAL) <= time)
            stock += row_number(supply, SUPPLIES_QUANTITY);
    TABLE_FOREACH (order, tables[TABLE_ORDERS]) {
        const GPtrArray *plan = table_group(tables[TABLE_PLAN], row_text(order, ORDERS_ORDER));
        int64_t quantity = row_number(order, ORDERS_QUANTITY);
        if (row_text(order, ORDERS_MAKES) == material &&
            timetable_end(timetable, plan->pdata[plan->len - 1]) <= time)
            stock += quantity;
        for (unsigned i = 0; i < plan->len; i++) {
            const struct row *drawn =
                table_get_step(tables[TABLE_MATERIALS], row_text(order, ORDERS_PRODUCT),
                               row_number(plan->pdata[i], PLAN_STEP), material);
            if (drawn && row_number(plan->pdata[i], PLAN_START) <= time)
                stock -= quantity * row_number(drawn, MATERIALS_QUANTITY) / DECIMAL_ONE;
        }
    }
    return stock;
}

struct tally {
    int overlaps, waits, shared_loads;
};

static void assert_order_flows(const struct scenario *scenario, struct timetable *timetable,
                               const struct row *order, struct tally *tally)
{
    const char *product = row_text(order, ORDERS_PRODUCT);
    g_autoptr(Routing) routing = routing_new(scenario->tables[TABLE_ROUTINGS], product);
    const GPtrArray *plan =
        table_group(scenario->tables[TABLE_PLAN], row_text(order, ORDERS_ORDER));
    const GPtrArray *draws = table_group(scenario->tables[TABLE_MATERIALS], product);
    cr_assert_eq(plan->len, (unsigned)routing->step_count);
    for (int i = 0; i < routing->step_count; i++) {
        cg_time start = row_number(plan->pdata[i], PLAN_START);
        for (int k = 0; k < routing->steps[i].after_count; k++) {
            int index = routing->steps[i].after[k];
            const struct routing_step *before = &routing->steps[index];
            cg_time end = timetable_end(timetable, plan->pdata[index]);
            cr_assert(start >= end + before->lag || before->transfer);
            cr_assert_geq(timetable_end(timetable, plan->pdata[i]), end + before->lag);
            cr_assert_leq(start - end, before->max_wait);
            tally->overlaps += start < end;
            tally->waits += before->max_wait < CG_NEVER;
        }
        for (unsigned k = 0; k < draws->len; k++)
            cr_assert_geq(
                stock_at(scenario, timetable, row_text(draws->pdata[k], MATERIALS_MATERIAL), start),
                0);
    }
}

/* Each family has its own time in the oven, so work with the same start and end may share it. */
static void assert_loads_are_whole(const struct scenario *scenario, struct timetable *timetable,
                                   struct tally *tally)
{
    const GPtrArray *baked = table_where(scenario->tables[TABLE_PLAN], PLAN_RESOURCE, "oven-1");
    for (unsigned i = 0; i < baked->len; i++) {
        for (unsigned k = 0; k < i; k++) {
            struct cg_span a = {row_number(baked->pdata[i], PLAN_START),
                                timetable_end(timetable, baked->pdata[i])};
            struct cg_span b = {row_number(baked->pdata[k], PLAN_START),
                                timetable_end(timetable, baked->pdata[k])};
            bool together = a.from == b.from && a.to == b.to;
            cr_assert(together || a.to <= b.from || b.to <= a.from);
            tally->shared_loads += together;
        }
    }
}

Test(generate, flows_come_with_a_lawful_plan_over_three_levels)
{
    struct tally tally = {0};
    for (uint32_t seed = 0; seed < 4; seed++) {
        g_autoptr(Scenario) scenario = generate_scenario(&(struct recipe){.seed = seed,
                                                                          .orders = 40,
                                                                          .factories = 2,
                                                                          .steps = 5,
                                                                          .disruptions = 5,
                                                                          .flows = true,
                                                                          .crews = seed % 2});
        g_autoptr(Problems) problems = problems_new();
        check_scenario(scenario, problems);
        cr_assert_str_empty(problem_lines(problems));
        cr_assert_gt(table_where(scenario->tables[TABLE_ORDERS], ORDERS_MAKES, "blank-1")->len, 0);
        g_autoptr(Timetable) timetable = timetable_new(scenario);
        TABLE_FOREACH (order, scenario->tables[TABLE_ORDERS])
            assert_order_flows(scenario, timetable, order, &tally);
        assert_loads_are_whole(scenario, timetable, &tally);
        if (seed % 2)
            assert_crews_are_lawful(scenario);
    }
    cr_assert(tally.overlaps && tally.waits && tally.shared_loads);
}
