/* Rows and events from messages, storage and command lines. */
#pragma once

#include "common/tables/event.h"

/* Checks the cells and the row, so the pairs may come from a stranger. */
struct row *row_from_pairs(enum table_id table, const char *const *pairs, GError **error);

/* An event at EVENT_NOW, from pairs (row.h) that may come from a stranger. With `settings`, cells
 * are read as people type them, in its units and dates; with NULL they must be canonical. A blank
 * leaves a cell and `none` clears it, but for `after`, which `default` clears. Returns NULL after
 * adding errors. An unknown column gets a warning, and a near miss of a known one an error. */
struct event *event_from_pairs(const struct settings *settings, const char *table,
                               const char *const *pairs, bool deletes, struct problems *problems);

/* The same from COLUMN=VALUE words, ended by NULL. */
struct event *event_from_words(const struct settings *settings, const char *table,
                               const char *const *words, bool deletes, struct problems *problems);
