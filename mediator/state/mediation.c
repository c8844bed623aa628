#include "mediator/state/mediation.h"

#include <inttypes.h>

#include "common/base/log.h"
#include "common/tables/format.h"
#include "mediator/state/history.h"
#include "mediator/state/recollection.h"
#include "mediator/state/status.h"
#include "mediator/state/task.h"

enum { MOST_WAITERS = 10000 };

/* The other states are final. */
static const Entente__Mediation__State transitions[MEDIATION(WHAT_IF) + 1][MEDIATION_EVENTS] = {
    [MEDIATION(SEARCHING)] = {[ON_IMPROVED] = MEDIATION(SEARCHING),
                              [ON_FINISHED] = MEDIATION(OPEN),
                              [ON_SUPERSEDED] = MEDIATION(SUPERSEDED),
                              [ON_ACCEPTED] = MEDIATION(ACCEPTED),
                              [ON_ALL_REJECTED] = MEDIATION(REJECTED)},
    [MEDIATION(OPEN)] = {[ON_SUPERSEDED] = MEDIATION(SUPERSEDED),
                         [ON_ACCEPTED] = MEDIATION(ACCEPTED),
                         [ON_ALL_REJECTED] = MEDIATION(REJECTED)},
};

Entente__Mediation__State mediation_after(Entente__Mediation__State state,
                                          enum mediation_event event)
{
    return (size_t)state < G_N_ELEMENTS(transitions) ? transitions[state][event] : MEDIATION(NONE);
}

bool mediation_is_live(const struct mediator *mediator, uint64_t number)
{
    return number == mediator->mediation->number &&
           mediation_after(mediator->mediation->state, ON_ACCEPTED) != MEDIATION(NONE);
}

static Entente__Mediation *outline(const struct mediator *mediator, Arena *arena, uint64_t number,
                                   Entente__Mediation__State state)
{
    Entente__Mediation *mediation = NEW(arena, mediation);
    mediation->number = number;
    mediation->state = number ? state : MEDIATION(NONE);
    mediation->settings = settings_to_message(arena, &mediator->settings);
    mediation->revision = mediator->state->revision;
    mediation->plan_version = mediator->state->plan_version;
    mediation->status = lent("unknown");
    mediation->asked = NEW(arena, mediation__asked);
    return mediation;
}

/* One that a crash cut short left no record. */
static Entente__Mediation *recall(const struct mediator *mediator, Arena *arena, uint64_t number)
{
    Entente__Mediation *mediation = archived_mediation(mediator, arena, number);
    return mediation ? mediation : outline(mediator, arena, number, MEDIATION(SUPERSEDED));
}

void mediation_resume(struct mediator *mediator)
{
    mediator->mediation_arena = arena_new();
    const Entente__Mediation *mediation = mediator->mediation =
        recall(mediator, mediator->mediation_arena, mediator->state->mediation);
    if (!mediator->state->undecided)
        return;
    mediator->state->owed |= mediation->state != MEDIATION(OPEN);
    EACH (const char, line, mediation, events)
        g_ptr_array_add(mediator->events_told, g_strdup(line));
    EACH (const char, line, mediation, broken)
        g_ptr_array_add(mediator->broken_told, g_strdup(line));
}

static void announce(struct mediator *mediator)
{
    const Entente__Mediation *mediation = mediator->mediation;
    watchers_tell(mediator, mediation, false);
    status_changed(mediator);
    if (mediation->state == MEDIATION(SEARCHING))
        return;
    for (guint i = mediator->waiters->len; i-- > 0;) {
        struct waiter waiter = g_array_index(mediator->waiters, struct waiter, i);
        if (waiter.number == mediation->number) {
            envelope_send(mediator->host, waiter.peer, 0, waiter.request, mediation);
            g_array_remove_index(mediator->waiters, i);
        }
    }
}

void mediation_publish(struct mediator *mediator, Arena *arena, Entente__Mediation *mediation)
{
    bool same = mediation->number == mediator->mediation->number;
    mediation->serial = same ? mediator->mediation->serial + 1 : 1;
    arena_free(mediator->mediation_arena);
    mediator->mediation_arena = arena;
    mediator->mediation = mediation;
    announce(mediator);
}

static GPtrArray *outcome_entries(const struct mediator *mediator, Arena *arena,
                                  const Entente__Mediation *mediation)
{
    GPtrArray *entries = arena_list(arena);
    const char *self = mediator->host->name;
    EACH (const Entente__Proposal, proposal, mediation, proposals) {
        const char *text = arena_printf(arena, "%s costs %s: %s", proposal->id,
                                        format_money(proposal->cost).text, proposal->summary);
        Entente__Entry *entry = history_entry(mediator, arena, "proposal", self, NULL, text);
        entry->id = proposal->id;
        g_ptr_array_add(entries, entry);
    }
    EACH (const Entente__Clash, clash, mediation, conflict)
        g_ptr_array_add(entries,
                        history_entry(mediator, arena, "conflict", self, NULL, clash->text));
    EACH_IN (Entente__Entry, entry, entries)
        entry->mediation = mediation->number;
    return entries;
}

/* If this write is lost, a restart searches again. */
void mediation_finish(struct mediator *mediator, Arena *arena, Entente__Mediation *mediation)
{
    g_autoptr(GError) error = NULL;
    const GPtrArray *entries = outcome_entries(mediator, arena, mediation);
    mediation->state = mediation_after(mediation->state, ON_FINISHED);
    history_tell(mediator, entries);
    mediation_publish(mediator, arena, mediation);
    queue_wake(mediator);

    store_begin(mediator->host->store, STORE_LAZY);
    archive_mediation(mediator, mediation);
    history_write(mediator, entries);
    if (!store_commit(mediator->host->store, &error))
        log_warning("cannot store mediation %" PRIu64 ": %s", mediation->number, error->message);
}

/* A search may have moved on while the proposal that it had offered was being accepted. */
static void mark_ended(Arena *arena, Entente__Mediation *mediation, enum mediation_event event,
                       const Entente__Proposal *accepted)
{
    mediation->state = mediation_after(mediation->state, event);
    mediation->serial++;
    if (!accepted)
        return;
    mediation->accepted = arena_strdup(arena, accepted->id);
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        if (g_str_equal(proposal->id, accepted->id) && proposal->digest == accepted->digest)
            return;
    mediation->n_proposals = mediation->n_last_resorts = 0;
    mediation->proposals = NULL;
    mediation->status = lent("feasible");
    APPEND(arena, mediation, proposals, message_copy(arena, accepted));
}

void mediation_write_end(struct mediator *mediator, enum mediation_event event,
                         const Entente__Proposal *accepted)
{
    if (!mediation_after(mediator->mediation->state, event))
        return;
    g_autoptr(Arena) arena = arena_new();
    Entente__Mediation ended = *mediator->mediation;
    mark_ended(arena, &ended, event, accepted);
    archive_mediation(mediator, &ended);
}

void mediation_end(struct mediator *mediator, enum mediation_event event,
                   const Entente__Proposal *accepted)
{
    if (!mediation_after(mediator->mediation->state, event))
        return;
    mark_ended(mediator->mediation_arena, mediator->mediation, event, accepted);
    announce(mediator);
}

static uint64_t last_foreseen(const struct mediator *mediator)
{
    bool coming = mediator->state->owed || mediator->tasks.length || mediator->inquiry;
    return mediator->mediation->number + (coming ? 1 : 0);
}

static Entente__Refusal *no_such(Arena *arena, uint64_t number)
{
    return refusal_new(arena, REFUSAL(STALE), "there is no mediation %" PRIu64, number);
}

void mediation_release_waiters(struct mediator *mediator)
{
    for (guint i = mediator->waiters->len; i-- > 0;) {
        struct waiter waiter = g_array_index(mediator->waiters, struct waiter, i);
        if (waiter.number <= last_foreseen(mediator))
            continue;
        g_autoptr(Arena) arena = arena_new();
        envelope_send(mediator->host, waiter.peer, 0, waiter.request,
                      no_such(arena, waiter.number));
        g_array_remove_index(mediator->waiters, i);
    }
}

void *mediation_get(struct mediator *mediator, Arena *arena, uint64_t peer, uint64_t request,
                    const Entente__GetMediation *which)
{
    uint64_t latest = mediator->mediation->number;
    uint64_t number = which->number ? which->number : latest + (mediator->state->owed ? 1 : 0);
    bool accepted = number == latest && mediator->mediation->state == MEDIATION(ACCEPTED);
    if (number < latest || (accepted && which->as_recorded))
        return recall(mediator, arena, number);
    if (number > last_foreseen(mediator))
        return no_such(arena, number);
    Entente__Mediation *mediation = number == latest
                                        ? mediator->mediation
                                        : outline(mediator, arena, number, MEDIATION(SEARCHING));
    if (!which->wait || mediation->state != MEDIATION(SEARCHING))
        return mediation;
    if (mediator->waiters->len >= MOST_WAITERS)
        return refusal_new(arena, REFUSAL(UNAVAILABLE), "too many wait for a mediation");
    g_array_append_vals(mediator->waiters, &(struct waiter){peer, request, number}, 1);
    return NULL;
}

void mediation_forget_peer(struct mediator *mediator, uint64_t peer)
{
    for (guint i = mediator->waiters->len; i-- > 0;)
        if (g_array_index(mediator->waiters, struct waiter, i).peer == peer)
            g_array_remove_index(mediator->waiters, i);
}
