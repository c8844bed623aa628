#include "common/wire/doorman.h"

#include "common/base/error.h"
#include "common/base/log.h"
#include "common/wire/keyring.h"
#include "common/wire/socket.h"
#include "common/wire/watcher.h"

enum { VERSION, REQUEST_ID, DOMAIN, ADDRESS, ROUTING_ID, MECHANISM, CLIENT_KEY, REQUEST_FRAMES };

struct doorman {
    char *keyring;
    void *socket;
    struct watcher *watcher;
    struct log_ration ration;
};

static bool presented_key(zframe_t *const *request, char public[KEY_TEXT])
{
    return request[CLIENT_KEY] && zframe_streq(request[MECHANISM], "CURVE") &&
           zframe_size(request[CLIENT_KEY]) == KEY_BYTES &&
           zmq_z85_encode(public, zframe_data(request[CLIENT_KEY]), KEY_BYTES);
}

static void on_request(void *self)
{
    struct doorman *doorman = self;
    zmsg_t *message = zmsg_recv(doorman->socket);
    if (!message)
        return;
    zframe_t *request[REQUEST_FRAMES] = {zmsg_first(message)};
    for (int i = 1; i < REQUEST_FRAMES && request[i - 1]; i++)
        request[i] = zmsg_next(message);

    char public[KEY_TEXT] = "";
    bool admitted = presented_key(request, public) && keyring_admits(doorman->keyring, public);
    if (!admitted && log_ration_take(&doorman->ration)) {
        g_autofree char *id = keyring_key_id(public);
        g_autofree char *host = zframe_strdup(request[ADDRESS]);
        log_warning("refused %s: its key %s is unknown or revoked", host, id);
    }
    zsock_send(doorman->socket, "sfsssz", "1.0", request[REQUEST_ID], admitted ? "200" : "400", "",
               admitted ? public : "");
    zmsg_destroy(&message);
}

struct doorman *doorman_new(uv_loop_t *loop, const char *keyring, GError **error)
{
    void *socket = socket_bare(ZMQ_REP, error);
    if (!socket)
        return NULL;
    if (zmq_bind(socket, "inproc://zeromq.zap.01") != 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "a process has only one TCP listener");
        socket_close_bare(socket);
        return NULL;
    }
    struct doorman *doorman = g_new(struct doorman, 1);
    *doorman = (struct doorman){g_strdup(keyring), socket,
                                .watcher = watcher_new(loop, socket, on_request, doorman)};
    return doorman;
}

void doorman_free(struct doorman *doorman)
{
    if (!doorman)
        return;
    watcher_free(doorman->watcher);
    socket_close_bare(doorman->socket);
    g_free(doorman->keyring);
    g_free(doorman);
}
