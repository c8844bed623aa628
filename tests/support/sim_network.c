/* Simulated connections, and the clients that tests speak through. */
#include "tests/support/sim_private.h"

enum { REDIAL_US = 10000, REDIAL_LAST_US = 1000000 };

/* One side of a connection. `peer` describes the other, from `up` until `down`. */
struct end {
    struct sim_node *node;
    struct end *other;
    struct peer *peer;
    bool severed;
};

static void on_dial(struct event *event);

static void drop_end(struct end *end)
{
    g_ptr_array_remove(end->node->ends, end);
    g_clear_pointer(&end->peer, g_free);
    if (end->node->call == end)
        end->node->call = NULL;
}

static void report_down(struct end *end)
{
    struct sim_node *node = end->node;
    if (!end->peer)
        return;
    node->class->peer.down(node->state, end->peer);
    if (node->call == end)
        sim_schedule(node, REDIAL_US, on_dial, NULL);
    drop_end(end);
}

static void on_down(struct event *event)
{
    report_down(event->subject);
}

static void sever(struct end *end)
{
    for (int side = 0; side < 2 && !end->severed; side++, end = end->other) {
        end->severed = true;
        sim_schedule(end->node, sim_lag_us(end->node->sim), on_down, end);
    }
}

static void report_up(struct end *end)
{
    const struct host *other = &end->other->node->host;
    end->peer = g_new(struct peer, 1);
    *end->peer = (struct peer){++end->node->sim->peers_made, other->role, other->name};
    g_ptr_array_add(end->node->ends, end);
    end->node->class->peer.up(end->node->state, end->peer);
}

void sim_network_hang_up(struct host *host, uint64_t peer, G_GNUC_UNUSED const char *reason)
{
    const struct sim_node *node = (struct sim_node *)host;
    for (guint i = 0; i < node->ends->len; i++)
        if (((struct end *)node->ends->pdata[i])->peer->id == peer)
            sever(node->ends->pdata[i]);
}

static void on_dial(struct event *event)
{
    struct sim_node *node = event->node;
    struct sim_node *target = node->target ? node->target : node->sim->mediator;
    if (!target || !target->state || target->isolated || node->isolated) {
        size_t wait_us = CLAMP(2 * GPOINTER_TO_SIZE(event->subject), REDIAL_US, REDIAL_LAST_US);
        sim_schedule(node, (int64_t)wait_us, on_dial, GSIZE_TO_POINTER(wait_us));
        return;
    }
    struct end *ends = g_new(struct end, 2);
    g_ptr_array_add(node->sim->links, ends);
    ends[0] = (struct end){node, .other = &ends[1]};
    ends[1] = (struct end){target, .other = &ends[0]};
    node->call = &ends[0];
    report_up(&ends[1]);
    report_up(&ends[0]);
    sim_node_settle(target);
}

void sim_network_join(struct sim_node *node)
{
    if (node->host.role != ROLE_MEDIATOR)
        sim_schedule(node, sim_lag_us(node->sim), on_dial, NULL);
}

void sim_network_leave(struct sim_node *node)
{
    while (node->ends->len > 0) {
        sever(node->ends->pdata[0]);
        drop_end(node->ends->pdata[0]);
    }
}

void sim_isolate(struct sim_node *node, bool isolated)
{
    node->isolated = isolated;
    for (guint i = 0; isolated && i < node->ends->len; i++)
        sever(node->ends->pdata[i]);
}

void sim_mute(struct sim_node *node, bool mute)
{
    node->mute = mute;
}

static void on_arrival(struct event *event)
{
    struct end *end = event->subject;
    size_t size;
    const void *bytes = g_bytes_get_data(event->bytes, &size);
    if (end->peer)
        end->node->class->peer.message(end->node->state, end->peer, size ? bytes : "", size);
}

static void carry(struct end *from, const uint8_t *bytes, size_t size)
{
    struct sim *sim = from->node->sim;
    struct end *to = from->other;
    sim->counts.messages++;
    if (sim->tap && !sim->tap(sim->tap_self, &from->node->host, &to->node->host, bytes, size))
        return;
    if (sim_chance(sim, sim->faults.sever)) {
        sim->counts.severed++;
        sever(from);
    } else if (from->node->mute || sim_chance(sim, sim->faults.drop)) {
        sim->counts.dropped++;
    } else {
        int copies = 1 + sim_chance(sim, sim->faults.repeat);
        sim->counts.repeated += copies - 1;
        GByteArray *message = g_byte_array_append(g_byte_array_new(), bytes, (guint)size);
        if (sim->faults.spoil)
            sim->faults.spoil(sim->faults.self, message);
        /* With no room to spare, so that a read past the end is seen. */
        while (copies-- > 0)
            sim_schedule(to->node, sim_lag_us(sim), on_arrival, to)->bytes =
                g_bytes_new(message->data, message->len);
        g_byte_array_unref(message);
    }
}

enum send_result sim_network_send(struct host *host, uint64_t peer, const uint8_t *bytes,
                                  size_t size)
{
    struct sim_node *node = (struct sim_node *)host;
    if (size > MESSAGE_SIZE_LIMIT)
        return SEND_TOO_LARGE;
    for (guint i = 0; i < node->ends->len && !node->dying; i++) {
        struct end *end = node->ends->pdata[i];
        if (end->peer->id != peer)
            continue;
        if (!end->severed)
            carry(end, bytes, size);
        return SEND_QUEUED;
    }
    return SEND_GONE;
}

static void *client_start(struct host *host, G_GNUC_UNUSED const void *settings,
                          G_GNUC_UNUSED GError **error)
{
    return host;
}

static void client_free(G_GNUC_UNUSED void *self)
{
}

static void client_ignore(G_GNUC_UNUSED void *self, G_GNUC_UNUSED const struct peer *peer)
{
}

static void client_keep(void *self, G_GNUC_UNUSED const struct peer *peer, const uint8_t *bytes,
                        size_t size)
{
    g_queue_push_tail(&((struct sim_node *)self)->inbox, g_bytes_new(bytes, size));
}

bool sim_connected(const struct sim_node *caller)
{
    return caller->call;
}

struct sim_node *sim_client(struct sim_node *target, enum role role, const char *name)
{
    static const struct node_class class = {client_start, client_free,
                                            .peer = {client_ignore, client_keep, client_ignore}};
    struct sim_node *client = sim_add(target->sim, role, name, &class, NULL);
    client->target = target;
    client->state = client;
    on_dial(&(struct event){.node = client});
    return client;
}

enum send_result sim_send(struct sim_node *client, const uint8_t *bytes, size_t size)
{
    return client->call ? host_send(&client->host, client->call->peer->id, bytes, size) : SEND_GONE;
}

static bool has_mail(void *self)
{
    return !g_queue_is_empty(&((struct sim_node *)self)->inbox);
}

GBytes *sim_receive(struct sim_node *client, int64_t limit_ms)
{
    sim_run_until(client->sim, has_mail, client, limit_ms);
    return g_queue_pop_head(&client->inbox);
}
