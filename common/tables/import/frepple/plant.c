#include "common/tables/import/frepple/plant.h"

#include <math.h>
#include <string.h>

void *plant_memory(struct plant *plant, size_t size)
{
    GArray *array = g_array_sized_new(FALSE, TRUE, (unsigned)size, 1);
    g_ptr_array_add(plant->arrays, g_array_set_size(array, 1));
    return array->data;
}

GArray *plant_array(struct plant *plant, size_t element)
{
    GArray *array = g_array_new(FALSE, TRUE, (unsigned)element);
    g_ptr_array_add(plant->arrays, array);
    return array;
}

GPtrArray *plant_list(struct plant *plant)
{
    GPtrArray *list = entries_new();
    g_ptr_array_add(plant->lists, list);
    return list;
}

const char *plant_key(const char *kind, const char *a, const char *b, const char *c)
{
    g_autofree char *key = g_strjoin("\x1F", kind, a ? a : "", b ? b : "", c ? c : "", NULL);
    return name_intern(key);
}

void *plant_recall(const struct plant *plant, const char *key)
{
    return g_hash_table_lookup(plant->made, key);
}

void plant_remember(struct plant *plant, const char *key, const void *value)
{
    g_hash_table_insert(plant->made, (char *)key, (void *)value);
}

/* The tables have a meaning of their own for two names. */
GHashTable *names_new(void)
{
    GHashTable *taken = name_map_new(NULL);
    g_hash_table_insert(taken, (char *)name_any(), GUINT_TO_POINTER(1));
    g_hash_table_insert(taken, (char *)name_intern("none"), GUINT_TO_POINTER(1));
    return taken;
}

const char *name_apart(GHashTable *taken, const char *wanted)
{
    enum { LONGEST = 240 }; /* characters, each of at most four bytes */
    g_autofree char *stem = g_utf8_substring(wanted, 0, MIN(g_utf8_strlen(wanted, -1), LONGEST));
    const char *first = name_intern(g_strstrip(stem)), *name = first;
    unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(taken, first));
    while (g_hash_table_contains(taken, name)) {
        g_autofree char *numbered = g_strdup_printf("%s (%u)", stem, ++count);
        name = name_intern(numbered);
    }
    g_hash_table_insert(taken, (char *)name, GUINT_TO_POINTER(1));
    g_hash_table_insert(taken, (char *)first, GUINT_TO_POINTER(MAX(count, 1)));
    return name;
}

const char *plant_name(struct plant *plant, enum names names, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *wanted = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return name_apart(plant->taken[names], wanted);
}

bool plant_spend(struct plant *plant, const struct entry *entry, int64_t steps)
{
    const int64_t limit = 500000000;
    if ((plant->effort += steps) > limit && !data_failed(plant->data))
        problems_error(plant->data->problems, entry->place,
                       "the calendars, setup rules and supply paths up to here pass the limit of "
                       "500,000,000 steps to work out");
    return !data_failed(plant->data);
}

struct row *plant_row(enum table_id table, const struct entry *entry, const char *name)
{
    struct row *row = row_new(table);
    row->source = entry->place.file;
    row->line = entry->place.row;
    row_set_text(row, 0, name);
    return row;
}

struct row *plant_put(struct plant *plant, struct row *row)
{
    if (++plant->row_count == FREPPLE_MOST_ROWS + 1)
        problems_error(plant->data->problems, place_of(row, -1),
                       "the scenario would pass the limit of 2,000,000 rows for an import");
    return scenario_put(plant->scenario, row);
}

void plant_set(struct plant *plant, struct row *row, int column, double value)
{
    const struct column *spec = &table_spec(row->table)->columns[column];
    bool decimal = spec->type == COLUMN_DECIMAL || spec->type == COLUMN_PACE;
    bool ticks = spec->type == COLUMN_TIME || spec->type == COLUMN_DURATION;
    if (!(value <= (double)(ticks ? LIMIT_TICKS : LIMIT_WHOLE))) {
        problems_error(plant->data->problems, place_of(row, -1),
                       "gives %s.%s a value of %g, which is past the limit of %s",
                       table_spec(row->table)->name, spec->name, value,
                       ticks ? "10,000,000,000 seconds" : "1,000,000,000");
        return;
    }
    double exact = MAX(value, 0) * (double)(decimal ? DECIMAL_ONE : 1);
    int64_t rounded = MAX(llround(exact), exact > 1e-6);
    if (spec->type == COLUMN_DECIMAL && fabs((double)rounded - exact) > 1e-3)
        data_note_many(plant->data, 1, "quantities with more than four decimal places", "rounded");
    row_set_number(row, column, rounded);
}

void plant_set_time(struct plant *plant, struct row *row, int column, int64_t time)
{
    plant_set(plant, row, column, (double)time - (double)plant->epoch);
}

const char *plant_location(struct plant *plant, struct entry *entry, const char *field)
{
    const char *location = entry_text(plant->data, entry, field);
    return plant->one_location ? plant->location : location;
}

static void drop_as(struct data *data, struct entry *entry, const char *state)
{
    g_autofree char *what =
        g_strconcat("rows of ", model_spec(entry->model)->name, " ", state, NULL);
    data_drop(data, entry, what);
}

bool plant_in_effect(struct plant *plant, struct entry *entry)
{
    struct data *data = plant->data;
    int64_t end = entry_end(data, entry, "effectiveend");
    if (entry_date(data, entry, "effectivestart", 0) > plant->now || end <= plant->now) {
        drop_as(data, entry, end <= plant->now ? "that have expired" : "that take effect later");
        return false;
    }
    if (end < plant->horizon) {
        g_autofree char *what =
            g_strconcat("rows of ", model_spec(entry->model)->name, " that will expire", NULL);
        data_note(data, entry, what, "they hold for good");
    }
    return true;
}

bool plant_may_choose(struct plant *plant, struct entry *entry)
{
    double priority = entry_number(plant->data, entry, "priority", 1);
    if (priority == 0)
        drop_as(plant->data, entry, "with priority 0, which frePPLe never chooses");
    else if (priority != 1)
        data_note(plant->data, entry, "priorities among alternatives",
                  "the search chooses by cost and lateness");
    return priority != 0;
}
