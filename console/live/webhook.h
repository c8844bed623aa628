/* A thread that posts each new mediation and each acceptance to one address: signed, in order, and
 * again until it is taken. It reads the history, so nothing is missed while the console is down. */
#pragma once

#include <glib.h>

#include "common/client/target.h"

struct webhook;

/* The secret is made if its file is missing. How far it has come is kept beside that file. */
struct webhook *webhook_start(const struct target *target, const char *url, const char *secret_file,
                              GError **error);
/* Takes NULL. */
void webhook_stop(struct webhook *webhook);
