#include "common/tables/grid/csv_grid.h"

#include <csv.h>
#include <string.h>

#include "common/tables/grid/decode.h"
#include "common/tables/grid/header.h"
#include "common/tables/limits.h"
#include "common/tables/name.h"

struct csv_grid {
    struct grid grid;
    GBytes *text;
};

struct scan {
    const struct csv_grid *csv;
    const struct grid_sink *sink;
    struct grid_row row;
    unsigned line;
    int column, previous_width;
    bool after_return, quotes_checked, stopped;
    const char *fault;
};

bool csv_needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text);
}

static void open_parser(struct csv_parser *parser, const struct csv_grid *csv, int options)
{
    csv_init(parser, (unsigned char)options);
    csv_set_delim(parser, (unsigned char)csv->grid.separator);
    csv_set_blk_size(parser, 4096);
}

static bool quotes_pair_up(const struct csv_grid *csv)
{
    struct csv_parser parser;
    size_t size;
    const char *text = g_bytes_get_data(csv->text, &size);
    open_parser(&parser, csv, CSV_STRICT | CSV_STRICT_FINI);
    bool paired =
        csv_parse(&parser, text, size, NULL, NULL, NULL) == size && !csv_fini(&parser, 0, 0, 0);
    csv_free(&parser);
    return paired;
}

static void fail(struct scan *scan, const char *fault)
{
    if (!scan->stopped)
        scan->fault = fault;
    scan->stopped = true;
}

static const char UNPAIRED[] = "has a quotation mark that is not closed where its cell ends";

static void on_cell(void *data, size_t length, void *context)
{
    struct scan *scan = context;
    const char *text = length ? data : "";
    if (scan->stopped)
        return;
    /* A stray quote, as in 5" pipe, is harmless until it swallows the rows that follow. */
    if (!scan->quotes_checked && (memchr(text, '\n', length) || memchr(text, '\r', length))) {
        scan->quotes_checked = true;
        if (!quotes_pair_up(scan->csv))
            fail(scan, UNPAIRED);
    }
    if (*text == '\'' && csv_needs_guard(text)) {
        text++;
        length--;
    } else if (length > 3 && !strncmp(text, "=\"", 2) && text[length - 1] == '"' &&
               !memchr(text + 2, '"', length - 3)) {
        text += 2; /* ="00123" is how some systems keep leading zeros from Excel */
        length -= 3;
    }
    if (!grid_row_set(&scan->row, scan->column, text, length, RAW_TEXT))
        fail(scan, "has more than the limit of 1,024 columns");
    scan->column++;
}

static void on_row(int terminator, void *context)
{
    struct scan *scan = context;
    bool second_half = terminator == '\n' && scan->after_return && !scan->column;
    scan->after_return = terminator == '\r';
    if (scan->stopped || second_half)
        return;
    if (scan->line > LIMIT_ROWS)
        fail(scan, "is past the limit of 20,000,000 rows");
    else if (!grid_row_finish(&scan->row, scan->line++, scan->sink))
        scan->stopped = true;
    if (scan->column)
        scan->previous_width = scan->column;
    scan->column = 0;
}

static void parse(struct scan *scan, struct problems *problems)
{
    enum { CHUNK = 4096 };
    struct csv_parser parser;
    size_t size;
    const char *text = g_bytes_get_data(scan->csv->text, &size);
    open_parser(&parser, scan->csv, CSV_REPALL_NL | CSV_APPEND_NULL);
    for (size_t at = 0; at < size && !scan->stopped; at += CHUNK) {
        csv_parse(&parser, text + at, MIN(CHUNK, size - at), on_cell, on_row, scan);
        if (csv_get_buffer_size(&parser) > (size_t)2 * LIMIT_CELL_BYTES)
            fail(scan, "has a cell longer than the limit of 32,767 bytes, or a quotation mark that "
                       "is never closed");
    }
    if (!scan->stopped && scan->column && scan->column + 1 < scan->previous_width)
        problems_warn(problems, (struct place){scan->csv->grid.name, scan->line, NULL},
                      "the file ends in the middle of a row: was it cut short?");
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI | CSV_APPEND_NULL);
    if (csv_fini(&parser, on_cell, on_row, scan) != 0)
        fail(scan, UNPAIRED);
    csv_free(&parser);
}

static bool scan_csv(const struct grid *grid, const struct grid_sink *sink,
                     struct problems *problems)
{
    struct scan scan = {.csv = (const struct csv_grid *)grid, .sink = sink, .line = 1};
    grid_row_init(&scan.row);
    parse(&scan, problems);
    grid_row_clear(&scan.row);
    if (scan.fault)
        problems_error(problems, (struct place){grid->name, scan.line, NULL}, "%s", scan.fault);
    return !scan.fault;
}

static void free_csv(struct grid *grid)
{
    g_bytes_unref(((struct csv_grid *)grid)->text);
    g_free(grid);
}

/* The separator is the one that brings out the most names of columns in one row. */
static void choose_separator(struct grid *grid)
{
    char best = ',';
    int most = 0;
    for (const char *separator = ",;\t|"; *separator; separator++) {
        grid->separator = *separator;
        int known = header_find(grid, ANY_TABLE).known;
        if (known > most) {
            most = known;
            best = *separator;
        }
    }
    grid->separator = best;
}

struct grid *csv_grid_new(const char *name, GBytes *bytes, const char *encoding,
                          struct problems *problems)
{
    GBytes *text = decode_text(name, bytes, encoding, problems);
    if (!text)
        return NULL;
    struct csv_grid *csv = g_new(struct csv_grid, 1);
    *csv = (struct csv_grid){{name_intern(name), ',', scan_csv, free_csv, NULL}, text};
    choose_separator(&csv->grid);
    return &csv->grid;
}
