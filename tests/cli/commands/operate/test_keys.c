#include <sys/stat.h>

#include "tests/support/folder.h"
#include "tests/support/program.h"

#define keys(...) entente_json("keys", "--keys", scratch_path("keys"), __VA_ARGS__)

static void assert_usage_error(struct outcome *outcome, const char *message)
{
    assert_contains(outcome_expect(outcome, 2)->err, message);
    outcome_free(outcome);
}

#define refused(message, ...)                                                                      \
    assert_usage_error(entente("keys", "--keys", scratch_path("keys"), __VA_ARGS__), message)

Test(keys, are_created_listed_and_revoked_by_name_or_by_id)
{
    const char *name = " Werk \"Süd\"; #1\n";
    g_autoptr(json_t) old = keys("create", "factory", name, "--out", scratch_path("old.key"));
    json_decref(keys("create", "factory", name, "--out", scratch_path("new.key")));
    json_decref(keys("create", "orders", "--out", scratch_path("orders.key")));

    g_autoptr(json_t) one = keys("revoke", "--id", json_text_at(old, "keys.0.id"));
    cr_assert_eq(json_array_size(json_at(one, "keys")), 1);
    g_autoptr(json_t) both = keys("revoke", "factory", name);
    cr_assert_eq(json_array_size(json_at(both, "keys")), 2);

    g_autoptr(json_t) all = keys("list");
    cr_assert_str_eq(json_text_at(all, "keys.0.role"), "mediator");
    cr_assert(json_is_false(json_at(all, "keys.1.revoked")));
    cr_assert_str_eq(json_text_at(all, "keys.2.name"), name);
    cr_assert(json_is_true(json_at(all, "keys.2.revoked")));
    cr_assert(json_is_true(json_at(all, "keys.3.revoked")));
}

Test(keys, a_secret_is_private_and_the_mediator_keeps_no_copy)
{
    json_decref(keys("create", "viewer", "vi", "--out", scratch_path("vi.key")));
    struct stat status;
    cr_assert(stat(scratch_path("vi.key"), &status) == 0 && (status.st_mode & 077) == 0);
    cr_assert(stat(scratch_path("keys"), &status) == 0 && (status.st_mode & 077) == 0);
    g_autoptr(Outcome) found = program_run("grep", "-rl", "secret=", scratch_path("keys"));
    g_autofree char *only = g_strconcat(scratch_path("keys/mediator.key"), "\n", NULL);
    cr_assert_str_eq(found->out, only);
}

Test(keys, mistakes_are_named_and_overwrite_nothing)
{
    const char *file = scratch_write("taken", "precious");
    refused("has no keys", "list");
    refused("already exists", "create", "planner", "ann", "--out", file);
    refused("needs a NAME", "create", "factory", "--out", scratch_path("f"));
    refused("a role is", "create", "king", "--out", scratch_path("f"));
    refused("--out FILE", "create", "orders");
    refused("no such key", "revoke", "planner", "ann");
    refused("whose key", "revoke");
    g_autofree char *text = read_text(file);
    cr_assert_str_eq(text, "precious");
}
