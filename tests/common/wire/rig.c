#include "tests/common/wire/rig.h"

#include "common/base/log.h"
#include "common/wire/handle.h"
#include "common/wire/socket.h"

struct rig rig;

static void note_peer(struct diary *diary, const char *news, const struct peer *peer)
{
    g_autofree char *title = peer_title(peer->role, peer->name);
    g_string_append_printf(diary->text, "%s %s;", news, title);
}

static void on_up(void *self, const struct peer *peer)
{
    ((struct diary *)self)->peer = peer->id;
    note_peer(self, "up", peer);
}

static void on_message(void *self, G_GNUC_UNUSED const struct peer *peer, const uint8_t *bytes,
                       size_t size)
{
    struct diary *diary = self;
    diary->messages++;
    g_string_append_printf(diary->text, "said %.*s;", (int)MIN(size, 16), bytes);
}

static void on_down(void *self, const struct peer *peer)
{
    note_peer(self, "down", peer);
}

static void on_refused(void *self, const char *reason)
{
    g_string_append_printf(((struct diary *)self)->text, "refused %s;", reason);
}

static const struct dialer_events events = {{on_up, on_message, on_down}, on_refused};

void rig_open(void)
{
    log_configure("test", LOG_LEVEL_OFF, false);
    uv_loop_init(&rig.loop);
    rig.heard.text = g_string_new(NULL);
    for (int i = 0; i < 2; i++)
        rig.told[i].text = g_string_new(NULL);
}

void rig_close(void)
{
    for (int i = 0; i < 2; i++)
        dialer_free(rig.dialers[i]);
    listener_free(rig.listener);
    handle_close_loop(&rig.loop);
}

const char *rig_ipc(void)
{
    g_autofree char *address = g_strconcat("ipc://", scratch_path("mediator.sock"), NULL);
    return g_intern_string(address);
}

void rig_listen(const char *address, unsigned heartbeat_ms)
{
    g_autoptr(GError) error = NULL;
    struct listen listen = {address, scratch_path("keys"), ROLE_MEDIATOR, "mediator", heartbeat_ms};
    rig.listener = listener_new(&rig.loop, &listen, &events.peer, &rig.heard, &error);
    cr_assert(rig.listener, "%s", error ? error->message : "");
    g_free(rig.address);
    rig.address = listener_address(rig.listener);
}

void rig_dial(int which, enum role role, const char *name, const char *key_file)
{
    g_autoptr(GError) error = NULL;
    struct dial dial = {rig.address ? rig.address : rig_ipc(), key_file, role, name};
    rig.dialers[which] = dialer_new(&rig.loop, &dial, &events, &rig.told[which], &error);
    cr_assert(rig.dialers[which], "%s", error ? error->message : "");
}

zsock_t *rig_bare_caller(const char *key_file)
{
    zsock_t *caller = zsock_new(ZMQ_DEALER);
    if (key_file) {
        struct key *key = key_load(key_file, true, NULL);
        zsock_set_curve_serverkey(caller, key->mediator);
        zsock_set_curve_publickey(caller, key->public);
        zsock_set_curve_secretkey(caller, key->secret);
        key_free(key);
    }
    zsock_connect(caller, "%s", rig.address);
    return caller;
}

void rig_expect(zsock_t *caller, const char *start)
{
    g_autofree char *word = NULL, *body = NULL;
    while (!word || streq(word, "PING")) {
        zstr_free(&word);
        zstr_free(&body);
        run_until(zsock_events(caller) & ZMQ_POLLIN);
        zstr_recvx(caller, &word, &body, NULL);
    }
    g_autofree char *packet = g_strjoin(" ", word, body, NULL);
    cr_assert(g_str_has_prefix(packet, start), "got \"%s\", not \"%s\"", packet, start);
}
