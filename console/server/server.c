#include "console/server/server.h"

#include <errno.h>
#include <netdb.h>
#include <unistd.h>
#include <uv.h>

#include "common/base/error.h"
#include "common/wire/descriptors.h"
#include "console/http/guard.h"
#include "console/http/tally.h"
#include "console/live/follower.h"
#include "console/server/routes.h"

enum { MOST_CONNECTIONS = 256, IDLE_SECONDS = 30 };

struct http_server {
    struct MHD_Daemon *daemon;
    struct site site;
    struct guard guard;
    char *origin;
};

static bool refuse_size(struct call *call)
{
    return call_fail(call, FAILURE_TOO_LARGE, "a body may hold at most %d bytes", LARGEST_BODY);
}

static bool admit(const struct http_server *server, struct call *call, const char *method,
                  const char *path)
{
    route_find(call, method, path);
    bool open = call->route && call->route->also & FOR_STRANGERS;
    if (!guard_check_place(&server->guard, call) ||
        (!open && !guard_check_token(&server->guard, call, method, path)))
        return false;
    const char *length = call_header(call, "Content-Length");
    return !length || g_ascii_strtoull(length, NULL, 10) <= LARGEST_BODY || refuse_size(call);
}

/* A body in chunks declares no length, and no reply can be sent in the middle of it. So one that
 * is a little too large is read out and refused, and past that the connection is closed. */
static enum MHD_Result take_upload(struct call *call, const char *part, size_t *size)
{
    g_string_append_len(call->upload, part, (gssize)*size);
    *size = 0;
    if (call->upload->len > LARGEST_BODY && !call->response)
        refuse_size(call);
    return call->upload->len > 2 * (size_t)LARGEST_BODY ? MHD_NO : MHD_YES;
}

static enum MHD_Result send_reply(struct call *call, const char *method, const char *path)
{
    tally_count(call->site->tally, call->route, call->status);
    log_debug("%s %s: %u", method, path, call->status);
    return MHD_queue_response(call->connection, call->status, call->response);
}

/* Called once with the headers, then with each part of the body, then once more. */
static enum MHD_Result on_request(void *self, struct MHD_Connection *connection, const char *path,
                                  const char *method, G_GNUC_UNUSED const char *version,
                                  const char *part, size_t *size, void **context)
{
    const struct http_server *server = self;
    if (strcmp(method, "HEAD") == 0)
        method = "GET"; /* the library leaves out the body */
    struct call *call = *context;
    if (!call) {
        *context = call = call_new(&server->site, connection);
        return admit(server, call, method, path) ? MHD_YES : send_reply(call, method, path);
    }
    if (*size)
        return take_upload(call, part, size);
    if (!call->response)
        route_answer(call, method, path);
    guard_remember(&server->guard, call, path);
    return send_reply(call, method, path);
}

static void on_completed(G_GNUC_UNUSED void *self, G_GNUC_UNUSED struct MHD_Connection *connection,
                         void **context, G_GNUC_UNUSED enum MHD_RequestTerminationCode why)
{
    g_clear_pointer(context, call_free);
}

/* The socket is ours and not the library's, which would not say why it could not listen. */
static int open_socket(const struct console_options *options, unsigned *port, GError **error)
{
    union {
        struct sockaddr any;
        struct sockaddr_in four;
        struct sockaddr_in6 six;
    } address;
    bool four = uv_ip4_addr(options->listen, (int)options->port, &address.four) == 0;
    if (!four)
        uv_ip6_addr(options->listen, (int)options->port, &address.six);
    socklen_t size = four ? sizeof address.four : sizeof address.six;

    int listener = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, &address.any, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, &address.any, &size) == 0) {
        *port = ntohs(four ? address.four.sin_port : address.six.sin6_port);
        return listener;
    }
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot listen on %s, port %u: %s%s",
                options->listen, options->port, g_strerror(errno),
                errno == EADDRINUSE ? "; choose another with --port" : "");
    if (listener >= 0)
        close(listener);
    return -1;
}

static char *origin_of(const char *listen, unsigned port)
{
    bool everywhere = strcmp(listen, "0.0.0.0") == 0 || strcmp(listen, "::") == 0;
    if (!g_str_has_prefix(listen, "127.") && strcmp(listen, "::1") != 0)
        log_warning("other machines can reach this address, and the console does not encrypt");
    return g_uri_join(G_URI_FLAGS_NONE, "http", NULL, everywhere ? "localhost" : listen, (int)port,
                      "", NULL, NULL);
}

struct http_server *http_server_start(const struct console_options *options, const char *token,
                                      GError **error)
{
    descriptors_raise_limit();
    unsigned port = 0;
    int listener = open_socket(options, &port, error);
    if (listener < 0)
        return NULL;
    struct http_server *server = g_new(struct http_server, 1);
    *server = (struct http_server){
        .site = {.target = &options->target,
                 .feed = feed_new(),
                 .tally = tally_new(routes, route_count),
                 .accounts_file = options->accounts_file},
        .guard = {.token = token, .listen = options->listen, .hosts = options->hosts},
        .origin = origin_of(options->listen, port),
    };
    g_snprintf(server->guard.cookie, sizeof server->guard.cookie, "entente_%u", port);
    server->site.follower = follower_start(&options->target, server->site.feed);
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        on_request, server, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL, MHD_OPTION_END);
    if (server->daemon)
        return server;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the HTTP server could not start");
    http_server_stop(server);
    return NULL;
}

void http_server_stop(struct http_server *server)
{
    feed_close(server->site.feed);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    follower_stop(server->site.follower);
    feed_free(server->site.feed);
    g_free(server->site.tally);
    g_free(server->origin);
    g_free(server);
}

const char *http_server_origin(const struct http_server *server)
{
    return server->origin;
}
