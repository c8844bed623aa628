/* Workbooks in the .xlsx format. */
#pragma once

#include "common/tables/grid/grid.h"

struct workbook;

/* NULL after adding an error. */
struct workbook *xlsx_new(const char *name, GBytes *bytes, struct problems *problems);
void xlsx_free(struct workbook *workbook);

/* NULL past the last. */
const char *xlsx_sheet_name(const struct workbook *workbook, unsigned index);

/* The workbook must outlive the grid. */
struct grid *xlsx_sheet(const struct workbook *workbook, unsigned index);
