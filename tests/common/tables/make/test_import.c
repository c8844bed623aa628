#include "common/tables/make/import.h"
#include "tests/support/fixture.h"

/* The scenario's state, or its problems. */
static const char *imported(enum shop_format format, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = import_shop("shop", bytes, format, 2, problems);
    return scenario ? state_of(scenario) : problem_lines(problems);
}

Test(import, a_job_shop_with_what_occurs_in_the_wild)
{
    const char *plain = imported(SHOP_JSP, "2 2\n0 3 1 2\n1 4\n");
    cr_expect_str_eq(plain,
                     "key|makespan_cost|value|1\nresource|M0|factory|F1\nresource|M1|factory|F2\n"
                     "product|P1|step|1|resource|M0|duration|3\n"
                     "product|P1|step|2|resource|M1|duration|2\n"
                     "product|P2|step|1|resource|M1|duration|4\n"
                     "order|O1|product|P1\norder|O2|product|P2\n");
    cr_expect_str_eq(imported(SHOP_JSP, "\uFEFF#+++\r\n instance tiny\r\n2x2 shop\r\n 2\t2\r\n\r\n"
                                        "0\t3  1 2 # first\r\n# next\r\n1 4 -1 -1"),
                     plain);
}

Test(import, a_flexible_job_shop)
{
    assert_contains(
        imported(SHOP_FJSP, "1 2 1.5\n2  3 1 3 2 4 1 2\n  1 2 5\n"),
        "product|P1|step|1|resource|M1|duration|2\nproduct|P1|step|1|resource|M2|duration|4\n"
        "product|P1|step|2|resource|M2|duration|5\n");
}

Test(import, a_bad_file_gets_its_line)
{
    assert_contains(imported(SHOP_JSP, "3 2\n0 3 1 2\n1 4\n"), "ends after 2 of its 3 jobs");
    assert_contains(imported(SHOP_JSP, "1 2\n0 3 1 2\n1 4\n"), "row 3: the file goes on");
    assert_contains(imported(SHOP_JSP, "2 2\n0 3 1\n1 4\n"),
                    "row 2: the line ends where a duration");
    assert_contains(imported(SHOP_JSP, "1 2\n0 3 2 2\n"), "row 2: \"2\" is not a machine");
    assert_contains(imported(SHOP_JSP, "1 2\n0 -3\n"), "\"-3\" is not a duration");
    assert_contains(imported(SHOP_FJSP, "1 2\n2 1 1 3"), "the file ends where a count of machines");
    assert_contains(imported(SHOP_FJSP, "1 2\n1 1 2 3 1 1\n"), "is the file in the jsp format?");
    assert_contains(imported(SHOP_JSP, ""), "count of jobs");
}
