#include "common/tables/check/check.h"
#include "common/tables/hours.h"
#include "common/tables/make/generate.h"
#include "common/tables/roles.h"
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
