/* Workbooks that a test makes. */
#pragma once

#include <xlsxwriter.h>

/* Adds a sheet of text cells: a row on each line, with bars between the cells. */
lxw_worksheet *sheet_of_text(lxw_workbook *book, const char *name, const char *text);
