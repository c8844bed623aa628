#include "common/tables/import/import.h"
#include "tests/support/fixture.h"

/* The scenario's state, or its problems. */
static const char *chosen(enum instance_format format, const char *text, const char *instance)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = import_instance("shop", bytes, format, instance, 2, problems);
    return scenario ? state_of(scenario) : problem_lines(problems);
}

static const char *imported(enum instance_format format, const char *text)
{
    return chosen(format, text, NULL);
}

Test(import, one_of_several_instances_must_be_chosen)
{
    const char *library = "2 shops\n+++\n instance a\n+++\nfirst\n1 1\n0 5\n+++\n instance "
                          "b\n+++\n1 1\n0 x\n+++ EOF +++\n";
    assert_contains(imported(INSTANCE_JSP, library),
                    "holds 2 instances; choose one with --instance: \"a\", \"b\"");
    cr_expect_str_eq(chosen(INSTANCE_JSP, library, "A"),
                     imported(INSTANCE_JSP, "1 1\n0 5\n+++ EOF\n"));
    assert_contains(chosen(INSTANCE_JSP, library, "b"), "row 12: \"x\" is not a duration");
    assert_contains(chosen(INSTANCE_JSP, library, "c"),
                    "has no instance \"c\"; it has \"a\", \"b\"");
    assert_contains(imported(INSTANCE_JSP, "1 1\n0 5\n+++\n1 1\n0 6\n"), "row 4: the file goes on");
}

#define TAILLARD                                                                                   \
    "Nb of jobs, Nb of Machines, Time seed\n 2 2 77\nTimes\n 3 4\n 5 2\nMachines\n 1 2\n 2 1\n"

Test(import, taillards_layout)
{
    const char *plain = imported(INSTANCE_JSP, "2 2\n1 3 2 4\n2 5 1 2\n");
    assert_contains(plain, "product|P2|step|1|resource|M2|duration|5\n");
    cr_expect_str_eq(imported(INSTANCE_JSP, TAILLARD), plain);
    cr_expect_str_eq(imported(INSTANCE_JSP, "2 2\n3 4\n5 2\n\n1 2\n2 1\n"), plain);
    cr_expect_str_eq(chosen(INSTANCE_JSP, TAILLARD TAILLARD, "2"), plain);
    assert_contains(imported(INSTANCE_JSP, TAILLARD TAILLARD), "holds 2 instances");
    assert_contains(imported(INSTANCE_JSP, "1 2\nTimes\n3 4 5\nMachines\n1 2\n"),
                    "row 3: the line has more");
    assert_contains(imported(INSTANCE_JSP,
                             "number of jobs, number of machines\n2 1\nprocessing times :\n3 4\n"),
                    "a flow shop or an open shop");
}

Test(import, a_job_shop_with_what_occurs_in_the_wild)
{
    const char *plain = imported(INSTANCE_JSP, "2 2\n0 3 1 2\n1 4\n");
    cr_expect_str_eq(plain,
                     "key|makespan_cost|value|1\nresource|M0|factory|F1\nresource|M1|factory|F2\n"
                     "product|P1|step|1|resource|M0|duration|3\n"
                     "product|P1|step|2|resource|M1|duration|2\n"
                     "product|P2|step|1|resource|M1|duration|4\n"
                     "order|O1|product|P1\norder|O2|product|P2\n");
    cr_expect_str_eq(imported(INSTANCE_JSP,
                              "\uFEFF#+++\r\n instance tiny\r\n2x2 shop\r\n 2\t2\r\n\r\n"
                              "0\t3  1 2 # first\r\n# next\r\n1 4 -1 -1"),
                     plain);
}

Test(import, a_flexible_job_shop)
{
    assert_contains(
        imported(INSTANCE_FJSP, "1 2 1.5\n2  3 1 3 2 4 1 2\n  1 2 5\n"),
        "product|P1|step|1|resource|M1|duration|2\nproduct|P1|step|1|resource|M2|duration|4\n"
        "product|P1|step|2|resource|M2|duration|5\n");
}

Test(import, a_bad_file_gets_its_line)
{
    assert_contains(imported(INSTANCE_JSP, "3 2\n0 3 1 2\n1 4\n"), "ends after 2 of its 3 jobs");
    assert_contains(imported(INSTANCE_JSP, "1 2\n0 3 1 2\n1 4\n"), "row 3: the file goes on");
    assert_contains(imported(INSTANCE_JSP, "2 2\n0 3 1\n1 4\n"),
                    "row 2: the line ends where a duration");
    assert_contains(imported(INSTANCE_JSP, "1 2\n0 3 2 2\n"), "row 2: \"2\" is not a machine");
    assert_contains(imported(INSTANCE_JSP, "1 2\n0 -3\n"), "\"-3\" is not a duration");
    assert_contains(imported(INSTANCE_FJSP, "1 2\n2 1 1 3"),
                    "the file ends where a count of machines");
    assert_contains(imported(INSTANCE_FJSP, "1 2\n1 1 2 3 1 1\n"),
                    "is the file in the jsp format?");
    assert_contains(imported(INSTANCE_JSP, ""), "count of jobs");
}

Test(import, a_shop_with_workers)
{
    cr_expect_str_eq(imported(INSTANCE_FJSW, "1 2 2\n2 2 1 3 1 7 2 5 1 6 2 1 2 4\n1 2 1 1 3\n"),
                     "key|makespan_cost|value|1\nresource|M1|factory|F2\nresource|W1|factory|F2\n"
                     "resource|W2|factory|F1\nresource|M2|factory|F1\n"
                     "product|P1|step|1|resource|M1|duration|5\n"
                     "product|P1|step|1|resource|M2|duration|4\n"
                     "product|P1|step|2|resource|M2|duration|3\n"
                     "order|O1|product|P1\n"
                     "product|P1|step|1|role|worker|resource|W1|on|M1|duration|1\n"
                     "product|P1|step|1|role|worker|resource|W2|on|M1|duration|0\n"
                     "product|P1|step|1|role|worker|resource|W2|on|M2|duration|0\n"
                     "product|P1|step|2|role|worker|resource|W1|on|M2|duration|0\n");
    assert_contains(imported(INSTANCE_FJSW, "1 2\n1 1 1 1 1 3\n"),
                    "row 1: the line ends where the count of workers");
    assert_contains(imported(INSTANCE_FJSW, "1 2 2\n1 1 1 1 3 3\n"),
                    "row 2: \"3\" is not a worker");
}

static const char PATTERSON[] =
    "5 2\n4 3\n\n0 0 0 3 2 3\n 4\n3 2 1 1 5\n2 0 3 1 5\n6 0 0 1 5\n0 0 0 0\n";

static const char *with(const char *text, const char *old, const char *new)
{
    g_autoptr(GString) changed = g_string_new(text);
    cr_assert_eq(g_string_replace(changed, old, new, 1), 1, "%s", old);
    return name_intern(changed->str);
}

Test(import, a_project_in_pattersons_format)
{
    cr_expect_str_eq(imported(INSTANCE_RCP, PATTERSON),
                     "key|makespan_cost|value|1\nresource|R1|factory|F1|capacity|4\n"
                     "resource|R2|factory|F2|capacity|3\nresource|unlimited|factory|F1|capacity|5\n"
                     "product|P1|step|1|resource|R1|duration|0|after|none\n"
                     "product|P1|step|2|resource|R1|duration|3|after|1|amount|2\n"
                     "product|P1|step|3|resource|R2|duration|2|after|1|amount|3\n"
                     "product|P1|step|4|resource|unlimited|duration|6|after|1\n"
                     "product|P1|step|5|resource|R1|duration|0|after|2 3 4\n"
                     "order|O1|product|P1\nproduct|P1|step|2|role|R2|resource|R2|amount|1\n");
    assert_contains(imported(INSTANCE_RCP, "1 0\n0 0\n"), "step|1|resource|unlimited");
    const char *faults[][3] = {
        {"2 0 3 1 5", "2 0 4 1 5",
         "row 7: job 3 asks for 4 of resource 2, whose availability is 3"},
        {"2 0 3 1 5", "2 0 3 1 6", "row 7: \"6\" is not a successor"},
        {"2 0 3 1 5", "2 0 3 1 5 4", "row 7: the line goes on"},
        {"2 0 3 1 5", "2 0 3 1 3", "row 7, column after: the steps of product \"P1\" form a cycle"},
        {"0 0 0 0\n", "", "the file ends where a duration"},
        {"5 2", "100001 2", "row 1: \"100001\" is not the count of activities"},
        {"5 2", "5 201", "a whole number from 0 to 200"},
        {"5 2", "5 2 1 9", "is the file in the rcp format?"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_contains(imported(INSTANCE_RCP, with(PATTERSON, faults[i][0], faults[i][1])),
                        faults[i][2]);
}

Test(import, a_project_in_psplibs_format)
{
    g_autofree char *text = read_text(SOURCE_DIR "/tests/fuzz/corpus/instance/sm");
    cr_expect_str_eq(imported(INSTANCE_SM, text), imported(INSTANCE_RCP, PATTERSON));
    assert_contains(imported(INSTANCE_SM, with(text, "1  3  0  9", "1  3  7  9")), "release|7");
    const char *faults[][3] = {
        {"projects : 1", "projects : 2", "row 2: the count of projects is 2, and only 1"},
        {"0 N", "2 N", "row 7: the count of nonrenewable resources is 2"},
        {"3  1  1  5", "3  2  1  5", "row 18: the count of modes is 2"},
        {"3  1  2  0  3", "4  1  2  0  3", "row 27: \"4\" is not the number of the next job"},
        {"3  1  2  0  3", "3  1  2  0  9", "row 27: job 3 asks for 9"},
        {"5  1  0\n", "5  1  0\n6  1  0\n", "row 21: the section goes on"},
        {"RESOURCEAVAILABILITIES", "", "the file ends where \"RESOURCEAVAILABILITIES:\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_contains(imported(INSTANCE_SM, with(text, faults[i][0], faults[i][1])),
                        faults[i][2]);
    assert_contains(imported(INSTANCE_SM, PATTERSON), "is it in the sm format?");
}
