/* The tables as protocol 1 and state format 1 knew them. To a program of that time, a column that
 * has come since is an unknown one: kept, and without meaning. */
#pragma once

#include "common/model/rows.h"

bool table_is_newer(enum table_id table);

/* What of a row such a program would not understand, as "the column amount of outages"; or NULL. */
const char *row_newer_part(Arena *arena, const Entente__Row *row);

/* Renames the cells of a row that such a program stored, so that they stay without meaning. */
void row_keep_meaning(Arena *arena, Entente__Row *row);
