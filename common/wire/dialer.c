/* Each conversation has a socket of its own, so that nothing queued for one leaks into the next. */
#include "common/wire/dialer.h"

#include "common/base/error.h"
#include "common/base/log.h"
#include "common/wire/handle.h"
#include "common/wire/lookup.h"
#include "common/wire/socket.h"

enum {
    REDIAL_MS = 10,
    LOOK_UP_AGAIN_MS = 1000,
    REDIAL_AFTER_REFUSAL_MS = 5000,
    /* One or two may be the other end dying or starting. */
    HANDSHAKES_BEFORE_REFUSAL = 3,
    REASON_LIMIT = 3 * PEER_NAME_LIMIT,
    LINGER_MS = 200,
};

struct dialer {
    uv_loop_t *loop;
    struct address *address;
    struct key *key;
    char *hello;
    struct lookup *lookup;
    GStrv endpoints; /* of a host name, as last found */
    unsigned tried;  /* how many of those have been called since */
    bool lookup_fails;
    struct socket *socket;
    struct peer *peer; /* NULL until welcomed */
    bool ending;       /* the socket is about to be closed */
    char *refusal;     /* why, if that is for the owner to know */
    unsigned silent_beats, failed_handshakes;
    uv_timer_t *heartbeat, *next_step;
    const struct dialer_events *events;
    void *self;
};

static bool call(struct dialer *dialer, GError **error);

static void on_redial(uv_timer_t *timer);

static void call_or_wait(struct dialer *dialer)
{
    g_autoptr(GError) error = NULL;
    if (!call(dialer, &error)) {
        log_warning("%s", error->message);
        uv_timer_start(dialer->next_step, on_redial, REDIAL_AFTER_REFUSAL_MS, 0);
    }
}

static bool needs_lookup(const struct dialer *dialer)
{
    return dialer->address->host_name && !(dialer->endpoints && dialer->endpoints[dialer->tried]);
}

/* While the resolver fails, the addresses that it last gave will do. */
static void on_found(void *self, GStrv endpoints, const GError *error)
{
    struct dialer *dialer = self;
    g_clear_pointer(&dialer->lookup, lookup_free);
    if (error && !dialer->lookup_fails)
        log_warning("%s", error->message);
    dialer->lookup_fails = error != NULL;
    dialer->tried = 0;
    if (endpoints) {
        g_strfreev(dialer->endpoints);
        dialer->endpoints = endpoints;
    }
    if (needs_lookup(dialer))
        uv_timer_start(dialer->next_step, on_redial, LOOK_UP_AGAIN_MS, 0);
    else
        call_or_wait(dialer);
}

static void on_redial(uv_timer_t *timer)
{
    struct dialer *dialer = timer->data;
    if (needs_lookup(dialer))
        dialer->lookup = lookup_new(dialer->loop, dialer->address, on_found, dialer);
    else
        call_or_wait(dialer);
}

static void on_hang_up(uv_timer_t *timer)
{
    struct dialer *dialer = timer->data;
    socket_free(g_steal_pointer(&dialer->socket), 0);
    uv_timer_stop(dialer->heartbeat);
    g_autofree struct peer *peer = g_steal_pointer(&dialer->peer);
    g_autofree char *refusal = g_steal_pointer(&dialer->refusal);
    if (peer && dialer->tried)
        dialer->tried--; /* the address that answered is tried first */
    uint64_t pause_ms = needs_lookup(dialer) ? LOOK_UP_AGAIN_MS : REDIAL_MS;
    uv_timer_start(timer, on_redial, refusal ? REDIAL_AFTER_REFUSAL_MS : pause_ms, 0);
    if (peer)
        dialer->events->peer.down(dialer->self, peer);
    if (refusal && dialer->events->refused)
        dialer->events->refused(dialer->self, refusal);
}

/* The rest happens from the loop, since this may be inside a send or the socket's own call. */
static void end(struct dialer *dialer, const char *refusal)
{
    if (dialer->ending)
        return;
    dialer->ending = true;
    dialer->refusal = g_strdup(refusal);
    uv_timer_start(dialer->next_step, on_hang_up, 0, 0);
}

/* Beats are counted, not timed, so that a stall of our own is not blamed on the other end. */
static void on_heartbeat(uv_timer_t *heartbeat)
{
    struct dialer *dialer = heartbeat->data;
    if (dialer->silent_beats++ == HEARTBEATS_MISSED)
        end(dialer, NULL);
}

static void on_welcome(struct dialer *dialer, const struct packet *welcome)
{
    unsigned heartbeat_ms;
    dialer->peer = greeting_parse(welcome->body, welcome->size, &heartbeat_ms);
    if (!dialer->peer) {
        end(dialer, "its WELCOME makes no sense");
        return;
    }
    dialer->failed_handshakes = 0;
    uv_timer_start(dialer->heartbeat, on_heartbeat, heartbeat_ms, heartbeat_ms);
    dialer->events->peer.up(dialer->self, dialer->peer);
}

static void on_packet(void *self, const struct packet *packet)
{
    struct dialer *dialer = self;
    if (dialer->ending)
        return;
    dialer->silent_beats = 0;
    if (packet->kind == PACKET_DATA && dialer->peer) {
        dialer->events->peer.message(dialer->self, dialer->peer, packet->body, packet->size);
    } else if (packet->kind == PACKET_WELCOME && !dialer->peer) {
        on_welcome(dialer, packet);
    } else if (packet->kind == PACKET_PING) {
        socket_send_text(dialer->socket, NULL, PACKET_PONG, "");
    } else if (packet->kind == PACKET_REFUSED) {
        g_autofree char *reason =
            g_strndup((const char *)packet->body, MIN(packet->size, REASON_LIMIT));
        end(dialer, reason);
    } else if (packet->kind != PACKET_UNKNOWN) {
        end(dialer, NULL);
    }
}

static void on_lost(void *self, enum socket_loss loss, G_GNUC_UNUSED int descriptor)
{
    struct dialer *dialer = self;
    socket_drain(dialer->socket);
    if (loss == SOCKET_KEY_REFUSED)
        end(dialer, "the key is unknown there, or has been revoked");
    else if (loss == SOCKET_HANDSHAKE_FAILED && dialer->address->tcp && !dialer->ending &&
             ++dialer->failed_handshakes >= HANDSHAKES_BEFORE_REFUSAL)
        end(dialer, "the handshake fails: the key was made for another mediator, or none is there");
    else
        end(dialer, NULL);
}

static bool call(struct dialer *dialer, GError **error)
{
    static const struct socket_events events = {on_packet, on_lost};
    if (dialer->address->host_name) {
        g_free(dialer->address->endpoint);
        dialer->address->endpoint = g_strdup(dialer->endpoints[dialer->tried++]);
    }
    dialer->socket =
        socket_new(dialer->loop, ZMQ_DEALER, dialer->address, dialer->key, &events, dialer, error);
    if (!dialer->socket)
        return false;
    dialer->ending = false;
    dialer->silent_beats = 0;
    socket_send_text(dialer->socket, NULL, PACKET_HELLO, dialer->hello);
    uv_timer_start(dialer->heartbeat, on_heartbeat, HEARTBEAT_MS, HEARTBEAT_MS);
    return true;
}

static bool introduce(struct dialer *dialer, const struct dial *dial, GError **error)
{
    if (dial->key_file) {
        dialer->key = key_load(dial->key_file, true, error);
        if (!dialer->key)
            return false;
    }
    bool from_key = dialer->key && !dial->name;
    enum role role = from_key ? dialer->key->role : dial->role;
    const char *name = from_key ? dialer->key->name : dial->name ? dial->name : role_name(role);
    if (!peer_name_valid(role, name)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "\"%s\" is no name for the %s role",
                    name, role_name(role));
        return false;
    }
    dialer->hello = greeting_format(WIRE_VERSION, role, name);
    return true;
}

struct dialer *dialer_new(uv_loop_t *loop, const struct dial *dial,
                          const struct dialer_events *events, void *self, GError **error)
{
    struct dialer *dialer = g_new(struct dialer, 1);
    *dialer = (struct dialer){
        .loop = loop,
        .address = address_new(dial->address, dial->key_file, error),
        .heartbeat = handle_new_timer(loop, dialer),
        .next_step = handle_new_timer(loop, dialer),
        .events = events,
        .self = self,
    };
    if (!dialer->address || !introduce(dialer, dial, error) ||
        (!needs_lookup(dialer) && !call(dialer, error)))
        g_clear_pointer(&dialer, dialer_free);
    else if (needs_lookup(dialer))
        on_redial(dialer->next_step);
    return dialer;
}

void dialer_free(struct dialer *dialer)
{
    if (!dialer)
        return;
    socket_free(dialer->socket, dialer->peer && !dialer->ending ? LINGER_MS : 0);
    handle_free(dialer->heartbeat);
    handle_free(dialer->next_step);
    lookup_free(dialer->lookup);
    g_strfreev(dialer->endpoints);
    address_free(dialer->address);
    key_free(dialer->key);
    g_free(dialer->hello);
    g_free(dialer->peer);
    g_free(dialer->refusal);
    g_free(dialer);
}

enum send_result dialer_send(struct dialer *dialer, const uint8_t *bytes, size_t size)
{
    if (!dialer->peer || dialer->ending)
        return SEND_GONE;
    enum send_result result = socket_send(dialer->socket, NULL, PACKET_DATA, bytes, size);
    if (result == SEND_FULL || result == SEND_GONE)
        end(dialer, NULL);
    return result;
}
