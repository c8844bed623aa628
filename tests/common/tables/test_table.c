#include "common/tables/check/check.h"
#include "tests/support/fixture.h"

static void assert_index_is_a_scan(const struct table *table, int column, const char *name)
{
    const GPtrArray *found = table_where(table, column, name);
    unsigned count = 0;
    TABLE_FOREACH (row, table)
        if (name_same(row_text(row, column), name_intern(name)))
            cr_assert(count < found->len && found->pdata[count++] == row);
    cr_assert_eq(count, found->len);
}

Test(table, an_index_follows_changes_and_their_undoing)
{
    g_autoptr(Scenario) scenario = load_sound(fixture("lanes", "from,to\n"));
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *resources[] = {"saw", "SAW", "laser", "bench"};
    for (int round = 0; round < 400; round++) {
        int outage = g_rand_int_range(random, 0, 12), resource = g_rand_int_range(random, 0, 5);
        g_autofree char *line = resource == 4
                                    ? g_strdup_printf("outages - outage=B%d", outage)
                                    : g_strdup_printf("outages outage=B%d resource=%s from=1 to=2",
                                                      outage, resources[resource]);
        g_autoptr(Event) event = event_of(scenario, line);
        g_autoptr(Problems) problems = problems_new();
        const char *before = state_of(scenario);
        struct changes *changes = scenario_apply(scenario, &event, 1, problems);
        if (changes && g_rand_boolean(random)) {
            changes_undo(changes);
            cr_assert_str_eq(state_of(scenario), before);
        } else if (changes) {
            changes_keep(changes);
        }
        for (size_t i = 0; i < G_N_ELEMENTS(resources); i++)
            assert_index_is_a_scan(scenario->tables[TABLE_OUTAGES], OUTAGES_RESOURCE, resources[i]);
    }
    cr_expect_gt(table_size(scenario->tables[TABLE_OUTAGES]), 4);
    cr_expect_eq(table_where(scenario->tables[TABLE_RESOURCES], RESOURCES_FACTORY, "mill")->len, 2);
}

Test(table, every_declaration_fits_a_row)
{
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        cr_expect_leq(table_spec(id)->column_count, MAX_COLUMNS);
        cr_expect_leq(table_spec(id)->key_count, MAX_KEY_COLUMNS);
    }
}
