/* The answering end of many connections, on a libuv loop. On ipc, whoever can open the socket's
 * file is taken at their word. On TCP, a caller is who its key says. */
#pragma once

#include <glib.h>
#include <uv.h>

#include "common/wire/peer.h"

struct listen {
    const char *address;
    const char *keyring; /* the folder of keys; needed on TCP */
    enum role role;      /* who is answering; only the mediator admits agents */
    const char *name;
    unsigned heartbeat_ms; /* 0 for the default */
};

struct listener;

struct listener *listener_new(uv_loop_t *loop, const struct listen *listen,
                              const struct peer_events *events, void *self, GError **error);
/* Not from inside one of its events, and reports no `down`. The loop must run once more. */
void listener_free(struct listener *listener);

/* With the port filled in, if it was given as a star. A new string. */
char *listener_address(struct listener *listener);

enum send_result listener_send(struct listener *listener, uint64_t peer, const uint8_t *bytes,
                               size_t size);
/* Tells the caller why, if it is one of this listener's. `down` comes later. */
void listener_hang_up(struct listener *listener, uint64_t peer, const char *reason);
