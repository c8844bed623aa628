#include "mediator/state/updates.h"

#include "mediator/state/lineage.h"
#include "mediator/state/status.h"
#include "mediator/state/task.h"

enum { PROBE_MS = 500, RESEND_GAP_MS = 50 };

static bool is_told_of(const struct booking *booking, const void *context)
{
    const struct member *member = context;
    bool told = member_watches(member, booking->resource) ||
                (member->role == ROLE_FACTORY && name_same(booking->factory, member->name));
    for (int i = 0; i < booking->with_count; i++)
        told |= member_watches(member, booking->with[i].resource) ||
                (member->role == ROLE_FACTORY && name_same(booking->with[i].factory, member->name));
    return told;
}

bool job_concerns(const struct job *job, const struct member *member)
{
    for (int i = 0; job && i < job->count; i++)
        if (is_told_of(&job->bookings[i], member))
            return true;
    return role_is_single(member->role);
}

Entente__Job *job_for_member(Arena *arena, const struct job *job, const struct member *member)
{
    return role_is_single(member->role) ? job_to_message(arena, job)
                                        : job_in_part(arena, job, is_told_of, member);
}

static bool any_unconfirmed(const struct mediator *mediator)
{
    EACH_IN (const struct member, member, mediator->members)
        if (member->unconfirmed.id)
            return true;
    return false;
}

static void transmit(struct mediator *mediator, Arena *arena, struct member *member,
                     Entente__Update *update)
{
    if (!member->peer)
        return;
    if (!any_unconfirmed(mediator))
        host_set_timer(mediator->host, TIMER_UPDATES, PROBE_MS);
    update->revision = member->revision;
    update->committed = member->committed;
    update->plan_version = mediator->state->plan_version;
    update->milestone = lineage_milestone(mediator, arena);
    update->settings = settings_to_message(arena, &mediator->settings);
    member->unconfirmed.id = next_stamp(mediator);
    member->unconfirmed.committed = update->committed;
    member->unconfirmed.plan_version = update->plan_version;
    member->unconfirmed.size +=
        envelope_send(mediator->host, member->peer, member->unconfirmed.id, 0, update);
}

void update_send(struct mediator *mediator, Arena *arena, struct member *member,
                 Entente__Update *update)
{
    update->builds_on = member->revision;
    member->revision = next_stamp(mediator);
    transmit(mediator, arena, member, update);
}

static void add_downtime(const struct mediator *mediator, Arena *arena,
                         const struct member *factory, Entente__Update *update)
{
    const GPtrArray *resources = directory_names(mediator, arena, LISTED_RESOURCES, factory);
    EACH_IN (const char, resource, resources) {
        const Entente__Downtime *downtime = commitments_downtime(mediator->plan, resource);
        if (downtime->n_spans)
            APPEND(arena, update, downtime, (Entente__Downtime *)downtime);
    }
}

void update_resend(struct mediator *mediator, struct member *member)
{
    int64_t now = clock_us(mediator);
    if (member->resent_us && now - member->resent_us < RESEND_GAP_MS * MILLISECOND) {
        host_set_timer(mediator->host, TIMER_UPDATES, RESEND_GAP_MS);
        member->unconfirmed.id = next_stamp(mediator);
        return;
    }
    member->resent_us = MAX(now, 1);

    g_autoptr(Arena) arena = arena_new();
    Entente__Update *update = NEW(arena, update);
    const GPtrArray *jobs = commitments_jobs(mediator->plan);
    for (guint i = 0; mediator->state->surveyed && i < jobs->len; i++)
        if (job_concerns(jobs->pdata[i], member))
            APPEND(arena, update, jobs, job_for_member(arena, jobs->pdata[i], member));
    if (member->role == ROLE_FACTORY)
        add_downtime(mediator, arena, member, update);
    const GPtrArray *missed = lineage_votes_since(mediator, arena, member, member->applied);
    update->missed = missed ? (Entente__Vote **)missed->pdata : NULL;
    update->n_missed = missed ? missed->len : 0;
    transmit(mediator, arena, member, update);
}

void update_probe(struct mediator *mediator, struct member *member)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Update *update = NEW(arena, update);
    update->builds_on = member->revision;
    transmit(mediator, arena, member, update);
}

bool update_replied(struct mediator *mediator, struct member *member,
                    const Entente__Envelope *reply)
{
    if (reply->reply_to != member->unconfirmed.id)
        return false;
    member->heard_us = clock_us(mediator);
    if (reply->body_case != BODY(DONE)) {
        update_resend(mediator, member);
        return true;
    }
    if (member->slow || member->plan_version != member->unconfirmed.plan_version)
        status_changed(mediator);
    member->plan_version = member->unconfirmed.plan_version;
    member->applied = member->unconfirmed.committed;
    member->unconfirmed.id = member->unconfirmed.size = 0;
    member->slow = false;
    if (!any_unconfirmed(mediator))
        host_cancel_timer(mediator->host, TIMER_UPDATES);
    if (!mediator->ready || member->needs_survey)
        queue_wake(mediator);
    return true;
}

void updates_timer(struct mediator *mediator)
{
    EACH_IN (struct member, member, mediator->members)
        if (member->unconfirmed.id)
            update_probe(mediator, member);
    if (any_unconfirmed(mediator))
        host_set_timer(mediator->host, TIMER_UPDATES, PROBE_MS);
}
