/* Loads a scenario: the settings first, since they say how to read the rest. */
#include "common/tables/read/load.h"

#include <string.h>

#include "common/tables/check/check.h"
#include "common/tables/grid/csv_grid.h"
#include "common/tables/grid/decode.h"
#include "common/tables/read/sheet.h"
#include "common/tables/read/source.h"

static bool read_table(const struct source *source, enum table_id table, struct scenario *scenario,
                       struct problems *problems)
{
    if (!source_has(source, (int)table))
        return !table_spec(table)->required;
    g_autoptr(Grid) grid = source_grid(source, (int)table, scenario->settings.encoding, problems);
    return grid && sheet_read_table(grid, table, scenario, problems);
}

/* `now` counts from the epoch, so it is not taken over beside another epoch. */
static void inherit_settings(struct table *settings, const struct scenario *present)
{
    bool own_epoch = table_get(settings, "epoch") != NULL;
    TABLE_FOREACH (row, present->tables[TABLE_SETTINGS])
        if (!table_find(settings, row) &&
            !(own_epoch && strcmp(row_text(row, SETTINGS_KEY), "now") == 0))
            table_put(settings, row_copy(row));
}

/* Settings depend on one another, in any order of rows: `now` may be a date, which needs the epoch,
 * which may need date_order. Each rehearsal learns enough for the next. */
static void read_settings(const struct source *source, struct scenario *scenario,
                          const struct scenario *present, struct problems *problems)
{
    enum { REHEARSALS = 2 };
    unsigned errors = problems_errors(problems);
    scenario->settings.encoding = "ISO-8859-1"; /* takes any bytes, until the real one is known */
    for (int round = 0; round <= REHEARSALS; round++) {
        g_autoptr(Problems) ignored = problems_new();
        table_free(scenario->tables[TABLE_SETTINGS]);
        scenario->tables[TABLE_SETTINGS] = table_new(TABLE_SETTINGS);
        read_table(source, TABLE_SETTINGS, scenario, round < REHEARSALS ? ignored : problems);
        if (present)
            inherit_settings(scenario->tables[TABLE_SETTINGS], present);
        scenario->settings = settings_from_table(scenario->tables[TABLE_SETTINGS]);
    }
    if (present && present->settings.epoch == scenario->settings.epoch)
        scenario->settings.now = MAX(scenario->settings.now, present->settings.now);
    scenario->settings.faulty = problems_errors(problems) > errors;
}

static struct scenario *load(const struct source *source, unsigned tables, const char *factory,
                             const struct scenario *present, struct problems *problems)
{
    unsigned errors = problems_errors(problems);
    g_autoptr(Scenario) scenario = scenario_new(tables | TABLE_BIT(TABLE_SETTINGS));
    scenario->factory = name_intern(factory);
    scenario->is_update = present != NULL;
    source_check(source, scenario->held, problems);
    read_settings(source, scenario, present, problems);
    /* Nothing is checked against a table that could not be read. */
    for (enum table_id table = TABLE_SETTINGS + 1; table < TABLE_COUNT; table++)
        if (tables & TABLE_BIT(table) && !read_table(source, table, scenario, problems))
            scenario->held &= ~TABLE_BIT(table);
    if (tables & TABLES_EVENTS) {
        g_autoptr(Grid) grid =
            source_grid(source, ANY_TABLE, scenario->settings.encoding, problems);
        if (grid)
            sheet_read_events(grid, &scenario->settings, true, scenario->events, problems);
    }
    check_scenario(scenario, problems);
    problems_sort(problems);
    return problems_errors(problems) == errors ? g_steal_pointer(&scenario) : NULL;
}

struct scenario *source_load(const struct source *source, unsigned tables, const char *factory,
                             struct problems *problems)
{
    return load(source, tables, factory, NULL, problems);
}

struct scenario *scenario_load_update(const char *path, unsigned tables,
                                      const struct scenario *present, struct problems *problems)
{
    g_autoptr(Source) source = source_open_part(path, problems);
    return source ? load(source, tables, NULL, present, problems) : NULL;
}

struct scenario *scenario_load(const char *path, unsigned tables, const char *factory,
                               struct problems *problems)
{
    g_autoptr(Source) source = source_open(path, problems);
    return source ? source_load(source, tables, factory, problems) : NULL;
}

unsigned scenario_tables_at(const char *path)
{
    g_autoptr(Problems) ignored = problems_new();
    g_autoptr(Source) source = source_open_part(path, ignored);
    unsigned tables = 0;
    for (int table = 0; source && table <= ANY_TABLE; table++)
        if (source_has(source, table))
            tables |= TABLE_BIT(table);
    return tables;
}

GPtrArray *events_load(const char *path, const struct settings *settings, struct problems *problems)
{
    unsigned errors = problems_errors(problems);
    g_autoptr(Source) source = NULL;
    g_autoptr(Grid) grid = NULL;
    if (path_is_workbook(path) || g_file_test(path, G_FILE_TEST_IS_DIR)) {
        source = source_open(path, problems);
        if (source && !source_has(source, ANY_TABLE))
            problems_error(problems, (struct place){.file = path}, "has no table of events");
        grid = source ? source_grid(source, ANY_TABLE, settings->encoding, problems) : NULL;
    } else {
        g_autoptr(GBytes) bytes = file_bytes(path, problems);
        grid = bytes ? csv_grid_new(path, bytes, settings->encoding, problems) : NULL;
    }
    g_autoptr(GPtrArray) events = g_ptr_array_new_with_free_func((GDestroyNotify)event_free);
    if (grid)
        sheet_read_events(grid, settings, false, events, problems);
    return problems_errors(problems) == errors ? g_steal_pointer(&events) : NULL;
}
