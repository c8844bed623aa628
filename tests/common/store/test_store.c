#include <signal.h>
#include <sqlite3.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/store/store.h"
#include "tests/support/folder.h"
#include "tests/support/program.h"

static const struct store_options options = {.owner = "factory F1"};

static struct store *open_store(void)
{
    g_autoptr(GError) error = NULL;
    struct store *store = store_open(scratch_path("s.db"), &options, &error);
    cr_assert(store, "%s", error ? error->message : "");
    return store;
}

static bool put(struct store *store, enum store_durability durability, const char *key,
                int64_t number)
{
    store_begin(store, durability);
    store_put_number(store, "n", key, number);
    return store_commit(store, NULL);
}

static bool list_record(void *self, const char *key, const uint8_t *value, size_t size,
                        G_GNUC_UNUSED GError **error)
{
    g_string_append_printf(self, "%s=%.*s ", key, (int)size, value);
    return true;
}

static bool list_entry(void *self, int64_t number, const uint8_t *entry, size_t size)
{
    g_string_append_printf(self, "%d:%.*s ", (int)number, (int)size, entry);
    return true;
}

Test(store, keeps_records_in_the_order_first_put_and_history_in_order)
{
    struct store *store = open_store();
    store_begin(store, STORE_DURABLE);
    store_put(store, "rows", "z'; DROP TABLE record", "1", 1);
    store_put(store, "rows", "a", "2", 1);
    store_put(store, "rows", "gone", "3", 1);
    store_put(store, "rows", "empty", NULL, 0);
    store_put(store, "other", "a", "4", 1);
    store_put(store, "rows", "z'; DROP TABLE record", "5", 1);
    store_delete(store, "rows", "gone");
    store_clear(store, "other");
    cr_assert_eq(store_append(store, "one", 3), 1);
    cr_assert_eq(store_append(store, "two", 3), 2);
    cr_assert(store_commit(store, NULL));
    store_free(store);

    store = open_store();
    g_autoptr(GString) seen = g_string_new(NULL);
    cr_assert(store_each(store, "rows", list_record, seen, NULL));
    cr_assert(store_history(store, 1, list_entry, seen, NULL));
    cr_assert_str_eq(seen->str, "z'; DROP TABLE record=5 a=2 empty= 2:two ");
    cr_assert_null(store_get(store, "other", "a"));
    cr_assert_eq(store_history_end(store), 2);
    store_free(store);
}

Test(store, a_rollback_undoes_everything)
{
    struct store *store = open_store();
    cr_assert(put(store, STORE_LAZY, "a", INT64_MIN));
    store_begin(store, STORE_DURABLE);
    store_put_number(store, "n", "a", 2);
    store_append(store, "x", 1);
    store_rollback(store);
    cr_assert_eq(store_get_number(store, "n", "a", 0), INT64_MIN);
    cr_assert_eq(store_history_end(store), 0);
    store_free(store);
}

Test(store, kill_9_keeps_the_committed_and_drops_the_rest)
{
    scratch_path("s.db");
    pid_t child = fork();
    if (child == 0) {
        struct store *store = open_store();
        put(store, STORE_LAZY, "a", 1);
        store_begin(store, STORE_DURABLE);
        store_put_number(store, "n", "a", 2);
        raise(SIGKILL);
    }
    waitpid(child, NULL, 0);
    struct store *store = open_store();
    cr_assert_eq(store_get_number(store, "n", "a", 0), 1);
    store_free(store);
}

static void limit_file_size(rlim_t size)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = MIN(size, limit.rlim_max);
    signal(SIGXFSZ, SIG_IGN);
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

Test(store, a_write_that_does_not_fit_is_refused_whole_and_later_ones_succeed)
{
    enum { LARGE = 8 << 20 };
    g_autofree char *large = g_malloc0(LARGE);
    g_autoptr(GError) error = NULL;
    struct store *store = open_store();
    cr_assert(put(store, STORE_DURABLE, "a", 1));

    limit_file_size(1 << 20);
    store_begin(store, STORE_DURABLE);
    store_put_number(store, "n", "a", 2);
    store_put(store, "blob", "large", large, LARGE);
    store_put_number(store, "n", "b", 2);
    cr_assert_not(store_commit(store, &error));
    assert_contains(error->message, "s.db");
    limit_file_size(RLIM_INFINITY);

    cr_assert(put(store, STORE_DURABLE, "c", 3));
    store_free(store);
    store = open_store();
    g_autoptr(GString) seen = g_string_new(NULL);
    cr_assert(store_each(store, "n", list_record, seen, NULL));
    cr_assert_str_eq(seen->str, "a=1 c=3 ");
    store_free(store);
}

static GBytes *file_bytes(void)
{
    char *bytes;
    size_t size;
    cr_assert(g_file_get_contents(scratch_path("s.db"), &bytes, &size, NULL));
    return g_bytes_new_take(bytes, size);
}

static GBytes *healthy_file(void)
{
    struct store *store = open_store();
    store_begin(store, STORE_DURABLE);
    store_put(store, "prices", "steel", "price=100", 9);
    store_append(store, "accepted=7", 10);
    cr_assert(store_commit(store, NULL));
    store_free(store);
    return file_bytes();
}

static void assert_refused(const char *owner, const char *reason)
{
    g_autoptr(GBytes) before = file_bytes();
    g_autoptr(GError) error = NULL;
    cr_assert_null(
        store_open(scratch_path("s.db"), &(struct store_options){.owner = owner}, &error));
    assert_contains(error->message, "s.db");
    assert_contains(error->message, reason);
    g_autoptr(GBytes) after = file_bytes();
    cr_assert(g_bytes_equal(before, after));
}

static void assert_damaged(const void *bytes, size_t size)
{
    cr_assert(g_file_set_contents(scratch_path("s.db"), bytes, size, NULL));
    assert_refused(options.owner, "is damaged");
}

Test(store, a_newer_file_is_refused_and_left_untouched)
{
    g_bytes_unref(healthy_file());
    sqlite3 *db;
    sqlite3_open(scratch_path("s.db"), &db);
    cr_assert_eq(sqlite3_exec(db, "PRAGMA user_version = 99", NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(db);
    assert_refused(options.owner, "format 99, from a newer Entente");
}

Test(store, anothers_file_is_refused)
{
    g_bytes_unref(healthy_file());
    assert_refused("factory F2", "belongs to factory F1");
}

Test(store, a_damaged_file_is_refused_and_left_untouched)
{
    g_autoptr(GBytes) healthy = healthy_file();
    size_t size;
    const char *bytes = g_bytes_get_data(healthy, &size);
    assert_damaged("", 0);
    assert_damaged("order,product\n", 14);
    assert_damaged(bytes, size / 2);
    for (const char *const *text = ARGUMENTS("price=100", "accepted=7", "steel"); *text; text++) {
        g_autofree char *copy = g_memdup2(bytes, size);
        char *place = memmem(copy, size, *text, strlen(*text));
        place[strlen(*text) - 1] ^= 1;
        assert_damaged(copy, size);
    }
    for (size_t page = 4096; page < size; page += 4096) {
        g_autofree char *copy = g_memdup2(bytes, size);
        memset(copy + page, 0, 4096);
        assert_damaged(copy, size);
    }
}

Test(store, a_large_files_past_is_checked_as_it_is_read_and_not_at_the_start)
{
    enum { NOISE = 5 << 20 };
    g_autofree guint32 *noise = g_malloc(NOISE);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < NOISE / sizeof *noise; i++)
        noise[i] = g_rand_int(random);
    struct store *store = open_store();
    store_begin(store, STORE_DURABLE);
    store_put(store, STORE_PAST "n", "noise", noise, NOISE);
    store_put_number(store, STORE_PAST "n", "sound", 7);
    store_put_number(store, STORE_PAST "n", "spoilt", 8);
    store_append(store, "entry", 5);
    cr_assert(store_commit(store, NULL));
    store_free(store);
    sqlite3 *db;
    sqlite3_open(scratch_path("s.db"), &db);
    sqlite3_exec(db, "UPDATE past SET checksum = 1 WHERE key = 'spoilt'", NULL, NULL, NULL);
    sqlite3_exec(db, "UPDATE history SET checksum = 1", NULL, NULL, NULL);
    sqlite3_close(db);

    store = open_store();
    g_autoptr(GError) error = NULL;
    cr_assert_eq(store_get_number(store, STORE_PAST "n", "sound", 0), 7);
    cr_assert_not(store_history(store, 0, list_entry, NULL, &error));
    assert_contains(error->message, "s.db is damaged");
    cr_assert(put(store, STORE_DURABLE, "a", 1));
    cr_assert_null(store_get(store, STORE_PAST "n", "spoilt"));
    cr_assert_not(put(store, STORE_DURABLE, "b", 1));
    store_free(store);
}

static bool gate(void *open, G_GNUC_UNUSED enum store_durability durability)
{
    return *(bool *)open;
}

Test(store, in_memory_it_fails_and_forgets_as_a_disk_would)
{
    bool open = true;
    struct store *store = store_open_memory(gate, &open);
    cr_assert(put(store, STORE_LAZY, "covered", 1));
    cr_assert(put(store, STORE_DURABLE, "durable", 1));
    cr_assert(put(store, STORE_LAZY, "lazy", 1));
    open = false;
    cr_assert_not(put(store, STORE_DURABLE, "refused", 1));
    cr_assert_eq(store_get_number(store, "n", "lazy", 0), 1);
    store_reopen_memory(store, true);
    g_autoptr(GString) seen = g_string_new(NULL);
    cr_assert(store_each(store, "n", list_record, seen, NULL));
    cr_assert_str_eq(seen->str, "covered=1 durable=1 ");
    store_free(store);
}
