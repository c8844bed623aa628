#include "mediator/commit/outcome.h"

#include <inttypes.h>

#include "mediator/chronicle/chronicle.h"
#include "mediator/commit/commit.h"
#include "mediator/commit/decisions.h"
#include "mediator/commit/undo.h"
#include "mediator/search/search.h"
#include "mediator/state/archive.h"
#include "mediator/state/clock.h"
#include "mediator/state/history.h"
#include "mediator/state/recollection.h"

static bool changes_plan(const struct inquiry *inquiry)
{
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->changed)
            return true;
    return false;
}

/* The next search starts from all that has been disturbed, until a proposal is accepted. */
static void remember_disturbance(const struct inquiry *inquiry, Entente__StoredState *state)
{
    struct name_set *orders = NAME_SET_OF(inquiry->arena, state, orders);
    struct name_set *resources = NAME_SET_OF(inquiry->arena, state, resources);
    struct name_set *materials = NAME_SET_OF(inquiry->arena, state, materials);
    EACH_IN (const char, order, inquiry->story.unlawful->names)
        name_set_add(orders, order);
    if (!inquiry_is(inquiry, TASK_SURVEY)) {
        EACH_IN (const struct order_file, order, inquiry->dossier->orders)
            if (order->disturbed)
                name_set_add(orders, order->name);
        EACH_IN (const char, resource, inquiry->change.touched->names)
            name_set_add(resources, resource);
        EACH_IN (const char, material, inquiry->dossier->materials->names)
            name_set_add(materials, material);
    }
    NAME_SET_LEND(orders, state, orders);
    NAME_SET_LEND(resources, state, resources);
    NAME_SET_LEND(materials, state, materials);
}

static void after_survey(const struct inquiry *inquiry, Entente__StoredState *state)
{
    bool changed = changes_plan(inquiry);
    bool news = changed || !state->surveyed;
    bool improves = changed || inquiry->mediator->mediation->n_missing;
    state->owed |= (inquiry->story.broken && news) || (state->undecided && improves) ||
                   inquiry->story.newly_bound;
    state->broken |= inquiry->story.broken;
    state->revision += changed;
    state->surveyed = true;
}

/* Every mediation tries again what a last resort has held or broken. */
static void after_acceptance(const struct inquiry *inquiry, Entente__StoredState *state)
{
    state->plan_version++;
    state->revision++;
    state->orders = NULL;
    state->restrictions = NULL;
    state->n_orders = state->n_resources = state->n_materials = state->n_restrictions = 0;
    state->n_warnings = 0;
    state->broken = state->undecided = state->owed = false;
    state->has_cost_before = false;
    state->events_unsettled = state->most_changes = 0;
    EACH_IN (Entente__Restriction, restriction, inquiry->wish.restrictions)
        if (restriction->lasting)
            APPEND(inquiry->arena, state, restrictions, restriction);
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->job->held || order->job->excused)
            APPEND(inquiry->arena, state, orders, lent(order->name));
}

static void after_disruption(const struct inquiry *inquiry, Entente__StoredState *state)
{
    state->events_unsettled += inquiry->story.event_lines->len;
    state->events = inquiry->dossier->events;
    state->revision += inquiry_is(inquiry, TASK_EVENT) || changes_plan(inquiry);
    state->broken = inquiry->story.broken;
    state->restrictions = (Entente__Restriction **)inquiry->wish.restrictions->pdata;
    state->n_restrictions = inquiry->wish.restrictions->len;
    state->most_changes = inquiry_options(inquiry).most_changes;
    state->mediation += inquiry->wish.searches;
    state->undecided = true;
    state->has_cost_before = inquiry->dossier->has_cost_before;
    state->cost_before = inquiry->dossier->cost_before;
    state->warnings = (char **)inquiry->dossier->warnings->pdata;
    state->n_warnings = inquiry->dossier->warnings->len;
    state->owed = !inquiry->wish.searches;
}

static Entente__Entry *entry_for(const struct inquiry *inquiry, const struct task *task,
                                 const char *kind, const char *text, const char *id)
{
    const struct mediator *mediator = inquiry->mediator;
    Entente__Entry *entry =
        history_entry(mediator, inquiry->arena, kind, task->who, mediator->host->name, text);
    entry->wall_us -= clock_us(mediator) - task->arrived_us;
    entry->id = lent(id);
    return entry;
}

/* What set the inquiry off comes before its dialogue. */
static GPtrArray *entries_of(const struct inquiry *inquiry, const Entente__StoredState *state)
{
    const struct task *task = inquiry->task;
    const char *self = inquiry->mediator->host->name;
    GPtrArray *entries = arena_list(inquiry->arena);
    for (guint i = 0; i < inquiry->story.event_lines->len; i++) {
        const struct task *event = inquiry->tasks->pdata[i];
        g_ptr_array_add(entries,
                        entry_for(inquiry, event, "event", inquiry->story.event_lines->pdata[i],
                                  event->envelope->submit->id));
    }
    if (task->decision)
        g_ptr_array_add(entries,
                        entry_for(inquiry, task, "decision", task->decision, task->proposal->id));
    if (task->decision && task->kind == TASK_ACCEPT)
        chronicle_describe(inquiry, entries->pdata[entries->len - 1]);
    g_ptr_array_extend(entries, inquiry->story.dialogue, NULL, NULL);
    if (task->kind == TASK_ACCEPT) {
        const char *text = arena_printf(inquiry->arena, "%s is committed as plan version %" PRIu64,
                                        task->proposal->id, state->plan_version);
        g_ptr_array_add(
            entries, history_entry(inquiry->mediator, inquiry->arena, "commit", self, NULL, text));
    }
    EACH_IN (Entente__Entry, entry, entries) {
        entry->now = inquiry->dossier->settings.now;
        entry->mediation = task->kind == TASK_SURVEY ? 0 : state->mediation + (state->owed ? 1 : 0);
    }
    return entries;
}

static GPtrArray *receipts_of(const struct inquiry *inquiry, const Entente__StoredState *state)
{
    GPtrArray *receipts = arena_list(inquiry->arena);
    EACH_IN (const struct task, task, inquiry->tasks) {
        Entente__Receipt *receipt = NEW(inquiry->arena, receipt);
        receipt->id = lent(task->kind == TASK_EVENT ? task->envelope->submit->id : NULL);
        if (state->undecided || task->kind == TASK_ACCEPT)
            receipt->mediation = state->mediation + (state->owed ? 1 : 0);
        receipt->plan_version = state->plan_version;
        NAME_SET_LEND(inquiry->story.doubts, receipt, warnings);
        g_ptr_array_add(receipts, receipt);
    }
    return receipts;
}

struct outcome outcome_of(struct inquiry *inquiry)
{
    Entente__StoredState *state = message_copy(inquiry->arena, inquiry->mediator->state);
    struct outcome outcome = {.state = state, .ends_mediation = true, .ending = ON_SUPERSEDED};
    state_set_settings(inquiry->arena, state, inquiry->change.own);
    outcome.quiet = inquiry_ticks(inquiry) && !changes_plan(inquiry) &&
                    !inquiry->story.broken_lines->len &&
                    !clock_outdates_proposals(inquiry->mediator);
    if (outcome.quiet) {
        state->events = inquiry->dossier->events;
        outcome.ends_mediation = false;
    } else if (inquiry_is(inquiry, TASK_ACCEPT)) {
        after_acceptance(inquiry, state);
        outcome.ending = ON_ACCEPTED;
        outcome.accepted = inquiry->task->proposal;
    } else if (inquiry_is(inquiry, TASK_SURVEY)) {
        remember_disturbance(inquiry, state);
        after_survey(inquiry, state);
        outcome.ends_mediation = state->owed;
    } else {
        remember_disturbance(inquiry, state);
        after_disruption(inquiry, state);
    }
    decisions_update(inquiry, state);
    undo_update(inquiry, state);
    outcome.receipts = receipts_of(inquiry, state);
    outcome.entries = outcome.quiet ? arena_list(inquiry->arena) : entries_of(inquiry, state);
    return outcome;
}

/* A rejection with no restriction takes one proposal off the table, and ends any search, which
 * would only offer it again. The rest stay open. */
static void withdraw(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    Arena *arena = arena_new();
    Entente__Mediation *rest = message_copy(arena, mediator->mediation);
    size_t kept = 0;
    EACH (Entente__Proposal, proposal, rest, proposals)
        if (!g_str_equal(proposal->id, inquiry->task->proposal->id))
            rest->proposals[kept++] = proposal;
    if (kept && !g_str_equal(rest->proposals[0]->id, mediator->mediation->proposals[0]->id))
        rest->status = lent("feasible");
    rest->n_proposals = kept;
    rest->state = kept ? MEDIATION(OPEN) : mediation_after(rest->state, ON_ALL_REJECTED);

    Entente__StoredState *state = message_copy(inquiry->arena, mediator->state);
    state->undecided = kept > 0;
    const GPtrArray *entries = entries_of(inquiry, state);
    const Entente__Receipt *receipt = receipts_of(inquiry, state)->pdata[0];
    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store, STORE_DURABLE);
    archive_state(mediator, state);
    archive_mediation(mediator, rest);
    if (inquiry->task->receipt_key)
        archive_receipt(mediator, inquiry->task->receipt_key, receipt);
    history_write(mediator, entries);
    if (!store_commit(mediator->host->store, &error)) {
        arena_free(arena);
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(STORAGE), "%s", error->message));
        return;
    }
    state_replace(mediator, state);
    history_tell(mediator, entries);
    g_clear_pointer(&mediator->search, search_abandon);
    mediation_publish(mediator, arena, rest);
    inquiry->course.reply = receipt;
}

const struct phase withdraw_phase = {withdraw, NULL};
