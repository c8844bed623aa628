#include "common/store/format.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "common/base/disk.h"
#include "common/base/error.h"

#define APPLICATION_ID 0x456E7465 /* "Ente" */

enum { BUSY_TIMEOUT_MS = 30000, SMALL_FILE = 4 << 20 };

/* Step N takes a file from version N to N + 1. Add to the end, and never change a released step. */
static const char *const migrations[] = {
    "CREATE TABLE owner (name TEXT NOT NULL, syncs INTEGER NOT NULL DEFAULT 0);"
    "CREATE TABLE record (id INTEGER PRIMARY KEY, space TEXT NOT NULL, key TEXT NOT NULL,"
    "  checksum INTEGER NOT NULL, value BLOB NOT NULL, UNIQUE (space, key));"
    "CREATE TABLE history (number INTEGER PRIMARY KEY, checksum INTEGER NOT NULL,"
    "  entry BLOB NOT NULL);",
    /* Format 2 also adds spaces and fields to the records, and reads the old ones as they are. */
    "CREATE TABLE past (id INTEGER PRIMARY KEY, space TEXT NOT NULL, key TEXT NOT NULL,"
    "  checksum INTEGER NOT NULL, value BLOB NOT NULL, UNIQUE (space, key));",
};

enum { VERSION = G_N_ELEMENTS(migrations) };

bool format_refuse(sqlite3 *db, const char *what, GError **error)
{
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "%s is damaged (%s) and was left as it is; see `entente restore --help`",
                sqlite3_db_filename(db, "main"), what);
    return false;
}

bool format_fail(sqlite3 *db, GError **error)
{
    int code = sqlite3_errcode(db), cause = sqlite3_system_errno(db);
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        return format_refuse(db, sqlite3_errmsg(db), error);
    bool from_system = cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN);
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s: %s", sqlite3_db_filename(db, "main"),
                from_system ? g_strerror(cause) : sqlite3_errmsg(db));
    return false;
}

bool format_run(sqlite3 *db, const char *sql, GError **error)
{
    return sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK || format_fail(db, error);
}

sqlite3 *format_connect(const char *path, GError **error)
{
    /* Absolute, so that no name is taken for a URI or for ":memory:". */
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    sqlite3 *db;
    if (sqlite3_open_v2(absolute, &db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s: %s", path,
                    g_strerror(sqlite3_system_errno(db)));
        sqlite3_close(db);
        return NULL;
    }
    sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_db_config(db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_busy_timeout(db, BUSY_TIMEOUT_MS);
    return db;
}

sqlite3 *format_create(const char *path, GError **error)
{
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0 || close(file) != 0) {
        disk_fail(path, error);
        return NULL;
    }
    sqlite3 *db = format_connect(path, error);
    if (db && !format_run(db, "PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF", error))
        g_clear_pointer(&db, sqlite3_close);
    return db;
}

/* The first column of the first row, or "" if there is no row. NULL on failure. */
static char *ask(sqlite3 *db, const char *sql, GError **error)
{
    sqlite3_stmt *query;
    int status = sqlite3_prepare_v2(db, sql, -1, &query, NULL);
    if (status == SQLITE_OK)
        status = sqlite3_step(query);
    char *answer = NULL;
    if (status == SQLITE_ROW || status == SQLITE_DONE) {
        const char *text = (const char *)sqlite3_column_text(query, 0);
        answer = g_strdup(text ? text : "");
    } else {
        format_fail(db, error);
    }
    sqlite3_finalize(query);
    return answer;
}

static bool ask_number(sqlite3 *db, const char *sql, int64_t *number, GError **error)
{
    g_autofree char *answer = ask(db, sql, error);
    *number = answer ? g_ascii_strtoll(answer, NULL, 10) : 0;
    return answer;
}

bool format_migrate(sqlite3 *db, GError **error)
{
    int64_t version;
    if (!ask_number(db, "PRAGMA user_version", &version, error))
        return false;
    for (; version < VERSION; version++) {
        g_autofree char *step = g_strdup_printf("BEGIN; %s PRAGMA user_version = %d; COMMIT",
                                                migrations[version], (int)version + 1);
        if (!format_run(db, step, error))
            return false;
    }
    return true;
}

bool format_initialise(sqlite3 *db, const char *owner, GError **error)
{
    char *claim = sqlite3_mprintf(
        "PRAGMA application_id = %d; INSERT INTO owner (name) VALUES (%Q)", APPLICATION_ID, owner);
    bool done = format_migrate(db, error) && format_run(db, claim, error);
    sqlite3_free(claim);
    return done;
}

int64_t format_checksum(const char *space, const char *key, const void *value, size_t size)
{
    uLong sum = crc32_z(0, (const Bytef *)space, strlen(space) + 1);
    sum = crc32_z(sum, (const Bytef *)key, strlen(key) + 1);
    return (int64_t)(size ? crc32_z(sum, value, size) : sum);
}

static void checksum_in_sql(sqlite3_context *call, G_GNUC_UNUSED int count, sqlite3_value **values)
{
    const char *space = (const char *)sqlite3_value_text(values[0]);
    const char *key = (const char *)sqlite3_value_text(values[1]);
    const void *value = sqlite3_value_blob(values[2]);
    size_t size = (size_t)sqlite3_value_bytes(values[2]);
    sqlite3_result_int64(call, space && key ? format_checksum(space, key, value, size) : -1);
}

static bool check_version(sqlite3 *db, GError **error)
{
    int64_t application, version;
    if (!ask_number(db, "PRAGMA application_id", &application, error) ||
        !ask_number(db, "PRAGMA user_version", &version, error))
        return false;
    if (application != APPLICATION_ID || version < 1)
        return format_refuse(db, "it is not a store of Entente's", error);
    if (version <= VERSION)
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "%s has format %d, from a newer Entente, and was left as it is; this one reads up "
                "to format %d",
                sqlite3_db_filename(db, "main"), (int)version, VERSION);
    return false;
}

static bool passes(sqlite3 *db, const char *sql, const char *healthy, const char *fault,
                   GError **error)
{
    g_autofree char *answer = ask(db, sql, error);
    return answer && (strcmp(answer, healthy) == 0 || format_refuse(db, fault, error));
}

static bool table_is_sound(sqlite3 *db, const char *table, GError **error)
{
    g_autofree char *sql = g_strdup_printf(
        "SELECT id FROM %s WHERE checksum IS NOT checksum(space, key, value)", table);
    return passes(db, sql, "", FAULTY_RECORD, error);
}

static bool check_contents(sqlite3 *db, enum format_reach reach, GError **error)
{
    int64_t version, bytes;
    if (!ask_number(db, "PRAGMA user_version", &version, error) ||
        !ask_number(db, "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
                    &bytes, error))
        return false;
    bool whole = reach == FORMAT_WHOLE || bytes <= SMALL_FILE || version < VERSION;
    sqlite3_create_function(db, "checksum", 3, SQLITE_UTF8, NULL, checksum_in_sql, NULL, NULL);
    if (!passes(db, whole ? "PRAGMA integrity_check(1)" : "PRAGMA integrity_check(record)", "ok",
                "its pages are inconsistent", error) ||
        !table_is_sound(db, "record", error))
        return false;
    return !whole ||
           ((version < 2 || table_is_sound(db, "past", error)) &&
            passes(db, "SELECT number FROM history WHERE checksum IS NOT checksum('', '', entry)",
                   "", FAULTY_ENTRY, error));
}

char *format_owner(sqlite3 *db, GError **error)
{
    return check_version(db, error) ? ask(db, "SELECT name FROM owner", error) : NULL;
}

bool format_check(sqlite3 *db, const char *owner, enum format_reach reach, GError **error)
{
    g_autofree char *found = format_owner(db, error);
    if (!found || !check_contents(db, reach, error))
        return false;
    if (!owner || strcmp(found, owner) == 0)
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s belongs to %s, not to %s",
                sqlite3_db_filename(db, "main"), found, owner);
    return false;
}
