/* The difference between two scenarios, as events. */
#include <string.h>

#include "common/tables/scenario.h"

struct diff {
    const struct scenario *from, *to;
    int64_t shift; /* added to a time of `to`, gives the same moment in `from` */
    GPtrArray *events;
    struct problems *problems;
};

/* The clock belongs to the running set, and some settings only describe files. */
static bool is_compared(const struct row *row)
{
    static const char *const skipped[] = {"now", "unit", "epoch", "date_order", NULL};
    if (row->table != TABLE_SETTINGS)
        return true;
    const char *key = row_text(row, SETTINGS_KEY);
    return !g_strv_contains(skipped, key) && !setting_is_about_files(key);
}

static struct row *shifted(struct diff *diff, const struct row *row)
{
    const struct table_spec *spec = table_spec(row->table);
    struct row *copy = row_copy(row);
    for (int i = 0; diff->shift && i < spec->column_count; i++) {
        if (spec->columns[i].type != COLUMN_TIME || !row_has(row, i))
            continue;
        int64_t time = row_number(row, i) + diff->shift;
        if (time < 0 || time > LIMIT_TICKS)
            problems_error(diff->problems, place_of(row, i),
                           "lies outside the times that the running set's epoch allows");
        row_set_number(copy, i, time);
    }
    return copy;
}

/* A default that is written out changes nothing, where a blank cell stands for a number. */
static bool means_the_same(const struct row *a, const struct row *b, int index)
{
    const struct column *column = &table_spec(a->table)->columns[index];
    bool blank_is_value = column->blank && !column_holds_text(column) &&
                          (g_ascii_isdigit(*column->blank) || column->type == COLUMN_FLAG ||
                           column->type == COLUMN_CHOICE);
    return blank_is_value ? row_number(a, index) == row_number(b, index)
                          : row_same_cell(a, b, index);
}

/* Leaves in the event only what differs from the old row. False if nothing does. */
static bool narrow(struct event *event, const struct row *old, column_set unsaid)
{
    const struct table_spec *spec = table_spec(event->table);
    struct row *row = event->row;
    for (int i = spec->key_count; i < spec->column_count; i++) {
        /* The running set records ends as its clock moves; an export that lacks them agrees. */
        bool recorded = event->table == TABLE_PLAN && i == PLAN_ACTUAL_END && !row_has(row, i) &&
                        !row_has(row, PLAN_START);
        if (recorded || unsaid >> i & 1 || means_the_same(row, old, i))
            row_clear(row, i);
        else if (!row_has(row, i))
            event->cleared |= COLUMN_BIT(i);
    }
    for (char **pair = old->unknown; pair && *pair; pair += 2) {
        const char *text = row_unknown(row, pair[0]);
        if (!text || strcmp(text, pair[1]) == 0)
            row_set_unknown(row, pair[0], text ? NULL : "none");
    }
    return event->cleared || row->given >> spec->key_count || (row->unknown && *row->unknown);
}

static void add_changes(struct diff *diff, enum table_id table)
{
    TABLE_FOREACH (row, diff->to->tables[table]) {
        if (!is_compared(row))
            continue;
        const struct row *old = table_find(diff->from->tables[table], row);
        g_autoptr(Event) event = event_new(EVENT_NOW, shifted(diff, row));
        if (!old || narrow(event, old, diff->to->unsaid[table]))
            g_ptr_array_add(diff->events, g_steal_pointer(&event));
    }
}

static void add_deletions(struct diff *diff, enum table_id table)
{
    TABLE_FOREACH (old, diff->from->tables[table])
        if (is_compared(old) && !table_find(diff->to->tables[table], old))
            g_ptr_array_add(diff->events, event_deleting(old));
}

static void align_clocks(struct diff *diff)
{
    const struct settings *from = &diff->from->settings, *to = &diff->to->settings;
    int64_t seconds = from->has_epoch && to->has_epoch ? to->epoch - from->epoch : 0;
    if (to->unit && to->unit != from->unit)
        problems_error(diff->problems, (struct place){0},
                       "the unit in settings differs from the running set's");
    else if (from->unit && seconds % from->unit)
        problems_error(diff->problems, (struct place){0},
                       "the epoch in settings falls between two of the running set's ticks");
    else if (from->unit)
        diff->shift = seconds / from->unit;
}

GPtrArray *scenario_diff(const struct scenario *from, const struct scenario *to, unsigned tables,
                         struct problems *problems)
{
    unsigned errors = problems_errors(problems);
    g_autoptr(GPtrArray) events = g_ptr_array_new_with_free_func((GDestroyNotify)event_free);
    struct diff diff = {from, to, 0, events, problems};
    align_clocks(&diff);
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        if (tables & TABLE_BIT(table))
            add_changes(&diff, table);
    for (int table = TABLE_COUNT - 1; table >= 0; table--)
        if (tables & TABLE_BIT(table))
            add_deletions(&diff, (enum table_id)table);
    return problems_errors(problems) == errors ? g_steal_pointer(&events) : NULL;
}
