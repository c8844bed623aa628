#include "common/tables/read/pairs.h"

#include <string.h>

#include "common/tables/check/check.h"
#include "common/tables/grid/header.h"
#include "common/tables/limits.h"
#include "common/tables/near.h"
#include "common/tables/read/record.h"

static char *trimmed(const char *text)
{
    size_t length = strlen(text);
    trim_space(&text, &length);
    return g_strndup(text, length);
}

static void set_unknown(struct record *record, const char *name, const char *text,
                        const char *const *names)
{
    bool typed = record->reading->typed;
    uint8_t table = record->row->table;
    struct place place = {.column = name};
    const char *meant = typed && header_is_plan_end(table, name)
                            ? "actual_end"
                            : header_near_miss(table, name, typed ? names : NULL);
    if (meant) {
        problems_error(record->problems, place, "%s has no such column; did you mean \"%s\"?",
                       table_spec(table)->name, meant);
        return;
    }
    if (typed)
        problems_warn(record->problems, place, "%s has no such column; it is kept, and not used",
                      table_spec(table)->name);
    record_set_unknown(record, name, (struct raw_cell){text, RAW_TEXT});
}

static bool split_pairs(const char *const *pairs, GPtrArray *names, GPtrArray *texts,
                        struct problems *problems)
{
    for (; *pairs; pairs += 2) {
        const char *fault = !pairs[1] || !*pairs[0]       ? "a cell needs a column and a value"
                            : names->len >= LIMIT_COLUMNS ? "there are too many cells"
                                                          : NULL;
        for (int i = 0; i < 2 && !fault; i++)
            fault = strlen(pairs[i]) > LIMIT_CELL_BYTES    ? "a cell is longer than 32,767 bytes"
                    : !g_utf8_validate(pairs[i], -1, NULL) ? "a cell is not UTF-8 text"
                                                           : NULL;
        g_autofree char *name = fault ? NULL : trimmed(pairs[0]);
        if (name && !*name)
            fault = "a column's name is blank";
        if (fault) {
            problems_error(problems, (struct place){0}, "%s", fault);
            return false;
        }
        g_ptr_array_add(names, g_steal_pointer(&name));
        g_ptr_array_add(texts, trimmed(pairs[1]));
    }
    return true;
}

static bool read_pairs(struct record *record, const char *const *pairs)
{
    unsigned errors = problems_errors(record->problems);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    if (!split_pairs(pairs, names, texts, record->problems))
        return false;
    const char *cells[MAX_COLUMNS] = {0};
    for (unsigned i = 0; i < names->len; i++) {
        int column = column_named(record->row->table, names->pdata[i]);
        if (column < 0)
            set_unknown(record, names->pdata[i], texts->pdata[i], (const char **)names->pdata);
        else if (cells[column])
            problems_error(record->problems, place_of(record->row, column), "is given twice");
        else
            cells[column] = texts->pdata[i];
    }
    for (int column = 0; column < MAX_COLUMNS; column++)
        if (cells[column])
            record_set(record, column, (struct raw_cell){cells[column], RAW_TEXT});
    record_finish(record);
    return problems_errors(record->problems) == errors;
}

struct row *row_from_pairs(enum table_id table, const char *const *pairs, GError **error)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Row) row = row_new(table);
    struct reading reading = reading_canonical();
    struct record record = {.row = row, .reading = &reading, .problems = problems};
    if (read_pairs(&record, pairs))
        check_lone_row(row, problems);
    return problems_pass(problems, error) ? g_steal_pointer(&row) : NULL;
}

struct event *event_from_pairs(const struct settings *settings, const char *table,
                               const char *const *pairs, bool deletes, struct problems *problems)
{
    int id = record_table(table, (struct place){0}, problems);
    if (id < 0)
        return NULL;
    struct reading reading = settings ? reading_typed(settings) : reading_canonical();
    struct record record = {.row = row_new((enum table_id)id),
                            .reading = &reading,
                            .problems = problems,
                            .is_event = true};
    if (read_pairs(&record, pairs))
        return record_to_event(&record, EVENT_NOW, deletes);
    row_free(record.row);
    return NULL;
}

struct event *event_from_words(const struct settings *settings, const char *table,
                               const char *const *words, bool deletes, struct problems *problems)
{
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (; *words; words++) {
        const char *equals = strchr(*words, '=');
        if (!equals || equals == *words) {
            problems_error(problems, (struct place){0}, "%s is not of the form COLUMN=VALUE",
                           quote(*words).text);
            return NULL;
        }
        g_ptr_array_add(pairs, g_strndup(*words, (size_t)(equals - *words)));
        g_ptr_array_add(pairs, g_strdup(equals + 1));
    }
    return event_from_pairs(settings, table, (const char **)pairs->pdata, deletes, problems);
}
