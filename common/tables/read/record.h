/* From named cells to a row or an event: what files, command lines and messages have in common. */
#pragma once

#include "common/tables/cells/cell.h"
#include "common/tables/event.h"

/* A row in the making. Start it with the first three fields, and `is_event` if it is one. */
struct record {
    struct row *row;
    struct reading *reading;
    struct problems *problems;
    bool is_event;
    column_set cleared; /* the columns that said `none` */
    column_set faulty;  /* the columns that have had their error */
    column_set unsaid;  /* that its file lacks */
};

/* A blank cell does nothing. A setting's key must be given before its value. */
void record_set(struct record *record, int column, struct raw_cell raw);
void record_set_unknown(struct record *record, const char *column, struct raw_cell raw);

/* Reports the cells that may not be blank: for an event, the key. True if the key is whole. */
bool record_finish(struct record *record);

/* Reads a cell that belongs to no row. False after adding an error. */
bool record_number(struct reading *reading, const struct column *column, struct raw_cell raw,
                   struct place place, struct problems *problems, int64_t *value);

/* The table that an event names, or -1 after adding an error. */
int record_table(const char *name, struct place place, struct problems *problems);

/* Takes the record's row. */
struct event *record_to_event(struct record *record, int64_t at, bool deletes);
