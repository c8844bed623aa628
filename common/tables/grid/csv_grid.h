/* CSV files, in any of the encodings, separators and line ends that people save them with. */
#pragma once

#include "common/tables/grid/grid.h"

/* `encoding` is for a file that is not Unicode, and may be NULL. NULL after adding an error. */
struct grid *csv_grid_new(const char *name, GBytes *bytes, const char *encoding,
                          struct problems *problems);

/* Whether a spreadsheet would run the text, or it looks like text guarded against that. */
bool csv_needs_guard(const char *text);
