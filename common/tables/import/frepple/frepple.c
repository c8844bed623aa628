/* The stages of the translation, and the clock that they share. */
#include "common/tables/import/frepple/frepple.h"

#include <inttypes.h>

#include "common/tables/check/check.h"
#include "common/tables/civil.h"
#include "common/tables/format.h"
#include "common/tables/import/frepple/supply.h"
#include "common/tables/make/rows.h"

static const int64_t YEAR = 366 * DAY;

/* Later stages walk up and down these trees without looking for the end. */
static void check_owners(struct data *data)
{
    static const enum model trees[] = {MODEL_ITEM, MODEL_LOCATION, MODEL_RESOURCE};
    for (size_t i = 0; i < G_N_ELEMENTS(trees); i++) {
        ENTRIES (entry, data->entries[trees[i]]) {
            struct entry *above = entry;
            for (int level = 0; above && level <= FREPPLE_MOST_LEVELS; level++)
                above = data_named(data, trees[i], entry_text(data, above, "owner"));
            if (above) {
                entry_fail(data, entry, "owner",
                           "leads in a circle, or past the limit of 100 levels");
                return;
            }
        }
    }
}

static void read_habits(struct data *data)
{
    struct entry *format = data_parameter(data, "date_format");
    if (entry_says(data, format, "value", "daymonth"))
        data->dates.date_order = DATE_ORDER_DMY;
    else if (entry_says(data, format, "value", "monthdayyear"))
        data->dates.date_order = DATE_ORDER_MDY;
    data->numbers_are_days =
        entry_flag(data, data_parameter(data, "excel_duration_in_days"), "value", false);
}

/* The epoch lies before now and every due date, and the calendars are followed well past the last.
 */
static void set_clock(struct plant *plant, int64_t today)
{
    struct data *data = plant->data;
    struct entry *current = data_parameter(data, "currentdate");
    bool day_only = entry_says(data, current, "value", "today");
    if (entry_field(current, "value") && !day_only && !entry_says(data, current, "value", "now")) {
        plant->now = entry_date(data, current, "value", today);
    } else {
        plant->now = today - today % (day_only ? DAY : MINUTE);
        data_note(data, plant, "plans with no date in the parameter currentdate",
                  "now is the time of the import");
    }
    if (current && (plant->now < 0 || plant->now > 200 * YEAR))
        entry_fail(data, current, "value", "is not between 1970 and 2170");
    int64_t first = plant->now - 1, last = plant->now;
    ENTRIES (demand, data->entries[MODEL_DEMAND]) {
        int64_t due = demand_is_open(data, demand) ? entry_date(data, demand, "due", last) : last;
        first = MIN(first, due);
        last = MAX(last, due);
    }
    if (first == plant->now - 1 && !data->entries[MODEL_PLAN]->len)
        first = plant->now;
    plant->epoch = floor_divide(MAX(first, plant->now - 50 * YEAR), DAY) * DAY;
    plant->horizon = MIN(last, plant->now + 10 * YEAR) + 2 * YEAR;
    g_autofree char *now = g_strdup_printf("%" PRId64, plant->now - plant->epoch);
    scenario_put_setting(plant->scenario, "unit", "second");
    scenario_put_setting(plant->scenario, "epoch", format_date(plant->epoch).text);
    scenario_put_setting(plant->scenario, "now", now);
    scenario_put_setting(plant->scenario, "rate_per", "3600");
}

/* With only one, frePPLe lets rows leave it out, and the materials need not name it. */
static void find_only_location(struct plant *plant)
{
    static const char *const fields[] = {"location", "origin", "destination"};
    plant->one_location = true;
    for (enum model model = MODEL_BUFFER; model < MODEL_COUNT; model++) {
        ENTRIES (entry, plant->data->entries[model]) {
            for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
                const struct field *field = entry_field(entry, fields[i]);
                if (field && plant->location && field->cell.text != plant->location)
                    plant->one_location = false;
                if (field)
                    plant->location = field->cell.text;
            }
        }
    }
}

static void note_parameters(struct data *data)
{
    g_autoptr(GString) what = g_string_new("parameters");
    unsigned count = 0;
    ENTRIES (parameter, data->entries[MODEL_PARAMETER]) {
        const struct field *name = entry_field(parameter, "name");
        if (name && !name->read)
            g_string_append_printf(what, "%s %s", count++ ? "," : "", name->cell.text);
        parameter->dropped = name != NULL;
    }
    data_note_many(data, count, what->str, "left out");
}

static void translate(struct plant *plant, int64_t today)
{
    static void (*const stages[])(struct plant *) = {
        find_only_location, add_resources,   add_buffers,       gather_recipes, add_demands,
        add_open_orders,    add_all_sources, untie_open_orders, add_counts,     add_changeovers};
    check_owners(plant->data);
    read_habits(plant->data);
    set_clock(plant, today);
    for (size_t i = 0; i < G_N_ELEMENTS(stages) && !data_failed(plant->data); i++)
        stages[i](plant);
    if (data_failed(plant->data))
        return;
    note_parameters(plant->data);
    data_note_unread(plant->data);
    check_scenario(plant->scenario, plant->data->problems);
}

struct scenario *import_frepple(const char *name, GBytes *bytes, int64_t today, GArray *omissions,
                                struct problems *problems)
{
    g_autoptr(Scenario) scenario = scenario_new(TABLES_ALL);
    g_autoptr(GHashTable) made = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) arrays = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    struct plant plant = {.data = data_new(omissions, problems),
                          .scenario = scenario,
                          .made = made,
                          .arrays = arrays,
                          .lists = lists};
    plant.machines = plant_list(&plant);
    plant.recipes = plant_list(&plant);
    plant.points = plant_list(&plant);
    for (int i = 0; i < NAMES_COUNT; i++)
        plant.taken[i] = names_new();
    if (data_load(plant.data, name, bytes))
        translate(&plant, today);
    bool failed = data_failed(plant.data);
    for (int i = 0; i < NAMES_COUNT; i++)
        g_hash_table_unref(plant.taken[i]);
    data_free(plant.data);
    return failed ? NULL : g_steal_pointer(&scenario);
}
