#include "common/wire/socket.h"

#include <stdatomic.h>

#include "common/base/error.h"
#include "common/wire/descriptors.h"
#include "common/wire/lookup.h"
#include "common/wire/watcher.h"

enum {
    RECEIVE_QUEUE_LIMIT = 1000,
    /* ZeroMQ hangs up on a larger frame without a word. The margin lets us explain a near miss. */
    FRAME_SIZE_LIMIT = MESSAGE_SIZE_LIMIT + (1 << 20),
    REDIAL_FIRST_MS = 10,
    REDIAL_LAST_MS = 1000,
    CONNECT_TIMEOUT_MS = 3000,
    HANDSHAKE_TIMEOUT_MS = 10000,
    UNACKNOWLEDGED_TIMEOUT_MS = 30000,
    BACKLOG = 1024,
    /* CZMQ allows 1,024. A call takes three, and gives them back some time after it ends. */
    MOST_SOCKETS = 4096,
};

struct socket {
    bool routed;
    void *main, *monitor;
    struct watcher *main_watcher, *monitor_watcher;
    const struct socket_events *events;
    void *self;
};

static void set_up_czmq(void)
{
    zsys_handler_set(NULL);
    zsys_set_logstream(stderr);
    zmq_ctx_set(zsys_init(), ZMQ_MAX_SOCKETS, MOST_SOCKETS);
}

void *socket_bare(int type, GError **error)
{
    static uv_once_t once = UV_ONCE_INIT;
    uv_once(&once, set_up_czmq);
    bool scarce = descriptors_are_scarce();
    void *socket = scarce ? NULL : zsys_socket(type, NULL, 0);
    if (!socket)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot make a socket: %s",
                    zmq_strerror(scarce ? EMFILE : errno));
    return socket;
}

void socket_close_bare(void *socket)
{
    if (socket)
        zsys_close(socket, NULL, 0);
}

static bool receive_frame(void *socket, zmq_msg_t *frame)
{
    while (zmq_msg_recv(frame, socket, ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

/* Takes a whole message and returns its number of frames. Any beyond `room` overwrite the last. */
static int receive_frames(void *socket, zmq_msg_t *frames, int room)
{
    for (int i = 0; i < room; i++)
        zmq_msg_init(&frames[i]);
    int count = 0;
    for (bool more = true; more; count++) {
        zmq_msg_t *frame = &frames[MIN(count, room - 1)];
        if (!receive_frame(socket, frame))
            return 0;
        more = zmq_msg_more(frame);
    }
    return count;
}

static void close_frames(zmq_msg_t *frames, int room)
{
    for (int i = 0; i < room; i++)
        zmq_msg_close(&frames[i]);
}

static void on_packet(void *self)
{
    struct socket *socket = self;
    zmq_msg_t frames[3];
    int count = receive_frames(socket->main, frames, 3);
    zmq_msg_t *word = &frames[socket->routed], *body = word + 1;
    struct packet packet = {PACKET_UNKNOWN, zmq_msg_data(body), .size = zmq_msg_size(body)};
    if (count == socket->routed + 2)
        packet.kind = packet_kind(zmq_msg_data(word), zmq_msg_size(word));
    if (socket->routed) {
        packet.route = g_bytes_new(zmq_msg_data(frames), zmq_msg_size(frames));
        packet.key = zmq_msg_gets(word, "User-Id");
        packet.host = zmq_msg_gets(word, "Peer-Address");
        packet.descriptor = zmq_msg_get(word, ZMQ_SRCFD);
    }
    if (count > 0)
        socket->events->packet(socket->self, &packet);
    g_bytes_unref(packet.route);
    close_frames(frames, 3);
}

static void on_monitor(void *self)
{
    struct socket *socket = self;
    zmq_msg_t frames[2];
    uint16_t event = 0;
    int32_t value = 0;
    if (receive_frames(socket->monitor, frames, 2) == 2) {
        const char *report = zmq_msg_data(frames);
        memcpy(&event, report, sizeof event);
        memcpy(&value, report + sizeof event, sizeof value);
    }
    close_frames(frames, 2);
    if (event == ZMQ_EVENT_DISCONNECTED)
        socket->events->lost(socket->self, SOCKET_CLOSED, value);
    else if (event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH)
        socket->events->lost(socket->self, SOCKET_KEY_REFUSED, -1);
    else if (event == ZMQ_EVENT_CONNECT_RETRIED)
        socket->events->lost(socket->self, SOCKET_UNREACHABLE, -1);
    else if (event)
        socket->events->lost(socket->self, SOCKET_HANDSHAKE_FAILED, -1);
}

static bool start_monitor(struct socket *socket, const struct address *address, GError **error)
{
    static atomic_uint count;
    char endpoint[48];
    g_snprintf(endpoint, sizeof endpoint, "inproc://monitor-%u", ++count);
    socket->monitor = socket_bare(ZMQ_PAIR, error);
    if (!socket->monitor)
        return false;
    /* ZeroMQ's own thread would block on a full monitor. */
    zsock_set_rcvhwm(socket->monitor, 0);
    int events = ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                 ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                 (address->host_name ? ZMQ_EVENT_CONNECT_RETRIED : 0);
    if (zmq_socket_monitor(socket->main, endpoint, events) == 0 &&
        zmq_connect(socket->monitor, endpoint) == 0)
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot watch a socket: %s",
                zmq_strerror(errno));
    return false;
}

static void set_limits(struct socket *socket)
{
    zsock_set_sndhwm(socket->main, SEND_QUEUE_LIMIT);
    zsock_set_rcvhwm(socket->main, RECEIVE_QUEUE_LIMIT);
    zsock_set_maxmsgsize(socket->main, FRAME_SIZE_LIMIT);
    zsock_set_backlog(socket->main, BACKLOG);
    zsock_set_reconnect_ivl(socket->main, REDIAL_FIRST_MS);
    zsock_set_reconnect_ivl_max(socket->main, REDIAL_LAST_MS);
    zsock_set_connect_timeout(socket->main, CONNECT_TIMEOUT_MS);
    zsock_set_handshake_ivl(socket->main, HANDSHAKE_TIMEOUT_MS);
    zsock_set_tcp_maxrt(socket->main, UNACKNOWLEDGED_TIMEOUT_MS);
    /* Left to itself, a ROUTER drops what it cannot route or queue, and reports success. */
    if (socket->routed)
        zsock_set_router_mandatory(socket->main, 1);
}

static void use_curve(struct socket *socket, const struct key *key)
{
    if (socket->routed) {
        zsock_set_zap_domain(socket->main, ZAP_DOMAIN);
        zsock_set_curve_server(socket->main, 1);
    } else {
        zsock_set_curve_serverkey(socket->main, key->mediator);
    }
    zsock_set_curve_publickey(socket->main, key->public);
    zsock_set_curve_secretkey(socket->main, key->secret);
}

/* A star stands for both families, and ZeroMQ falls back on IPv4 where there is no other. */
static bool attach_to(struct socket *socket, const char *endpoint)
{
    zsock_set_ipv6(socket->main, strchr(endpoint, '[') || g_str_has_prefix(endpoint, "tcp://*:"));
    return (socket->routed ? zmq_bind : zmq_connect)(socket->main, endpoint) == 0;
}

/* To ZeroMQ, a name to listen on is an interface's. Of a host's addresses, some may not be ours. */
static bool bind_host(struct socket *socket, const struct address *address)
{
    g_auto(GStrv) endpoints = lookup_now(address, NULL);
    bool bound = false, any_port = g_str_has_suffix(address->text, "*");
    errno = ENODEV;
    for (char **endpoint = endpoints; endpoint && *endpoint && !(bound && any_port); endpoint++)
        bound |= attach_to(socket, *endpoint);
    return bound;
}

static bool attach(struct socket *socket, const struct address *address, GError **error)
{
    if (attach_to(socket, address->endpoint) ||
        (socket->routed && address->host_name && errno == ENODEV && bind_host(socket, address)))
        return true;
    g_set_error(error, ENTENTE_ERROR, errno == EINVAL ? ENTENTE_BAD_INPUT : ENTENTE_FAILED,
                "cannot %s %s: %s", socket->routed ? "listen on" : "call", address->text,
                zmq_strerror(errno));
    return false;
}

static bool open_socket(struct socket *socket, int type, const struct address *address,
                        const struct key *key, GError **error)
{
    socket->main = socket_bare(type, error);
    if (!socket->main)
        return false;
    set_limits(socket);
    if (address->tcp)
        use_curve(socket, key);
    return start_monitor(socket, address, error) && attach(socket, address, error);
}

struct socket *socket_new(uv_loop_t *loop, int type, const struct address *address,
                          const struct key *key, const struct socket_events *events, void *self,
                          GError **error)
{
    struct socket *socket = g_new(struct socket, 1);
    *socket = (struct socket){.routed = type == ZMQ_ROUTER, .events = events, .self = self};
    if (!open_socket(socket, type, address, key, error)) {
        socket_free(socket, 0);
        return NULL;
    }
    socket->main_watcher = watcher_new(loop, socket->main, on_packet, socket);
    socket->monitor_watcher = watcher_new(loop, socket->monitor, on_monitor, socket);
    return socket;
}

void socket_free(struct socket *socket, int linger_ms)
{
    if (!socket)
        return;
    watcher_free(socket->main_watcher);
    watcher_free(socket->monitor_watcher);
    if (socket->main) {
        zmq_socket_monitor(socket->main, NULL, 0);
        zsock_set_linger(socket->main, linger_ms);
    }
    socket_close_bare(socket->monitor);
    socket_close_bare(socket->main);
    g_free(socket);
}

static bool send_frame(struct socket *socket, const void *bytes, size_t size, int flags)
{
    while (zmq_send(socket->main, bytes, size, flags | ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

enum send_result socket_send(struct socket *socket, GBytes *route, enum packet_kind kind,
                             const void *body, size_t size)
{
    if (size > MESSAGE_SIZE_LIMIT)
        return SEND_TOO_LARGE;
    watcher_look_again(socket->main_watcher);
    const char *word = packet_word(kind);
    if ((!route ||
         send_frame(socket, g_bytes_get_data(route, NULL), g_bytes_get_size(route), ZMQ_SNDMORE)) &&
        send_frame(socket, word, strlen(word), ZMQ_SNDMORE) && send_frame(socket, body, size, 0))
        return SEND_QUEUED;
    return errno == EAGAIN ? SEND_FULL : SEND_GONE;
}

enum send_result socket_send_text(struct socket *socket, GBytes *route, enum packet_kind kind,
                                  const char *text)
{
    return socket_send(socket, route, kind, text, strlen(text));
}

void socket_drain(struct socket *socket)
{
    watcher_drain(socket->main_watcher);
}

char *socket_endpoint(struct socket *socket)
{
    return zsock_last_endpoint(socket->main);
}
