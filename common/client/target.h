/* Which running set a client means. */
#pragma once

#include <argp.h>
#include <stdbool.h>

/* A remote address and the key for it, or else a state folder on this machine. */
struct target {
    const char *state;
    const char *address;
    const char *key_file;
    const char *user; /* whom the history names; NULL for this process's */
};

/* --state, --connect and --key, or their environment variables, as an argp child. Its input is a
 * struct target, in which it sets `state` or `address` but never both. */
extern const struct argp target_argp;

/* The name under which `entente up` holds its lock and log, in the role of a planner. */
#define SUPERVISOR_NAME "supervisor"

/* Whether a mediator runs in the state folder, or a supervisor that will start one. */
bool target_shows_life(const char *state);
