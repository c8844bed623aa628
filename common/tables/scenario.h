/* A scenario, or one owner's part of it: changing it and comparing it. */
#pragma once

#include "common/tables/event.h"

struct scenario {
    unsigned held;       /* the TABLE_BITs of the tables that it speaks for; the others are empty */
    const char *factory; /* if not NULL, it holds this factory's rows only */
    GHashTable *foreign; /* then, as it is read, the names of others' resources; or NULL */
    struct settings settings;
    struct table *tables[TABLE_COUNT];
    column_set unsaid[TABLE_COUNT]; /* a bit for each column that a table's file did not have */
    bool is_update;    /* an unsaid column may have values elsewhere, and is not simply blank */
    GPtrArray *events; /* of struct event, by `at` and then in the file's order */
};

/* Empty, to be filled with scenario_put. */
struct scenario *scenario_new(unsigned held);
void scenario_free(struct scenario *scenario);
typedef struct scenario Scenario;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_free)

/* table_put into the row's table, unchecked, keeping `settings` in step. */
struct row *scenario_put(struct scenario *scenario, struct row *row);

/* Sets `now`, in the settings and in their table. */
void scenario_set_now(struct scenario *scenario, int64_t now);

/* The plan row with the order and step of an assignment, or of another plan row; or NULL. */
struct row *scenario_planned(const struct scenario *scenario, const struct row *assignment);

/* What an event did. Both rows are NULL if it deleted a row that was already gone. */
struct change {
    enum table_id table;
    struct row *before; /* the row as it was, or NULL if the event created it */
    struct row *after;  /* a copy of the row as the event left it, or NULL if it deleted it */
};
struct changes;

/* Applies the events in order, unchecked. Changed rows keep their addresses. */
struct changes *changes_make(struct scenario *scenario, struct event *const *events,
                             unsigned count);

/* One for each event; NULL past the last. */
const struct change *changes_get(const struct changes *changes, unsigned index);

/* Both free the changes. Batches are undone latest first, with no row added or removed between. */
void changes_keep(struct changes *changes);
void changes_undo(struct changes *changes);

/* The events, at EVENT_NOW, that turn the given tables of `from` into those of `to`: what is
 * created or changed, definitions first, and then what is deleted. Times are carried over to the
 * epoch of `from`. Neither `now` nor a column that the files of `to` lacked is compared. The array
 * frees them. NULL after adding errors, as when the units differ. */
GPtrArray *scenario_diff(const struct scenario *from, const struct scenario *to, unsigned tables,
                         struct problems *problems);
