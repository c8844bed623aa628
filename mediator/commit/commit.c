/* Two-phase commit, with abort presumed:
 *
 *   state       the mediator has       a participant has       after a crash of either
 *   preparing   written nothing        perhaps stored a vote   the vote is never applied
 *   committed   written one record     stored its vote         its next Update says to apply it
 *   applied     sent the Updates       changed its tables      the same
 */
#include <inttypes.h>

#include "common/base/log.h"
#include "mediator/chronicle/chronicle.h"
#include "mediator/commit/commit.h"
#include "mediator/commit/outcome.h"
#include "mediator/commit/undo.h"
#include "mediator/gather/gather.h"
#include "mediator/inquiry/calls.h"
#include "mediator/search/search.h"
#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/lineage.h"
#include "mediator/state/mediation.h"
#include "mediator/state/status.h"
#include "mediator/state/updates.h"
#include "mediator/state/versions.h"

#define RESURVEY_US (10 * SECOND)

enum { MOST_LINES = 20 };

/* The commitments that change for one member. The lists are empty if none does. */
static Entente__Update *changes_for(const struct inquiry *inquiry, Arena *arena,
                                    const struct member *member)
{
    Entente__Update *update = NEW(arena, update);
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->changed &&
            (job_concerns(order->job, member) || job_concerns(order->committed, member)))
            APPEND(arena, update, jobs, job_for_member(arena, order->job, member));
    EACH_IN (const struct resource_file, resource, inquiry->dossier->resources) {
        if (resource->factory != member || !resource->asked || resource->unanswered)
            continue;
        bool arrives =
            g_hash_table_contains(inquiry->change.relisted[LISTED_RESOURCES], resource->name);
        if (arrives || downtime_changed(inquiry, resource) ||
            (inquiry_is(inquiry, TASK_SURVEY) && resource->downtime->n_spans))
            APPEND(arena, update, downtime, (Entente__Downtime *)resource->downtime);
    }
    return update;
}

static void prepare(struct inquiry *inquiry)
{
    bool accepts = inquiry_is(inquiry, TASK_ACCEPT);
    inquiry->change.transaction = next_stamp(inquiry->mediator);
    EACH_IN (struct share, share, inquiry->round.shares) {
        if (!share->changes->len && !(accepts && share->needed))
            continue;
        Entente__Prepare *request = NEW(inquiry->arena, prepare);
        request->transaction = inquiry->change.transaction;
        request->revision = share->member->revision;
        request->settings = settings_to_message(inquiry->arena, &inquiry->dossier->settings);
        request->changes = (Entente__Row **)share->changes->pdata;
        request->n_changes = share->changes->len;
        if (accepts) {
            const Entente__Update *update = changes_for(inquiry, inquiry->arena, share->member);
            request->proposal = inquiry->task->proposal->id;
            request->jobs = update->jobs;
            request->n_jobs = update->n_jobs;
            request->downtime = update->downtime;
            request->n_downtime = update->n_downtime;
            EACH (Entente__Relaxation, relaxation, inquiry->task->proposal, relaxations)
                if (share->member->role == ROLE_MANAGER &&
                    g_str_equal(relaxation->owner, share->member->name))
                    APPEND(inquiry->arena, request, relaxations, relaxation);
        }
        call_prepare(inquiry, share, request);
    }
}

const struct phase prepare_phase = {prepare, call_hear_vote};

/* The durable fields of a member as the commit leaves them. */
static struct member member_after(const struct inquiry *inquiry, const struct share *share)
{
    struct member member = *share->member;
    member.committed = share->changes->len ? inquiry->change.transaction : member.committed;
    member.votes += share->changes->len > 0;
    member.no_standing_cost &= !share->reprices;
    member.needs_survey = share->missing || (member.needs_survey && !share->surveyed);
    return member;
}

static bool write_all(struct inquiry *inquiry, const struct outcome *outcome, GError **error)
{
    struct mediator *mediator = inquiry->mediator;
    store_begin(mediator->host->store, STORE_DURABLE);
    lineage_write(mediator, outcome->state);
    archive_state(mediator, outcome->state);
    GPtrArray *jobs = arena_list(inquiry->arena);
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->changed)
            g_ptr_array_add(jobs, order->job);
    versions_write(mediator, outcome->state, jobs);
    EACH_IN (const struct job, job, jobs)
        archive_job(mediator, job, inquiry->dossier->events);
    EACH_IN (const struct resource_file, resource, inquiry->dossier->resources)
        if (downtime_changed(inquiry, resource))
            archive_downtime(mediator, resource->downtime);
    EACH_IN (const struct share, share, inquiry->round.shares) {
        struct member member = member_after(inquiry, share);
        if (share->changes->len)
            lineage_keep_vote(mediator, share->member, share->sealed);
        if (share->changes->len || member.needs_survey != share->member->needs_survey)
            archive_member(mediator, &member);
    }
    archive_directory(mediator, inquiry->change.listings);
    for (guint i = 0; i < inquiry->tasks->len; i++) {
        const struct task *task = inquiry->tasks->pdata[i];
        if (task->kind == TASK_EVENT && !inquiry_ticks(inquiry))
            repeats_record(mediator->host->store, &task->marks, outcome->receipts->pdata[i]);
        else if (task->receipt_key)
            archive_receipt(mediator, task->receipt_key, outcome->receipts->pdata[i]);
    }
    undo_write(inquiry, outcome->state);
    if (outcome->ends_mediation)
        mediation_write_end(mediator, outcome->ending, outcome->accepted);
    chronicle_write(inquiry, outcome->state);
    history_write(mediator, outcome->entries);
    return store_commit(mediator->host->store, error);
}

/* Every agent is told of a new plan version, so that all agree on it. */
static void update_members(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    EACH_IN (const struct share, share, inquiry->round.shares)
        *share->member = member_after(inquiry, share);
    EACH_IN (struct member, member, mediator->members) {
        g_autoptr(Arena) arena = arena_new();
        Entente__Update *update = changes_for(inquiry, arena, member);
        bool voted =
            inquiry->change.transaction && member->committed == inquiry->change.transaction;
        if (voted || update->n_jobs || update->n_downtime || inquiry_is(inquiry, TASK_ACCEPT) ||
            inquiry->change.undone)
            update_send(mediator, arena, member, update);
    }
}

static void update_plan(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    EACH_IN (const struct order_file, order, inquiry->dossier->orders) {
        if (!order->changed)
            continue;
        struct job *job = job_copy(NULL, order->job, 0);
        job->events = inquiry->dossier->events;
        commitments_put(mediator->plan, job);
    }
    EACH_IN (const struct resource_file, resource, inquiry->dossier->resources)
        if (downtime_changed(inquiry, resource))
            commitments_set_downtime(mediator->plan, resource->downtime);
    for (guint i = 0; i < inquiry->change.listings->len; i++) {
        const struct listed *entry = &g_array_index(inquiry->change.listings, struct listed, i);
        directory_set(mediator, entry->listing, entry->name, entry->factory);
    }
}

static void tell(GPtrArray *told, const GPtrArray *lines)
{
    EACH_IN (const char, line, lines)
        g_ptr_array_add(told, g_strdup(line));
    if (told->len > MOST_LINES)
        g_ptr_array_remove_range(told, 0, told->len - MOST_LINES);
}

static void update_story(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    if (inquiry_is(inquiry, TASK_ACCEPT)) {
        g_ptr_array_set_size(mediator->events_told, 0);
        mediator->event_taken_us = mediator->pause_us = 0;
    }
    if (inquiry_is(inquiry, TASK_ACCEPT) || inquiry->story.broken_lines->len ||
        !inquiry->story.broken)
        g_ptr_array_set_size(mediator->broken_told, 0);
    tell(mediator->events_told, inquiry->story.event_lines);
    tell(mediator->broken_told, inquiry->story.broken_lines);
    mediator->event_arrived_us = 0;
    if (inquiry_is(inquiry, TASK_EVENT) || inquiry->task->role == ROLE_PLANNER)
        mediator->unattended = inquiry_is(inquiry, TASK_EVENT) && !inquiry->change.undone;
    if (inquiry_is(inquiry, TASK_EVENT)) {
        mediator->event_taken_us = MAX(clock_us(mediator), 1);
        mediator->event_arrived_us = inquiry->search ? 0 : inquiry->task->arrived_us;
        mediator->event_options = inquiry_options(inquiry);
        mediator->mediate_after_us = clock_us(mediator) + inquiry->wish.pause_us;
        mediator->pause_us = inquiry->wish.pause_us;
    }
    if (inquiry_is(inquiry, TASK_SURVEY)) {
        g_clear_pointer(&mediator->failure, g_free);
        /* One that confirms updates but answers no question must not hold up the queue. */
        EACH_IN (const struct share, share, inquiry->round.shares)
            if (share->missing && share->member->peer)
                mediator->survey_after_us = clock_us(mediator) + RESURVEY_US;
    }
}

static void commit(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const struct outcome outcome = outcome_of(inquiry);
    g_autoptr(GError) error = NULL;
    if (!write_all(inquiry, &outcome, &error)) {
        log_error("cannot commit: %s", error->message);
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(STORAGE),
                                          "%s; nothing has changed", error->message));
        return;
    }
    state_replace(mediator, outcome.state);
    if (!outcome.quiet)
        update_story(inquiry);
    history_tell(mediator, outcome.entries);
    if (outcome.ends_mediation) {
        g_clear_pointer(&mediator->search, search_abandon);
        mediation_end(mediator, outcome.ending, outcome.accepted);
    }
    update_members(inquiry);
    update_plan(inquiry);
    for (guint i = 0; i < inquiry->tasks->len; i++)
        task_reply(mediator, inquiry->tasks->pdata[i], outcome.receipts->pdata[i]);
    if (inquiry->search)
        search_adopt(g_steal_pointer(&inquiry->search));
    status_changed(mediator);
}

const struct phase commit_phase = {commit, NULL};
