#include "console/site/assets.h"

#include <glib.h>
#include <string.h>

const struct asset *asset_named(const char *name)
{
    for (const struct asset *asset = embedded_assets; asset->name; asset++)
        if (strcmp(asset->name, name) == 0)
            return asset;
    return NULL;
}

const char *asset_media_type(const struct asset *asset)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
        {".yaml", "application/yaml"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (g_str_has_suffix(asset->name, types[i][0]))
            return types[i][1];
    return "application/octet-stream";
}
