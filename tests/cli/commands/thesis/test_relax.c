#include <signal.h>

#include "tests/support/folder.h"
#include "tests/support/program.h"

/* Three variables that should all differ, and two colours. x0 would rather be 1. */
static const char *triangle(void)
{
    return scratch_write("triangle.wcsp", "triangle 3 2 4 100\n2 2 2\n"
                                          "-2 0 1 0 2\n0 0 5\n1 1 5\n2 1 2 0 -1\n"
                                          "2 0 2 0 2\n0 0 3\n1 1 3\n1 0 0 1\n0 1\n");
}

/* Thirty pigeons in nine holes, which no search here can prove. */
static const char *pigeons(void)
{
    g_autoptr(GString) text = g_string_new("pigeons 30 9 435 1000\n");
    for (int v = 0; v < 30; v++)
        g_string_append(text, "9 ");
    g_string_append(text, "\n-2 0 1 0 9\n");
    for (int hole = 0; hole < 9; hole++)
        g_string_append_printf(text, "%d %d 1\n", hole, hole);
    for (int y = 2; y < 30; y++)
        for (int x = 0; x < y; x++)
            g_string_append_printf(text, "2 %d %d 0 -1\n", x, y);
    return scratch_write("pigeons.wcsp", text->str);
}

Test(relax, json_has_the_solution_and_its_relaxations)
{
    g_autoptr(json_t) found = entente_json("relax", triangle(), "--algorithm", "pefc3");
    g_autoptr(json_t) expected =
        json_pack("{s:s, s:i, s:b, s:[iii], s:[{s:i, s:[ii], s:[ii], s:i}]}", "algorithm", "PEFC3",
                  "cost", 3, "optimal", true, "assignment", 1, 0, 1, "relaxations", "constraint", 2,
                  "variables", 0, 2, "values", 1, 1, "cost", 3);
    for (void *at = json_object_iter(expected); at; at = json_object_iter_next(expected, at))
        cr_assert(json_equal(json_object_iter_value(at), json_at(found, json_object_iter_key(at))),
                  "%s", json_object_iter_key(at));
    cr_assert_gt(json_number_at(found, "checks"), 0);
}

Test(relax, an_incomplete_algorithm_traces_and_claims_no_proof)
{
    g_autoptr(Outcome) done =
        outcome_expect(entente("relax", triangle(), "--algorithm", "MmvLh2", "--trace"), 0);
    assert_contains(done->out, "Relax c2 at cost 3 to allow x0=1 x2=1\n");
    assert_contains(done->out, "Cost 3, not proved optimal.");
    assert_contains(done->err, "is co-cyclic with");
}

Test(relax, says_when_it_met_the_memory_cap)
{
    g_autoptr(json_t) found =
        entente_json("relax", pigeons(), "--algorithm", "mmvr1", "--memory", "1");
    cr_assert_str_eq(json_text_at(found, "stopped"), "memory");
    cr_assert_eq(json_array_size(json_at(found, "assignment")), 30);
}

Test(relax, ctrl_c_gives_the_best_so_far)
{
    struct program *program =
        program_start(ARGUMENTS("entente", "relax", pigeons(), "--trace", "--time-limit", "600"));
    program_await(program, "solution of cost 36\n");
    g_autoptr(Outcome) done = outcome_expect(program_finish(program, SIGINT), 0);
    assert_contains(done->out, "Cost 36, not proved optimal.");
    assert_contains(done->out, "interrupted");
}

Test(relax, no_solution_is_status_3)
{
    const char *path = scratch_write("none.wcsp", "none 1 2 1 4\n2\n1 0 4 0\n");
    g_autoptr(json_t) found =
        outcome_take_json(outcome_expect(entente("relax", path, "--json"), 3));
    cr_assert(json_is_null(json_at(found, "cost")) && json_is_true(json_at(found, "infeasible")));
    cr_assert(json_is_false(json_at(found, "optimal")));
}

Test(relax, bad_input_is_status_2_with_its_cause)
{
    const char *const cases[][3] = {
        {scratch_write("cut.wcsp", "p 2 2 1 9\n2 2\n2 0 1 0 1\n0"), "subgraph", "cut.wcsp, line 4"},
        {scratch_write("global.wcsp", "p 2 2 1 9\n2 2\n2 0 1 -1 sgcc\033[2J"), "subgraph",
         "\"sgcc\\"},
        {scratch_write("wide.wcsp", "p 1 2000000000 0 9\n2000000000"), "subgraph", "too large"},
        {scratch_write("json.wcsp", "{\"problem\": {}}"), "subgraph", ".cfn format"},
        {scratch_path("missing.wcsp"), "subgraph", "No such file"},
        {triangle(), "SMV", "SMVLH10"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Outcome) done =
            outcome_expect(entente("relax", cases[i][0], "--algorithm", cases[i][1]), 2);
        assert_contains(done->err, cases[i][2]);
        cr_assert_str_empty(done->out);
    }
}

Test(relax, an_option_that_the_algorithm_would_ignore_is_refused)
{
    g_autoptr(Outcome) done = outcome_expect(entente("relax", triangle(), "--lookahead", "1"), 2);
    assert_contains(done->err, "--lookahead is for SMV, MMV, MC and exhaustive, not for subgraph");
    entente_ok("relax", triangle(), "--lookahead", "1", "-a", "mc20");
    entente_ok("relax", triangle(), "--memory", "1", "-a", "exhaustive");
}
