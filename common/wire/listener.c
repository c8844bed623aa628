#include "common/wire/listener.h"

#include "common/base/log.h"
#include "common/wire/doorman.h"
#include "common/wire/handle.h"
#include "common/wire/keyring.h"
#include "common/wire/socket.h"

#define REVOKED "the key has been revoked"

enum { PROBE_FIRST_MS = 2, PROBE_LAST_MS = 2048, LINGER_MS = 500 };

struct caller {
    struct peer *peer;
    GBytes *route;
    char *key; /* NULL on ipc */
    int descriptor;
    unsigned silent_beats;
    bool ending; /* nothing more is sent or taken, and `down` is due */
};

struct listener {
    struct address *address;
    char *keyring, *welcome;
    bool admits_agents;
    struct doorman *doorman;
    struct socket *socket;
    GHashTable *by_route, *by_id;
    GHashTable *suspects; /* the descriptors of connections that have lately closed */
    GHashTable *unaware;  /* the routes that were too full to be told that they had been ended */
    uv_timer_t *heartbeat, *probe, *reaper;
    unsigned heartbeat_ms, probe_ms;
    struct log_ration ration;
    const struct peer_events *events;
    void *self;
};

static void caller_free(void *self)
{
    struct caller *caller = self;
    g_free(caller->peer);
    g_bytes_unref(caller->route);
    g_free(caller->key);
    g_free(caller);
}

static void forget(struct listener *listener, struct caller *caller)
{
    caller->ending = true;
    listener->events->down(listener->self, caller->peer);
    g_hash_table_remove(listener->by_id, &caller->peer->id);
    g_hash_table_remove(listener->by_route, caller->route);
    if (g_hash_table_size(listener->by_route) + g_hash_table_size(listener->unaware) == 0)
        uv_timer_stop(listener->heartbeat);
}

static void on_reap(uv_timer_t *reaper)
{
    struct listener *listener = reaper->data;
    g_autoptr(GList) callers = g_hash_table_get_values(listener->by_route);
    for (GList *each = callers; each; each = each->next)
        if (((struct caller *)each->data)->ending)
            forget(listener, each->data);
}

/* A ROUTER cannot hang up, so a connection is ended by telling the caller and forgetting it. */
static void dismiss(struct listener *listener, GBytes *route, enum packet_kind kind,
                    const char *reason)
{
    if (socket_send_text(listener->socket, route, kind, reason) == SEND_FULL)
        g_hash_table_add(listener->unaware, g_bytes_ref(route));
}

/* `down` comes later, from the loop, since this may be inside a send. */
static void end(struct listener *listener, struct caller *caller, enum packet_kind kind,
                const char *reason)
{
    if (reason) {
        g_autofree char *title = peer_title(caller->peer->role, caller->peer->name);
        log_warning("ended the connection of %s: %s", title, reason);
        dismiss(listener, caller->route, kind, reason);
    }
    caller->ending = true;
    uv_timer_start(listener->reaper, on_reap, 0, 0);
}

static bool in_good_standing(struct listener *listener, struct caller *caller)
{
    if (!caller->ending && caller->key && !keyring_admits(listener->keyring, caller->key))
        end(listener, caller, PACKET_REFUSED, REVOKED);
    return !caller->ending;
}

static enum send_result send_to(struct listener *listener, struct caller *caller,
                                enum packet_kind kind, const void *body, size_t size)
{
    if (!in_good_standing(listener, caller))
        return SEND_GONE;
    enum send_result result = socket_send(listener->socket, caller->route, kind, body, size);
    if (result == SEND_GONE)
        end(listener, caller, PACKET_RESET, NULL);
    else if (result == SEND_FULL)
        end(listener, caller, PACKET_RESET, "it has stopped reading");
    return result;
}

static gboolean reset_delivered(void *route, G_GNUC_UNUSED void *value, void *self)
{
    struct listener *listener = self;
    return socket_send_text(listener->socket, route, PACKET_RESET, "") != SEND_FULL;
}

/* Only an agent must answer: a person's command may sit at a prompt for as long as it likes. */
static void on_heartbeat(uv_timer_t *heartbeat)
{
    struct listener *listener = heartbeat->data;
    g_hash_table_foreach_remove(listener->unaware, reset_delivered, listener);
    g_autoptr(GList) callers = g_hash_table_get_values(listener->by_route);
    for (GList *each = callers; each; each = each->next) {
        struct caller *caller = each->data;
        if (role_is_agent(caller->peer->role) && caller->silent_beats++ == HEARTBEATS_MISSED)
            end(listener, caller, PACKET_RESET, "it does not answer heartbeats");
        else
            send_to(listener, caller, PACKET_PING, "", 0);
    }
}

/* The monitor reports a closed descriptor before the ROUTER knows of it, ahead of the connection's
 * last messages, and perhaps after a newcomer has the same number. So it is only a hint of whom to
 * ping for a while, and the failure of that send is the proof. */
static void on_probe(uv_timer_t *probe)
{
    struct listener *listener = probe->data;
    g_autoptr(GList) callers = g_hash_table_get_values(listener->by_route);
    for (GList *each = callers; each; each = each->next) {
        struct caller *caller = each->data;
        if (g_hash_table_contains(listener->suspects, GINT_TO_POINTER(caller->descriptor)))
            send_to(listener, caller, PACKET_PING, "", 0);
    }
    listener->probe_ms *= 4;
    if (listener->probe_ms <= PROBE_LAST_MS)
        uv_timer_start(probe, on_probe, listener->probe_ms, 0);
    else
        g_hash_table_remove_all(listener->suspects);
}

static void on_lost(void *self, enum socket_loss loss, int descriptor)
{
    struct listener *listener = self;
    if (loss == SOCKET_HANDSHAKE_FAILED && listener->address->tcp &&
        log_ration_take(&listener->ration))
        log_warning("refused a caller that has no key, or one made for another mediator");
    if (loss != SOCKET_CLOSED)
        return;
    g_hash_table_add(listener->suspects, GINT_TO_POINTER(descriptor));
    if (listener->probe_ms != PROBE_FIRST_MS) {
        listener->probe_ms = PROBE_FIRST_MS;
        uv_timer_start(listener->probe, on_probe, PROBE_FIRST_MS, 0);
    }
}

void listener_hang_up(struct listener *listener, uint64_t peer, const char *reason)
{
    struct caller *caller = g_hash_table_lookup(listener->by_id, &peer);
    if (caller && !caller->ending)
        end(listener, caller, PACKET_REFUSED, reason);
}

/* A new string saying why this caller may not come in, or NULL. */
static char *objection(struct listener *listener, const struct packet *hello,
                       const struct peer *claim, unsigned version)
{
    if (!claim)
        return g_strdup("a HELLO is \"VERSION ROLE NAME\"");
    if (version != WIRE_VERSION)
        return g_strdup_printf("this end speaks wire version %d, not %u", WIRE_VERSION, version);
    if (claim->role == ROLE_MEDIATOR || (role_is_agent(claim->role) && !listener->admits_agents))
        return g_strdup_printf("the %s role has no business here", role_name(claim->role));
    if (!listener->address->tcp)
        return NULL;
    struct key *key = hello->key ? keyring_find(listener->keyring, hello->key) : NULL;
    if (!key)
        return g_strdup(REVOKED);
    g_autofree char *holder = peer_title(key->role, key->name);
    g_autofree char *claimed = peer_title(claim->role, claim->name);
    key_free(key);
    if (strcmp(holder, claimed) != 0)
        return g_strdup_printf("the key is that of %s, not of %s", holder, claimed);
    return NULL;
}

static void refuse(struct listener *listener, const struct packet *packet, const char *reason)
{
    if (log_ration_take(&listener->ration))
        log_warning("refused %s: %s",
                    listener->address->tcp && packet->host ? packet->host : "a caller", reason);
    socket_send_text(listener->socket, packet->route, PACKET_REFUSED, reason);
}

static void on_hello(struct listener *listener, const struct packet *hello)
{
    unsigned version = 0;
    g_autofree struct peer *claim = greeting_parse(hello->body, hello->size, &version);
    g_autofree char *reason = objection(listener, hello, claim, version);
    if (reason) {
        refuse(listener, hello, reason);
        return;
    }
    if (socket_send_text(listener->socket, hello->route, PACKET_WELCOME, listener->welcome) !=
        SEND_QUEUED)
        return;
    struct caller *caller = g_new(struct caller, 1);
    *caller = (struct caller){g_steal_pointer(&claim), g_bytes_ref(hello->route),
                              listener->address->tcp ? g_strdup(hello->key) : NULL,
                              .descriptor = hello->descriptor};
    g_hash_table_remove(listener->unaware, caller->route);
    g_hash_table_insert(listener->by_route, caller->route, caller);
    g_hash_table_insert(listener->by_id, &caller->peer->id, caller);
    if (!uv_is_active((uv_handle_t *)listener->heartbeat))
        uv_timer_start(listener->heartbeat, on_heartbeat, listener->heartbeat_ms,
                       listener->heartbeat_ms);
    listener->events->up(listener->self, caller->peer);
}

static void on_known_packet(struct listener *listener, struct caller *caller,
                            const struct packet *packet)
{
    caller->silent_beats = 0;
    if (packet->size > MESSAGE_SIZE_LIMIT)
        end(listener, caller, PACKET_REFUSED, send_result_text(SEND_TOO_LARGE));
    else if (packet->kind == PACKET_DATA)
        listener->events->message(listener->self, caller->peer, packet->body, packet->size);
    else if (packet->kind != PACKET_PONG)
        end(listener, caller, PACKET_REFUSED, "expected two frames: DATA or PONG, and a body");
}

static void on_packet(void *self, const struct packet *packet)
{
    struct listener *listener = self;
    struct caller *caller = g_hash_table_lookup(listener->by_route, packet->route);
    /* A caller may choose its own route, and so take up one that another has left. */
    if (caller &&
        (packet->kind == PACKET_HELLO || (caller->key && g_strcmp0(caller->key, packet->key)))) {
        forget(listener, caller);
        caller = NULL;
    }
    if (caller) {
        if (in_good_standing(listener, caller))
            on_known_packet(listener, caller, packet);
    } else if (packet->kind == PACKET_HELLO) {
        on_hello(listener, packet);
    } else if (packet->kind == PACKET_DATA) {
        socket_send_text(listener->socket, packet->route, PACKET_RESET, "say HELLO first");
    } else if (packet->kind != PACKET_PONG) {
        refuse(listener, packet, "expected two frames: HELLO, and a body");
    }
}

static bool open_socket(struct listener *listener, uv_loop_t *loop, GError **error)
{
    static const struct socket_events events = {on_packet, on_lost};
    struct key *key = NULL;
    if (listener->address->tcp) {
        /* First: with nobody to ask, ZeroMQ would let any key through the handshake. */
        listener->doorman = doorman_new(loop, listener->keyring, error);
        key = listener->doorman ? keyring_mediator(listener->keyring, false, error) : NULL;
        if (!key)
            return false;
    }
    listener->socket =
        socket_new(loop, ZMQ_ROUTER, listener->address, key, &events, listener, error);
    key_free(key);
    return listener->socket;
}

struct listener *listener_new(uv_loop_t *loop, const struct listen *listen,
                              const struct peer_events *events, void *self, GError **error)
{
    unsigned heartbeat_ms = listen->heartbeat_ms ? listen->heartbeat_ms : HEARTBEAT_MS;
    struct listener *listener = g_new(struct listener, 1);
    *listener = (struct listener){
        .address = address_new(listen->address, listen->keyring, error),
        .keyring = g_strdup(listen->keyring),
        .welcome = greeting_format(heartbeat_ms, listen->role, listen->name),
        .admits_agents = listen->role == ROLE_MEDIATOR,
        .by_route = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, NULL, caller_free),
        .by_id = g_hash_table_new(g_int64_hash, g_int64_equal),
        .suspects = g_hash_table_new(NULL, NULL),
        .unaware =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
        .heartbeat = handle_new_timer(loop, listener),
        .probe = handle_new_timer(loop, listener),
        .reaper = handle_new_timer(loop, listener),
        .heartbeat_ms = heartbeat_ms,
        .events = events,
        .self = self,
    };
    if (!listener->address || !open_socket(listener, loop, error))
        g_clear_pointer(&listener, listener_free);
    return listener;
}

void listener_free(struct listener *listener)
{
    if (!listener)
        return;
    if (listener->socket && !listener->address->tcp)
        unlink(address_path(listener->address));
    socket_free(listener->socket, LINGER_MS);
    doorman_free(listener->doorman);
    handle_free(listener->heartbeat);
    handle_free(listener->probe);
    handle_free(listener->reaper);
    g_hash_table_unref(listener->by_id);
    g_hash_table_unref(listener->by_route);
    g_hash_table_unref(listener->suspects);
    g_hash_table_unref(listener->unaware);
    address_free(listener->address);
    g_free(listener->keyring);
    g_free(listener->welcome);
    g_free(listener);
}

char *listener_address(struct listener *listener)
{
    return listener->address->tcp ? socket_endpoint(listener->socket)
                                  : g_strdup(listener->address->text);
}

enum send_result listener_send(struct listener *listener, uint64_t peer, const uint8_t *bytes,
                               size_t size)
{
    struct caller *caller = g_hash_table_lookup(listener->by_id, &peer);
    return caller ? send_to(listener, caller, PACKET_DATA, bytes, size) : SEND_GONE;
}
