/* Writes tables for spreadsheets: a folder of CSV files, or one workbook if the path ends in .xlsx.
 * Text stays text: in CSV, a cell that starts like a formula gets an apostrophe in front, which the
 * reader takes off again. Nothing at the path changes until book_close succeeds. */
#pragma once

#include "common/tables/scenario.h"

struct book;

/* Times are written as dates if the settings allow, and as ticks otherwise or if they are NULL. */
struct book *book_new(const char *path, const struct settings *settings, GError **error);

/* Begins a table with its header, ended by NULL. Any name will do: it is made fit and unique. */
void book_sheet(struct book *book, const char *name, const char *const *header);

/* Each adds a cell to the current row. NULL text and times from CG_NEVER on are blank. */
void book_text(struct book *book, const char *text);
void book_whole(struct book *book, int64_t number);
void book_decimal(struct book *book, int64_t amount);
void book_time(struct book *book, int64_t ticks);
void book_end_row(struct book *book);

/* Frees the book, and reports the first failure since book_new. */
bool book_close(struct book *book, GError **error);

enum write_style {
    WRITE_FOR_PEOPLE, /* dates where the settings allow, and the plan's `end` column */
    WRITE_TICKS,      /* the clean form: quickest to write and to read */
};

/* Writes the tables held and the events so that scenario_load gives the same state. In a folder,
 * the files of tables that are now empty are removed. */
bool scenario_write(const struct scenario *scenario, const char *path, enum write_style style,
                    GError **error);
