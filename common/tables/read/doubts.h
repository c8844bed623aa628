/* Cells and rows that are read one way, though the file's author may have meant another. Each gets
 * a warning that names it. For sheet.c alone. */
#pragma once

#include "common/tables/read/sheet_layout.h"

/* After a cell has been read as `value`. */
void doubt_cell(struct sheet *sheet, const struct column *column, struct place place,
                struct raw_cell raw, int64_t value);

/* After the last row. */
void doubt_columns(struct sheet *sheet);

/* Whether a line only totals those above it, and cannot be a row of the table. */
bool is_totals_row(struct sheet *sheet, struct line line);
