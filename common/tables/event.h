/* A disruption: one row created, changed or deleted. */
#pragma once

#include "common/tables/problems.h"
#include "common/tables/settings.h"

/* The `at` of an event that happens whenever it arrives. */
#define EVENT_NOW INT64_C(-1)

struct event {
    int64_t at;
    enum table_id table;
    bool deletes;
    struct row *row;    /* the key, the cells to set, and the place that the event came from */
    column_set cleared; /* a bit for each column to make blank */
};

/* Takes the row. */
struct event *event_new(int64_t at, struct row *row);
struct event *event_copy(const struct event *event);
void event_free(struct event *event);
typedef struct event Event;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Event, event_free)

/* An event at EVENT_NOW, from pairs (row.h) that may come from a stranger. With `settings`, cells
 * are read as people type them, in its units and dates; with NULL they must be canonical. A blank
 * leaves a cell and `none` clears it, but for `after`, which `default` clears. Returns NULL after
 * adding errors. An unknown column gets a warning, and a near miss of a known one an error. */
struct event *event_from_pairs(const struct settings *settings, const char *table,
                               const char *const *pairs, bool deletes, struct problems *problems);

/* The same from COLUMN=VALUE words, ended by NULL. */
struct event *event_from_words(const struct settings *settings, const char *table,
                               const char *const *words, bool deletes, struct problems *problems);

/* The word that clears a cell of this column. */
const char *event_clearing_word(const struct column *column);

/* Canonical; without at, table and delete. */
char **event_to_pairs(const struct event *event);

/* "orders O3: due Thu 7 Jan 14:00, deadline none". With `prices` false their values are hidden. */
char *event_describe(const struct event *event, const struct settings *settings, bool prices);

/* A new row: what the event makes of `before`, which may be NULL. NULL if it deletes. */
struct row *event_result(const struct event *event, const struct row *before);

/* The events of a CSV file or of a workbook's events sheet, in the order of `at`, which may be left
 * out. The array frees them. NULL after adding errors. */
GPtrArray *events_load(const char *path, const struct settings *settings,
                       struct problems *problems);
