/* Which table a sheet or a file holds, by the names that people and programs give them. */
#pragma once

#include "common/tables/grid/header.h"

/* For a title that is the table's own name: its id, ANY_TABLE for the events, or -1. */
int table_titled(const char *title);

/* Likewise for one that a program has added to, as Numbers does in "orders - Table 1" and
 * "Sheet 1 - orders"; or that keeps a file's extension. */
int table_titled_by_program(const char *title);

/* For a title that ends in a dash and a table's name, as LibreOffice's "plant-orders" does.
 * `prefix` gets the length of the rest. */
int table_titled_last(const char *title, size_t *prefix);

/* A table whose name is a part of the title, between dashes, underscores or spaces; or -1. */
int table_mentioned(const char *title);
