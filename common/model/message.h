/* Building, packing and unpacking the messages of proto/, in arenas. */
#pragma once

#include <stdbool.h>

#include "common/daemon/node.h"
#include "common/model/arena.h"
#include "common/model/each.h"
#include "entente/envelope.pb-c.h"

void *message_new(Arena *arena, const ProtobufCMessageDescriptor *type);
void *message_copy(Arena *arena, const void *message);
GBytes *message_pack(const void *message);
/* NULL if the bytes are no such message. */
void *message_unpack(Arena *arena, const ProtobufCMessageDescriptor *type, const void *bytes,
                     size_t size);

/* NEW(arena, order_facts) is a new Entente__OrderFacts. */
#define NEW(arena, type) message_new(arena, &entente__##type##__descriptor)

/* Appends to a repeated field that nothing else has filled, and gives the value. */
#define APPEND(arena, message, field, value)                                                       \
    ((message)->field =                                                                            \
         arena_grow(arena, (message)->field, (message)->n_##field, sizeof *(message)->field),      \
     (message)->field[(message)->n_##field++] = (value))

/* Appends a new message, and gives it. */
#define ADD(arena, message, field, type) APPEND(arena, message, field, NEW(arena, type))

/* For a string field, which is never NULL and is only read. */
static inline char *lent(const char *text)
{
    return (char *)(text ? text : "");
}

/* The interned name in a string field, or NULL if it is blank. */
const char *name_from(const char *field);

/* Records of a store. message_load gives NULL if there is none or it cannot be read. */
void message_store(struct store *store, const char *space, const char *key, const void *message);
void *message_load(Arena *arena, const ProtobufCMessageDescriptor *type, struct store *store,
                   const char *space, const char *key);

/* `body` is any message that an Envelope can hold. */
Entente__Envelope envelope_of(uint64_t id, uint64_t reply_to, const void *body);
GBytes *envelope_pack(uint64_t id, uint64_t reply_to, const void *body);

/* Returns the size. A reply that is too large for the wire is replaced by a Refusal. */
size_t envelope_send(struct host *host, uint64_t peer, uint64_t id, uint64_t reply_to,
                     const void *body);

/* Unpacks what a peer sent, and checks its version and every field's range. One that is wrong is
 * logged and refused, and gives NULL. */
Entente__Envelope *envelope_receive(Arena *arena, struct host *host, const struct peer *peer,
                                    const uint8_t *bytes, size_t size);

/* Logs and refuses a request that this peer may not send, or that has no meaning here. */
void envelope_forbid(struct host *host, const struct peer *peer, const Entente__Envelope *envelope);

#define REFUSAL(code) ENTENTE__REFUSAL__CODE__##code
#define BODY(name) ENTENTE__ENVELOPE__BODY_##name

Entente__Refusal *refusal_new(Arena *arena, Entente__Refusal__Code code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
