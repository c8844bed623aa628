#include "common/daemon/server.h"

#include <unistd.h>

#include "common/base/error.h"
#include "common/daemon/state.h"
#include "common/daemon/workers.h"
#include "common/wire/dialer.h"
#include "common/wire/handle.h"
#include "common/wire/listener.h"

enum { LOCAL, REMOTE, LISTENERS };

static const int stop_signals[] = {SIGTERM, SIGINT};

struct server {
    struct host host;
    uv_loop_t loop;
    int lock;
    const struct node_class *class;
    void *node;
    struct listener *listeners[LISTENERS];
    struct dialer *dialer;
    uint64_t dialed_peer; /* 0 while the mediator is away */
    char *last_refusal;
    struct workers *workers;
    GHashTable *timers;
    bool in_timer, stopping;
    uv_signal_t *signals[G_N_ELEMENTS(stop_signals)];
    GError *failure;
};

struct timer {
    struct server *server;
    unsigned number;
    uv_timer_t *handle;
};

static enum send_result send_message(struct host *host, uint64_t peer, const uint8_t *bytes,
                                     size_t size)
{
    struct server *server = (struct server *)host;
    if (server->dialer && peer && peer == server->dialed_peer)
        return dialer_send(server->dialer, bytes, size);
    enum send_result result = SEND_GONE;
    for (int i = 0; i < LISTENERS && result == SEND_GONE; i++)
        if (server->listeners[i])
            result = listener_send(server->listeners[i], peer, bytes, size);
    return result;
}

static void hang_up(struct host *host, uint64_t peer, const char *reason)
{
    struct server *server = (struct server *)host;
    for (int i = 0; i < LISTENERS; i++)
        if (server->listeners[i])
            listener_hang_up(server->listeners[i], peer, reason);
}

static void timer_free(void *self)
{
    struct timer *timer = self;
    handle_free(timer->handle);
    g_free(timer);
}

static void cancel_timer(struct host *host, unsigned number)
{
    g_hash_table_remove(((struct server *)host)->timers, GUINT_TO_POINTER(number));
}

static void on_timer(uv_timer_t *handle)
{
    struct timer timer = *(struct timer *)handle->data;
    cancel_timer(&timer.server->host, timer.number);
    timer.server->in_timer = true;
    if (!timer.server->stopping)
        timer.server->class->timer(timer.server->node, timer.number);
    timer.server->in_timer = false;
}

static void set_timer(struct host *host, unsigned number, int64_t delay_ms)
{
    struct server *server = (struct server *)host;
    struct timer *timer = g_new(struct timer, 1);
    *timer = (struct timer){server, number, handle_new_timer(&server->loop, timer)};
    g_hash_table_insert(server->timers, GUINT_TO_POINTER(number), timer);
    /* libuv would fire a timer that another sets for now before it looked at any socket. */
    int64_t soonest = server->in_timer ? 1 : 0;
    uv_update_time(&server->loop);
    uv_timer_start(timer->handle, on_timer, (uint64_t)MAX(delay_ms, soonest), 0);
}

static int64_t monotonic_us(G_GNUC_UNUSED struct host *host)
{
    return g_get_monotonic_time();
}

static int64_t wall_us(G_GNUC_UNUSED struct host *host)
{
    return g_get_real_time();
}

static uint64_t random_number(G_GNUC_UNUSED struct host *host)
{
    return (uint64_t)g_random_int() << 32 | g_random_int();
}

static struct work *start_work(struct host *host, const struct work_class *class, void *job)
{
    return workers_start(((struct server *)host)->workers, class, job);
}

static void stop(struct host *host, const GError *error)
{
    struct server *server = (struct server *)host;
    if (error && !server->failure)
        server->failure = g_error_copy(error);
    server->stopping = true;
    uv_stop(&server->loop);
}

static const struct host_class real_host = {send_message,  hang_up,      set_timer,
                                            cancel_timer,  monotonic_us, wall_us,
                                            random_number, start_work,   stop};

static void log_peer(const struct peer *peer, const char *news)
{
    g_autofree char *title = peer_title(peer->role, peer->name);
    bool person = peer->role == ROLE_PLANNER || peer->role == ROLE_VIEWER;
    log_write(person ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO, "%s %s", title, news);
}

static void on_up(void *self, const struct peer *peer)
{
    struct server *server = self;
    log_peer(peer, "is connected");
    if (!server->stopping)
        server->class->peer.up(server->node, peer);
}

static void on_message(void *self, const struct peer *peer, const uint8_t *bytes, size_t size)
{
    struct server *server = self;
    if (!server->stopping)
        server->class->peer.message(server->node, peer, bytes, size);
}

static void on_down(void *self, const struct peer *peer)
{
    struct server *server = self;
    log_peer(peer, "is gone");
    if (!server->stopping)
        server->class->peer.down(server->node, peer);
}

static void on_answered(void *self, const struct peer *peer)
{
    struct server *server = self;
    server->dialed_peer = peer->id;
    g_clear_pointer(&server->last_refusal, g_free);
    on_up(server, peer);
}

static void on_refused(void *self, const char *reason)
{
    struct server *server = self;
    if (g_strcmp0(reason, server->last_refusal) == 0)
        return;
    log_error("refused by the mediator, and will keep trying: %s", reason);
    g_free(server->last_refusal);
    server->last_refusal = g_strdup(reason);
}

static void on_signal(uv_signal_t *handle, G_GNUC_UNUSED int number)
{
    stop(handle->data, NULL);
}

static bool open_store(struct server *server, const struct daemon_options *options,
                       const char *folder, GError **error)
{
    if (!state_prepare(folder, error))
        return false;
    server->lock = state_lock(folder, options->role, options->name, error);
    if (server->lock < 0 || !state_check_member(folder, options->role, options->name, error))
        return false;
    g_autofree char *path = state_path(folder, options->role, options->name, "db");
    g_autofree char *owner = peer_title(options->role, options->name);
    server->host.store = store_open(path, &(struct store_options){owner, options->no_sync}, error);
    return server->host.store;
}

static bool start_listening(struct server *server, const struct daemon_options *options,
                            const char *folder, GError **error)
{
    static const struct peer_events events = {on_up, on_message, on_down};
    g_autofree char *local = state_address(folder, options->role, options->name);
    g_autofree char *keys =
        options->keys ? g_strdup(options->keys) : g_build_filename(folder, "keys", NULL);
    const char *addresses[LISTENERS] = {local, options->listen};
    for (int i = 0; i < LISTENERS && addresses[i]; i++) {
        struct listen listen = {addresses[i], keys, options->role, options->name,
                                options->heartbeat_ms};
        server->listeners[i] = listener_new(&server->loop, &listen, &events, server, error);
        if (!server->listeners[i])
            return false;
        g_autofree char *address = listener_address(server->listeners[i]);
        log_write(i == LOCAL ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO, "listening on %s", address);
    }
    return true;
}

static bool start_dialing(struct server *server, const struct daemon_options *options,
                          const char *folder, GError **error)
{
    static const struct dialer_events events = {{on_answered, on_message, on_down}, on_refused};
    if (!role_is_agent(options->role))
        return true;
    g_autofree char *local = state_address(folder, ROLE_MEDIATOR, NULL);
    struct dial dial = {options->connect ? options->connect : local, options->key, options->role,
                        options->name};
    server->dialer = dialer_new(&server->loop, &dial, &events, server, error);
    return server->dialer;
}

static bool start(struct server *server, const struct daemon_options *options, const void *settings,
                  GError **error)
{
    g_autofree char *folder = state_folder(options->state, error);
    if (!folder || !open_store(server, options, folder, error) ||
        !start_listening(server, options, folder, error) ||
        !start_dialing(server, options, folder, error))
        return false;
    server->node = server->class->start(&server->host, settings, error);
    if (server->node)
        state_remember(folder, options->role, options->name);
    return server->node;
}

struct server *server_new(const struct daemon_options *options, const struct node_class *class,
                          const void *settings, GError **error)
{
    struct server *server = g_new(struct server, 1);
    *server = (struct server){
        .host = {&real_host, options->role, options->name, NULL}, .lock = -1, .class = class};
    int status = uv_loop_init(&server->loop);
    if (status != 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot start: %s", uv_strerror(status));
        g_free(server);
        return NULL;
    }
    server->timers = g_hash_table_new_full(NULL, NULL, NULL, timer_free);
    server->workers = workers_new(&server->loop, &server->node);
    if (!start(server, options, settings, error)) {
        server_free(server);
        return NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(stop_signals); i++) {
        server->signals[i] = handle_new(UV_SIGNAL, server);
        uv_signal_init(&server->loop, server->signals[i]);
        uv_signal_start(server->signals[i], on_signal, stop_signals[i]);
    }
    return server;
}

bool server_run(struct server *server, GError **error)
{
    uv_run(&server->loop, UV_RUN_DEFAULT);
    if (!server->failure)
        return true;
    g_propagate_error(error, g_steal_pointer(&server->failure));
    return false;
}

void server_free(struct server *server)
{
    if (!server)
        return;
    g_clear_pointer(&server->dialer, dialer_free);
    for (int i = 0; i < LISTENERS; i++)
        g_clear_pointer(&server->listeners[i], listener_free);
    workers_free(server->workers);
    if (server->node)
        server->class->free(server->node);
    store_free(server->host.store);
    g_hash_table_unref(server->timers);
    for (size_t i = 0; i < G_N_ELEMENTS(stop_signals); i++) {
        handle_free(server->signals[i]);
        /* A second signal must not spoil the clean stop that the first began. */
        signal(stop_signals[i], SIG_IGN);
    }
    handle_close_loop(&server->loop);
    if (server->lock >= 0)
        close(server->lock);
    g_clear_error(&server->failure);
    g_free(server->last_refusal);
    g_free(server);
}
