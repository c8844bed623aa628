#include "common/base/deflate.h"

#include <stdint.h>
#include <string.h>
#include <zlib.h>

/* Above LARGE, time matters more than the last few bytes. Deflate never shrinks by more than
 * BEST_RATIO. */
enum { LARGE = 1 << 16, BEST_RATIO = 1032 };

/* The plain size comes first, in four bytes. */
GBytes *bytes_deflate(const void *bytes, size_t size)
{
    uint32_t header = GUINT32_TO_LE((uint32_t)size);
    uLongf room = compressBound(size);
    Bytef *packed = g_malloc(sizeof header + room);
    memcpy(packed, &header, sizeof header);
    if (compress2(packed + sizeof header, &room, bytes, size,
                  size > LARGE ? Z_BEST_SPEED : Z_DEFAULT_COMPRESSION) != Z_OK)
        g_error("no memory to compress %zu bytes", size);
    return g_bytes_new_take(packed, sizeof header + room);
}

GBytes *bytes_inflate(const void *bytes, size_t size)
{
    uint32_t header;
    if (size < sizeof header)
        return NULL;
    memcpy(&header, bytes, sizeof header);
    uLongf room = GUINT32_FROM_LE(header);
    if (room / BEST_RATIO > size)
        return NULL;
    g_autofree Bytef *plain = g_malloc(room + 1);
    if (uncompress(plain, &room, (const Bytef *)bytes + sizeof header, size - sizeof header) !=
        Z_OK)
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&plain), room);
}
