#include "mediator/state/status.h"

#include <unistd.h>

#include "mediator/state/directory.h"
#include "mediator/state/promises.h"
#include "mediator/state/refused.h"

static const char *unheld_resource(const struct mediator *mediator)
{
    EACH_IN (const char, resource, mediator->routed_resources)
        if (!directory_get(mediator, LISTED_RESOURCES, resource))
            return resource;
    return NULL;
}

const char *status_waiting_for(const struct mediator *mediator, Arena *arena)
{
    EACH_IN (const struct member, member, mediator->members)
        if (!member->peer && member_has_work(member))
            return role_is_single(member->role)
                       ? arena_printf(arena, "the %s agent", member->name)
                       : arena_printf(arena, "%s %s", role_name(member->role), member->name);
    const char *resource = mediator->state->surveyed ? NULL : unheld_resource(mediator);
    return resource ? arena_printf(arena, "the factory that has %s", resource) : NULL;
}

static void add_processes(const struct mediator *mediator, Arena *arena, Entente__Status *status)
{
    Entente__Status__Process *process = ADD(arena, status, processes, status__process);
    process->name = process->role = lent(role_name(ROLE_MEDIATOR));
    process->pid = (uint32_t)getpid();
    process->up = true;
    process->plan_version = mediator->state->plan_version;
    EACH_IN (const struct member, member, mediator->members) {
        process = ADD(arena, status, processes, status__process);
        process->name = lent(member->name);
        process->role = lent(role_name(member->role));
        process->pid = member->peer ? member->pid : 0;
        process->up = member->peer != 0;
        process->wanted = member->wanted;
        process->slow = member->slow;
        process->plan_version = member->plan_version;
    }
    EACH_IN (const struct refused, refused, mediator->refused) {
        Entente__Status__Refused *told = ADD(arena, status, refused, status__refused);
        told->name = lent(refused->peer.name);
        told->role = lent(role_name(refused->peer.role));
        told->text = lent(refused->text);
    }
}

Entente__Status *status_of(const struct mediator *mediator, Arena *arena)
{
    const Entente__StoredState *state = mediator->state;
    Entente__Status *status = NEW(arena, status);
    status->settings = settings_to_message(arena, &mediator->settings);
    status->plan_version = state->plan_version;
    status->revision = state->revision;
    status->ready = mediator->ready;
    if (!mediator->ready) {
        const char *absent = status_waiting_for(mediator, arena);
        status->waiting_for = lent(absent ? absent : "the survey of the plan");
        status->failure = lent(mediator->failure);
    }
    if (refused_halt(mediator)) {
        status->ready = false;
        status->failure = lent(refused_halt(mediator));
    }
    status->archived = state->archived;
    status->mediation = state->mediation + (state->owed ? 1 : 0);
    status->state = state->owed ? ENTENTE__MEDIATION__STATE__SEARCHING : mediator->mediation->state;
    status->events = state->events;
    status->queued = mediator->tasks.length + (mediator->inquiry ? 1 : 0);
    status->orders = commitments_jobs(mediator->plan)->len;
    status->activities = commitments_booking_count(mediator->plan);
    status->broken = state->broken && !state->owed;
    EACH (Entente__Restriction, promise, state, restrictions)
        if (promise_holds(mediator, promise))
            APPEND(arena, status, promises, promise);
    EACH (char, order, state, orders) {
        const struct job *job = commitments_job(mediator->plan, name_intern(order));
        if (job && job->held && !job->cancelled)
            APPEND(arena, status, held, order);
    }
    add_processes(mediator, arena, status);
    return status;
}

void status_changed(struct mediator *mediator)
{
    if (mediator->watchers->len)
        host_set_timer(mediator->host, TIMER_STATUS, 0);
}

void status_timer(struct mediator *mediator)
{
    g_autoptr(Arena) arena = arena_new();
    watchers_tell(mediator, status_of(mediator, arena), false);
}

void watchers_add(struct mediator *mediator, uint64_t peer, bool dialogue)
{
    watchers_remove(mediator, peer);
    g_array_append_vals(mediator->watchers, &(struct watcher){peer, dialogue}, 1);
}

void watchers_remove(struct mediator *mediator, uint64_t peer)
{
    for (guint i = mediator->watchers->len; i-- > 0;)
        if (g_array_index(mediator->watchers, struct watcher, i).peer == peer)
            g_array_remove_index(mediator->watchers, i);
}

void watchers_tell(struct mediator *mediator, const void *body, bool is_dialogue)
{
    g_autoptr(GBytes) bytes = NULL;
    for (guint i = 0; i < mediator->watchers->len; i++) {
        const struct watcher *watcher = &g_array_index(mediator->watchers, struct watcher, i);
        if (is_dialogue && !watcher->dialogue)
            continue;
        bytes = bytes ? bytes : envelope_pack(0, 0, body);
        host_send(mediator->host, watcher->peer, g_bytes_get_data(bytes, NULL),
                  g_bytes_get_size(bytes));
    }
}
