/* Rows of untyped cells, as the CSV and workbook readers hand them on. */
#pragma once

#include "common/tables/problems.h"

enum raw_kind {
    RAW_TEXT,
    RAW_FAULT,   /* a cell with no usable value; the text says why */
    RAW_ELAPSED, /* a workbook's time of day or duration, as hours:minutes and perhaps seconds */
    /* From here on, a workbook's numbers: the point is a decimal point. */
    RAW_NUMBER,
    RAW_ROUNDED,    /* shown with no decimals */
    RAW_IN_SECONDS, /* these four are shown with that unit */
    RAW_IN_MINUTES,
    RAW_IN_HOURS,
    RAW_IN_DAYS,
};

struct raw_cell {
    const char *text; /* UTF-8, trimmed; empty if the cell is blank */
    enum raw_kind kind;
};

/* Cells that a workbook shows as one. Rows count from 1 and columns from 0. */
struct merged_area {
    unsigned first_row, last_row;
    int first_column, last_column;
};

struct grid_sink {
    /* Gets each row that is not blank. Returns false to stop. */
    bool (*row)(void *context, unsigned line, const struct raw_cell *cells, int count);
    void (*merged)(void *context, struct merged_area area); /* after the rows; may be NULL */
    void *context;
};

/* One CSV file or sheet. It can be scanned again, even from within a scan. */
struct grid {
    const char *name; /* for messages; interned */
    char separator;   /* 0 for a sheet */
    /* False after adding an error about the file itself. */
    bool (*scan)(const struct grid *grid, const struct grid_sink *sink, struct problems *problems);
    void (*free)(struct grid *grid);
    const struct source *workbook; /* that a sheet is part of, or NULL */
};

void grid_free(struct grid *grid);
typedef struct grid Grid;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

/* Collects the cells of a row for a sink. */
struct grid_row {
    GString *texts;
    GArray *cells;
};

void grid_row_init(struct grid_row *row);
void grid_row_clear(struct grid_row *row);

/* Columns come in rising order; those left out are blank. False past LIMIT_COLUMNS. */
bool grid_row_set(struct grid_row *row, int column, const char *text, size_t length,
                  enum raw_kind kind);

/* Hands the row on, unless it is blank, and begins the next. Returns what the sink does. */
bool grid_row_finish(struct grid_row *row, unsigned line, const struct grid_sink *sink);

/* Narrows UTF-8 text to leave out white and invisible space at both ends. */
void trim_space(const char **text, size_t *length);

/* "A" for 0, as spreadsheets name columns. */
struct column_letters {
    char text[8];
};
struct column_letters column_letters(int column);
