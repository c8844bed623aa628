#include "common/tables/read/sheet.h"

#include <string.h>

#include "common/tables/near.h"
#include "common/tables/outages.h"
#include "common/tables/read/doubts.h"
#include "common/tables/read/source.h"

static void doubt_record(struct sheet *sheet, const struct row *row, int index, struct raw_cell raw)
{
    const struct column *column = &table_spec(row->table)->columns[index];
    if (!row_has(row, index))
        return;
    if (!column_holds_text(column))
        doubt_cell(sheet, column, place_of(row, index), raw, row_number(row, index));
    const char *key = row->table == TABLE_SETTINGS && index == SETTINGS_VALUE
                          ? row_text(row, SETTINGS_KEY)
                          : NULL;
    if (key && setting_named(key))
        doubt_cell(sheet, setting_named(key), place_of(row, index), raw,
                   g_ascii_strtoll(row_text(row, index), NULL, 10));
}

static struct record read_record(struct sheet *sheet, enum table_id table, struct line line)
{
    const struct table_spec *spec = table_spec(table);
    const struct layout *layout = sheet_layout(sheet, table);
    struct record record = {.row = row_new(table),
                            .reading = &sheet->reading,
                            .problems = sheet->problems,
                            .is_event = sheet->table == ANY_TABLE};
    record.row->source = sheet->grid->name;
    record.row->line = line.number;
    for (int column = 0; column < spec->column_count; column++) {
        if (layout->positions[column] < 0)
            continue;
        struct raw_cell raw = line_cell(line, layout->positions[column]);
        record_set(&record, column, raw);
        doubt_record(sheet, record.row, column, raw);
    }
    for (unsigned i = 0; i < layout->unknown->len; i++) {
        int position = g_array_index(layout->unknown, int, i);
        const char *name = sheet_name_at(sheet, position);
        struct raw_cell raw = line_cell(line, position);
        if (record.is_event && *raw.text && sheet_first_time(sheet, name))
            problems_warn(sheet->problems, sheet_place(sheet, line.number, name),
                          "is not a column of %s; it is kept, and not used", spec->name);
        record_set_unknown(&record, name, raw);
    }
    return record;
}

static bool means_many(const struct scenario *scenario, const char *name)
{
    return (!scenario->foreign || !g_hash_table_contains(scenario->foreign, name)) &&
           outage_means_many(scenario, name);
}

static void note_foreign(struct scenario *scenario, const char *resource)
{
    if (!scenario->foreign)
        scenario->foreign = name_map_new(NULL);
    g_hash_table_add(scenario->foreign, (char *)resource);
}

/* Decided on the raw cell, since a factory skips most of a large plan. */
static bool belongs_elsewhere(struct sheet *sheet, enum table_id table, struct line line)
{
    const struct scenario *scenario = sheet->scenario;
    if (!scenario || !scenario->factory || table == TABLE_RESOURCES)
        return false;
    int column = column_named(table, "resource");
    if (column < 0)
        return false;
    const char *resource = line_cell(line, sheet_layout(sheet, table)->positions[column]).text;
    if (table == TABLE_OUTAGES && *resource && means_many(scenario, name_intern(resource)))
        return false;
    return *resource && !table_get(scenario->tables[TABLE_RESOURCES], resource);
}

static void read_row(struct sheet *sheet, struct line line)
{
    enum table_id table = (enum table_id)sheet->table;
    if (belongs_elsewhere(sheet, table, line))
        return;
    struct record record = read_record(sheet, table, line);
    g_autoptr(Row) row = record.row;
    record.unsaid =
        sheet->scenario && sheet->scenario->is_update ? sheet->scenario->unsaid[table] : 0;
    if (!record_finish(&record) || !sheet->scenario)
        return;
    if (table == TABLE_RESOURCES && sheet->scenario->factory &&
        !name_same(row_text(row, RESOURCES_FACTORY), sheet->scenario->factory)) {
        note_foreign(sheet->scenario, row_text(row, RESOURCES_RESOURCE));
        return;
    }
    const struct row *earlier = table_find(sheet->scenario->tables[table], row);
    if (!earlier) {
        table_put(sheet->scenario->tables[table], g_steal_pointer(&row));
        return;
    }
    g_autofree char *key = row_key_text(row);
    problems_error(sheet->problems, place_of(row, 0), "duplicate key: %s is also in row %u",
                   quote(key).text, earlier->line);
}

static bool read_own(struct sheet *sheet, struct line line, int column, int64_t *value)
{
    struct raw_cell raw = line_cell(line, sheet->own[column]);
    struct place place = sheet_place(sheet, line.number, events_column(column)->name);
    if (*raw.text) {
        bool sound = record_number(&sheet->reading, events_column(column), raw, place,
                                   sheet->problems, value);
        if (sound)
            doubt_cell(sheet, events_column(column), place, raw, *value);
        return sound;
    }
    if (column != EVENTS_AT || !sheet->timed)
        return true;
    problems_error(sheet->problems, place, "is blank; every event needs a time");
    return false;
}

static void read_event(struct sheet *sheet, struct line line)
{
    int64_t at = EVENT_NOW, deletes = 0;
    bool sound = read_own(sheet, line, EVENTS_AT, &at);
    sound &= read_own(sheet, line, EVENTS_DELETE, &deletes);
    int table = record_table(line_cell(line, sheet->own[EVENTS_TABLE]).text,
                             sheet_place(sheet, line.number, "table"), sheet->problems);
    if (table < 0)
        return;
    struct record record = read_record(sheet, (enum table_id)table, line);
    if (record_finish(&record) && sound && !record.faulty && sheet->events)
        g_ptr_array_add(sheet->events, record_to_event(&record, at, deletes));
    row_free(record.row);
}

/* Long reports repeat their header on each page. */
static bool repeats_header(const struct sheet *sheet, struct line line)
{
    if (line.count != (int)sheet->names->len || line.count < 2)
        return false;
    for (int i = 0; i < line.count; i++)
        if (strcmp(line.cells[i].text, sheet_name_at(sheet, i)) != 0)
            return false;
    return true;
}

static bool is_comment(const struct sheet *sheet, struct line line)
{
    return sheet->table != TABLE_RESOURCES && line.count == 1 &&
           g_str_has_prefix(line.cells[0].text, "# ");
}

/* In CSV, a cell past the header most often comes of a separator that lacks its quotes. */
static bool fits_header(struct sheet *sheet, struct line line)
{
    for (int i = 0; i < line.count; i++) {
        if (!*line.cells[i].text || *sheet_name_at(sheet, i))
            continue;
        struct column_letters letters = column_letters(i);
        struct place place = sheet_place(sheet, line.number, letters.text);
        if (sheet->grid->separator && i >= (int)sheet->names->len) {
            problems_error(sheet->problems, place,
                           "%s lies past the header's last column; a cell with the separator in it "
                           "needs quotation marks",
                           quote(line.cells[i].text).text);
            return false;
        }
        if (sheet_first_time(sheet, letters.text))
            problems_warn(sheet->problems, place, "has no header, and is left out");
    }
    return true;
}

static bool on_row(void *context, unsigned number, const struct raw_cell *cells, int count)
{
    struct sheet *sheet = context;
    struct line line = {number, cells, count};
    if (number == sheet->header_line && !sheet->names->len)
        sheet_read_header(sheet, line);
    if (number <= sheet->header_line || repeats_header(sheet, line) || is_comment(sheet, line) ||
        is_totals_row(sheet, line) || !fits_header(sheet, line))
        return !sheet->unusable;
    sheet->last_line = number;
    if (sheet->table == ANY_TABLE)
        read_event(sheet, line);
    else
        read_row(sheet, line);
    return true;
}

/* Only the first of merged cells holds the value that they all seem to have. */
static void on_merged(void *context, struct merged_area area)
{
    struct sheet *sheet = context;
    if (area.last_row <= sheet->header_line || area.first_row > sheet->last_line)
        return;
    for (int i = area.first_column; i <= area.last_column && i < (int)sheet->names->len; i++) {
        bool hidden = i > area.first_column || area.last_row > area.first_row;
        if (hidden && header_is_known(sheet->table, sheet_name_at(sheet, i))) {
            problems_error(sheet->problems,
                           sheet_place(sheet, area.first_row, sheet_name_at(sheet, i)),
                           "is merged with other cells; unmerge them and give each its value");
            return;
        }
    }
}

static bool scan(struct sheet *sheet)
{
    sheet->names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    sheet->warned = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    sheet->serials = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    memset(sheet->own, -1, sizeof sheet->own);
    sheet->reading.settings = sheet->settings;
    sheet->reading.usual_mark = sheet->grid->separator == ','   ? DECIMAL_MARK_POINT
                                : sheet->grid->separator == ';' ? DECIMAL_MARK_COMMA
                                                                : DECIMAL_MARK_UNKNOWN;
    struct grid_sink sink = {on_row, on_merged, sheet};
    bool scanned = sheet->grid->scan(sheet->grid, &sink, sheet->problems);
    doubt_columns(sheet);
    g_hash_table_unref(sheet->serials);
    for (int table = 0; table < TABLE_COUNT; table++)
        g_clear_pointer(&sheet->layouts[table].unknown, g_array_unref);
    g_hash_table_unref(sheet->warned);
    g_ptr_array_unref(sheet->names);
    return scanned && !sheet->unusable;
}

static struct habits habits_of(const struct grid *grid, int table, const struct settings *settings)
{
    g_autoptr(Problems) ignored = problems_new();
    struct sheet trial = {.grid = grid,
                          .table = table,
                          .settings = settings,
                          .problems = ignored,
                          .header_line = header_find(grid, table).line};
    if (trial.header_line)
        scan(&trial);
    return trial.reading.habits;
}

/* A sheet speaks for itself; where it is silent, the rest of its workbook does. */
static void survey(struct reading *reading, void *context)
{
    const struct sheet *sheet = context;
    struct habits own = habits_of(sheet->grid, sheet->table, sheet->settings);
    reading->habits = own;
    for (int table = 0; sheet->grid->workbook && table <= ANY_TABLE; table++) {
        g_autoptr(Grid) grid = source_grid(sheet->grid->workbook, table, NULL, sheet->problems);
        struct habits other = grid ? habits_of(grid, table, sheet->settings) : own;
        reading->habits.date_orders |= own.date_orders ? 0 : other.date_orders;
        reading->habits.decimal_marks |= own.decimal_marks ? 0 : other.decimal_marks;
    }
}

static bool skip_row(void *context, unsigned number, const struct raw_cell *cells, int count)
{
    (void)context, (void)number, (void)cells, (void)count;
    return true;
}

static bool read_sheet(struct sheet *sheet)
{
    const struct table_spec *spec =
        sheet->table == ANY_TABLE ? NULL : table_spec((enum table_id)sheet->table);
    struct header_place header = header_find(sheet->grid, sheet->table);
    if (header.empty && !(spec && spec->required)) {
        if (sheet->grid->separator)
            problems_warn(sheet->problems, sheet_place(sheet, 0, NULL),
                          "is empty, without even a header");
        return true;
    }
    if (header.line) {
        sheet->header_line = header.line;
        sheet->reading = (struct reading){.survey = survey, .context = sheet};
        return scan(sheet);
    }
    if (sheet->grid->scan(sheet->grid, &(struct grid_sink){.row = skip_row}, sheet->problems))
        problems_error(sheet->problems, sheet_place(sheet, 0, NULL),
                       "%s: a row near the top must name the columns, such as \"%s\" and \"%s\"",
                       header.empty ? "is empty" : "has no header",
                       spec ? spec->columns[0].name : "at", spec ? spec->columns[1].name : "table");
    return false;
}

bool sheet_read_table(const struct grid *grid, enum table_id table, struct scenario *scenario,
                      struct problems *problems)
{
    struct sheet sheet = {.grid = grid,
                          .table = (int)table,
                          .settings = &scenario->settings,
                          .scenario = scenario,
                          .problems = problems};
    return read_sheet(&sheet);
}

static int by_time(gconstpointer a, gconstpointer b)
{
    int64_t x = (*(struct event *const *)a)->at, y = (*(struct event *const *)b)->at;
    return (x > y) - (x < y);
}

void sheet_read_events(const struct grid *grid, const struct settings *settings, bool timed,
                       GPtrArray *events, struct problems *problems)
{
    struct sheet sheet = {.grid = grid,
                          .table = ANY_TABLE,
                          .settings = settings,
                          .timed = timed,
                          .events = events,
                          .problems = problems};
    read_sheet(&sheet);
    g_ptr_array_sort(events, by_time); /* stable */
}
