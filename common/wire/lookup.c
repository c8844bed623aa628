#include "common/wire/lookup.h"

#include <netdb.h>
#include <string.h>

#include "common/base/error.h"
#include "common/wire/handle.h"

/* Shared by the loop and the thread. The last to let go frees it. */
struct lookup {
    char *host, *port;
    GStrv endpoints;
    GError *error;
    GMutex lock;
    uv_async_t *bell; /* NULL once the loop has lost interest */
    lookup_done *done;
    void *self;
};

static GStrv resolve(const char *host, const char *port, GError **error)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *found;
    int status = getaddrinfo(host, NULL, &hints, &found);
    if (status != 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot find the host %s: %s", host,
                    gai_strerror(status));
        return NULL;
    }
    g_autoptr(GStrvBuilder) endpoints = g_strv_builder_new();
    for (const struct addrinfo *one = found; one; one = one->ai_next) {
        char number[NI_MAXHOST] = "";
        getnameinfo(one->ai_addr, one->ai_addrlen, number, sizeof number, NULL, 0, NI_NUMERICHOST);
        g_autofree char *endpoint = one->ai_family == AF_INET6
                                        ? g_strdup_printf("tcp://[%s]:%s", number, port)
                                        : g_strdup_printf("tcp://%s:%s", number, port);
        g_strv_builder_add(endpoints, endpoint);
    }
    freeaddrinfo(found);
    return g_strv_builder_end(endpoints);
}

static const char *port_of(const struct address *address)
{
    return strrchr(address->text, ':') + 1;
}

GStrv lookup_now(const struct address *address, GError **error)
{
    return resolve(address->host_name, port_of(address), error);
}

static void clear(void *self)
{
    struct lookup *lookup = self;
    g_free(lookup->host);
    g_free(lookup->port);
    g_strfreev(lookup->endpoints);
    g_clear_error(&lookup->error);
    g_mutex_clear(&lookup->lock);
}

static void *run(void *self)
{
    struct lookup *lookup = self;
    GError *error = NULL;
    GStrv endpoints = resolve(lookup->host, lookup->port, &error);
    g_mutex_lock(&lookup->lock);
    lookup->endpoints = endpoints;
    lookup->error = error;
    if (lookup->bell)
        uv_async_send(lookup->bell);
    g_mutex_unlock(&lookup->lock);
    g_atomic_rc_box_release_full(lookup, clear);
    return NULL;
}

static void on_bell(uv_async_t *bell)
{
    struct lookup *lookup = bell->data;
    g_mutex_lock(&lookup->lock);
    GStrv endpoints = g_steal_pointer(&lookup->endpoints);
    g_autoptr(GError) error = g_steal_pointer(&lookup->error);
    g_mutex_unlock(&lookup->lock);
    lookup->done(lookup->self, endpoints, error);
}

/* Not on libuv's pool, which a process waits for as it exits. */
struct lookup *lookup_new(uv_loop_t *loop, const struct address *address, lookup_done *done,
                          void *self)
{
    struct lookup *lookup = g_atomic_rc_box_new0(struct lookup);
    *lookup = (struct lookup){g_strdup(address->host_name), g_strdup(port_of(address)),
                              .bell = handle_new(UV_ASYNC, lookup), .done = done, .self = self};
    g_mutex_init(&lookup->lock);
    uv_async_init(loop, lookup->bell, on_bell);
    GThread *thread = g_thread_try_new("lookup", run, g_atomic_rc_box_acquire(lookup), NULL);
    if (thread)
        g_thread_unref(thread);
    else
        run(lookup);
    return lookup;
}

void lookup_free(struct lookup *lookup)
{
    if (!lookup)
        return;
    g_mutex_lock(&lookup->lock);
    g_clear_pointer(&lookup->bell, handle_free);
    g_mutex_unlock(&lookup->lock);
    g_atomic_rc_box_release_full(lookup, clear);
}
