/* Compression of one value, with zlib. */
#pragma once

#include <glib.h>

GBytes *bytes_deflate(const void *bytes, size_t size);
/* NULL if bytes_deflate did not make them. */
GBytes *bytes_inflate(const void *bytes, size_t size);
