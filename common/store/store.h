/* One process's durable state, in SQLite: keyed records in named spaces, and a history. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct store;

struct store_options {
    const char *owner; /* recorded in a new file; another's file is refused */
    bool no_sync;      /* survives the death of the process, but not of the machine */
};

/* Opens or creates the file. One that is newer than this program, damaged or another's is refused
 * and left as it was. */
struct store *store_open(const char *path, const struct store_options *options, GError **error);
void store_free(struct store *store);
/* Whose a file is, as a new string, without checking or changing it. */
char *store_owner(const char *path, GError **error);

/* Transactions. Writes report nothing: the first failure is kept for store_commit, which then
 * undoes them all, so change nothing in memory and tell nobody until it has returned true. */

enum store_durability {
    STORE_DURABLE, /* on the disk when store_commit returns: one sync */
    STORE_LAZY     /* no sync: a power cut may undo it, until the next durable commit */
};

void store_begin(struct store *store, enum store_durability durability);
bool store_commit(struct store *store, GError **error) G_GNUC_WARN_UNUSED_RESULT;
void store_rollback(struct store *store);

/* Records. A value may be empty, or as large as a whole table. */

/* Begins the name of a space that grows with use and is not read at a start. Its values are kept
 * apart, and compressed. */
#define STORE_PAST "past "

struct store_key {
    char text[24];
};
struct store_key store_key(uint64_t number);

void store_put(struct store *store, const char *space, const char *key, const void *value,
               size_t size);
void store_put_number(struct store *store, const char *space, const char *key, int64_t number);
void store_delete(struct store *store, const char *space, const char *key);
void store_clear(struct store *store, const char *space);

/* NULL, or `otherwise`, if there is no such record. A read that fails makes every later commit
 * fail, so that nothing is built on it. */
GBytes *store_get(struct store *store, const char *space, const char *key);
int64_t store_get_number(struct store *store, const char *space, const char *key,
                         int64_t otherwise);

/* Returns false to stop, with `error` set if that is a failure. It must not write. */
typedef bool store_visit(void *self, const char *key, const uint8_t *value, size_t size,
                         GError **error);
/* Visits a space's records in the order in which their keys were first put. */
bool store_each(struct store *store, const char *space, store_visit *visit, void *self,
                GError **error);

/* The history: entries numbered from 1, which are never changed. */

/* Inside a transaction. Returns the entry's number. */
int64_t store_append(struct store *store, const void *entry, size_t size);
/* The number of the latest entry, or 0. */
int64_t store_history_end(struct store *store);
/* The number of the entry before the latest `count`, or 0. */
int64_t store_history_before(struct store *store, int64_t count);
/* Inside a transaction. Not the latest entry, whose number would be used again. */
void store_forget(struct store *store, int64_t number);

typedef bool store_history_visit(void *self, int64_t number, const uint8_t *entry, size_t size);
/* Visits the entries numbered above `after`, oldest first, until `visit` returns false. */
bool store_history(struct store *store, int64_t after, store_history_visit *visit, void *self,
                   GError **error);

/* A store in memory, for simulations. */

/* Asked at each commit, before it takes effect. False fails the commit as a full disk would. */
typedef bool store_gate(void *self, enum store_durability durability);
struct store *store_open_memory(store_gate *gate, void *self);
/* As after a crash. A power cut undoes the lazy commits since the last durable one. */
void store_reopen_memory(struct store *store, bool power_cut);
/* All that it holds, as a backup would. Loading NULL empties it. */
GBytes *store_dump_memory(struct store *store);
void store_load_memory(struct store *store, GBytes *dump);
