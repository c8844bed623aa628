/* The state folder, private to its user. Each process that has run there is a member, with its own
 * STEM.db, STEM.lock, STEM.sock and, under `entente up`, STEM.log. An empty file known/STEM
 * outlasts the loss of them. */
#pragma once

#include <glib.h>
#include <sys/types.h>

#include "common/wire/peer.h"

/* The folder that --state named, or else ENTENTE_STATE, as a new absolute path. */
char *state_folder(const char *option, GError **error);

/* Makes the folder if need be, and keeps other users out of it. */
bool state_prepare(const char *folder, GError **error);

/* A member's file, such as its "log". `name` may be NULL for a role that is its own name. */
char *state_path(const char *folder, enum role role, const char *name, const char *extension);
/* Where a member listens. The wire takes an ipc path of any length. */
char *state_address(const char *folder, enum role role, const char *name);

/* Claims a member's files until the returned descriptor is closed, or fails with -1 if another
 * process has them. */
int state_lock(const char *folder, enum role role, const char *name, GError **error);
/* The process that holds a member's lock, or 0. */
pid_t state_holder(const char *folder, enum role role, const char *name);

/* Notes that a member has a database. Its loss is then an error, and not a first start. */
void state_remember(const char *folder, enum role role, const char *name);
/* Fail, with the ways back, if the database of that member or of any has been lost. */
bool state_check_member(const char *folder, enum role role, const char *name, GError **error);
bool state_check_all(const char *folder, GError **error);

struct state_member {
    enum role role;
    char *name;
    pid_t pid; /* 0 if it is not running */
};

/* The members that have a database, by role and then name. The array frees its elements. */
GPtrArray *state_members(const char *folder, GError **error);
