#include "common/wire/watcher.h"

#include <glib.h>

#include "common/wire/handle.h"

/* So that one busy socket cannot starve the timers and the other sockets. */
enum { MESSAGES_PER_TURN = 1024 };

struct watcher {
    void *socket;
    uv_poll_t *edge;
    uv_idle_t *awake;
    void (*readable)(void *self);
    void *self;
};

static bool has_message(const struct watcher *watcher)
{
    int events = 0;
    size_t size = sizeof events;
    while (zmq_getsockopt(zsock_resolve(watcher->socket), ZMQ_EVENTS, &events, &size) != 0)
        if (errno != EINTR)
            return false;
    return events & ZMQ_POLLIN;
}

static void take_turn(struct watcher *watcher)
{
    for (int taken = 0; taken < MESSAGES_PER_TURN; taken++) {
        if (!has_message(watcher)) {
            uv_idle_stop(watcher->awake);
            return;
        }
        watcher->readable(watcher->self);
    }
    watcher_look_again(watcher);
}

static void on_awake(uv_idle_t *awake)
{
    take_turn(awake->data);
}

static void on_edge(uv_poll_t *edge, G_GNUC_UNUSED int status, G_GNUC_UNUSED int events)
{
    take_turn(edge->data);
}

struct watcher *watcher_new(uv_loop_t *loop, void *socket, void (*readable)(void *self), void *self)
{
    struct watcher *watcher = g_new(struct watcher, 1);
    *watcher = (struct watcher){socket, handle_new(UV_POLL, watcher), handle_new(UV_IDLE, watcher),
                                readable, self};
    uv_idle_init(loop, watcher->awake);
    uv_poll_init(loop, watcher->edge, zsock_fd(socket));
    uv_poll_start(watcher->edge, UV_READABLE, on_edge);
    watcher_look_again(watcher);
    return watcher;
}

void watcher_free(struct watcher *watcher)
{
    if (!watcher)
        return;
    handle_free(watcher->edge);
    handle_free(watcher->awake);
    g_free(watcher);
}

void watcher_look_again(struct watcher *watcher)
{
    uv_idle_start(watcher->awake, on_awake);
}

void watcher_drain(struct watcher *watcher)
{
    while (has_message(watcher))
        watcher->readable(watcher->self);
}
