#include "tests/support/sheet.h"

#include <glib.h>

lxw_worksheet *sheet_of_text(lxw_workbook *book, const char *name, const char *text)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book, name);
    g_auto(GStrv) rows = g_strsplit(text, "\n", -1);
    for (unsigned row = 0; rows[row]; row++) {
        g_auto(GStrv) cells = g_strsplit(rows[row], "|", -1);
        for (unsigned column = 0; cells[column]; column++)
            worksheet_write_string(sheet, row, column, cells[column], NULL);
    }
    return sheet;
}
