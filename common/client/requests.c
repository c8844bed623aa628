#include "common/client/requests.h"

#include "common/base/error.h"
#include "common/model/rows.h"

enum { READY_POLL_MS = 10 };

Entente__Submit *submit_new(Arena *arena)
{
    Entente__Submit *submit = NEW(arena, submit);
    submit->id = arena_own(arena, g_uuid_string_random(), g_free);
    return submit;
}

Entente__Row *submit_add(Arena *arena, Entente__Submit *submit, const char *table,
                         const char *const *pairs)
{
    Entente__Row *change = ADD(arena, submit, changes, row);
    change->table = arena_strdup(arena, table);
    for (; *pairs; pairs++)
        APPEND(arena, change, cells, arena_strdup(arena, *pairs));
    return change;
}

uint64_t decision_token(void)
{
    return (uint64_t)g_random_int() << 32 | g_random_int() | 1;
}

struct settings settings_of(const Entente__Settings *message)
{
    struct settings settings = {.rate_per = 1};
    if (message)
        settings_from_message(&settings, message);
    return settings;
}

Entente__Status *client_status(struct client *client, Arena *arena, GError **error)
{
    return client_ask(client, arena, NEW(arena, get_status), error);
}

bool status_is_undecided(const Entente__Status *status)
{
    return status->state == ENTENTE__MEDIATION__STATE__OPEN ||
           status->state == ENTENTE__MEDIATION__STATE__SEARCHING;
}

bool client_must_decide(struct client *client, const Entente__Status *status)
{
    if (status->state != ENTENTE__MEDIATION__STATE__OPEN)
        return status_is_undecided(status);
    g_autoptr(Arena) arena = arena_new();
    const Entente__Mediation *open = client_ask(client, arena, NEW(arena, get_mediation), NULL);
    const Entente__Proposal *only = open && open->n_proposals == 1 ? open->proposals[0] : NULL;
    return !only || open->state != status->state || only->n_placed || only->n_removed ||
           only->n_changes || only->n_relaxations;
}

Entente__Plan *client_plan(struct client *client, Arena *arena, GError **error)
{
    return client_ask(client, arena, NEW(arena, get_plan), error);
}

/* A mediator of the first release keeps none. */
Entente__Decisions *client_decisions(struct client *client, Arena *arena, GError **error)
{
    g_autoptr(GError) failure = NULL;
    Entente__Decisions *decisions = client_ask(client, arena, NEW(arena, get_decisions), &failure);
    if (!decisions && client_refusal(client) && client_refusal(client)->code == REFUSAL(MALFORMED))
        return NEW(arena, decisions);
    if (!decisions)
        g_propagate_error(error, g_steal_pointer(&failure));
    return decisions;
}

Entente__Status *client_await_ready(struct client *client, Arena *arena, int seconds,
                                    GError **error)
{
    gint64 deadline = g_get_monotonic_time() + (gint64)seconds * G_USEC_PER_SEC;
    do {
        g_autoptr(Arena) scratch = arena_new();
        const Entente__Status *status = client_status(client, scratch, error);
        if (!status)
            return NULL;
        if (*status->failure) {
            g_set_error_literal(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, status->failure);
            return NULL;
        }
        if (status->ready)
            return message_copy(arena, status);
        if (g_get_monotonic_time() > deadline) {
            g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                        "the set is not ready: it is waiting for %s", status->waiting_for);
            return NULL;
        }
    } while (client_wait(client, READY_POLL_MS, error));
    return NULL;
}

Entente__Mediation *client_await_mediation(struct client *client, Arena *arena, uint64_t number,
                                           GError **error)
{
    Entente__GetMediation request = ENTENTE__GET_MEDIATION__INIT;
    request.number = number;
    request.wait = true;
    for (;;) {
        Entente__Mediation *mediation = client_ask(client, arena, &request, error);
        if (!mediation || mediation->state != ENTENTE__MEDIATION__STATE__SUPERSEDED)
            return mediation;
        request.number = mediation->number + 1;
    }
}

Entente__History *client_search_history(struct client *client, Arena *arena,
                                        const Entente__GetHistory *search, GError **error)
{
    Entente__GetHistory request = *search;
    Entente__History *found = NEW(arena, history);
    GPtrArray *entries = arena_list(arena);
    for (;;) {
        const Entente__History *page = client_ask(client, arena, &request, error);
        if (!page)
            return NULL;
        gint at = request.latest ? 0 : (gint)entries->len;
        EACH (Entente__Entry, entry, page, entries)
            g_ptr_array_insert(entries, at++, entry);
        found->end = found->end ? found->end : page->end;
        if (!page->resume)
            break;
        *(request.latest ? &request.before : &request.after) = page->resume;
        request.limit -= request.limit ? (uint32_t)page->n_entries : 0;
    }
    found->entries = (Entente__Entry **)entries->pdata;
    found->n_entries = entries->len;
    return found;
}

static struct scenario *fetch_scenario(struct client *client, unsigned tables, bool archived,
                                       GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__GetTables *request = NEW(arena, get_tables);
    request->archived = archived;
    tables |= TABLE_BIT(TABLE_SETTINGS);
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        if (tables & TABLE_BIT(table))
            APPEND(arena, request, tables, lent(table_spec(table)->name));
    const Entente__Tables *reply = client_ask(client, arena, request, error);
    g_autoptr(Scenario) scenario = scenario_new(tables);
    if (!reply || !rows_put(scenario, reply->rows, reply->n_rows, error))
        return NULL;
    return g_steal_pointer(&scenario);
}

struct scenario *client_scenario(struct client *client, unsigned tables, GError **error)
{
    return fetch_scenario(client, tables, false, error);
}

struct scenario *client_scenario_with_archive(struct client *client, unsigned tables,
                                              GError **error)
{
    return fetch_scenario(client, tables, true, error);
}

struct settings client_settings(struct client *client, const Entente__Settings *known)
{
    g_autoptr(Scenario) held = client_scenario(client, 0, NULL);
    return held ? held->settings : settings_of(known);
}
