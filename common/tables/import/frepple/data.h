/* frePPLe's rows as the file has them. Each cell remembers whether it was read, so that whatever
 * the import passes over can be listed without anybody having to foresee it. */
#pragma once

#include "common/tables/grid/grid.h"
#include "common/tables/import/frepple/frepple.h"
#include "common/tables/import/frepple/models.h"

enum {
    FREPPLE_MOST_ROWS = 2000000,
    FREPPLE_MOST_JSON_BYTES = 256 << 20,
    FREPPLE_MOST_LEVELS = 100
};

/* Its texts are interned. The name is that of frePPLe's database, as keyword_fold leaves it. */
struct field {
    const char *name, *title;
    struct raw_cell cell;
    bool read, faulty;
};

struct entry {
    enum model model;
    struct place place;
    bool dropped; /* as a whole, and listed so */
    unsigned count;
    struct field fields[]; /* those that are not blank */
};

struct data {
    GPtrArray *entries[MODEL_COUNT];
    unsigned row_count;
    GHashTable *indexes, *noted;
    GArray *omissions;
    struct problems *problems;
    unsigned earlier_errors;
    struct settings dates; /* for those that are typed as text */
    bool numbers_are_days;
};

#define ENTRIES(item, list)                                                                        \
    for (struct entry *const *item##_at = entries_of(list), *(item); ((item) = *item##_at);        \
         item##_at++)
struct entry *const *entries_of(const GPtrArray *list);
GPtrArray *entries_new(void);

struct data *data_new(GArray *omissions, struct problems *problems);
void data_free(struct data *data);
bool data_failed(const struct data *data);

/* From a fixture or a workbook. False after adding errors. */
bool data_load(struct data *data, const char *name, GBytes *bytes);

/* For data_load. `fields` holds struct field. */
void data_add(struct data *data, enum model model, struct place place, const GArray *fields);
/* Of rows with one key, the last stands. */
void data_drop_replaced(struct data *data);

/* The rows that have this text in a field; none for NULL. */
const GPtrArray *data_where(struct data *data, enum model model, const char *field,
                            const char *text);
struct entry *data_named(struct data *data, enum model model, const char *name);

/* NULL if it is blank, or if `entry` is NULL. The first leaves it unread. */
struct field *entry_field(struct entry *entry, const char *field);
const char *entry_text(struct data *data, struct entry *entry, const char *field);

/* Whether the text has this word in it, in any letter case and with any spaces. */
bool entry_says(struct data *data, struct entry *entry, const char *field, const char *word);

/* The row that a field names; NULL if it is blank, or after adding an error. */
struct entry *entry_link(struct data *data, struct entry *entry, const char *field,
                         enum model model);

/* Adds an error about a cell's text, once; or about the row if the cell is blank. */
void entry_fail(struct data *data, struct entry *entry, const char *field, const char *complaint);

/* Counts `subject`, once, under an omission. Dropping also excuses the row's unread cells. */
void data_note(struct data *data, const void *subject, const char *what, const char *effect);
void data_note_many(struct data *data, unsigned count, const char *what, const char *effect);
void data_drop(struct data *data, struct entry *entry, const char *what);
void data_note_unread(struct data *data);
