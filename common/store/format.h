/* The layout of a store's file, its versions, and the checks that a file passes before it is used.
 */
#pragma once

#include <glib.h>
#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

/* Sets `error` from the connection's last failure, and returns false. */
bool format_fail(sqlite3 *db, GError **error);
/* Sets `error` to say that the file is damaged, and returns false. */
bool format_refuse(sqlite3 *db, const char *what, GError **error);
#define FAULTY_RECORD "a record fails its checksum"
#define FAULTY_ENTRY "a history entry fails its checksum"

bool format_run(sqlite3 *db, const char *sql, GError **error);

/* Opens a file that exists, in such a way that closing it changes nothing. */
sqlite3 *format_connect(const char *path, GError **error);
/* An empty private file, in place of any other, with no journal and no syncing. */
sqlite3 *format_create(const char *path, GError **error);
/* Lays out an empty database. */
bool format_initialise(sqlite3 *db, const char *owner, GError **error);
/* A new string, or NULL if the file is not a store or is too new. */
char *format_owner(sqlite3 *db, GError **error);

/* FORMAT_LIVE leaves out a large file's history and past, so that a start does not take longer with
 * the years. Those are checked as they are read. */
enum format_reach { FORMAT_LIVE, FORMAT_WHOLE };

/* Writes nothing. Fails if it is damaged, too new, or not `owner`'s; a NULL owner is anyone. */
bool format_check(sqlite3 *db, const char *owner, enum format_reach reach, GError **error);
/* Brings a checked file up to this program's version. */
bool format_migrate(sqlite3 *db, GError **error);

/* SQLite sees damage to its own structures, but not a changed digit in a value. */
int64_t format_checksum(const char *space, const char *key, const void *value, size_t size);
