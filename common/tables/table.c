#include "common/tables/table.h"

#include <string.h>

struct table {
    enum table_id id;
    GPtrArray *rows;
    GHashTable *by_key; /* a set of the rows */
    /* By column: from a name to an array of rows, by rank. NULL until it is asked for. */
    GHashTable *indexes[MAX_COLUMNS];
    column_set indexed;
    uint32_t last_rank;
};

static guint hash_key(gconstpointer key)
{
    const struct row *row = key;
    const struct table_spec *spec = table_spec(row->table);
    uint64_t hash = 0;
    for (int column = 0; column < spec->key_count; column++) {
        uint64_t part = column_holds_text(&spec->columns[column])
                            ? (uintptr_t)name_identity(row_text(row, column))
                            : (uint64_t)row_number(row, column);
        hash = (hash ^ hash >> 29 ^ part) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (guint)(hash >> 32);
}

static gboolean same_key(gconstpointer a, gconstpointer b)
{
    return row_same_key(a, b);
}

struct table *table_new(enum table_id id)
{
    struct table *table = g_new0(struct table, 1);
    table->id = id;
    table->rows = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    table->by_key = g_hash_table_new(hash_key, same_key);
    return table;
}

static void forget_indexes(struct table *table)
{
    for (int column = 0; column < MAX_COLUMNS; column++)
        g_clear_pointer(&table->indexes[column], g_hash_table_unref);
    table->indexed = 0;
}

void table_free(struct table *table)
{
    if (!table)
        return;
    TABLE_FOREACH (row, table)
        row_free(row);
    forget_indexes(table);
    g_hash_table_unref(table->by_key);
    g_ptr_array_unref(table->rows);
    g_free(table);
}

unsigned table_size(const struct table *table)
{
    return table->rows->len;
}

struct row *table_row(const struct table *table, unsigned index)
{
    return table->rows->pdata[index];
}

struct row *const *table_rows(const struct table *table)
{
    return (struct row *const *)table->rows->pdata;
}

struct row *table_find(const struct table *table, const struct row *key)
{
    return g_hash_table_lookup(table->by_key, key);
}

struct row *table_get(const struct table *table, const char *name)
{
    return table_get_step(table, name, 0, NULL);
}

struct row *table_get_step(const struct table *table, const char *name, int64_t step,
                           const char *third)
{
    g_autoptr(Row) key = row_new(table->id);
    int key_count = table_spec(table->id)->key_count;
    row_set_text(key, 0, name);
    if (key_count > 1)
        row_set_number(key, 1, step);
    if (key_count > 2)
        row_set_text(key, 2, third);
    return table_find(table, key);
}

/* Where the row is, or belongs, among rows that are in the table's order. */
static unsigned place_among(const GPtrArray *rows, const struct row *row)
{
    unsigned first = 0;
    for (unsigned end = rows->len; first < end;) {
        unsigned middle = first + (end - first) / 2;
        if (((const struct row *)rows->pdata[middle])->rank < row->rank)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

static void insert_in_order(GPtrArray *rows, struct row *row)
{
    bool last = !rows->len || ((const struct row *)rows->pdata[rows->len - 1])->rank < row->rank;
    if (last)
        g_ptr_array_add(rows, row);
    else
        g_ptr_array_insert(rows, (int)place_among(rows, row), row);
}

#define EACH_COLUMN_IN(column, set)                                                                \
    for (int(column) = -1; ((column) = g_bit_nth_lsf(set, column)) >= 0;)

static void index_row(struct table *table, struct row *row, column_set columns)
{
    EACH_COLUMN_IN (column, columns) {
        const char *name = row_text(row, column);
        if (!name)
            continue;
        GPtrArray *group = g_hash_table_lookup(table->indexes[column], name);
        if (!group)
            g_hash_table_insert(table->indexes[column], (char *)name, group = g_ptr_array_new());
        insert_in_order(group, row);
    }
}

static void unindex_row(struct table *table, const struct row *row, column_set columns)
{
    EACH_COLUMN_IN (column, columns) {
        const char *name = row_text(row, column);
        if (!name)
            continue;
        GPtrArray *group = g_hash_table_lookup(table->indexes[column], name);
        g_ptr_array_remove_index(group, place_among(group, row));
        if (!group->len)
            g_hash_table_remove(table->indexes[column], name);
    }
}

const GPtrArray *table_where(const struct table *table, int column, const char *name)
{
    static const GPtrArray none;
    if (!table->indexes[column]) {
        struct table *growing = (struct table *)table;
        growing->indexes[column] = name_map_new((GDestroyNotify)g_ptr_array_unref);
        growing->indexed |= COLUMN_BIT(column);
        TABLE_FOREACH (row, table)
            index_row(growing, row, COLUMN_BIT(column));
    }
    const GPtrArray *group = g_hash_table_lookup(table->indexes[column], name_intern(name));
    return group ? group : &none;
}

const GPtrArray *table_group(const struct table *table, const char *name)
{
    return table_where(table, 0, name);
}

static void overwrite(struct table *table, struct row *there, struct row *row)
{
    column_set renamed = 0;
    EACH_COLUMN_IN (column, table->indexed)
        if (!row_same_cell(there, row, column))
            renamed |= COLUMN_BIT(column);
    unindex_row(table, there, renamed);
    char **unknown = there->unknown;
    row->rank = there->rank;
    memcpy(there, row, row_size(table->id));
    row->unknown = unknown;
    row_free(row);
    index_row(table, there, renamed);
}

struct row *table_put(struct table *table, struct row *row)
{
    struct row *there = table_find(table, row);
    if (there) {
        overwrite(table, there, row);
        return there;
    }
    row->rank = ++table->last_rank;
    table_restore(table, row);
    return row;
}

void table_steal(struct table *table, struct row *row)
{
    g_ptr_array_remove_index(table->rows, place_among(table->rows, row));
    g_hash_table_remove(table->by_key, row);
    unindex_row(table, row, table->indexed);
}

void table_restore(struct table *table, struct row *row)
{
    insert_in_order(table->rows, row);
    g_hash_table_add(table->by_key, row);
    index_row(table, row, table->indexed);
}

void table_remove(struct table *table, struct row *row)
{
    table_steal(table, row);
    row_free(row);
}

void table_remove_if(struct table *table, bool (*unwanted)(const struct row *row, void *context),
                     void *context)
{
    GPtrArray *kept = g_ptr_array_new_null_terminated(table->rows->len + 1, NULL, TRUE);
    g_autoptr(GPtrArray) dropped = g_ptr_array_new_with_free_func((GDestroyNotify)row_free);
    TABLE_FOREACH (row, table)
        g_ptr_array_add(unwanted(row, context) ? dropped : kept, row);
    for (unsigned i = 0; i < dropped->len; i++)
        g_hash_table_remove(table->by_key, dropped->pdata[i]);
    g_ptr_array_unref(table->rows);
    table->rows = kept;
    if (dropped->len)
        forget_indexes(table);
}
