#include "common/client/accounts.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <unistd.h>

#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/base/json.h"
#include "common/model/each.h"
#include "common/tables/name.h"

enum { RANDOM_BYTES = 24 };

static const char *const role_names[ACCOUNT_ROLES] = {"planner", "sales", "floor", "viewer"};

const char *account_role_name(enum account_role role)
{
    return role_names[role];
}

enum account_role account_role_named(const char *name)
{
    enum account_role role = 0;
    while (role < ACCOUNT_ROLES && strcmp(name, role_names[role]) != 0)
        role++;
    return role;
}

char *token_invent(GError **error)
{
    unsigned char bytes[RANDOM_BYTES];
    if (getentropy(bytes, sizeof bytes) != 0) {
        disk_fail("the system's random numbers", error);
        return NULL;
    }
    GString *token = g_string_new(NULL);
    for (size_t i = 0; i < sizeof bytes; i++)
        g_string_append_printf(token, "%02x", bytes[i]);
    return g_string_free(token, FALSE);
}

/* A token is too long to guess, so a plain digest serves, and may be compared in the open. */
static char *digest_of(const char *token)
{
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, token, -1);
}

static void release_json(void *value)
{
    json_decref(value);
}

static struct account *account_from_json(Arena *arena, json_t *item)
{
    struct account *account = ARENA_ARRAY(arena, struct account, 1);
    const char *role = NULL;
    if (json_unpack(item, "{ss ss s?s ss}", "name", &account->name, "role", &role, "factory",
                    &account->factory, "digest", &account->digest) != 0)
        return NULL;
    account->role = account_role_named(role);
    bool tied = account->factory != NULL;
    return account->role < ACCOUNT_ROLES && tied == (account->role == ACCOUNT_FLOOR) ? account
                                                                                     : NULL;
}

GPtrArray *accounts_load(Arena *arena, const char *path, GError **error)
{
    GPtrArray *accounts = arena_list(arena);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return accounts;
    json_error_t fault;
    json_t *list = arena_own(arena, json_load_file(path, 0, &fault), release_json);
    if (!json_is_array(list)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s cannot be read: %s", path,
                    list ? "it is no list of accounts" : fault.text);
        return NULL;
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct account *account = account_from_json(arena, json_array_get(list, i));
        if (!account) {
            g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s: account %zu is damaged", path,
                        i + 1);
            return NULL;
        }
        g_ptr_array_add(accounts, account);
    }
    return accounts;
}

const struct account *accounts_find(const GPtrArray *accounts, const char *token)
{
    g_autofree char *digest = digest_of(token);
    EACH_IN (const struct account, account, accounts)
        if (strcmp(account->digest, digest) == 0)
            return account;
    return NULL;
}

static bool save(const char *path, const GPtrArray *accounts, GError **error)
{
    g_autoptr(json_t) list = json_array();
    EACH_IN (const struct account, account, accounts)
        json_array_append_new(list, json_pack("{ss ss ss* ss}", "name", account->name, "role",
                                              role_names[account->role], "factory",
                                              account->factory, "digest", account->digest));
    g_autofree char *text = json_dumps(list, JSON_INDENT(2));
    GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    return g_file_set_contents_full(path, text, -1, flags, 0600, NULL) || disk_fail(path, error);
}

static void unlock(void *folder)
{
    close(GPOINTER_TO_INT(folder));
}

/* The file is replaced and not rewritten, so its folder bears the lock, until the arena goes. */
static GPtrArray *load_to_change(Arena *arena, const char *path, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(path);
    int folder = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0)
        arena_own(arena, GINT_TO_POINTER(folder), unlock); // NOLINT(performance-no-int-to-ptr)
    if (folder >= 0 && flock(folder, LOCK_EX) == 0)
        return accounts_load(arena, path, error);
    disk_fail(parent, error);
    return NULL;
}

static struct account *named(const GPtrArray *accounts, const char *name)
{
    EACH_IN (struct account, account, accounts)
        if (name_same(name_intern(account->name), name_intern(name)))
            return account;
    return NULL;
}

char *accounts_add(const char *path, struct account account, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *accounts = load_to_change(arena, path, error);
    if (accounts && named(accounts, account.name)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "there is an account \"%s\" already; for a new token, remove it first",
                    account.name);
        return NULL;
    }
    g_autofree char *token = accounts ? token_invent(error) : NULL;
    if (!token)
        return NULL;
    account.digest = arena_own(arena, digest_of(token), g_free);
    g_ptr_array_add(accounts, arena_copy(arena, &account, sizeof account));
    return save(path, accounts, error) ? g_steal_pointer(&token) : NULL;
}

bool accounts_remove(const char *path, const char *name, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *accounts = load_to_change(arena, path, error);
    if (!accounts)
        return false;
    if (g_ptr_array_remove(accounts, named(accounts, name)))
        return save(path, accounts, error);
    g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "there is no account \"%s\" in %s", name,
                path);
    return false;
}
