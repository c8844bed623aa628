#include "common/tables/row.h"

#include <string.h>

#include "common/tables/format.h"

size_t row_size(enum table_id table)
{
    return sizeof(struct row) + (size_t)table_spec(table)->column_count * sizeof(union cell);
}

static const struct column *column_of(const struct row *row, int column)
{
    return &table_spec(row->table)->columns[column];
}

struct row *row_new(enum table_id table)
{
    struct row *row = g_malloc0(row_size(table));
    row->table = (uint8_t)table;
    return row;
}

struct row *row_copy(const struct row *row)
{
    struct row *copy = g_memdup2(row, row_size(row->table));
    copy->unknown = g_strdupv(row->unknown);
    return copy;
}

void row_free(struct row *row)
{
    if (row)
        g_strfreev(row->unknown);
    g_free(row);
}

bool row_has(const struct row *row, int column)
{
    return row->given >> column & 1;
}

int64_t row_number(const struct row *row, int column)
{
    return row_has(row, column) ? row->cells[column].number : column_of(row, column)->fallback;
}

const char *row_text(const struct row *row, int column)
{
    if (row_has(row, column))
        return row->cells[column].text;
    if (row->table == TABLE_RESOURCES && column == RESOURCES_FACTORY)
        return row_text(row, RESOURCES_RESOURCE);
    return row->table == TABLE_NEEDS && column == NEEDS_ON ? name_any() : NULL;
}

void row_set_number(struct row *row, int column, int64_t number)
{
    row->cells[column].number = number;
    row->given |= COLUMN_BIT(column);
}

void row_set_text(struct row *row, int column, const char *text)
{
    if (!text) {
        row_clear(row, column);
        return;
    }
    row->cells[column].text = name_intern(text);
    row->given |= COLUMN_BIT(column);
}

void row_clear(struct row *row, int column)
{
    row->cells[column].number = 0;
    row->given &= ~COLUMN_BIT(column);
}

static char **find_unknown(const struct row *row, const char *column)
{
    for (char **pair = row->unknown; pair && *pair; pair += 2)
        if (g_ascii_strcasecmp(*pair, column) == 0)
            return pair;
    return NULL;
}

const char *row_unknown(const struct row *row, const char *column)
{
    char **pair = find_unknown(row, column);
    return pair ? pair[1] : NULL;
}

void row_set_unknown(struct row *row, const char *column, const char *text)
{
    char **pair = find_unknown(row, column);
    if (pair && text) {
        char *old = pair[1];
        pair[1] = g_strdup(text);
        g_free(old);
    } else if (pair) {
        g_free(pair[0]);
        g_free(pair[1]);
        memmove(pair, pair + 2, (g_strv_length(pair + 2) + 1) * sizeof *pair);
    } else if (text) {
        size_t length = row->unknown ? g_strv_length(row->unknown) : 0;
        row->unknown = g_renew(char *, row->unknown, length + 3);
        row->unknown[length] = g_strdup(column);
        row->unknown[length + 1] = g_strdup(text);
        row->unknown[length + 2] = NULL;
    }
}

bool row_same_cell(const struct row *a, const struct row *b, int column)
{
    const struct column *spec = column_of(a, column);
    if (spec->type == COLUMN_NAME)
        return name_same(row_text(a, column), row_text(b, column));
    if (column_holds_text(spec))
        return row_text(a, column) == row_text(b, column);
    return row_has(a, column) == row_has(b, column) &&
           row_number(a, column) == row_number(b, column);
}

bool row_same_key(const struct row *a, const struct row *b)
{
    for (int column = 0; column < table_spec(a->table)->key_count; column++)
        if (!row_same_cell(a, b, column))
            return false;
    return true;
}

char *row_cell_text(const struct row *row, int column)
{
    if (!row_has(row, column))
        return NULL;
    const struct column *spec = column_of(row, column);
    if (column_holds_text(spec))
        return g_strdup(row_text(row, column));
    return g_strdup(format_number(spec, row_number(row, column)).text);
}

char *row_key_text(const struct row *row)
{
    GString *key = g_string_new(NULL);
    for (int column = 0; column < table_spec(row->table)->key_count; column++) {
        g_autofree char *text = row_cell_text(row, column);
        if (text || !column_of(row, column)->blank)
            g_string_append_printf(key, "%s%s", column ? ", " : "", text ? text : "");
    }
    return g_string_free(key, FALSE);
}

char **row_to_pairs(const struct row *row)
{
    GPtrArray *pairs = g_ptr_array_new();
    for (int column = 0; column < table_spec(row->table)->column_count; column++) {
        if (row_has(row, column)) {
            g_ptr_array_add(pairs, g_strdup(column_of(row, column)->name));
            g_ptr_array_add(pairs, row_cell_text(row, column));
        }
    }
    for (char **text = row->unknown; text && *text; text++)
        g_ptr_array_add(pairs, g_strdup(*text));
    g_ptr_array_add(pairs, NULL);
    return (char **)g_ptr_array_free(pairs, FALSE);
}
