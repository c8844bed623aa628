/* A disruption: one row created, changed or deleted. */
#pragma once

#include "common/tables/problems.h"
#include "common/tables/settings.h"

/* The `at` of an event that happens whenever it arrives. */
#define EVENT_NOW INT64_C(-1)

/* In the order of Row.Intent in proto/. */
enum intent { INTENT_EITHER, INTENT_CREATE, INTENT_CHANGE };

struct event {
    int64_t at;
    enum table_id table;
    bool deletes;
    bool decided; /* by a proposal or for a lot, and not by whoever sent the others */
    enum intent intent;
    struct row *row;    /* the key, the cells to set, and the place that the event came from */
    column_set cleared; /* a bit for each column to make blank */
};

/* Takes the row. */
struct event *event_new(int64_t at, struct row *row);
struct event *event_copy(const struct event *event);
void event_free(struct event *event);
typedef struct event Event;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Event, event_free)

/* The word that clears a cell of this column. */
const char *event_clearing_word(const struct column *column);

/* Canonical; without at, table and delete. */
char **event_to_pairs(const struct event *event);

/* As row_cell_text, with times and durations as people read them. */
char *row_cell_in_words(const struct row *row, int index, const struct settings *settings);

/* "orders O3: due Thu 7 Jan 14:00, deadline none". With `prices` false their values are hidden. */
char *event_describe(const struct event *event, const struct settings *settings, bool prices);

/* A new row: what the event makes of `before`, which may be NULL. NULL if it deletes. */
struct row *event_result(const struct event *event, const struct row *before);

/* The event that turns `after` back into `before`. Either may be NULL; if both are, so is this. */
struct event *event_inverse(const struct row *before, const struct row *after);
/* The event that deletes the row with this key. */
struct event *event_deleting(const struct row *key);
