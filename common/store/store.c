#include "common/store/store.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/deflate.h"
#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/store/format.h"

/* Those up to EACH come again for the past, PAST places on. */
enum statement {
    PUT,
    DELETE,
    CLEAR,
    GET,
    EACH,
    PAST,
    APPEND = 2 * PAST,
    FORGET,
    HISTORY_END,
    HISTORY_BEFORE,
    HISTORY,
    STATEMENTS
};

/* EACH's inner query spares SQLite from sorting the values themselves. */
#define RECORD_SQL(table)                                                                          \
    ("INSERT INTO " table " (space, key, checksum, value) VALUES (?1, ?2, ?3, ?4)"                 \
     " ON CONFLICT (space, key) DO UPDATE SET checksum = ?3, value = ?4"),                         \
        ("DELETE FROM " table " WHERE space = ?1 AND key = ?2"),                                   \
        ("DELETE FROM " table " WHERE space = ?1"),                                                \
        ("SELECT key, value, checksum FROM " table " WHERE space = ?1 AND key = ?2"),              \
        ("SELECT key, value, checksum FROM " table " WHERE id IN (SELECT id FROM " table           \
         " WHERE space = ?1) ORDER BY id")

static const char *const statement_sql[STATEMENTS] = {
    RECORD_SQL("record"),
    RECORD_SQL("past"),
    [APPEND] = "INSERT INTO history (checksum, entry) VALUES (?3, ?4)",
    [FORGET] = "DELETE FROM history WHERE number = ?1",
    [HISTORY_END] = "SELECT max(number) FROM history",
    [HISTORY_BEFORE] = "SELECT number FROM history ORDER BY number DESC LIMIT 1 OFFSET ?1",
    [HISTORY] = "SELECT number, entry, checksum FROM history WHERE number > ?1 ORDER BY number",
};

enum { COMMITS_PER_CACHE = 256 };

struct store {
    sqlite3 *db;
    sqlite3_stmt *statements[STATEMENTS];
    bool in_memory, no_sync;
    bool in_transaction, unsynced;
    unsigned commits;
    enum store_durability durability;
    GError *write_failure, *read_failure;
    store_gate *gate;
    void *gate_self;
};

/* Made under another name, so that a file with the real one is whole or else damaged. */
static bool create_file(const char *path, const struct store_options *options, GError **error)
{
    g_autofree char *draft = g_strconcat(path, ".new", NULL);
    g_autofree char *journal = g_strconcat(path, "-wal", NULL);
    if (access(journal, F_OK) == 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "%s is missing but %s is there: restore the one or remove the other", path,
                    journal);
        return false;
    }
    sqlite3 *db = format_create(draft, error);
    bool made = db && format_initialise(db, options->owner, error) &&
                format_run(db, "PRAGMA journal_mode = WAL", error);
    sqlite3_close(db);
    if (made && options->no_sync)
        return rename(draft, path) == 0 || disk_fail(path, error);
    return made && disk_sync(draft, error) && disk_rename(draft, path, error);
}

static bool start_writing(struct store *store, bool existed, GError **error)
{
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, store->no_sync, NULL);
    if (!format_run(store->db, "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 8388608",
                    error) ||
        !format_run(store->db,
                    store->no_sync ? "PRAGMA synchronous = OFF" : "PRAGMA synchronous = FULL",
                    error))
        return false;
    if (!existed)
        return true;
    /* The last process may have died between a write and its sync, and we are about to vouch for
     * that write. A checkpoint syncs the journal first, even if a full disk stops the rest. */
    format_run(store->db, "PRAGMA wal_checkpoint(PASSIVE)", NULL);
    return format_run(store->db, "PRAGMA journal_mode = WAL", error) &&
           format_migrate(store->db, error);
}

struct store *store_open(const char *path, const struct store_options *options, GError **error)
{
    bool existed = access(path, F_OK) == 0;
    if (!existed && !create_file(path, options, error))
        return NULL;
    struct store *store = g_new(struct store, 1);
    *store = (struct store){.db = format_connect(path, error), .no_sync = options->no_sync};
    if (!store->db || (existed && !format_check(store->db, options->owner, FORMAT_LIVE, error)) ||
        !start_writing(store, existed, error))
        g_clear_pointer(&store, store_free);
    return store;
}

char *store_owner(const char *path, GError **error)
{
    sqlite3 *db = format_connect(path, error);
    char *owner = db ? format_owner(db, error) : NULL;
    sqlite3_close(db);
    return owner;
}

/* In memory, one long transaction holds what is not yet "synced", and ours nest inside it. */
struct store *store_open_memory(store_gate *gate, void *self)
{
    struct store *store = g_new(struct store, 1);
    *store = (struct store){.in_memory = true, .gate = gate, .gate_self = self};
    if (sqlite3_open(":memory:", &store->db) || !format_initialise(store->db, "", NULL) ||
        !format_run(store->db, "BEGIN", NULL))
        g_error("no memory for a store");
    return store;
}

void store_reopen_memory(struct store *store, bool power_cut)
{
    g_assert(store->in_memory && !store->in_transaction);
    format_run(store->db, power_cut ? "ROLLBACK; BEGIN" : "COMMIT; BEGIN", NULL);
}

GBytes *store_dump_memory(struct store *store)
{
    store_reopen_memory(store, false);
    sqlite3_int64 size = 0;
    unsigned char *bytes = sqlite3_serialize(store->db, "main", &size, 0);
    return g_bytes_new_with_free_func(bytes, (size_t)size, sqlite3_free, bytes);
}

void store_load_memory(struct store *store, GBytes *dump)
{
    size_t size = dump ? g_bytes_get_size(dump) : 0;
    unsigned char *bytes = sqlite3_malloc64(size + 1);
    if (dump)
        memcpy(bytes, g_bytes_get_data(dump, NULL), size);
    if (!format_run(store->db, "COMMIT", NULL) ||
        sqlite3_deserialize(store->db, "main", bytes, (sqlite3_int64)size, (sqlite3_int64)size,
                            SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE) ||
        !format_run(store->db, "PRAGMA journal_mode = MEMORY", NULL) ||
        (!dump && !format_initialise(store->db, "", NULL)) || !format_run(store->db, "BEGIN", NULL))
        g_error("cannot load a store: %s", sqlite3_errmsg(store->db));
}

void store_free(struct store *store)
{
    if (!store)
        return;
    for (enum statement which = 0; which < STATEMENTS; which++)
        sqlite3_finalize(store->statements[which]);
    sqlite3_close(store->db);
    g_clear_error(&store->write_failure);
    g_clear_error(&store->read_failure);
    g_free(store);
}

static void write_sql(struct store *store, const char *sql)
{
    if (!store->write_failure)
        format_run(store->db, sql, &store->write_failure);
}

void store_begin(struct store *store, enum store_durability durability)
{
    g_assert(!store->in_transaction);
    store->in_transaction = true;
    store->durability = durability;
    if (!store->in_memory && !store->no_sync)
        write_sql(store, durability == STORE_DURABLE ? "PRAGMA synchronous = FULL"
                                                     : "PRAGMA synchronous = NORMAL");
    write_sql(store, store->in_memory ? "SAVEPOINT work" : "BEGIN IMMEDIATE");
}

void store_rollback(struct store *store)
{
    g_assert(store->in_transaction);
    format_run(store->db, store->in_memory ? "ROLLBACK TO work; RELEASE work" : "ROLLBACK", NULL);
    g_clear_error(&store->write_failure);
    store->in_transaction = false;
}

static void commit_in_memory(struct store *store)
{
    if (!store->write_failure && store->gate && !store->gate(store->gate_self, store->durability))
        g_set_error(&store->write_failure, ENTENTE_ERROR, ENTENTE_FAILED, "the disk is full");
    write_sql(store, store->durability == STORE_DURABLE ? "COMMIT; BEGIN" : "RELEASE work");
}

static void commit_to_file(struct store *store)
{
    /* SQLite does not sync a commit that changes no page, but the lazy ones before it need that. */
    if (store->durability == STORE_DURABLE && store->unsynced && !store->no_sync)
        write_sql(store, "UPDATE owner SET syncs = syncs + 1");
    write_sql(store, "COMMIT");
}

bool store_commit(struct store *store, GError **error)
{
    g_assert(store->in_transaction);
    if (store->read_failure && !store->write_failure)
        store->write_failure = g_error_copy(store->read_failure);
    (store->in_memory ? commit_in_memory : commit_to_file)(store);
    if (store->write_failure) {
        g_propagate_error(error, g_steal_pointer(&store->write_failure));
        store_rollback(store);
        return false;
    }
    store->unsynced = store->durability == STORE_LAZY;
    store->in_transaction = false;
    /* Pages of the history and of journals are written once, and would slowly fill the cache. */
    if (++store->commits % COMMITS_PER_CACHE == 0)
        sqlite3_db_release_memory(store->db);
    return true;
}

static bool is_past(const char *space)
{
    return space && g_str_has_prefix(space, STORE_PAST);
}

static enum statement for_space(enum statement which, const char *space)
{
    return is_past(space) ? which + PAST : which;
}

/* Statements are prepared at first use. A NULL one fails every step, and so needs no test. */
static sqlite3_stmt *statement(struct store *store, enum statement which, const char *space,
                               const char *key)
{
    which = for_space(which, space);
    sqlite3_stmt **prepared = &store->statements[which];
    if (!*prepared)
        sqlite3_prepare_v3(store->db, statement_sql[which], -1, SQLITE_PREPARE_PERSISTENT, prepared,
                           NULL);
    if (space)
        sqlite3_bind_text(*prepared, 1, space, -1, SQLITE_STATIC);
    if (key)
        sqlite3_bind_text(*prepared, 2, key, -1, SQLITE_STATIC);
    return *prepared;
}

/* After a failure SQLite may have left the transaction, so nothing more may be written. */
static void write_row(struct store *store, sqlite3_stmt *change)
{
    g_assert(store->in_transaction);
    if (!store->write_failure && sqlite3_step(change) != SQLITE_DONE)
        format_fail(store->db, &store->write_failure);
    sqlite3_reset(change);
}

static void write_value(struct store *store, sqlite3_stmt *change, int64_t checksum,
                        const void *value, size_t size)
{
    sqlite3_bind_int64(change, 3, checksum);
    if (sqlite3_bind_blob64(change, 4, size ? value : "", size, SQLITE_STATIC) != SQLITE_OK &&
        !store->write_failure)
        format_fail(store->db, &store->write_failure);
    write_row(store, change);
}

static bool read_row(struct store *store, sqlite3_stmt *query)
{
    int status = sqlite3_step(query);
    if (status != SQLITE_ROW && status != SQLITE_DONE && !store->read_failure)
        format_fail(store->db, &store->read_failure);
    return status == SQLITE_ROW;
}

static bool finish_reading(struct store *store, sqlite3_stmt *query, GError **error)
{
    sqlite3_reset(query);
    if (store->read_failure)
        g_propagate_error(error, g_error_copy(store->read_failure));
    return !store->read_failure;
}

static const uint8_t *column_bytes(sqlite3_stmt *query, int column, size_t *size)
{
    const void *bytes = sqlite3_column_blob(query, column);
    *size = (size_t)sqlite3_column_bytes(query, column);
    return bytes ? bytes : "";
}

/* The value in a query's row of key, value and checksum, which may be lent until its next step. */
static GBytes *value_in_row(struct store *store, sqlite3_stmt *query, const char *space)
{
    size_t size;
    const uint8_t *bytes = column_bytes(query, 1, &size);
    if (!is_past(space))
        return g_bytes_new_static(bytes, size);
    const char *key = (const char *)sqlite3_column_text(query, 0);
    bool sound = key && format_checksum(space, key, bytes, size) == sqlite3_column_int64(query, 2);
    GBytes *value = sound ? bytes_inflate(bytes, size) : NULL;
    if (!value && !store->read_failure)
        format_refuse(store->db, FAULTY_RECORD, &store->read_failure);
    return value;
}

struct store_key store_key(uint64_t number)
{
    struct store_key key;
    g_snprintf(key.text, sizeof key.text, "%" PRIu64, number);
    return key;
}

void store_put(struct store *store, const char *space, const char *key, const void *value,
               size_t size)
{
    g_autoptr(GBytes) deflated = is_past(space) ? bytes_deflate(value, size) : NULL;
    if (deflated)
        value = g_bytes_get_data(deflated, &size);
    write_value(store, statement(store, PUT, space, key), format_checksum(space, key, value, size),
                value, size);
}

void store_put_number(struct store *store, const char *space, const char *key, int64_t number)
{
    char text[24];
    int size = g_snprintf(text, sizeof text, "%" G_GINT64_FORMAT, number);
    store_put(store, space, key, text, (size_t)size);
}

void store_delete(struct store *store, const char *space, const char *key)
{
    write_row(store, statement(store, DELETE, space, key));
}

void store_clear(struct store *store, const char *space)
{
    write_row(store, statement(store, CLEAR, space, NULL));
}

GBytes *store_get(struct store *store, const char *space, const char *key)
{
    sqlite3_stmt *query = statement(store, GET, space, key);
    g_autoptr(GBytes) found = read_row(store, query) ? value_in_row(store, query, space) : NULL;
    GBytes *value =
        found ? g_bytes_new(g_bytes_get_data(found, NULL), g_bytes_get_size(found)) : NULL;
    sqlite3_reset(query);
    return value;
}

static int64_t read_number(struct store *store, sqlite3_stmt *query, int64_t otherwise)
{
    int64_t number = read_row(store, query) ? sqlite3_column_int64(query, 0) : otherwise;
    sqlite3_reset(query);
    return number;
}

int64_t store_get_number(struct store *store, const char *space, const char *key, int64_t otherwise)
{
    g_autoptr(GBytes) value = store_get(store, space, key);
    if (!value)
        return otherwise;
    g_autofree char *text = g_strndup(g_bytes_get_data(value, NULL), g_bytes_get_size(value));
    return text ? g_ascii_strtoll(text, NULL, 10) : 0;
}

bool store_each(struct store *store, const char *space, store_visit *visit, void *self,
                GError **error)
{
    /* Taken from its slot, so that a visit may walk another space. */
    sqlite3_stmt *query = statement(store, EACH, space, NULL);
    sqlite3_stmt **slot = &store->statements[for_space(EACH, space)];
    *slot = NULL;
    GError *failure = NULL;
    for (bool more = true; more && read_row(store, query);) {
        g_autoptr(GBytes) value = value_in_row(store, query, space);
        more = value && visit(self, (const char *)sqlite3_column_text(query, 0),
                              g_bytes_get_data(value, NULL), g_bytes_get_size(value), &failure);
    }
    bool read = finish_reading(store, query, failure ? NULL : error);
    sqlite3_finalize(*slot);
    *slot = query;
    if (failure)
        g_propagate_error(error, failure);
    return read && !failure;
}

int64_t store_append(struct store *store, const void *entry, size_t size)
{
    write_value(store, statement(store, APPEND, NULL, NULL), format_checksum("", "", entry, size),
                entry, size);
    return sqlite3_last_insert_rowid(store->db);
}

int64_t store_history_end(struct store *store)
{
    return read_number(store, statement(store, HISTORY_END, NULL, NULL), 0);
}

int64_t store_history_before(struct store *store, int64_t count)
{
    sqlite3_stmt *query = statement(store, HISTORY_BEFORE, NULL, NULL);
    sqlite3_bind_int64(query, 1, count);
    return read_number(store, query, 0);
}

void store_forget(struct store *store, int64_t number)
{
    sqlite3_stmt *change = statement(store, FORGET, NULL, NULL);
    sqlite3_bind_int64(change, 1, number);
    write_row(store, change);
}

/* Nothing is built on the history, so a faulty entry fails only its reader. */
bool store_history(struct store *store, int64_t after, store_history_visit *visit, void *self,
                   GError **error)
{
    sqlite3_stmt *query = statement(store, HISTORY, NULL, NULL);
    sqlite3_bind_int64(query, 1, after);
    bool sound = true;
    for (bool more = true; more && read_row(store, query);) {
        size_t size;
        const uint8_t *entry = column_bytes(query, 1, &size);
        sound = format_checksum("", "", entry, size) == sqlite3_column_int64(query, 2);
        more = sound && visit(self, sqlite3_column_int64(query, 0), entry, size);
    }
    return finish_reading(store, query, error) &&
           (sound || format_refuse(store->db, FAULTY_ENTRY, error));
}
