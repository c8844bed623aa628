#include "common/daemon/state.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/store/store.h"

#define KNOWN "known"

/* Short enough for a socket's path, with its folder abbreviated as the wire does. */
enum { PLAIN_NAME_LIMIT = 40, DIGEST_LENGTH = 16 };

char *state_folder(const char *option, GError **error)
{
    const char *folder = option ? option : g_getenv("ENTENTE_STATE");
    if (folder && *folder)
        return g_canonicalize_filename(folder, NULL);
    g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                "name the state folder with --state DIR or ENTENTE_STATE");
    return NULL;
}

bool state_prepare(const char *folder, GError **error)
{
    return disk_make_private_folder(folder, error);
}

/* A name is any text. One that is not plain enough for a file gets a digest to keep it distinct. */
static char *stem(enum role role, const char *name)
{
    if (role_is_single(role) || !name)
        return g_strdup(role_name(role));
    g_autofree char *plain =
        g_strcanon(g_strndup(name, PLAIN_NAME_LIMIT), G_CSET_a_2_z G_CSET_A_2_Z "0123456789-", '_');
    if (strcmp(plain, name) == 0)
        return g_strdup_printf("%s-%s", role_name(role), name);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    return g_strdup_printf("%s-%s.%.*s", role_name(role), plain, DIGEST_LENGTH, digest);
}

char *state_path(const char *folder, enum role role, const char *name, const char *extension)
{
    g_autofree char *file = stem(role, name);
    return g_strconcat(folder, "/", file, ".", extension, NULL);
}

char *state_address(const char *folder, enum role role, const char *name)
{
    g_autofree char *path = state_path(folder, role, name, "sock");
    return g_strconcat("ipc://", path, NULL);
}

/* The lock is on the open file, so it ends with the process. Its length carries the holder's pid,
 * which so needs no write to a disk that may be full, and is never stale. */
int state_lock(const char *folder, enum role role, const char *name, GError **error)
{
    g_autofree char *path = state_path(folder, role, name, "lock");
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = getpid()};
    if (file >= 0 && fcntl(file, F_OFD_SETLK, &lock) == 0)
        return file;
    if (file >= 0 && errno == EAGAIN) {
        g_autofree char *title = peer_title(role, name);
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s is already running in %s (pid %d)",
                    title, folder, state_holder(folder, role, name));
    } else {
        disk_fail(path, error);
    }
    if (file >= 0)
        close(file);
    return -1;
}

pid_t state_holder(const char *folder, enum role role, const char *name)
{
    g_autofree char *path = state_path(folder, role, name, "lock");
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    bool held = fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(file);
    return held ? (pid_t)lock.l_len : 0;
}

void state_remember(const char *folder, enum role role, const char *name)
{
    g_autofree char *file = stem(role, name);
    g_autofree char *known = g_build_filename(folder, KNOWN, NULL);
    g_autofree char *path = g_build_filename(known, file, NULL);
    mkdir(known, 0700);
    int mark = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (mark >= 0)
        close(mark);
}

static bool check_stem(const char *folder, const char *file, GError **error)
{
    g_autofree char *mark = g_build_filename(folder, KNOWN, file, NULL);
    g_autofree char *database = g_strconcat(folder, "/", file, ".db", NULL);
    if (access(mark, F_OK) != 0 || access(database, F_OK) == 0)
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "%s is missing. %s. If there is no backup, remove %s to start that process afresh "
                "with --scenario, and see `entente readmit --help`",
                database,
                g_str_equal(file, role_name(ROLE_MEDIATOR))
                    ? "Restore the whole set with `entente restore`"
                    : "Copy it back from the latest backup, and the mediator replays what it lacks",
                mark);
    return false;
}

bool state_check_member(const char *folder, enum role role, const char *name, GError **error)
{
    g_autofree char *file = stem(role, name);
    return check_stem(folder, file, error);
}

bool state_check_all(const char *folder, GError **error)
{
    g_autofree char *known = g_build_filename(folder, KNOWN, NULL);
    g_autoptr(GDir) marks = g_dir_open(known, 0, NULL);
    for (const char *file; marks && (file = g_dir_read_name(marks));)
        if (!check_stem(folder, file, error))
            return false;
    return true;
}

static void member_free(void *self)
{
    struct state_member *member = self;
    g_free(member->name);
    g_free(member);
}

/* The name is in the file's name if it is plain, and otherwise only inside. */
static struct state_member *identify(const char *folder, const char *file, GError **error)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    g_autofree char *base = g_strndup(file, strlen(file) - strlen(".db"));
    g_auto(GStrv) parts = g_strsplit(base, "-", 2);
    enum role role;
    if (!parts[0] || !role_parse(parts[0], &role))
        return NULL;
    g_autofree char *name = g_strdup(parts[1] ? parts[1] : parts[0]);
    if (role == ROLE_FACTORY && strchr(name, '.')) {
        g_autofree char *owner = store_owner(path, error);
        if (!owner || !strchr(owner, ' '))
            return NULL;
        g_free(name);
        name = g_strdup(strchr(owner, ' ') + 1);
    }
    g_autofree char *expected = state_path(folder, role, name, "db");
    if (strcmp(strrchr(expected, '/') + 1, file) != 0)
        return NULL;
    struct state_member *member = g_new(struct state_member, 1);
    *member = (struct state_member){role, g_strdup(name), state_holder(folder, role, name)};
    return member;
}

static int compare_members(const void *left, const void *right)
{
    const struct state_member *const *a = left, *const *b = right;
    int order = (int)(*a)->role - (int)(*b)->role;
    return order ? order : strcmp((*a)->name, (*b)->name);
}

GPtrArray *state_members(const char *folder, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, error);
    if (!entries)
        return NULL;
    g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(member_free);
    for (const char *file; (file = g_dir_read_name(entries));) {
        GError *failure = NULL;
        struct state_member *member =
            g_str_has_suffix(file, ".db") ? identify(folder, file, &failure) : NULL;
        if (failure) {
            g_propagate_error(error, failure);
            return NULL;
        }
        if (member)
            g_ptr_array_add(members, member);
    }
    g_ptr_array_sort(members, compare_members);
    return g_steal_pointer(&members);
}
