/* The mediator keeps each committed vote, in case the agent's database is put back from a backup.
 * Votes hold prices, so they are sealed with a key that only that database has. */
#include <sodium.h>

#include "agents/shell/shell.h"
#include "common/base/deflate.h"

enum { NONCE = crypto_secretbox_NONCEBYTES, OVERHEAD = NONCE + crypto_secretbox_MACBYTES };

G_STATIC_ASSERT(SEAL_KEY_SIZE == crypto_secretbox_KEYBYTES);

static void fill_at_random(uint8_t *bytes, size_t size)
{
    if (sodium_init() < 0)
        g_error("libsodium cannot start");
    randombytes_buf(bytes, size);
}

void seal_make_key(struct agent *agent)
{
    fill_at_random(agent->journal.key, SEAL_KEY_SIZE);
}

ProtobufCBinaryData seal(const struct agent *agent, Arena *arena, GBytes *vote)
{
    g_autoptr(GBytes) small = bytes_deflate(g_bytes_get_data(vote, NULL), g_bytes_get_size(vote));
    size_t size = g_bytes_get_size(small);
    uint8_t *sealed = arena_alloc(arena, size + OVERHEAD);
    fill_at_random(sealed, NONCE);
    crypto_secretbox_easy(sealed + NONCE, g_bytes_get_data(small, NULL), size, sealed,
                          agent->journal.key);
    return (ProtobufCBinaryData){size + OVERHEAD, sealed};
}

Entente__Prepare *unseal(const struct agent *agent, Arena *arena, ProtobufCBinaryData sealed)
{
    uint8_t *small = arena_alloc(arena, sealed.len + 1);
    if (sealed.len < OVERHEAD || sodium_init() < 0 ||
        crypto_secretbox_open_easy(small, sealed.data + NONCE, sealed.len - NONCE, sealed.data,
                                   agent->journal.key) != 0)
        return NULL;
    g_autoptr(GBytes) vote = bytes_inflate(small, sealed.len - OVERHEAD);
    return vote ? message_unpack(arena, &entente__prepare__descriptor, g_bytes_get_data(vote, NULL),
                                 g_bytes_get_size(vote))
                : NULL;
}
