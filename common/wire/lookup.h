/* Finding a host's addresses. Given a name, ZeroMQ would ask the resolver on its one I/O thread,
 * which stalls every connection of the process, and would try only one address of one family. */
#pragma once

#include <glib.h>
#include <uv.h>

#include "common/wire/address.h"

/* The endpoints of a TCP address, best first. It blocks. */
GStrv lookup_now(const struct address *address, GError **error);

/* Takes `endpoints` over. They are NULL if there is an error. */
typedef void lookup_done(void *self, GStrv endpoints, const GError *error);

/* The same on a thread of its own, for which nothing ever waits. */
struct lookup;
struct lookup *lookup_new(uv_loop_t *loop, const struct address *address, lookup_done *done,
                          void *self);
/* At any time, also from `done`, which is then not called. */
void lookup_free(struct lookup *lookup);
