/* Reads a grid as one table, or as events. Rows with bad cells are kept where their key is good, so
 * that one mistake does not set off errors about everything that refers to it. */
#pragma once

#include "common/tables/grid/grid.h"
#include "common/tables/scenario.h"

/* Into the scenario's table, keeping only its factory's rows if it has one. False if the table
 * could not be read at all. */
bool sheet_read_table(const struct grid *grid, enum table_id table, struct scenario *scenario,
                      struct problems *problems);

/* Appends to `events`, and sorts them. Unless `timed`, they need no `at`. */
void sheet_read_events(const struct grid *grid, const struct settings *settings, bool timed,
                       GPtrArray *events, struct problems *problems);
