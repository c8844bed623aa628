/* One typed row of a table. */
#pragma once

#include <glib.h>

#include "common/tables/columns.h"
#include "common/tables/name.h"

union cell {
    int64_t number;
    const char *text; /* an interned name */
};

/* The first four fields may be read directly; use the functions for the rest. */
struct row {
    const char *source; /* the file or sheet that it came from, interned; or NULL */
    uint32_t line;      /* its row there, from 1; or 0 */
    uint8_t table;      /* an enum table_id */
    bool faulty;        /* some cell is blank only because it could not be read */
    column_set given;   /* a bit for each cell that is not blank */
    uint32_t rank;      /* for the table that holds it: it rises from row to row */
    char **unknown;     /* cells of unknown columns: column, text, column, text, ..., NULL */
    union cell cells[];
};

/* A row of blank cells. */
struct row *row_new(enum table_id table);
struct row *row_copy(const struct row *row);
void row_free(struct row *row);
typedef struct row Row;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Row, row_free)

/* In bytes, with its cells. */
size_t row_size(enum table_id table);

bool row_has(const struct row *row, int column);

/* The column's default if the cell is blank. */
int64_t row_number(const struct row *row, int column);

/* An interned name, or NULL if the cell is blank. A resource's blank factory is its own name, and a
 * need's blank `on` is `*`. */
const char *row_text(const struct row *row, int column);

/* The key and the names of a row that is in a table change only by table_put. row_set_text interns
 * the text. */
void row_set_number(struct row *row, int column, int64_t number);
void row_set_text(struct row *row, int column, const char *text);
void row_clear(struct row *row, int column);

/* The cell of an unknown column, or NULL. Setting NULL clears it. */
const char *row_unknown(const struct row *row, const char *column);
void row_set_unknown(struct row *row, const char *column, const char *text);

bool row_same_key(const struct row *a, const struct row *b);
bool row_same_cell(const struct row *a, const struct row *b, int column);

/* The key for people, such as "O3" or "chair, 20, saw". */
char *row_key_text(const struct row *row);

/* "Pairs" are a row's canonical form for the wire and for storage: a GStrv of column, text, column,
 * text and so on, with times in ticks and plain decimals. Blank cells are left out. */
char *row_cell_text(const struct row *row, int column);
char **row_to_pairs(const struct row *row);
