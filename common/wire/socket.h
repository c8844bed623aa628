/* A ROUTER or a DEALER on a libuv loop, which carries packets, bounds its queues, never drops one
 * silently, and tells of the connections that end. */
#pragma once

#include <czmq.h>
#include <uv.h>

#include "common/wire/address.h"
#include "common/wire/key.h"
#include "common/wire/packet.h"

enum { SEND_QUEUE_LIMIT = 10000 };

#define ZAP_DOMAIN "entente"

enum socket_loss {
    SOCKET_CLOSED,
    SOCKET_KEY_REFUSED,
    SOCKET_HANDSHAKE_FAILED,
    SOCKET_UNREACHABLE, /* only of an address with a host name */
};

/* Neither may free the socket. */
struct socket_events {
    void (*packet)(void *self, const struct packet *packet);
    /* `descriptor` is that of the connection's packets, for SOCKET_CLOSED. */
    void (*lost)(void *self, enum socket_loss loss, int descriptor);
};

struct socket;

/* A ROUTER binds, and a DEALER connects to the address's `endpoint`. `key` is needed on TCP. */
struct socket *socket_new(uv_loop_t *loop, int type, const struct address *address,
                          const struct key *key, const struct socket_events *events, void *self,
                          GError **error);
/* What is still queued gets `linger_ms` to leave, in the background. */
void socket_free(struct socket *socket, int linger_ms);

/* `route` names the connection on a ROUTER, and is NULL on a DEALER. */
enum send_result socket_send(struct socket *socket, GBytes *route, enum packet_kind kind,
                             const void *body, size_t size);
enum send_result socket_send_text(struct socket *socket, GBytes *route, enum packet_kind kind,
                                  const char *text);
/* Delivers the packets that have already arrived. */
void socket_drain(struct socket *socket);
/* Where it is bound, with the port filled in. A new string. */
char *socket_endpoint(struct socket *socket);

/* A bare socket, with CZMQ told to leave the process's signals and standard output alone. Not a
 * zsock_t, for zsock_new aborts when a socket cannot be had. */
void *socket_bare(int type, GError **error);
void socket_close_bare(void *socket);
