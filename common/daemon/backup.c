#include "common/daemon/backup.h"

#include <unistd.h>

#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/daemon/state.h"
#include "common/store/snapshot.h"

#define MANIFEST "backup.json"

enum { FORMAT = 1 };

static GPtrArray *store_paths(const char *folder, GPtrArray *members, const char *extension)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < members->len; i++) {
        const struct state_member *member = members->pdata[i];
        g_ptr_array_add(paths, state_path(folder, member->role, member->name, extension));
    }
    return paths;
}

static void remove_files(GPtrArray *paths)
{
    for (guint i = 0; i < paths->len; i++)
        unlink(paths->pdata[i]);
}

/* A factory may join while the files are being opened; then the moment is taken again. */
static struct snapshot *freeze_members(const char *state, GPtrArray **members, GError **error)
{
    *members = state_members(state, error);
    if (!*members)
        return NULL;
    if ((*members)->len == 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s holds no state", state);
        return NULL;
    }
    g_autoptr(GPtrArray) paths = store_paths(state, *members, "db");
    struct snapshot *snapshot = snapshot_take((const char *const *)paths->pdata, paths->len, error);
    g_autoptr(GPtrArray) now = state_members(state, NULL);
    if (!snapshot || !now || now->len == paths->len)
        return snapshot;
    snapshot_free(snapshot);
    g_ptr_array_unref(*members);
    return freeze_members(state, members, error);
}

static json_t *write_manifest(const char *folder, GPtrArray *members, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *created = g_date_time_format(now, "%FT%TZ");
    json_t *processes = json_array();
    for (guint i = 0; i < members->len; i++) {
        const struct state_member *member = members->pdata[i];
        json_array_append_new(
            processes, json_pack("{ssss}", "role", role_name(member->role), "name", member->name));
    }
    g_autoptr(json_t) manifest =
        json_pack("{sissso}", "format", FORMAT, "created", created, "processes", processes);
    g_autofree char *text = json_dumps(manifest, JSON_INDENT(2));
    g_autofree char *path = g_build_filename(folder, MANIFEST, NULL);
    GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    if (!g_file_set_contents_full(path, text, -1, flags, 0600, error))
        return NULL;
    return g_steal_pointer(&manifest);
}

static json_t *write_backup(struct snapshot *snapshot, GPtrArray *members, const char *folder,
                            GError **error)
{
    g_autoptr(GPtrArray) copies = store_paths(folder, members, "db");
    bool written = disk_make_private_folder(folder, error);
    for (guint i = 0; i < copies->len && written; i++)
        written = snapshot_write(snapshot, i, copies->pdata[i], error);
    json_t *manifest = written ? write_manifest(folder, members, error) : NULL;
    if (!manifest)
        remove_files(copies);
    return manifest;
}

json_t *backup_make(const char *state, const char *folder, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    if (entries && g_dir_read_name(entries)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "%s is not empty; name a new folder for the backup", folder);
        return NULL;
    }
    if (!state_check_all(state, error))
        return NULL;
    g_autoptr(GPtrArray) members = NULL;
    struct snapshot *snapshot = freeze_members(state, &members, error);
    json_t *manifest = snapshot ? write_backup(snapshot, members, folder, error) : NULL;
    snapshot_free(snapshot);
    return manifest;
}

/* The names are borrowed from the manifest. NULL if it is not one that this program knows. */
static GPtrArray *listed_members(json_t *manifest)
{
    int format;
    const char *created;
    json_t *processes;
    if (json_unpack(manifest, "{sissso}", "format", &format, "created", &created, "processes",
                    &processes) != 0 ||
        format != FORMAT || json_array_size(processes) == 0)
        return NULL;
    g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < json_array_size(processes); i++) {
        struct state_member member = {0};
        const char *role;
        if (json_unpack(json_array_get(processes, i), "{ssss}", "role", &role, "name",
                        &member.name) != 0 ||
            !role_parse(role, &member.role))
            return NULL;
        g_ptr_array_add(members, g_memdup2(&member, sizeof member));
    }
    return g_steal_pointer(&members);
}

/* A journal left by an old store would be played into the restored one. */
static bool check_vacant(const char *state, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(state, 0, NULL);
    for (const char *file; entries && (file = g_dir_read_name(entries));) {
        if (g_str_has_suffix(file, ".db") || g_str_has_suffix(file, ".db-wal")) {
            g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                        "%s already holds state (%s); stop its set and move it aside, or name "
                        "another folder",
                        state, file);
            return false;
        }
    }
    return true;
}

static bool copy_members(const char *folder, GPtrArray *members, const char *state, GError **error)
{
    g_autoptr(GPtrArray) sources = store_paths(folder, members, "db");
    g_autoptr(GPtrArray) drafts = store_paths(state, members, "db.new");
    g_autoptr(GPtrArray) stores = store_paths(state, members, "db");
    bool done = true;
    for (guint i = 0; i < members->len && done; i++) {
        const struct state_member *member = members->pdata[i];
        g_autofree char *owner = peer_title(member->role, member->name);
        done = snapshot_copy(sources->pdata[i], owner, drafts->pdata[i], error);
    }
    for (guint i = 0; i < members->len && done; i++)
        done = disk_rename(drafts->pdata[i], stores->pdata[i], error);
    if (!done) {
        remove_files(drafts);
        remove_files(stores);
    }
    return done;
}

json_t *backup_restore(const char *folder, const char *state, GError **error)
{
    g_autofree char *path = g_build_filename(folder, MANIFEST, NULL);
    g_autoptr(json_t) manifest = json_load_file(path, 0, NULL);
    g_autoptr(GPtrArray) members = manifest ? listed_members(manifest) : NULL;
    if (!members) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "%s is not a whole backup: its %s is missing, damaged or from a newer Entente",
                    folder, MANIFEST);
        return NULL;
    }
    if (!check_vacant(state, error) || !state_prepare(state, error) ||
        !copy_members(folder, members, state, error))
        return NULL;
    return g_steal_pointer(&manifest);
}
