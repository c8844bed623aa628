/* The mediator's life, and where each thing that happens to it goes. */
#include "mediator/door/door.h"
#include "mediator/inquiry/calls.h"
#include "mediator/mediator.h"
#include "mediator/queue.h"
#include "mediator/requests.h"
#include "mediator/search/search.h"
#include "mediator/state/archive.h"
#include "mediator/state/mediation.h"
#include "mediator/state/refused.h"
#include "mediator/state/status.h"
#include "mediator/state/updates.h"

static void mediator_free(void *node)
{
    struct mediator *mediator = node;
    g_clear_pointer(&mediator->inquiry, inquiry_free);
    g_queue_clear_full(&mediator->tasks, task_free);
    arena_free(mediator->state_arena);
    arena_free(mediator->mediation_arena);
    commitments_free(mediator->plan);
    for (enum listing listing = 0; listing < LISTINGS; listing++)
        g_hash_table_unref(mediator->directory[listing]);
    g_ptr_array_unref(mediator->managers);
    g_ptr_array_unref(mediator->members);
    g_ptr_array_unref(mediator->refused);
    g_ptr_array_unref(mediator->routed_resources);
    g_ptr_array_unref(mediator->events_told);
    g_ptr_array_unref(mediator->broken_told);
    g_array_unref(mediator->waiters);
    g_array_unref(mediator->watchers);
    g_free(mediator->failure);
    g_free(mediator);
}

static void *mediator_start(struct host *host, const void *settings, GError **error)
{
    struct mediator *mediator = g_new(struct mediator, 1);
    *mediator = (struct mediator){
        .host = host,
        .defaults = *(const struct mediator_settings *)settings,
        .plan = commitments_new(),
        .members = g_ptr_array_new_with_free_func(member_free),
        .managers = g_ptr_array_new(),
        .refused = g_ptr_array_new_with_free_func(refused_free),
        .routed_resources = g_ptr_array_new(),
        .events_told = g_ptr_array_new_with_free_func(g_free),
        .broken_told = g_ptr_array_new_with_free_func(g_free),
        .waiters = g_array_new(FALSE, FALSE, sizeof(struct waiter)),
        .watchers = g_array_new(FALSE, FALSE, sizeof(struct watcher)),
    };
    for (enum listing listing = 0; listing < LISTINGS; listing++)
        mediator->directory[listing] = name_map_new(NULL);
    if (!archive_open(mediator, error)) {
        mediator_free(mediator);
        return NULL;
    }
    mediator->started_us = clock_us(mediator);
    mediation_resume(mediator);
    queue_wake(mediator);
    return mediator;
}

/* An agent counts from its Hello, and a client from its first request. */
static void mediator_up(void *node G_GNUC_UNUSED, const struct peer *peer G_GNUC_UNUSED)
{
}

static void mediator_down(void *node, const struct peer *peer)
{
    struct mediator *mediator = node;
    calls_member_changed(mediator, door_down(mediator, peer));
    watchers_remove(mediator, peer->id);
    mediation_forget_peer(mediator, peer->id);
    if (mediator->what_if && search_is_for(mediator->what_if, peer->id))
        search_stop(mediator->what_if);
}

static void mediator_message(void *node, const struct peer *peer, const uint8_t *bytes, size_t size)
{
    struct mediator *mediator = node;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Envelope *envelope = envelope_receive(arena, mediator->host, peer, bytes, size);
    if (!envelope)
        return;
    if (!envelope->reply_to) {
        request_serve(mediator, g_steal_pointer(&arena), peer, envelope);
        return;
    }
    struct member *member = member_of_peer(mediator, peer);
    if (member && !update_replied(mediator, member, envelope))
        calls_replied(mediator, g_steal_pointer(&arena), member, envelope, size);
}

static void mediator_timer(void *node, unsigned timer)
{
    static void (*const handlers[])(struct mediator *) = {
        [TIMER_QUEUE] = queue_timer,     [TIMER_CALLS] = calls_timer,
        [TIMER_UPDATES] = updates_timer, [TIMER_STATUS] = status_timer,
        [TIMER_PROGRESS] = search_timer,
    };
    handlers[timer](node);
}

const struct node_class mediator_node = {
    .start = mediator_start,
    .free = mediator_free,
    .peer = {.up = mediator_up, .message = mediator_message, .down = mediator_down},
    .timer = mediator_timer,
};
