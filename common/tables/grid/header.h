/* Finds a table's header among titles and notes, and judges the names in it. */
#pragma once

#include "common/tables/columns.h"
#include "common/tables/grid/grid.h"

/* In place of a table's id: the events, which have at, table, delete and any table's columns. */
enum { ANY_TABLE = TABLE_COUNT };
enum { EVENTS_AT, EVENTS_TABLE, EVENTS_DELETE, EVENTS_OWN_COLUMNS };

/* One of the events' own columns, and which of them a name is, or -1. */
const struct column *events_column(int column);
int events_column_named(const char *name);

struct header_place {
    unsigned line; /* 0 if no row names a column */
    int known;     /* how many it names */
    bool empty;    /* the grid has no rows at all */
};

/* The row near the top that names the most of the table's columns. */
struct header_place header_find(const struct grid *grid, int table);

bool header_is_known(int table, const char *name);

/* The column that an unknown name is a slip for, or NULL. A longer way of saying a column's name,
 * such as "due date", counts too, unless that column is among `present`, which is ended by NULL.
 * If `present` itself is NULL, only slips count. */
const char *header_near_miss(int table, const char *name, const char *const *present);

/* Whether this is the plan's `end`, which is written for people and not read. */
bool header_is_plan_end(int table, const char *name);
