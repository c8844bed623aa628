/* It is a commit like any other, but it changes no open work. So it raises no revision, and an open
 * mediation stays open. */
#include "mediator/finished/finished.h"

#include "common/tables/format.h"
#include "mediator/inquiry/calls.h"
#include "mediator/inquiry/wording.h"
#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/lineage.h"
#include "mediator/state/shelves.h"
#include "mediator/state/status.h"
#include "mediator/state/updates.h"

#define RETRY_US (60 * SECOND)

enum { MOST_AT_ONCE = 2000 };

static bool is_old(const struct job *job, cg_time horizon)
{
    if (!job->count)
        return job->cancelled && job->due <= horizon;
    return (job->cancelled || !(job->partial || job->held)) && job_open_until(job) < horizon;
}

/* The last work that a resource did decides its next changeover. */
static struct name_set *last_on_resources(const struct mediator *mediator, Arena *arena)
{
    struct name_set *orders = name_set_new(arena);
    const GPtrArray *resources = directory_names(mediator, arena, LISTED_RESOURCES, NULL);
    EACH_IN (const char, resource, resources) {
        const GPtrArray *bookings = commitments_on(mediator->plan, resource);
        const struct booking *last = NULL;
        EACH_IN (const struct booking, booking, bookings)
            if (!booking_is_open(booking, mediator->leaving.since) &&
                (!last || booking_compare(&booking, &last) > 0))
                last = booking;
        if (last)
            name_set_add(orders, last->job->order);
    }
    return orders;
}

static GPtrArray *due_to_leave(const struct mediator *mediator, Arena *arena)
{
    GPtrArray *due = arena_list(arena);
    const GPtrArray *jobs = commitments_jobs(mediator->plan);
    const struct name_set *needed = NULL;
    cg_time horizon = mediator->leaving.since - mediator->settings.archive_after;
    EACH_IN (struct job, job, jobs) {
        if (due->len == MOST_AT_ONCE || !is_old(job, horizon))
            continue;
        needed = needed ? needed : last_on_resources(mediator, arena);
        if (!name_set_has(needed, job->order))
            g_ptr_array_add(due, job);
    }
    return due;
}

/* The time counts up to the `now` before the latest change, so that a slip of the clock can still
 * be undone. */
static void follow_clock(struct mediator *mediator)
{
    struct leaving *leaving = &mediator->leaving;
    if (leaving->revision == mediator->state->revision + 1)
        return;
    cg_time now = mediator->settings.now;
    leaving->since = mediator->state->events ? MIN(leaving->latest, now) : now;
    leaving->latest = now;
    leaving->revision = mediator->state->revision + 1;
    leaving->looked = false;
}

static bool can_archive(const struct member *member)
{
    return member_is_available(member) && member->journal && !member->needs_survey;
}

struct task *finished_task(struct mediator *mediator)
{
    const Entente__StoredState *state = mediator->state;
    follow_clock(mediator);
    if (!mediator->settings.archives || mediator->leaving.looked || state->broken || state->owed ||
        mediator->search || clock_us(mediator) < mediator->leaving.retry_us ||
        !can_archive(orders_member(mediator)) || !can_archive(resources_member(mediator)))
        return NULL;
    g_autoptr(Arena) arena = arena_new();
    mediator->leaving.looked = !due_to_leave(mediator, arena)->len;
    if (mediator->leaving.looked)
        return NULL;
    mediator->leaving.retry_us = clock_us(mediator) + RETRY_US;
    return task_new(mediator, g_steal_pointer(&arena), TASK_ARCHIVE, NULL, NULL);
}

static void release(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const GPtrArray *jobs = due_to_leave(mediator, inquiry->arena);
    struct member *const owners[] = {orders_member(mediator), resources_member(mediator)};
    inquiry->change.transaction = next_stamp(mediator);
    EACH_OF (struct member, member, owners, G_N_ELEMENTS(owners)) {
        Entente__Prepare *request = NEW(inquiry->arena, prepare);
        request->transaction = inquiry->change.transaction;
        request->revision = member->revision;
        request->settings = settings_to_message(inquiry->arena, &mediator->settings);
        EACH_IN (const struct job, job, jobs)
            APPEND(inquiry->arena, request, archived, lent(job->order));
        call_prepare(inquiry, inquiry_share(inquiry, member), request);
    }
}

const struct phase release_phase = {release, call_hear_vote};

static struct member voter_after(const struct inquiry *inquiry, const struct share *share)
{
    struct member member = *share->member;
    member.committed = inquiry->change.transaction;
    member.votes++;
    return member;
}

static GPtrArray *entries_for(const struct inquiry *inquiry, const GPtrArray *jobs)
{
    const struct mediator *mediator = inquiry->mediator;
    Entente__Entry *entry =
        history_entry(mediator, inquiry->arena, "archive", mediator->host->name, NULL, NULL);
    EACH_IN (const struct job, job, jobs)
        APPEND(inquiry->arena, entry, orders, lent(job->order));
    entry->text = arena_printf(inquiry->arena, "finished, and now in the archive: %s",
                               names_in_words(inquiry->arena, entry->orders, entry->n_orders));
    GPtrArray *entries = arena_list(inquiry->arena);
    g_ptr_array_add(entries, entry);
    return entries;
}

static void take_out(struct inquiry *inquiry, const GPtrArray *jobs)
{
    struct mediator *mediator = inquiry->mediator;
    EACH_IN (const struct share, share, inquiry->round.shares)
        *share->member = voter_after(inquiry, share);
    EACH_IN (struct member, member, mediator->members) {
        Entente__Update *update = NEW(inquiry->arena, update);
        EACH_IN (const struct job, job, jobs) {
            if (!job_concerns(job, member))
                continue;
            Entente__Job *gone = ADD(inquiry->arena, update, jobs, job);
            gone->order = lent(job->order);
            gone->deleted = true;
        }
        if (update->n_jobs)
            update_send(mediator, inquiry->arena, member, update);
    }
    EACH_IN (const struct job, job, jobs) {
        struct job *gone = job_new(NULL, job->order, 0);
        gone->deleted = true;
        commitments_put(mediator->plan, gone);
    }
}

static void shelve(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const GPtrArray *jobs = due_to_leave(mediator, inquiry->arena);
    const GPtrArray *entries = entries_for(inquiry, jobs);
    Entente__StoredState *state = message_copy(inquiry->arena, mediator->state);
    state->archived += jobs->len;
    state->has_cost_before = false; /* it had their costs in it */
    EACH_IN (const struct job, job, jobs)
        state->archived_until = MAX(state->archived_until, job->last_end);

    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store, STORE_DURABLE);
    archive_state(mediator, state);
    shelves_add(mediator, jobs);
    EACH_IN (const struct share, share, inquiry->round.shares) {
        const struct member member = voter_after(inquiry, share);
        lineage_keep_vote(mediator, share->member, share->sealed);
        archive_member(mediator, &member);
    }
    history_write(mediator, entries);
    if (!store_commit(mediator->host->store, &error)) {
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(STORAGE), "%s", error->message));
        return;
    }
    state_replace(mediator, state);
    history_tell(mediator, entries);
    take_out(inquiry, jobs);
    mediator->leaving.retry_us = 0;
    status_changed(mediator);
}

const struct phase shelve_phase = {shelve, NULL};
