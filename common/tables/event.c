#include "common/tables/event.h"

#include <string.h>

#include "common/tables/format.h"

struct event *event_new(int64_t at, struct row *row)
{
    struct event *event = g_new(struct event, 1);
    *event = (struct event){.at = at, .table = row->table, .row = row};
    return event;
}

struct event *event_copy(const struct event *event)
{
    struct event *copy = g_memdup2(event, sizeof *event);
    copy->row = row_copy(event->row);
    return copy;
}

void event_free(struct event *event)
{
    if (event)
        row_free(event->row);
    g_free(event);
}

const char *event_clearing_word(const struct column *column)
{
    return column->type == COLUMN_STEPS ? "default" : "none";
}

char **event_to_pairs(const struct event *event)
{
    const struct table_spec *spec = table_spec(event->table);
    g_auto(GStrv) given = row_to_pairs(event->row);
    g_autoptr(GStrvBuilder) pairs = g_strv_builder_new();
    g_strv_builder_addv(pairs, (const char **)given);
    for (int i = 0; i < spec->column_count; i++)
        if (event->cleared >> i & 1)
            g_strv_builder_add_many(pairs, spec->columns[i].name,
                                    event_clearing_word(&spec->columns[i]), NULL);
    return g_strv_builder_end(pairs);
}

char *row_cell_in_words(const struct row *row, int index, const struct settings *settings)
{
    enum column_type type = table_spec(row->table)->columns[index].type;
    if (type == COLUMN_TIME)
        return g_strdup(format_time(settings, row_number(row, index)).text);
    if (type == COLUMN_DURATION)
        return g_strdup(format_duration(settings, row_number(row, index)).text);
    return row_cell_text(row, index);
}

static char *describe_cell(const struct event *event, int index, const struct settings *settings,
                           bool prices)
{
    const struct column *column = &table_spec(event->table)->columns[index];
    if (column->price && !prices)
        return g_strdup("changed");
    if (!row_has(event->row, index))
        return g_strdup(event_clearing_word(column));
    return row_cell_in_words(event->row, index, settings);
}

char *event_describe(const struct event *event, const struct settings *settings, bool prices)
{
    const struct table_spec *spec = table_spec(event->table);
    g_autofree char *key = row_key_text(event->row);
    if (event->deletes)
        return g_strdup_printf("%s %s: deleted", spec->name, key);
    GString *text = g_string_new(NULL);
    const char *gap = ": ";
    g_string_printf(text, "%s %s", spec->name, key);
    for (int i = spec->key_count; i < spec->column_count; i++) {
        if (!((event->row->given | event->cleared) >> i & 1))
            continue;
        g_autofree char *value = describe_cell(event, i, settings, prices);
        g_string_append_printf(text, "%s%s %s", gap, spec->columns[i].name, value);
        gap = ", ";
    }
    /* Nothing says that an unknown column is not a price. */
    for (char **pair = event->row->unknown; pair && *pair; pair += 2, gap = ", ")
        g_string_append_printf(text, "%s%s %s", gap, pair[0], prices ? pair[1] : "changed");
    return g_string_free(text, FALSE);
}

struct row *event_result(const struct event *event, const struct row *before)
{
    if (event->deletes)
        return NULL;
    const struct table_spec *spec = table_spec(event->table);
    struct row *row = before ? row_copy(before) : row_new(event->table);
    row->source = event->row->source;
    row->line = event->row->line;
    for (int i = before ? spec->key_count : 0; i < spec->column_count; i++) {
        if (row_has(event->row, i)) {
            row->cells[i] = event->row->cells[i];
            row->given |= COLUMN_BIT(i);
        } else if (event->cleared >> i & 1) {
            row_clear(row, i);
        }
    }
    for (char **pair = event->row->unknown; pair && *pair; pair += 2)
        row_set_unknown(row, pair[0], g_ascii_strcasecmp(pair[1], "none") ? pair[1] : NULL);
    return row;
}

struct event *event_deleting(const struct row *key)
{
    int key_count = table_spec(key->table)->key_count;
    struct event *event = event_new(EVENT_NOW, row_new(key->table));
    memcpy(event->row->cells, key->cells, (size_t)key_count * sizeof *key->cells);
    event->row->given = key->given & FIRST_COLUMNS(key_count);
    event->deletes = true;
    return event;
}

struct event *event_inverse(const struct row *before, const struct row *after)
{
    if (!before)
        return after ? event_deleting(after) : NULL;
    const struct table_spec *spec = table_spec(before->table);
    struct event *event = event_new(EVENT_NOW, row_copy(before));
    event->row->source = NULL;
    event->row->line = 0;
    for (int i = spec->key_count; after && i < spec->column_count; i++) {
        if (row_has(before, i) == row_has(after, i) && row_same_cell(before, after, i))
            row_clear(event->row, i);
        else if (!row_has(before, i))
            event->cleared |= COLUMN_BIT(i);
    }
    for (char **pair = after ? after->unknown : NULL; pair && *pair; pair += 2)
        if (!row_unknown(before, pair[0]))
            row_set_unknown(event->row, pair[0], "none");
    return event;
}
