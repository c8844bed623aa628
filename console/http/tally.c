#include "console/http/tally.h"

#include <stdatomic.h>

enum { SUCCESS = 2, CLASSES = 6 };

struct tally {
    const struct route *routes;
    size_t count;
    atomic_ulong replies[][CLASSES]; /* for each route, and one more */
};

struct tally *tally_new(const struct route *routes, size_t count)
{
    struct tally *tally = g_malloc0(sizeof *tally + (count + 1) * sizeof *tally->replies);
    tally->routes = routes;
    tally->count = count;
    return tally;
}

void tally_count(struct tally *tally, const struct route *route, unsigned status)
{
    tally->replies[route ? (size_t)(route - tally->routes) : tally->count][status / 100]++;
}

void tally_write(const struct tally *tally, const char *name, GString *out)
{
    static const struct route other = {.method = "other", .path = "other"};
    for (size_t i = 0; i <= tally->count; i++) {
        const struct route *route = i < tally->count ? &tally->routes[i] : &other;
        for (unsigned hundreds = SUCCESS; hundreds < CLASSES; hundreds++) {
            unsigned long count = tally->replies[i][hundreds];
            if (count || hundreds == SUCCESS)
                g_string_append_printf(out, "%s{method=\"%s\",route=\"%s\",status=\"%uxx\"} %lu\n",
                                       name, route->method, route->path, hundreds, count);
        }
    }
}
