#include "common/tables/read/sheet_layout.h"

#include <string.h>

#include "common/tables/near.h"

struct raw_cell line_cell(struct line line, int position)
{
    return position >= 0 && position < line.count ? line.cells[position]
                                                  : (struct raw_cell){"", RAW_TEXT};
}

const char *sheet_name_at(const struct sheet *sheet, int position)
{
    return position < (int)sheet->names->len ? sheet->names->pdata[position] : "";
}

struct place sheet_place(const struct sheet *sheet, unsigned line, const char *column)
{
    return (struct place){sheet->grid->name, line, column};
}

bool sheet_first_time(struct sheet *sheet, const char *topic)
{
    return g_hash_table_add(sheet->warned, g_strdup(topic));
}

const struct layout *sheet_layout(struct sheet *sheet, enum table_id table)
{
    struct layout *layout = &sheet->layouts[table];
    if (layout->unknown)
        return layout;
    layout->unknown = g_array_new(FALSE, FALSE, sizeof(int));
    memset(layout->positions, -1, sizeof layout->positions);
    for (int position = 0; position < (int)sheet->names->len; position++) {
        const char *name = sheet_name_at(sheet, position);
        int column = column_named(table, name);
        bool own = sheet->table == ANY_TABLE && events_column_named(name) >= 0;
        if (column >= 0)
            layout->positions[column] = position;
        else if (*name && !own && !header_is_plan_end(sheet->table, name))
            g_array_append_val(layout->unknown, position);
    }
    return layout;
}

/* Returns the column that the name was meant to be, if it is a near miss. */
static const char *judge_name(struct sheet *sheet, const char *name, GHashTable *seen)
{
    struct place place = sheet_place(sheet, sheet->header_line, name);
    if (!g_hash_table_add(seen, keyword_fold(name))) {
        problems_error(sheet->problems, place, "the header has this column twice");
        return NULL;
    }
    if (header_is_known(sheet->table, name) ||
        (sheet->table == TABLE_PLAN && header_is_plan_end(sheet->table, name)))
        return NULL;
    const char *meant = header_near_miss(sheet->table, name, (const char **)sheet->names->pdata);
    if (meant)
        problems_error(sheet->problems, place, "there is no such column; did you mean \"%s\"?",
                       meant);
    else if (header_is_plan_end(sheet->table, name))
        problems_warn(sheet->problems, place, "is not read; actual_end says when work ends");
    else if (sheet_first_time(sheet, name))
        problems_warn(sheet->problems, place, "is not a column of %s; it is kept, and not used",
                      sheet->table == ANY_TABLE ? "any table"
                                                : table_spec((enum table_id)sheet->table)->name);
    return meant;
}

static void need_column(struct sheet *sheet, const char *name, int position)
{
    if (position >= 0)
        return;
    problems_error(sheet->problems, sheet_place(sheet, sheet->header_line, NULL),
                   "the header has no column \"%s\"", name);
    sheet->unusable = true;
}

void sheet_read_header(struct sheet *sheet, struct line line)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < line.count; i++)
        g_ptr_array_add(sheet->names,
                        g_strdup(line.cells[i].kind == RAW_FAULT ? "" : line.cells[i].text));
    for (int i = 0; i < line.count; i++) {
        /* Reading on as if a near miss were spelled right finds the problems under it too. */
        const char *meant =
            *sheet_name_at(sheet, i) ? judge_name(sheet, sheet_name_at(sheet, i), seen) : NULL;
        if (meant) {
            g_free(sheet->names->pdata[i]);
            sheet->names->pdata[i] = g_strdup(meant);
        }
        int own = events_column_named(sheet_name_at(sheet, i));
        if (own >= 0)
            sheet->own[own] = i;
    }
    if (sheet->table == ANY_TABLE) {
        need_column(sheet, "table", sheet->own[EVENTS_TABLE]);
        if (sheet->timed)
            need_column(sheet, "at", sheet->own[EVENTS_AT]);
        return;
    }
    enum table_id table = (enum table_id)sheet->table;
    const struct table_spec *spec = table_spec(table);
    for (int column = 0; column < spec->column_count; column++) {
        int position = sheet_layout(sheet, table)->positions[column];
        bool may_lack = column >= spec->key_count && sheet->scenario && sheet->scenario->is_update;
        if ((!spec->columns[column].blank && !may_lack) || table == TABLE_SETTINGS)
            need_column(sheet, spec->columns[column].name, position);
        if (position < 0 && sheet->scenario)
            sheet->scenario->unsaid[table] |= COLUMN_BIT(column);
    }
}
