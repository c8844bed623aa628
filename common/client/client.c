#include "common/client/client.h"

#include "common/base/error.h"
#include "common/daemon/state.h"
#include "common/wire/line.h"

enum {
    TICK_MS = 100,
    GRACE_MS = 1000,    /* for a mediator to show any sign of life */
    REMOTE_MS = 10000,  /* for one that can show none to answer */
    STARTUP_MS = 60000, /* for one that is loading its state */
    MOST_SENDS = 20,    /* or a request that brings a mediator down would be sent for ever */
};

struct client {
    struct line *line;
    char *state;  /* NULL if the mediator is remote */
    char *person; /* for whom a key speaks; or NULL */
    uint64_t last_id;
    gint64 away_since; /* 0 while it is connected */
    const Entente__Refusal *refusal;
    Arena *refusal_arena;

    const struct client_listener *listener;
    void *self;
};

/* A request that awaits its reply. */
struct call {
    uint64_t id;
    GBytes *bytes;
    int sends;
    Arena *arena;
    Entente__Envelope *reply;
};

static gint64 milliseconds(void)
{
    return g_get_monotonic_time() / 1000;
}

static bool await_life(const char *state, GError **error)
{
    for (gint64 since = milliseconds(); !target_shows_life(state); g_usleep(20000)) {
        if (milliseconds() - since > GRACE_MS) {
            g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                        "no set is running in %s; `entente up` starts one", state);
            return false;
        }
    }
    return true;
}

/* Dials for longer each time, so as to notice soon if the mediator stops instead of answering. */
static struct line *dial_local(const struct dial *dial, const char *state, GError **error)
{
    for (int patience = GRACE_MS; await_life(state, error); patience *= 2) {
        bool last = 2 * patience > STARTUP_MS;
        struct line *line = line_open(dial, patience, last ? error : NULL);
        if (line || last)
            return line;
    }
    return NULL;
}

struct client *client_open(const struct target *target, GError **error)
{
    g_autofree char *state = target->address ? NULL : g_canonicalize_filename(target->state, NULL);
    g_autofree char *local = state ? state_address(state, ROLE_MEDIATOR, NULL) : NULL;
    g_autofree char *user = g_utf8_make_valid(target->user ? target->user : g_get_user_name(), -1);
    struct dial dial = {
        .address = state ? local : target->address,
        .key_file = target->key_file,
        .role = ROLE_PLANNER,
        .name = target->key_file ? NULL : user,
    };
    struct line *line =
        state ? dial_local(&dial, state, error) : line_open(&dial, REMOTE_MS, error);
    if (!line)
        return NULL;
    struct client *client = g_new(struct client, 1);
    *client =
        (struct client){.line = line,
                        .state = g_steal_pointer(&state),
                        .person = target->key_file && target->user ? g_steal_pointer(&user) : NULL};
    return client;
}

void client_free(struct client *client)
{
    if (!client)
        return;
    line_free(client->line);
    g_clear_pointer(&client->refusal_arena, arena_free);
    g_free(client->state);
    g_free(client->person);
    g_free(client);
}

static enum send_result send_bytes(struct client *client, GBytes *bytes)
{
    return line_send(client->line, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static Entente__Subscribe subscription(const struct client *client)
{
    Entente__Subscribe subscribe = ENTENTE__SUBSCRIBE__INIT;
    subscribe.dialogue = client->listener->entry != NULL;
    return subscribe;
}

static void tell(const struct client *client, const Entente__Envelope *envelope)
{
    const struct client_listener *listener = client->listener;
    if (!listener)
        return;
    if (envelope->body_case == BODY(STATUS) && listener->status)
        listener->status(client->self, envelope->status);
    else if (envelope->body_case == BODY(MEDIATION) && listener->mediation)
        listener->mediation(client->self, envelope->mediation);
    else if (envelope->body_case == BODY(ENTRY) && listener->entry)
        listener->entry(client->self, envelope->entry);
}

static void free_arena(void *arena)
{
    arena_free(arena);
}

static void receive(struct client *client, GBytes *bytes, struct call *call)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Envelope *envelope =
        message_unpack(arena, &entente__envelope__descriptor, g_bytes_get_data(bytes, NULL),
                       g_bytes_get_size(bytes));
    if (!envelope || !envelope->body_case)
        return;
    if (call && envelope->reply_to == call->id) {
        call->reply = envelope;
        arena_own(call->arena, g_steal_pointer(&arena), free_arena);
    } else if (!envelope->reply_to || envelope->body_case == BODY(STATUS)) {
        tell(client, envelope);
    }
}

static void set_connected(struct client *client, bool connected)
{
    if (connected == !client->away_since)
        return;
    client->away_since = connected ? 0 : milliseconds();
    if (!client->listener)
        return;
    if (client->listener->connected)
        client->listener->connected(client->self, connected);
    if (connected) {
        Entente__Subscribe subscribe = subscription(client);
        g_autoptr(GBytes) bytes = envelope_pack(++client->last_id, 0, &subscribe);
        send_bytes(client, bytes);
    }
}

static bool still_hopeful(const struct client *client, GError **error)
{
    if (!client->away_since)
        return true;
    const char *refusal = line_refusal(client->line);
    int patience = !client->state                     ? REMOTE_MS
                   : target_shows_life(client->state) ? STARTUP_MS
                                                      : GRACE_MS;
    if (!refusal && milliseconds() - client->away_since < patience)
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the mediator has %s%s",
                refusal ? "refused us: " : "stopped", refusal ? refusal : "");
    return false;
}

static bool send_call(struct client *client, struct call *call, GError **error)
{
    if (++call->sends > MOST_SENDS)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "the mediator went away %d times before it could answer", MOST_SENDS);
    else if (send_bytes(client, call->bytes) == SEND_TOO_LARGE)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "that is over the %d MiB that one request may hold; send it in parts",
                    MESSAGE_SIZE_LIMIT >> 20);
    else
        return true;
    return false;
}

static bool step(struct client *client, int timeout_ms, struct call *call, GError **error)
{
    bool ticks = client->listener && client->listener->tick;
    if ((ticks || client->away_since) && (timeout_ms < 0 || timeout_ms > TICK_MS))
        timeout_ms = TICK_MS;

    g_autoptr(GBytes) bytes = NULL;
    enum line_event event = line_receive(client->line, timeout_ms, &bytes);
    if (event == LINE_MESSAGE)
        receive(client, bytes, call);
    if (event == LINE_WOKEN && call) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the request was called off");
        return false;
    }
    if (event == LINE_UP || event == LINE_DOWN)
        set_connected(client, event == LINE_UP);
    if (event == LINE_UP && call && !send_call(client, call, error))
        return false;
    if (ticks)
        client->listener->tick(client->self);
    return still_hopeful(client, error);
}

bool client_wait(struct client *client, int timeout_ms, GError **error)
{
    return step(client, timeout_ms, NULL, error);
}

void client_wake_on(struct client *client, int descriptor)
{
    line_wake_on(client->line, descriptor);
}

/* A reply of another type than its request's would be read as the wrong structure. */
static bool answers(const Entente__Envelope *reply, const ProtobufCMessage *request)
{
    static const struct {
        const ProtobufCMessageDescriptor *request;
        Entente__Envelope__BodyCase reply;
    } replies[] = {
        {&entente__stop__descriptor, BODY(DONE)},
        {&entente__dismiss__descriptor, BODY(DONE)},
        {&entente__readmit__descriptor, BODY(DONE)},
        {&entente__subscribe__descriptor, BODY(STATUS)},
        {&entente__get_status__descriptor, BODY(STATUS)},
        {&entente__get_mediation__descriptor, BODY(MEDIATION)},
        {&entente__get_plan__descriptor, BODY(PLAN)},
        {&entente__get_plant__descriptor, BODY(PLANT)},
        {&entente__get_tables__descriptor, BODY(TABLES)},
        {&entente__get_history__descriptor, BODY(HISTORY)},
        {&entente__get_chronicle__descriptor, BODY(CHRONICLE)},
        {&entente__get_decisions__descriptor, BODY(DECISIONS)},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(replies); i++)
        if (replies[i].request == request->descriptor)
            return reply->body_case == replies[i].reply;
    bool what_if = request->descriptor == &entente__submit__descriptor &&
                   ((const Entente__Submit *)request)->what_if;
    return reply->body_case == (what_if ? BODY(MEDIATION) : BODY(RECEIPT));
}

void *client_ask(struct client *client, Arena *arena, const void *request, GError **error)
{
    client->refusal = NULL;
    g_clear_pointer(&client->refusal_arena, arena_free);
    Entente__Envelope envelope = envelope_of(++client->last_id, 0, request);
    envelope.by = lent(client->person);
    g_autoptr(GBytes) bytes = message_pack(&envelope);
    struct call call = {.id = client->last_id, .bytes = bytes, .arena = arena};
    if (!send_call(client, &call, error))
        return NULL;
    while (!call.reply)
        if (!step(client, -1, &call, error))
            return NULL;

    if (answers(call.reply, request))
        return call.reply->receipt; /* every body is at one place in the envelope's union */
    if (call.reply->body_case != BODY(REFUSAL)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the mediator's reply makes no sense");
        return NULL;
    }
    client->refusal_arena = arena_new();
    client->refusal = message_copy(client->refusal_arena, call.reply->refusal);
    Entente__Refusal__Code code = client->refusal->code;
    bool ours = code == REFUSAL(BAD_INPUT) || code == REFUSAL(MALFORMED);
    g_set_error_literal(error, ENTENTE_ERROR, ours ? ENTENTE_BAD_INPUT : ENTENTE_FAILED,
                        client->refusal->text);
    return NULL;
}

const Entente__Refusal *client_refusal(const struct client *client)
{
    return client->refusal;
}

bool client_listen(struct client *client, const struct client_listener *listener, void *self,
                   GError **error)
{
    client->listener = listener;
    client->self = self;
    g_autoptr(Arena) arena = arena_new();
    Entente__Subscribe subscribe = subscription(client);
    const Entente__Status *status = client_ask(client, arena, &subscribe, error);
    if (status && listener->status)
        listener->status(self, status);
    return status != NULL;
}
