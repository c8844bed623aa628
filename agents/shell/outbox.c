/* Events that are handed to the agent itself. They wait here, durably and in order, until the
 * mediator has taken or refused them. */
#include <string.h>

#include "agents/shell/shell.h"
#include "common/base/error.h"
#include "common/base/log.h"
#include "common/model/repeats.h"

enum { MOST_WAITING = 10000 };

static Entente__Submit *unpack(Arena *arena, GBytes *bytes)
{
    return message_unpack(arena, &entente__submit__descriptor, g_bytes_get_data(bytes, NULL),
                          g_bytes_get_size(bytes));
}

static bool read_event(void *self, const char *key, const uint8_t *value, size_t size,
                       GError **error)
{
    struct agent *agent = self;
    g_autoptr(Arena) arena = arena_new();
    g_queue_push_tail(&agent->outbox, g_bytes_new(value, size));
    if (unpack(arena, g_queue_peek_tail(&agent->outbox)))
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the stored event %s is damaged", key);
    return false;
}

bool outbox_open(struct agent *agent, GError **error)
{
    agent->outbox_request = host_random(agent->host) >> 1 | 1;
    return store_each(agent->host->store, "outbox", read_event, agent, error);
}

void outbox_send(struct agent *agent)
{
    if (!agent->mediator || !agent->revision || g_queue_is_empty(&agent->outbox))
        return;
    g_autoptr(Arena) arena = arena_new();
    envelope_send(agent->host, agent->mediator, agent->outbox_request, 0,
                  unpack(arena, g_queue_peek_head(&agent->outbox)));
    host_set_timer(agent->host, TIMER_OUTBOX, RESEND_MS);
}

void outbox_replied(struct agent *agent, const Entente__Envelope *reply)
{
    const Entente__Refusal *refusal = reply->body_case == BODY(REFUSAL) ? reply->refusal : NULL;
    if (reply->reply_to != agent->outbox_request || g_queue_is_empty(&agent->outbox) ||
        (refusal && (refusal->code == REFUSAL(UNAVAILABLE) || refusal->code == REFUSAL(STORAGE))))
        return;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Submit *submit = unpack(arena, g_queue_peek_head(&agent->outbox));
    if (refusal)
        log_warning("the mediator refused the event %s: %s", submit->id, refusal->text);

    /* If this write is lost, the event is sent again, and its id counts once. */
    store_begin(agent->host->store, STORE_LAZY);
    store_delete(agent->host->store, "outbox", submit->id);
    if (!store_commit(agent->host->store, NULL))
        return;
    g_bytes_unref(g_queue_pop_head(&agent->outbox));
    agent->outbox_request++;
    host_cancel_timer(agent->host, TIMER_OUTBOX);
    outbox_send(agent);
}

static bool is_the_plans(int table)
{
    return table > TABLE_SETTINGS && table_spec((enum table_id)table)->owner == OWNED_BY_MEDIATOR;
}

/* The plan's rows are the mediator's to check. */
static void add_own_changes(Arena *arena, Entente__Submit *list, const Entente__Submit *submit)
{
    EACH (Entente__Row, change, submit, changes)
        if (!is_the_plans(table_named(change->table)))
            APPEND(arena, list, changes, change);
}

static Entente__Refusal *try_changes(struct agent *agent, Arena *arena, const Entente__Submit *list)
{
    struct touched touched = touched_new(arena);
    Entente__Refusal *refusal = NULL;
    struct changes *changes =
        agent_suppose(agent, arena, list->changes, list->n_changes, &touched, &refusal);
    if (changes)
        changes_undo(changes);
    return refusal;
}

/* An event may build on those that still wait. */
static Entente__Refusal *check(struct agent *agent, Arena *arena, const Entente__Submit *submit)
{
    Entente__Submit *alone = NEW(arena, submit), *all = NEW(arena, submit);
    add_own_changes(arena, alone, submit);
    Entente__Refusal *refusal = try_changes(agent, arena, alone);
    if (!refusal)
        return NULL;
    for (const GList *link = agent->outbox.head; link; link = link->next)
        add_own_changes(arena, all, unpack(arena, link->data));
    add_own_changes(arena, all, submit);
    return try_changes(agent, arena, all) ? refusal : NULL;
}

static Entente__Submit *canonical(struct agent *agent, Arena *arena, const Entente__Submit *submit,
                                  struct problems *problems)
{
    const GPtrArray *events =
        events_from_messages(arena, submit->as_typed ? &agent->settings : NULL, submit->changes,
                             submit->n_changes, problems);
    if (!events)
        return NULL;
    Entente__Submit *clean = NEW(arena, submit);
    clean->id = submit->id;
    clean->has_at = submit->has_at;
    clean->at = submit->at;
    clean->deliver_short = submit->deliver_short;
    EACH_IN (const struct event, event, events) {
        if (is_the_plans((int)event->table) && agent->host->role != ROLE_FACTORY)
            problems_error(problems, place_of(event->row, -1), "%s does not own the table %s",
                           agent->host->name, table_spec(event->table)->name);
        APPEND(arena, clean, changes, event_to_message(arena, event));
    }
    if (submit->has_at && submit->at < agent->settings.now)
        problems_error(problems, (struct place){.column = "at"}, "%s is in the past",
                       format_time(&agent->settings, submit->at).text);
    return problems_errors(problems) ? NULL : clean;
}

void *outbox_take(struct agent *agent, Arena *arena, const Entente__Submit *submit)
{
    struct store *store = agent->host->store;
    Entente__Receipt *receipt = NEW(arena, receipt);
    receipt->id = submit->id;
    receipt->queued = true;
    receipt->plan_version = agent->plan_version;
    if (submit->what_if || submit->n_restrictions || submit->n_lots || submit->undo)
        return refusal_new(arena, REFUSAL(FORBIDDEN),
                           "only the mediator can search, make lots or undo");
    receipt->repeated = store_get_number(store, "taken", submit->id, 0) != 0; /* by format 1 */
    struct event_marks marks = event_marks_of(arena, submit, "planner", &agent->settings);
    void *known = receipt->repeated ? receipt : repeats_recall(arena, store, &marks);
    if (known)
        return known;
    if (agent->outbox.length >= MOST_WAITING)
        return refusal_new(arena, REFUSAL(UNAVAILABLE), "%d events wait for the mediator already",
                           MOST_WAITING);

    agent->knowledge.scenario->settings = agent->settings;
    g_autoptr(Problems) problems = problems_new();
    Entente__Submit *clean = canonical(agent, arena, submit, problems);
    Entente__Refusal *refusal =
        clean ? check(agent, arena, clean) : refusal_of_problems(arena, problems);
    if (refusal)
        return refusal;

    clean->origin = lent(marks.origin);
    g_autoptr(GError) error = NULL;
    store_begin(store, STORE_DURABLE);
    message_store(store, "outbox", submit->id, clean);
    repeats_record(store, &marks, receipt);
    if (!store_commit(store, &error))
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    g_queue_push_tail(&agent->outbox, message_pack(clean));
    if (agent->outbox.length == 1)
        outbox_send(agent);
    return receipt;
}
