/* The cells of one sheet. A row of totals is not handed on. */
#include <string.h>

#include "common/tables/grid/xlsx_value.h"
#include "common/tables/limits.h"
#include "common/tables/name.h"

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
    struct problems *problems;
    GArray *totals; /* of struct merged_area: the rows that the sheet's tables declare */
    unsigned table_count;
    bool damaged, has_formulas;
    /* Of the row being read. A row of totals has no text but its label. */
    bool adds_up;
    int texts;
    /* Of the cell being read. */
    bool in_cell;
    struct stored_cell cell;
    GString *value, *string, *formula;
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
    scan->cell =
        (struct stored_cell){.style = format < styles->len ? styles->data[format] : STYLE_NUMBER};
    g_strlcpy(scan->cell.type, type ? type : "n", sizeof scan->cell.type);
    scan->in_cell = true;
    g_string_truncate(scan->value, 0);
    g_string_truncate(scan->string, 0);
    g_string_truncate(scan->formula, 0);
    g_string_truncate(pass->text, 0);
}

static bool read_area(const char *range, struct merged_area *area)
{
    take_reference(&range, &area->first_column, &area->first_row);
    if (*range++ != ':')
        return false;
    take_reference(&range, &area->last_column, &area->last_row);
    return area->first_column >= 0;
}

static void on_start(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct scan *scan = pass->context;
    struct merged_area area;
    if (strcmp(element, "c") == 0) {
        start_cell(pass, attributes);
    } else if (scan->in_cell && strcmp(element, "v") == 0) {
        pass->collecting = scan->cell.has_value = true;
    } else if (scan->in_cell && strcmp(element, "f") == 0) {
        pass->collecting = scan->cell.has_formula = true;
    } else if (scan->in_cell) {
        xml_string_start(pass, element);
    } else if (strcmp(element, "row") == 0) {
        start_row(pass, xml_attribute(attributes, "r"));
    } else if (strcmp(element, "mergeCell") == 0 && scan->sink->merged &&
               xml_attribute(attributes, "ref") &&
               read_area(xml_attribute(attributes, "ref"), &area)) {
        scan->sink->merged(scan->sink->context, area);
    }
}

/* Whether a formula such as SUM(B2:B9) adds up the cells above it. */
static bool sums_its_column(const struct scan *scan, const char *formula)
{
    g_autofree char *plain = g_ascii_strup(formula, -1);
    if (!g_str_has_prefix(plain, "SUM(") && !g_str_has_prefix(plain, "SUBTOTAL("))
        return false;
    g_autoptr(GString) range =
        g_string_new(plain + (plain[2] == 'M' ? strlen("SUM") : strcspn(plain, ",")));
    g_string_replace(range, "$", "", 0);
    struct merged_area area;
    return range->len && read_area(range->str + 1, &area) && area.first_column == scan->column &&
           area.last_column == scan->column && area.last_row < scan->place.row &&
           area.last_row + 2 >= scan->place.row;
}

static bool is_in_totals(const struct scan *scan)
{
    for (unsigned i = 0; i < scan->totals->len; i++) {
        struct merged_area area = g_array_index(scan->totals, struct merged_area, i);
        if (scan->place.row >= area.first_row && scan->place.row <= area.last_row &&
            scan->column >= area.first_column && scan->column <= area.last_column)
            return true;
    }
    return false;
}

/* An inline string may also have a value, which says the same. */
static void end_cell(struct xml_pass *pass)
{
    struct scan *scan = pass->context;
    bool is_inline =
        scan->string->len && (!scan->value->len || strcmp(scan->cell.type, "inlineStr") == 0);
    GString *text = is_inline ? scan->string : scan->value;
    enum raw_kind kind = xlsx_spell(scan->workbook, &scan->cell, text);
    scan->in_cell = false;
    if (is_in_totals(scan))
        return;
    scan->texts += kind == RAW_TEXT && text->len;
    scan->has_formulas |= scan->cell.has_formula;
    scan->adds_up |= scan->formula->len && sums_its_column(scan, scan->formula->str);
    if (!grid_row_set(&scan->row, scan->column, text->str, text->len, kind))
        pass->fault = "has more than the limit of 1,024 columns";
}

static bool leave_out(void *context, unsigned line, const struct raw_cell *cells, int count)
{
    const struct scan *scan = context;
    (void)line, (void)cells, (void)count;
    problems_warn(scan->problems, scan->place, "adds up the rows above it, and is left out");
    return true;
}

static void on_end(struct xml_pass *pass, const char *element)
{
    struct scan *scan = pass->context;
    xml_string_end(pass, element);
    GString *part = !scan->in_cell               ? NULL
                    : strcmp(element, "v") == 0  ? scan->value
                    : strcmp(element, "f") == 0  ? scan->formula
                    : strcmp(element, "is") == 0 ? scan->string
                                                 : NULL;
    if (part) {
        g_string_assign(part, pass->text->str);
        g_string_truncate(pass->text, 0);
    } else if (strcmp(element, "c") == 0) {
        end_cell(pass);
    } else if (strcmp(element, "row") == 0) {
        const struct grid_sink skip = {.row = leave_out, .context = scan};
        pass->stopped = !grid_row_finish(&scan->row, scan->place.row,
                                         scan->adds_up && scan->texts < 2 ? &skip : scan->sink);
        scan->adds_up = false;
        scan->texts = 0;
    }
}

static void on_table(struct xml_pass *pass, const char *element, const char **attributes)
{
    const char *range = xml_attribute(attributes, "ref"),
               *totals = xml_attribute(attributes, "totalsRowCount");
    struct merged_area area;
    if (strcmp(element, "table") == 0 && range && totals && strcmp(totals, "0") != 0 &&
        read_area(range, &area)) {
        area.first_row = area.last_row;
        g_array_append_val(((struct scan *)pass->context)->totals, area);
    }
    pass->stopped = true;
}

static void find_totals(void *context, const char *id, const char *type, const char *part)
{
    enum { MOST_TABLES = 100 };
    struct scan *scan = context;
    (void)id;
    if (strcmp(type, "/table") == 0 && scan->table_count++ < MOST_TABLES)
        scan->damaged |= !xml_read_part(scan->workbook, part,
                                        &(struct xml_pass){.start = on_table, .context = scan},
                                        &scan->place, scan->problems);
}

static bool scan_sheet(const struct grid *grid, const struct grid_sink *sink,
                       struct problems *problems)
{
    const struct sheet_grid *sheet = (const struct sheet_grid *)grid;
    g_autoptr(GArray) totals = g_array_new(FALSE, FALSE, sizeof(struct merged_area));
    g_autoptr(GString) value = g_string_new(NULL), string = g_string_new(NULL),
                       formula = g_string_new(NULL);
    struct scan scan = {.workbook = sheet->workbook,
                        .sink = sink,
                        .place.file = grid->name,
                        .column = -1,
                        .problems = problems,
                        .totals = totals,
                        .value = value,
                        .string = string,
                        .formula = formula};
    if (!xml_read_links(sheet->workbook, sheet->part, false, find_totals, &scan, &scan.place,
                        problems) ||
        scan.damaged)
        return false;
    struct xml_pass pass = {.start = on_start, .end = on_end, .context = &scan};
    grid_row_init(&scan.row);
    bool scanned = xml_read_part(sheet->workbook, sheet->part, &pass, &scan.place, problems);
    grid_row_clear(&scan.row);
    if (scan.has_formulas && sheet->workbook->by_hand)
        problems_warn(
            problems, (struct place){.file = grid->name},
            "has formulas, and was saved without being calculated; their results may be old");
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
