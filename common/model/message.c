#include "common/model/message.h"

#include "common/base/log.h"
#include "common/model/validate.h"
#include "common/tables/name.h"

void *message_new(Arena *arena, const ProtobufCMessageDescriptor *type)
{
    void *message = arena_alloc(arena, type->sizeof_message);
    protobuf_c_message_init(type, message);
    return message;
}

GBytes *message_pack(const void *message)
{
    size_t size = protobuf_c_message_get_packed_size(message);
    uint8_t *bytes = g_malloc(size + 1);
    protobuf_c_message_pack(message, bytes);
    return g_bytes_new_take(bytes, size);
}

static void *allocate(void *arena, size_t size)
{
    return arena_alloc(arena, size);
}

static void release(void *arena G_GNUC_UNUSED, void *piece G_GNUC_UNUSED)
{
}

void *message_unpack(Arena *arena, const ProtobufCMessageDescriptor *type, const void *bytes,
                     size_t size)
{
    ProtobufCAllocator allocator = {allocate, release, arena};
    return protobuf_c_message_unpack(type, &allocator, size, bytes);
}

static void *unpack_bytes(Arena *arena, const ProtobufCMessageDescriptor *type, GBytes *bytes)
{
    return message_unpack(arena, type, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void *message_copy(Arena *arena, const void *message)
{
    g_autoptr(GBytes) bytes = message_pack(message);
    return unpack_bytes(arena, ((const ProtobufCMessage *)message)->descriptor, bytes);
}

const char *name_from(const char *field)
{
    return *field ? name_intern(field) : NULL;
}

void message_store(struct store *store, const char *space, const char *key, const void *message)
{
    g_autoptr(GBytes) bytes = message_pack(message);
    store_put(store, space, key, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void *message_load(Arena *arena, const ProtobufCMessageDescriptor *type, struct store *store,
                   const char *space, const char *key)
{
    g_autoptr(GBytes) bytes = store_get(store, space, key);
    return bytes ? unpack_bytes(arena, type, bytes) : NULL;
}

Entente__Envelope envelope_of(uint64_t id, uint64_t reply_to, const void *body)
{
    Entente__Envelope envelope = ENTENTE__ENVELOPE__INIT;
    envelope.version = ENTENTE__PROTOCOL__PROTOCOL_VERSION;
    envelope.id = id;
    envelope.reply_to = reply_to;
    const ProtobufCFieldDescriptor *field = entente__envelope__descriptor.fields;
    while (field->descriptor != ((const ProtobufCMessage *)body)->descriptor)
        field++;
    envelope.body_case = field->id;
    G_STRUCT_MEMBER(const void *, &envelope, field->offset) = body;
    return envelope;
}

GBytes *envelope_pack(uint64_t id, uint64_t reply_to, const void *body)
{
    Entente__Envelope envelope = envelope_of(id, reply_to, body);
    return message_pack(&envelope);
}

static void refuse(struct host *host, uint64_t peer, uint64_t request, Entente__Refusal__Code code,
                   const char *text)
{
    Entente__Refusal refusal = ENTENTE__REFUSAL__INIT;
    refusal.code = code;
    refusal.text = lent(text);
    envelope_send(host, peer, 0, request, &refusal);
}

size_t envelope_send(struct host *host, uint64_t peer, uint64_t id, uint64_t reply_to,
                     const void *body)
{
    g_autoptr(GBytes) bytes = envelope_pack(id, reply_to, body);
    size_t size = g_bytes_get_size(bytes);
    if (host_send(host, peer, g_bytes_get_data(bytes, NULL), size) == SEND_TOO_LARGE) {
        log_error("a message of %zu bytes is too large to send", size);
        if (reply_to)
            refuse(host, peer, reply_to, REFUSAL(UNAVAILABLE), "the reply is too large to send");
    }
    return size;
}

/* A reply or a refusal is never answered, or two peers could refuse each other for ever. */
static void turn_away(struct host *host, const struct peer *peer, const Entente__Envelope *envelope,
                      Entente__Refusal__Code code, const char *text)
{
    log_warning("refused a message from %s %s: %s", role_name(peer->role), peer->name, text);
    if (!envelope || (!envelope->reply_to && envelope->body_case != BODY(REFUSAL)))
        refuse(host, peer->id, envelope ? envelope->id : 0, code, text);
}

Entente__Envelope *envelope_receive(Arena *arena, struct host *host, const struct peer *peer,
                                    const uint8_t *bytes, size_t size)
{
    Entente__Envelope *envelope =
        message_unpack(arena, &entente__envelope__descriptor, bytes, size);
    if (envelope && envelope->version != ENTENTE__PROTOCOL__PROTOCOL_VERSION) {
        turn_away(host, peer, envelope, REFUSAL(VERSION),
                  arena_printf(arena, "protocol version %u is not spoken here, only version %d",
                               envelope->version, ENTENTE__PROTOCOL__PROTOCOL_VERSION));
        return NULL;
    }
    const char *fault = !envelope              ? "it is not an Envelope"
                        : !envelope->body_case ? "it has no body that is known here"
                                               : message_fault(arena, envelope);
    if (!fault)
        return envelope;
    turn_away(host, peer, envelope, REFUSAL(MALFORMED), fault);
    return NULL;
}

void envelope_forbid(struct host *host, const struct peer *peer, const Entente__Envelope *envelope)
{
    const ProtobufCFieldDescriptor *field = protobuf_c_message_descriptor_get_field(
        &entente__envelope__descriptor, envelope->body_case);
    g_autofree char *text = g_strdup_printf("the role %s may not send %s to %s",
                                            role_name(peer->role), field->name, host->name);
    turn_away(host, peer, envelope, REFUSAL(FORBIDDEN), text);
}

Entente__Refusal *refusal_new(Arena *arena, Entente__Refusal__Code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    Entente__Refusal *refusal = NEW(arena, refusal);
    refusal->code = code;
    refusal->text = arena_strdup(arena, text);
    return refusal;
}
