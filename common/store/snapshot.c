#include "common/store/snapshot.h"

#include <unistd.h>

#include "common/base/disk.h"
#include "common/store/format.h"

struct snapshot {
    size_t count;
    sqlite3 **readers;
};

static bool freeze(const char *path, sqlite3 **guard, sqlite3 **reader, GError **error)
{
    *guard = format_connect(path, error);
    if (!*guard || !format_run(*guard, "BEGIN IMMEDIATE", error))
        return false;
    *reader = format_connect(path, error);
    return *reader && format_run(*reader, "BEGIN; SELECT count(*) FROM sqlite_schema", error);
}

struct snapshot *snapshot_take(const char *const *paths, size_t count, GError **error)
{
    struct snapshot *snapshot = g_new(struct snapshot, 1);
    *snapshot = (struct snapshot){count, g_new0(sqlite3 *, count)};
    g_autofree sqlite3 **guards = g_new0(sqlite3 *, count);
    bool frozen = true;
    for (size_t i = 0; i < count && frozen; i++)
        frozen = freeze(paths[i], &guards[i], &snapshot->readers[i], error);
    /* This is the moment: no store has changed since its reader began. */
    for (size_t i = 0; i < count; i++)
        sqlite3_close(guards[i]);
    if (!frozen)
        g_clear_pointer(&snapshot, snapshot_free);
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    if (!snapshot)
        return;
    for (size_t i = 0; i < snapshot->count; i++)
        sqlite3_close(snapshot->readers[i]);
    g_free(snapshot->readers);
    g_free(snapshot);
}

static bool copy_pages(sqlite3 *from, sqlite3 *to, GError **error)
{
    sqlite3_backup *backup = sqlite3_backup_init(to, "main", from, "main");
    if (backup)
        sqlite3_backup_step(backup, -1);
    return (backup && sqlite3_backup_finish(backup) == SQLITE_OK) || format_fail(to, error);
}

static bool write_copy(sqlite3 *from, const char *owner, const char *path, GError **error)
{
    if (!format_check(from, owner, FORMAT_WHOLE, error))
        return false;
    sqlite3 *to = format_create(path, error);
    /* Out of WAL mode, the copy is one file that can be read from read-only media. */
    bool copied =
        to && copy_pages(from, to, error) && format_run(to, "PRAGMA journal_mode = OFF", error);
    sqlite3_close(to);
    if (copied && disk_sync(path, error))
        return true;
    unlink(path);
    return false;
}

bool snapshot_write(struct snapshot *snapshot, size_t which, const char *path, GError **error)
{
    return write_copy(snapshot->readers[which], NULL, path, error);
}

bool snapshot_copy(const char *from, const char *owner, const char *to, GError **error)
{
    sqlite3 *db = format_connect(from, error);
    bool copied = db && write_copy(db, owner, to, error);
    sqlite3_close(db);
    return copied;
}
