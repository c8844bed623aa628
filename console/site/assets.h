/* The files that are built into the program. */
#pragma once

#include <stddef.h>

struct asset {
    const char *name; /* its path under console/ */
    const unsigned char *bytes;
    size_t size;
};

/* Made by embed.cmake, and ended by one with no name. */
extern const struct asset embedded_assets[];

/* NULL if there is none. */
const struct asset *asset_named(const char *name);
const char *asset_media_type(const struct asset *asset);
