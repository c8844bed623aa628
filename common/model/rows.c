#include "common/model/rows.h"

#include <string.h>

#include "common/base/error.h"
#include "common/tables/check/check.h"
#include "common/tables/read/pairs.h"

Entente__Settings *settings_to_message(Arena *arena, const struct settings *settings)
{
    Entente__Settings *message = NEW(arena, settings);
    message->name = lent(settings->name);
    message->now = settings->now;
    message->unit = settings->unit;
    message->has_epoch = settings->has_epoch;
    message->epoch = settings->epoch;
    message->rate_per = settings->rate_per;
    message->expect = settings->expect;
    message->scripted = settings->scripted;
    return message;
}

void settings_from_message(struct settings *settings, const Entente__Settings *message)
{
    settings->name = name_from(message->name);
    settings->now = message->now;
    settings->unit = message->unit;
    settings->has_epoch = message->has_epoch;
    settings->epoch = message->epoch;
    settings->rate_per = message->rate_per;
    settings->expect = message->expect ? message->expect : settings->expect;
    settings->scripted = message->scripted;
}

static Entente__Row *pairs_to_message(Arena *arena, enum table_id table, char **pairs)
{
    Entente__Row *message = NEW(arena, row);
    message->table = lent(table_spec(table)->name);
    message->n_cells = g_strv_length(pairs);
    message->cells = ARENA_ARRAY(arena, char *, message->n_cells);
    for (size_t i = 0; i < message->n_cells; i++)
        message->cells[i] = arena_strdup(arena, pairs[i]);
    g_strfreev(pairs);
    return message;
}

/* The texts stay the message's. */
static const char **pairs_of(const Entente__Row *message)
{
    const char **pairs = g_new0(const char *, message->n_cells + 1);
    for (size_t i = 0; i < message->n_cells; i++)
        pairs[i] = message->cells[i];
    return pairs;
}

Entente__Row *row_to_message(Arena *arena, const struct row *row)
{
    return pairs_to_message(arena, row->table, row_to_pairs(row));
}

struct row *row_from_message(const Entente__Row *message, GError **error)
{
    int table = table_named(message->table);
    if (table < 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "there is no table %s",
                    message->table);
        return NULL;
    }
    g_autofree const char **pairs = pairs_of(message);
    return row_from_pairs((enum table_id)table, pairs, error);
}

bool rows_put(struct scenario *scenario, Entente__Row *const *rows, size_t count, GError **error)
{
    EACH_OF (const Entente__Row, message, rows, count) {
        struct row *row = row_from_message(message, error);
        if (!row)
            return false;
        scenario_put(scenario, row);
    }
    return true;
}

Entente__Row *event_to_message(Arena *arena, const struct event *event)
{
    Entente__Row *message = pairs_to_message(arena, event->table, event_to_pairs(event));
    message->deletes = event->deletes;
    message->intent = (Entente__Row__Intent)event->intent;
    message->file = lent(event->row->source);
    message->line = event->row->line;
    return message;
}

static struct event *event_from_message(const struct settings *settings,
                                        const Entente__Row *message, struct problems *problems)
{
    g_autofree const char **pairs = pairs_of(message);
    g_autoptr(Problems) found = problems_new();
    struct event *event =
        event_from_pairs(settings, message->table, pairs, message->deletes, found);
    const char *file = name_from(message->file);
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(found, i)); i++) {
        const char *column = problem->place.column ? name_intern(problem->place.column) : NULL;
        if (!problem->warning)
            problems_error(problems, (struct place){file, message->line, column}, "%s",
                           problem->message);
    }
    if (event) {
        event->intent = (enum intent)message->intent;
        event->row->source = file;
        event->row->line = message->line;
    }
    return event;
}

GPtrArray *events_from_messages(Arena *arena, const struct settings *settings,
                                Entente__Row *const *changes, size_t count,
                                struct problems *problems)
{
    GPtrArray *events = arena_list(arena);
    g_ptr_array_set_free_func(events, (GDestroyNotify)event_free);
    EACH_OF (const Entente__Row, change, changes, count) {
        struct event *event = event_from_message(settings, change, problems);
        if (event)
            g_ptr_array_add(events, event);
    }
    return events->len == count ? events : NULL;
}

struct changes *events_apply(struct scenario *scenario, const GPtrArray *events,
                             struct problems *problems)
{
    return scenario_apply(scenario, (struct event *const *)events->pdata, events->len, problems);
}

Entente__Refusal *refusal_of_problems(Arena *arena, const struct problems *problems)
{
    g_autoptr(GError) error = NULL;
    problems_pass(problems, &error);
    Entente__Refusal *refusal =
        refusal_new(arena, REFUSAL(BAD_INPUT), "%s", error ? error->message : "bad input");
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(problems, i)); i++) {
        if (problem->warning)
            continue;
        Entente__Refusal__Fault *fault = ADD(arena, refusal, faults, refusal__fault);
        fault->file = arena_strdup(arena, lent(problem->place.file));
        fault->line = problem->place.row;
        fault->column = arena_strdup(arena, lent(problem->place.column));
        fault->message = arena_strdup(arena, problem->message);
    }
    return refusal;
}

const char *row_message_cell(const Entente__Row *message, const char *column)
{
    g_autofree char *sought = keyword_fold(column);
    for (size_t i = 0; i + 1 < message->n_cells; i += 2) {
        g_autofree char *given = keyword_fold(message->cells[i]);
        if (strcmp(given, sought) == 0 && *message->cells[i + 1])
            return message->cells[i + 1];
    }
    return NULL;
}

bool row_hide_prices(Entente__Row *message)
{
    enum table_id table = (enum table_id)table_named(message->table);
    size_t kept = 0;
    for (size_t i = 0; i < message->n_cells; i += 2) {
        int column = column_named(table, message->cells[i]);
        if (column < 0 || table_spec(table)->columns[column].price)
            continue;
        message->cells[kept++] = message->cells[i];
        message->cells[kept++] = message->cells[i + 1];
    }
    message->n_cells = kept;
    if (table != TABLE_SETTINGS)
        return true;
    const struct column *setting = setting_named(lent(row_message_cell(message, "key")));
    return setting && !setting->price;
}
