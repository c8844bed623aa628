/* How many replies each route has given, by class of status. Safe on any thread. */
#pragma once

#include <glib.h>

#include "console/http/call.h"

struct tally;

/* Freed with g_free. The routes must outlive it. */
struct tally *tally_new(const struct route *routes, size_t count);

/* `route` is NULL for a file, or a request that names no route. */
void tally_count(struct tally *tally, const struct route *route, unsigned status);

/* Appends samples of the counter `name`, in Prometheus's text format. */
void tally_write(const struct tally *tally, const char *name, GString *out);
