/* Where a scenario's tables are: the files of a folder, or the sheets of a workbook. Tables are
 * named by their ids, and the events by ANY_TABLE. */
#pragma once

#include "common/tables/grid/header.h"
#include "common/tables/scenario.h"

struct source;

/* These return NULL after adding an error. */
struct source *source_open(const char *path, struct problems *problems);
struct source *source_open_part(const char *path, struct problems *problems); /* or one table */
struct source *source_of_workbook(const char *name, GBytes *bytes, struct problems *problems);
void source_free(struct source *source);
typedef struct source Source;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

/* The name of a table's file or sheet as Entente writes it, less the extension. */
const char *source_table_name(int table);

/* The table that a file in a folder holds, or -1. */
int source_table_of_file(const char *name);

bool source_has(const struct source *source, int table);

/* Reports which of the wanted tables are missing, doubled or misspelled. */
void source_check(const struct source *source, unsigned tables, struct problems *problems);

/* NULL if there is no such table, or after adding an error. */
struct grid *source_grid(const struct source *source, int table, const char *encoding,
                         struct problems *problems);

/* scenario_load, from an open source. */
struct scenario *source_load(const struct source *source, unsigned tables, const char *factory,
                             struct problems *problems);

bool path_is_workbook(const char *path);
