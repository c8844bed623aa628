/* From what a workbook stores in a cell to text that reads one way only. */
#pragma once

#include "common/tables/grid/xlsx_part.h"

struct stored_cell {
    char type[16]; /* its t attribute */
    enum number_style style;
    bool has_formula, has_value;
};

/* Rewrites the text of the cell's value. */
enum raw_kind xlsx_spell(const struct workbook *workbook, const struct stored_cell *cell,
                         GString *text);
