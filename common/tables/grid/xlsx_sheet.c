/* The cells of one sheet. Dates and times are handed on as text that reads one way only. */
#include <string.h>

#include "common/tables/civil.h"
#include "common/tables/format.h"
#include "common/tables/grid/xlsx_part.h"
#include "common/tables/limits.h"

struct sheet_grid {
    struct grid grid;
    const struct workbook *workbook;
    const char *part;
};

struct scan {
    const struct workbook *workbook;
    const struct grid_sink *sink;
    struct grid_row row;
    struct place place;
    int column;
    /* Of the cell being read. */
    char type[16];
    enum number_style style;
    bool in_cell, has_formula, has_value;
};

/* Moves past a reference such as "AB12". */
static void take_reference(const char **at, int *column, unsigned *row)
{
    char *end;
    *column = 0;
    for (int letters = 0; g_ascii_isalpha(**at) && letters < 4; letters++)
        *column = *column * 26 + g_ascii_toupper(*(*at)++) - 'A' + 1;
    --*column;
    guint64 number = g_ascii_strtoull(*at, &end, 10);
    *row = (unsigned)MIN(number, LIMIT_ROWS + 1);
    *at = end;
}

static void start_row(struct xml_pass *pass, const char *number)
{
    struct scan *scan = pass->context;
    guint64 row = number ? g_ascii_strtoull(number, NULL, 10) : scan->place.row + 1;
    if (row <= scan->place.row || scan->row.cells->len)
        pass->fault = "is damaged: its rows are out of order";
    else if (row > LIMIT_ROWS)
        pass->fault = "is past the limit of 20,000,000 rows";
    else
        scan->place.row = (unsigned)row;
    scan->column = -1;
}

static void start_cell(struct xml_pass *pass, const char **attributes)
{
    struct scan *scan = pass->context;
    const char *reference = xml_attribute(attributes, "r"), *type = xml_attribute(attributes, "t");
    const char *style = xml_attribute(attributes, "s");
    const GByteArray *styles = scan->workbook->styles;
    int column = scan->column + 1;
    unsigned row;
    if (reference)
        take_reference(&reference, &column, &row);
    if (column <= scan->column || scan->in_cell)
        pass->fault = "is damaged: its cells are out of order";
    guint64 format = style ? g_ascii_strtoull(style, NULL, 10) : 0;
    scan->column = column;
    scan->style = format < styles->len ? styles->data[format] : STYLE_NUMBER;
    g_strlcpy(scan->type, type ? type : "n", sizeof scan->type);
    scan->in_cell = true;
    scan->has_formula = scan->has_value = false;
    g_string_truncate(pass->text, 0);
}

static void report_merge(const struct scan *scan, const char *range)
{
    struct merged_area area;
    take_reference(&range, &area.first_column, &area.first_row);
    if (*range++ != ':')
        return;
    take_reference(&range, &area.last_column, &area.last_row);
    if (area.first_column >= 0)
        scan->sink->merged(scan->sink->context, area);
}

static void on_start(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct scan *scan = pass->context;
    if (strcmp(element, "c") == 0) {
        start_cell(pass, attributes);
    } else if (scan->in_cell && strcmp(element, "v") == 0) {
        pass->collecting = scan->has_value = true;
    } else if (scan->in_cell) {
        scan->has_formula |= strcmp(element, "f") == 0;
        xml_string_start(pass, element);
    } else if (strcmp(element, "row") == 0) {
        start_row(pass, xml_attribute(attributes, "r"));
    } else if (strcmp(element, "mergeCell") == 0 && scan->sink->merged &&
               xml_attribute(attributes, "ref")) {
        report_merge(scan, xml_attribute(attributes, "ref"));
    }
}

/* Day numbers start from 30 December 1899, from March 1900 on, or else from 1 January 1904. */
static enum raw_kind spell_number(const struct scan *scan, GString *text)
{
    enum { FROM_1904 = 1462, SERIAL_10000 = 2958466, YEAR = 366 };
    char *end, spelled[G_ASCII_DTOSTR_BUF_SIZE];
    double number = g_ascii_strtod(text->str, &end);
    if (*end)
        return RAW_TEXT;
    if (scan->style == STYLE_NUMBER || !(number >= 0 && number < SERIAL_10000 - FROM_1904)) {
        /* Spreadsheets show 15 digits and store 17. Long whole numbers may be names. */
        if (strpbrk(text->str, ".eE"))
            g_string_assign(text, g_ascii_formatd(spelled, sizeof spelled, "%.15g", number));
        return RAW_NUMBER;
    }
    int64_t seconds = (int64_t)(number * DAY + 0.5);
    if (scan->style == STYLE_ELAPSED || number < (scan->style == STYLE_CLOCK ? YEAR : 2)) {
        g_string_assign(text, format_clock(seconds).text);
        return RAW_ELAPSED;
    }
    seconds += ((scan->workbook->from_1904 ? FROM_1904 : 0) - SPREADSHEET_1970) * DAY;
    g_string_assign(text, format_date(seconds).text);
    if (seconds % DAY == 0 && scan->style == STYLE_DATE)
        g_string_truncate(text, strlen("2027-01-07"));
    return RAW_TEXT;
}

static enum raw_kind spell_cell(const struct scan *scan, GString *text)
{
    const GPtrArray *strings = scan->workbook->strings;
    guint64 index;
    bool blank_result = scan->has_value && strcmp(scan->type, "str") == 0;
    if (!text->len && scan->has_formula && !blank_result) {
        g_string_assign(text, "has a formula with no saved result; open the workbook in a "
                              "spreadsheet program and save it");
        return RAW_FAULT;
    }
    if (!text->len)
        return RAW_TEXT;
    if (strcmp(scan->type, "n") == 0)
        return spell_number(scan, text);
    if (strcmp(scan->type, "e") == 0) {
        g_string_prepend(text, "holds the spreadsheet error ");
        return RAW_FAULT;
    }
    if (strcmp(scan->type, "s") == 0) {
        bool found = g_ascii_string_to_unsigned(text->str, 10, 0, G_MAXUINT, &index, NULL) &&
                     index < strings->len;
        g_string_assign(text, found ? strings->pdata[index] : "is damaged: its text is missing");
        return found ? RAW_TEXT : RAW_FAULT;
    }
    if (strcmp(scan->type, "b") == 0)
        g_string_assign(text, strchr("1t", *text->str) ? "TRUE" : "FALSE");
    else if (strcmp(scan->type, "d") == 0 && g_str_has_suffix(text->str, "Z"))
        g_string_truncate(text, text->len - 1); /* the format has no time zones */
    else
        xml_unescape(text);
    return RAW_TEXT;
}

static void on_end(struct xml_pass *pass, const char *element)
{
    struct scan *scan = pass->context;
    xml_string_end(pass, element);
    if (strcmp(element, "c") == 0) {
        enum raw_kind kind = spell_cell(scan, pass->text);
        scan->in_cell = false;
        if (!grid_row_set(&scan->row, scan->column, pass->text->str, pass->text->len, kind))
            pass->fault = "has more than the limit of 1,024 columns";
    } else if (strcmp(element, "row") == 0) {
        pass->stopped = !grid_row_finish(&scan->row, scan->place.row, scan->sink);
    }
}

static bool scan_sheet(const struct grid *grid, const struct grid_sink *sink,
                       struct problems *problems)
{
    const struct sheet_grid *sheet = (const struct sheet_grid *)grid;
    struct scan scan = {
        .workbook = sheet->workbook, .sink = sink, .place.file = grid->name, .column = -1};
    struct xml_pass pass = {.start = on_start, .end = on_end, .context = &scan};
    grid_row_init(&scan.row);
    bool scanned = xml_read_part(sheet->workbook, sheet->part, &pass, &scan.place, problems);
    grid_row_clear(&scan.row);
    return scanned;
}

static void free_sheet(struct grid *grid)
{
    g_free(grid);
}

struct grid *xlsx_sheet(const struct workbook *workbook, unsigned index)
{
    g_autofree char *name =
        g_strdup_printf("%s, sheet %s", workbook->name, xlsx_sheet_name(workbook, index));
    struct sheet_grid *sheet = g_new(struct sheet_grid, 1);
    *sheet = (struct sheet_grid){{name_intern(name), 0, scan_sheet, free_sheet, NULL},
                                 workbook,
                                 workbook->sheet_parts->pdata[index]};
    return &sheet->grid;
}
