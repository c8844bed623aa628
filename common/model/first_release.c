#include "common/model/first_release.h"

#include "common/tables/grid/header.h"

/* Columns are only ever added at the end. */
static const int column_counts[TABLE_COUNT] = {
    [TABLE_SETTINGS] = 2, [TABLE_CALENDARS] = 4, [TABLE_RESOURCES] = 6, [TABLE_ROUTINGS] = 12,
    [TABLE_ORDERS] = 11,  [TABLE_SUPPLIES] = 6,  [TABLE_MATERIALS] = 4, [TABLE_MAINTENANCE] = 5,
    [TABLE_LANES] = 4,    [TABLE_OUTAGES] = 4,   [TABLE_OVERTIME] = 5,  [TABLE_CHANGEOVERS] = 5,
    [TABLE_PLAN] = 6,
};

static const char *const settings[] = {
    "name",          "now",        "unit",         "epoch",    "rate_per",
    "makespan_cost", "date_order", "decimal_mark", "encoding", NULL};

bool table_is_newer(enum table_id table)
{
    return !column_counts[table];
}

const char *row_newer_part(Arena *arena, const Entente__Row *row)
{
    int table = table_named(row->table);
    if (table < 0 || table_is_newer((enum table_id)table))
        return arena_printf(arena, "the table %s", row->table);
    for (size_t i = 0; i + 1 < row->n_cells; i += 2) {
        int column = column_named((enum table_id)table, row->cells[i]);
        bool is_done = table == TABLE_ORDERS && column == ORDERS_STATUS &&
                       g_str_equal(row->cells[i + 1], "done");
        if ((column >= column_counts[table] && !g_str_equal(row->cells[i + 1], "none")) || is_done)
            return arena_printf(arena, "%s in the column %s of %s", row->cells[i + 1],
                                row->cells[i], row->table);
    }
    return NULL;
}

static void keep_meaning(Arena *arena, char **name)
{
    *name = arena_printf(arena, "former %s", *name);
}

void row_keep_meaning(Arena *arena, Entente__Row *row)
{
    int table = table_named(row->table);
    for (size_t i = 0; table >= 0 && i + 1 < row->n_cells; i += 2) {
        int column = column_named((enum table_id)table, row->cells[i]);
        const struct column *setting = table == TABLE_SETTINGS && column == SETTINGS_KEY
                                           ? setting_named(row->cells[i + 1])
                                           : NULL;
        if (setting && !g_strv_contains(settings, setting->name))
            keep_meaning(arena, &row->cells[i + 1]);
        if (column < 0 ? header_near_miss((uint8_t)table, row->cells[i], NULL) != NULL
                       : column >= column_counts[table])
            keep_meaning(arena, &row->cells[i]);
    }
}
