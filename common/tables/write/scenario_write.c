/* Writes a scenario's tables so that they load back the same. */
#include <string.h>

#include "common/tables/format.h"
#include "common/tables/read/source.h"
#include "common/tables/timetable.h"
#include "common/tables/write/backend.h"

struct writing {
    const struct scenario *scenario;
    struct book *book;
    bool for_people;
};

static void write_cell(const struct writing *writing, const struct row *row, int index)
{
    const struct column *column = &table_spec(row->table)->columns[index];
    if (!row_has(row, index))
        book_text(writing->book, NULL);
    else if (column_holds_text(column))
        book_text(writing->book, row_text(row, index));
    else if (column->type == COLUMN_TIME)
        book_time(writing->book, row_number(row, index));
    else if (column->type == COLUMN_WHOLE || column->type == COLUMN_DURATION)
        book_whole(writing->book, row_number(row, index));
    else if (column->type == COLUMN_DECIMAL || column->type == COLUMN_PACE)
        book_decimal(writing->book, row_number(row, index));
    else
        book_text(writing->book, format_number(column, row_number(row, index)).text);
}

/* A number is written as one, so that 1.125 cannot be taken for a thousand and more. */
static void write_setting(const struct writing *writing, const struct row *row)
{
    const struct column *setting = setting_named(row_text(row, SETTINGS_KEY));
    const char *text = row_text(row, SETTINGS_VALUE);
    double number = text ? g_ascii_strtod(text, NULL) : 0;
    if (text && setting && setting->type == COLUMN_TIME)
        book_time(writing->book, (int64_t)number);
    else if (text && setting &&
             (setting->type == COLUMN_DECIMAL || setting->type == COLUMN_DURATION))
        book_decimal(writing->book, (int64_t)(number * DECIMAL_ONE + 0.5));
    else
        book_text(writing->book, text);
}

static void write_value(const struct writing *writing, const struct row *row, int index)
{
    if (row->table == TABLE_SETTINGS && index == SETTINGS_VALUE)
        write_setting(writing, row);
    else
        write_cell(writing, row, index);
}

static void add_heading(GPtrArray *header, const char *name)
{
    for (unsigned i = 0; i < header->len; i++)
        if (g_ascii_strcasecmp(header->pdata[i], name) == 0)
            return;
    g_ptr_array_add(header, (char *)name);
}

static void add_unknown_headings(GPtrArray *header, const struct row *row)
{
    for (char **pair = row->unknown; pair && *pair; pair += 2)
        add_heading(header, *pair);
}

static bool is_missing(const struct scenario *scenario, enum table_id table, const char *name)
{
    return name && scenario->held & TABLE_BIT(table) && !table_get(scenario->tables[table], name);
}

/* Until the next plan is accepted, the old one may have rows for what an event deleted. */
static bool is_written(const struct scenario *scenario, const struct row *row)
{
    if (row->table == TABLE_SETTINGS)
        return !setting_is_about_files(row_text(row, SETTINGS_KEY));
    if (table_spec(row->table)->owner != OWNED_BY_MEDIATOR)
        return true;
    const struct row *planned = scenario_planned(scenario, row);
    int resource = column_named(row->table, "resource");
    return !is_missing(scenario, TABLE_ORDERS, row_text(row, 0)) &&
           !is_missing(scenario, TABLE_RESOURCES, row_text(row, resource)) &&
           !(planned && is_missing(scenario, TABLE_RESOURCES, row_text(planned, PLAN_RESOURCE)));
}

/* Of the columns that no row uses, ticks leave out all and people lose the seldom ones; unless an
 * unknown column would then be taken for a longer way of saying one. */
static column_set columns_written(const struct writing *writing, enum table_id id,
                                  const GPtrArray *unknown)
{
    const struct table_spec *spec = table_spec(id);
    bool usual = writing->for_people || id == TABLE_SETTINGS || unknown->len;
    column_set written = 0;
    for (int i = 0; i < spec->column_count; i++)
        if (!spec->columns[i].blank || (usual && !spec->columns[i].seldom))
            written |= COLUMN_BIT(i);
    TABLE_FOREACH (row, writing->scenario->tables[id])
        written |= row->given;
    for (unsigned i = 0; i < unknown->len; i++) {
        const char *meant = header_near_miss((int)id, unknown->pdata[i], (const char *[]){NULL});
        if (meant)
            written |= COLUMN_BIT(column_named(id, meant));
    }
    return written;
}

static void write_table(const struct writing *writing, enum table_id id)
{
    const struct scenario *scenario = writing->scenario;
    const struct table_spec *spec = table_spec(id);
    g_autoptr(GPtrArray) unknown = g_ptr_array_new();
    TABLE_FOREACH (row, scenario->tables[id])
        add_unknown_headings(unknown, row);
    column_set columns = columns_written(writing, id, unknown);
    bool ends =
        id == TABLE_PLAN && writing->for_people && (scenario->held & TABLES_STATE) == TABLES_STATE;
    g_autoptr(Timetable) timetable = ends ? timetable_new(scenario) : NULL;
    g_autoptr(GPtrArray) header = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (int i = 0; i < spec->column_count; i++) {
        if (columns >> i & 1)
            add_heading(header, spec->columns[i].name);
        if (ends && i == PLAN_START)
            add_heading(header, "end");
    }
    unsigned known = header->len;
    for (unsigned i = 0; i < unknown->len; i++)
        add_heading(header, unknown->pdata[i]);
    book_sheet(writing->book, spec->name, (const char **)header->pdata);
    TABLE_FOREACH (row, scenario->tables[id]) {
        if (!is_written(scenario, row))
            continue;
        for (int i = 0; i < spec->column_count; i++) {
            if (columns >> i & 1)
                write_value(writing, row, i);
            if (ends && i == PLAN_START)
                book_time(writing->book, timetable_end(timetable, row));
        }
        for (unsigned i = known; i < header->len; i++)
            book_text(writing->book, row_unknown(row, header->pdata[i]));
        book_end_row(writing->book);
    }
}

static void write_event(const struct writing *writing, const struct event *event,
                        const GPtrArray *header)
{
    const struct table_spec *spec = table_spec(event->table);
    book_time(writing->book, event->at == EVENT_NOW ? writing->scenario->settings.now : event->at);
    book_text(writing->book, spec->name);
    book_text(writing->book, event->deletes ? "yes" : NULL);
    for (unsigned i = EVENTS_OWN_COLUMNS; i < header->len; i++) {
        int column = column_named(event->table, header->pdata[i]);
        if (column < 0)
            book_text(writing->book, row_unknown(event->row, header->pdata[i]));
        else if (event->cleared >> column & 1)
            book_text(writing->book, event_clearing_word(&spec->columns[column]));
        else
            write_value(writing, event->row, column);
    }
    book_end_row(writing->book);
}

static void write_events(const struct writing *writing)
{
    const GPtrArray *events = writing->scenario->events;
    g_autoptr(GPtrArray) header = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (int i = 0; i < EVENTS_OWN_COLUMNS; i++)
        add_heading(header, events_column(i)->name);
    for (unsigned i = 0; i < events->len; i++) {
        const struct event *event = events->pdata[i];
        const struct table_spec *spec = table_spec(event->table);
        for (int column = 0; column < spec->column_count; column++)
            if ((event->row->given | event->cleared) >> column & 1)
                add_heading(header, spec->columns[column].name);
        add_unknown_headings(header, event->row);
    }
    book_sheet(writing->book, source_table_name(ANY_TABLE), (const char **)header->pdata);
    for (unsigned i = 0; i < events->len; i++)
        write_event(writing, events->pdata[i], header);
}

bool scenario_write(const struct scenario *scenario, const char *path, enum write_style style,
                    GError **error)
{
    struct writing writing = {scenario, NULL, style == WRITE_FOR_PEOPLE};
    writing.book = book_new(path, writing.for_people ? &scenario->settings : NULL, error);
    if (!writing.book)
        return false;
    book_replaces_scenario(writing.book);
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        if (table_size(scenario->tables[id]) ||
            (table_spec(id)->required && scenario->held & TABLE_BIT(id)))
            write_table(&writing, id);
    if (scenario->events->len)
        write_events(&writing);
    return book_close(writing.book, error);
}
