/* Scenarios and events from files. */
#pragma once

#include "common/tables/scenario.h"

/* Reads the settings and the given tables, and opens no other file of a CSV folder. With a
 * `factory`, keeps only its resources and the rows that name them, and all calendars. Makes every
 * check that these tables allow, and spells each reference as the row that defines it does. Returns
 * NULL after adding errors. */
struct scenario *scenario_load(const char *path, unsigned tables, const char *factory,
                               struct problems *problems);

/* As scenario_load, for an export from elsewhere: any tables, or just one table's file. The
 * settings that it does not give are those of `present`. */
struct scenario *scenario_load_update(const char *path, unsigned tables,
                                      const struct scenario *present, struct problems *problems);

/* The TABLE_BITs of the tables that have a file or a sheet at `path`. */
unsigned scenario_tables_at(const char *path);

/* The events of a CSV file or of a workbook's events sheet, in the order of `at`, which may be left
 * out. The array frees them. NULL after adding errors. */
GPtrArray *events_load(const char *path, const struct settings *settings,
                       struct problems *problems);
