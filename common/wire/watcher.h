/* Wakes a libuv loop for a ZeroMQ socket.
 *
 * ZeroMQ's descriptor is edge-triggered, and its edge means only "look again". It says nothing more
 * while messages remain, and any call on the socket, even a send, may swallow the edge of a message
 * that has just come in. So the socket is asked directly after every edge and every such call, and
 * the loop is kept from sleeping until it answers that nothing is left. */
#pragma once

#include <czmq.h>
#include <uv.h>

struct watcher;

/* `readable` must take one message. It may not free the watcher. */
struct watcher *watcher_new(uv_loop_t *loop, void *socket, void (*readable)(void *self),
                            void *self);
void watcher_free(struct watcher *watcher);

/* To be called after any use of the socket from outside `readable`. */
void watcher_look_again(struct watcher *watcher);
/* Takes all that is waiting, now. */
void watcher_drain(struct watcher *watcher);
