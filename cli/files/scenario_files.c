#include "cli/files/scenario_files.h"

#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/tables/read/load.h"
#include "common/tables/routing.h"
#include "common/tables/write/book.h"

bool target_is_free(const char *path, bool forced, GError **error)
{
    bool taken = g_file_test(path, G_FILE_TEST_IS_DIR) ? scenario_tables_at(path) != 0
                                                       : g_file_test(path, G_FILE_TEST_EXISTS);
    if (taken && !forced)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "%s is there already; name a new place, or replace it with --force", path);
    return !taken || forced;
}

static unsigned count_activities(const struct scenario *scenario)
{
    unsigned count = 0;
    TABLE_FOREACH (order, scenario->tables[TABLE_ORDERS]) {
        g_autoptr(Routing) routing =
            routing_new(scenario->tables[TABLE_ROUTINGS], row_text(order, ORDERS_PRODUCT));
        if (row_number(order, ORDERS_STATUS) == STATUS_OPEN)
            count += (unsigned)routing->step_count;
    }
    return count;
}

static unsigned count_factories(const struct scenario *scenario)
{
    g_autoptr(GHashTable) factories = name_map_new(NULL);
    TABLE_FOREACH (resource, scenario->tables[TABLE_RESOURCES])
        g_hash_table_add(factories, (char *)row_text(resource, RESOURCES_FACTORY));
    return g_hash_table_size(factories);
}

json_t *scenario_counts(const struct scenario *scenario)
{
    json_t *counts = json_object();
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        json_object_set_new(counts, table_spec(id)->name,
                            json_integer(table_size(scenario->tables[id])));
    json_object_set_new(counts, "events", json_integer(scenario->events->len));
    json_object_set_new(counts, "activities", json_integer(count_activities(scenario)));
    json_object_set_new(counts, "factories", json_integer(count_factories(scenario)));
    return counts;
}

static void add_count(GString *text, const char *before, unsigned count, const char *one,
                      const char *many)
{
    g_string_append_printf(text, "%s%u %s", before, count, count == 1 ? one : many);
}

char *scenario_summary(const struct scenario *scenario)
{
    struct table *const *tables = scenario->tables;
    GString *text = g_string_new(NULL);
    add_count(text, "", table_size(tables[TABLE_ORDERS]), "order", "orders");
    add_count(text, ", ", count_activities(scenario), "activity", "activities");
    add_count(text, " (", table_size(tables[TABLE_PLAN]), "planned)", "planned)");
    add_count(text, ", ", table_size(tables[TABLE_RESOURCES]), "resource", "resources");
    add_count(text, " in ", count_factories(scenario), "factory", "factories");
    if (table_size(tables[TABLE_NEEDS])) {
        add_count(text, ", ", table_size(tables[TABLE_NEEDS]), "need", "needs");
        add_count(text, " (", table_size(tables[TABLE_ASSIGNMENTS]), "role filled)",
                  "roles filled)");
    }
    add_count(text, ", ", scenario->events->len, "event", "events");
    return g_string_free(text, FALSE);
}

int deliver_scenario(const struct scenario *scenario, const char *path, bool ticks, json_t *json)
{
    g_autoptr(GError) error = NULL;
    if (!scenario_write(scenario, path, ticks ? WRITE_TICKS : WRITE_FOR_PEOPLE, &error))
        return error_report(error);
    g_autofree char *shown = g_utf8_make_valid(path, -1);
    if (json) {
        g_autoptr(json_t) report =
            json_pack("{s:s, s:o}", "path", shown, "counts", scenario_counts(scenario));
        json_object_update(report, json);
        print_json(report);
    } else {
        struct terminal terminal = terminal_of(stdout);
        g_autofree char *summary = scenario_summary(scenario);
        terminal_print(&terminal, STYLE_PLAIN, "Wrote %s: %s.\n", shown, summary);
    }
    return ENTENTE_DONE;
}
