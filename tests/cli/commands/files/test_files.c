#include "tests/support/folder.h"
#include "tests/support/program.h"

static const char *misspelled(void)
{
    return scratch_scenario("bad", "resources", "resource,colour\nsaw,red\n", "routings",
                            "product,step,resource\nchair,1,saw\n", "orders",
                            "order,product\nO1,\x1B[2Jchair\nO2,chiar\n");
}

Test(check, reports_for_people_and_keeps_their_terminal_safe)
{
    g_autoptr(Outcome) done = outcome_expect(entente("check", misspelled()), 2);
    assert_contains(done->err, "orders.csv, row 3, column product");
    assert_contains(done->out, "2 errors and 1 warning.");
    cr_expect_null(strchr(done->err, '\x1B'));
}

Test(check, reports_as_json)
{
    g_autoptr(json_t) report =
        outcome_take_json(outcome_expect(entente("check", misspelled(), "--json"), 2));
    cr_expect(json_is_false(json_at(report, "ok")));
    cr_expect_eq(json_number_at(report, "errors.1.row"), 3);
    cr_expect_str_eq(json_text_at(report, "errors.1.column"), "product");
    cr_expect_str_eq(json_text_at(report, "warnings.0.column"), "colour");
}

Test(check, passes_the_examples_without_a_warning)
{
    for (const char *const *name = ARGUMENTS("thesis", "furniture", "furniture-week"); *name;
         name++) {
        g_autofree char *path = g_build_filename(SOURCE_DIR, "scenarios", *name, NULL);
        entente_ok("check", "--strict", path);
    }
}

Test(import, writes_a_scenario_and_replaces_one_only_by_force)
{
    const char *file = scratch_write("shop.txt", "2 2\n0 3 1 2\n1 4 0 1\n"),
               *out = scratch_path("out");
    g_autoptr(json_t) report = entente_json("import", "jsp", file, out);
    cr_expect_eq(json_number_at(report, "counts.activities"), 4);
    entente_ok("check", "--strict", out);
    outcome_free(outcome_expect(entente("import", "jsp", file, out), 2));
    entente_ok("import", "jsp", file, out, "--force");
    outcome_free(outcome_expect(entente("import", "fjsp", file, scratch_path("none")), 2));
    cr_expect_not(g_file_test(scratch_path("none"), G_FILE_TEST_EXISTS));
}

Test(import, takes_the_format_from_the_files_name)
{
    const char *file = scratch_write("tiny.RCP", "2 2\n3 3\n4 1 2 1 2\n5 0 1 0\n");
    g_autoptr(json_t) report = entente_json("import", file, scratch_path("out"));
    cr_expect_eq(json_number_at(report, "counts.needs"), 1);
    entente_ok("check", "--strict", scratch_path("out"));
    g_autoptr(Outcome) unnamed = outcome_expect(
        entente("import", scratch_write("tiny.txt", "1 1\n0 1\n"), scratch_path("x")), 2);
    assert_contains(unnamed->err, "name it before the file");
}

/* People keep figures that were measured on a seed. */
Test(generate, writes_by_default_what_it_always_has)
{
    entente_ok("generate", scratch_path("plant"));
    g_autoptr(Outcome) sum =
        outcome_expect(program_run("sh", "-c", "cd \"$0\" && LC_ALL=C ls | xargs cat | sha256sum",
                                   scratch_path("plant")),
                       0);
    assert_contains(sum->out, "19f16f4628a3a6b3690ddfd4af1a0e04");
}

Test(generate, follows_its_seed_and_sizes)
{
    g_autoptr(json_t) report =
        entente_json("generate", scratch_path("a"), "--orders", "20", "--factories", "4");
    cr_expect_eq(json_number_at(report, "counts.orders"), 20);
    cr_expect_eq(json_number_at(report, "counts.factories"), 4);
    cr_expect_eq(json_number_at(report, "counts.plan"),
                 json_number_at(report, "counts.activities"));
    entente_ok("check", "--strict", scratch_path("a"));
    entente_ok("generate", scratch_path("b"), "--orders", "20", "--factories", "4");
    entente_ok("generate", scratch_path("c"), "--orders", "20", "--factories", "4", "--seed", "2");
    g_autofree char *a = read_text(scratch_path("a/plan.csv")),
                    *b = read_text(scratch_path("b/plan.csv"));
    g_autofree char *c = read_text(scratch_path("c/plan.csv"));
    cr_expect_str_eq(a, b);
    cr_expect_str_neq(a, c);
}

Test(import, frepple_lists_what_has_no_counterpart)
{
    const char *file = scratch_write(
        "plant.json",
        "[{\"model\": \"input.operation\", \"fields\": {\"name\": \"Cut\", \"\\u001b[2J\": 3}}]");
    g_autoptr(json_t) report = entente_json("import", "frepple", file, scratch_path("plant"));
    cr_expect_eq(json_number_at(report, "counts.routings"), 1);
    cr_expect_eq(json_array_size(json_object_get(report, "omissions")), 2);
    entente_ok("check", "--strict", scratch_path("plant"));
    const char *program = BIN_DIR "/entente";
    g_autoptr(Outcome) text = outcome_expect(
        program_run(program, "import", "frepple", file, scratch_path("plant"), "--force"), 0);
    assert_contains(text->out, "[2j of operation: left out");
    cr_expect_null(strchr(text->out, '\x1B'));
}
