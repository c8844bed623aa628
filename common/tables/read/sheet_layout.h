/* A sheet as it is being read, and where its header puts the columns. For sheet.c and doubts.c. */
#pragma once

#include "common/tables/grid/header.h"
#include "common/tables/read/record.h"
#include "common/tables/scenario.h"

/* Where a table's columns are in the grid; -1 for those that it lacks. */
struct layout {
    int positions[MAX_COLUMNS];
    GArray *unknown; /* the positions of the other columns */
};

struct sheet {
    const struct grid *grid;
    int table; /* or ANY_TABLE */
    const struct settings *settings;
    bool timed;
    struct scenario *scenario; /* takes the rows; NULL in a survey */
    GPtrArray *events;         /* takes the events; NULL in a survey */
    struct problems *problems;

    struct reading reading;
    unsigned header_line, last_line;
    GPtrArray *names;
    struct layout layouts[TABLE_COUNT]; /* each made when it is first needed */
    int own[EVENTS_OWN_COLUMNS];
    GHashTable *warned;
    GHashTable *serials; /* for doubts.c */
    bool unusable;
};

struct line {
    unsigned number;
    const struct raw_cell *cells;
    int count;
};

/* Blank for a position of -1, or past the end. */
struct raw_cell line_cell(struct line line, int position);

/* Takes the names of the columns, and says what is wrong with them. */
void sheet_read_header(struct sheet *sheet, struct line line);

const struct layout *sheet_layout(struct sheet *sheet, enum table_id table);

/* "" for a column with no header. */
const char *sheet_name_at(const struct sheet *sheet, int position);

struct place sheet_place(const struct sheet *sheet, unsigned line, const char *column);

/* True once for each topic, so that a warning is not repeated for every row. */
bool sheet_first_time(struct sheet *sheet, const char *topic);
