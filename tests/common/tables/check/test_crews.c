/* The checks of needs, skills, assignments and amounts, and how those tables are written. */
#include "common/tables/check/check.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"
#include "tests/support/fixture.h"

/* The saw and Ann work early, and Bob late. The pool is three by day and one by night. */
#define CREW                                                                                       \
    "resources",                                                                                   \
        "resource,factory,calendar,capacity\nsaw,Mill,early\nlaser,Mill\nbench,Shop,,2\n"          \
        "Ann,Mill,early\nBob,Shop,late\npool,Shop,pool,2\n",                                       \
        "calendars",                                                                               \
        "calendar,days,from,to,capacity\nearly,daily,0,12\nlate,daily,12,24\n"                     \
        "pool,daily,6,18,3\npool,daily,18,6,1\n",                                                  \
        "skills", "resource,skill\nAnn,cut\nBob,cut\nBob,glue\n"
#define NEEDS(rows) CREW, "needs", "product,step,role,resource,on,amount,duration\n" rows
#define ASSIGNED(rows)                                                                             \
    NEEDS("chair,10,operator,cut,,,1\nchair,20,hands,pool,bench,3\n"), "assignments",              \
        "order,step,role,resource\n" rows
#define AT_ONE "settings", "key,value\nunit,hour\nepoch,2027-01-04\nnow,1\n"

Test(crews, needs_name_what_there_is)
{
    assert_problem("needs.csv, row 2, column resource: there is no resource \"cutt\" in resources, "
                   "and nobody has such a skill in skills; did you mean \"cut\"?",
                   NEEDS("chair,10,operator,cutt\n"));
    assert_problem("error: needs.csv, row 2, column step", NEEDS("chair,15,operator,cut\n"));
    assert_problem("error: needs.csv, row 2, column product", NEEDS("sofa,10,operator,cut\n"));
    assert_problem("error: needs.csv, row 2, column on", NEEDS("chair,10,operator,cut,bench\n"));
    assert_problem("error: skills.csv, row 2, column skill: \"Laser\" cannot be both", "skills",
                   "resource,skill\nsaw,Laser\n");
    assert_problem("error: skills.csv, row 2, column resource", "skills",
                   "resource,skill\nDi,cut\n");
}

Test(crews, amounts_fit_some_capacity)
{
    cr_expect_str_empty(problems_at(fixture(NEEDS("chair,20,hands,pool,,3\n"))));
    assert_problem("row 2, column amount: an amount of 4 in needs is above the capacity of "
                   "\"pool\", which is at most 3",
                   NEEDS("chair,20,hands,pool,,4\n"));
    assert_problem("all that have the skill \"cut\"", NEEDS("chair,20,hands,cut,,2\n"));
    assert_problem("column amount: must be at least 1", NEEDS("chair,20,hands,pool,,0\n"));
    assert_problem("error: routings.csv, row 3, column amount", CREW, "routings",
                   "product,step,resource,amount\nchair,10,saw\nchair,20,bench,3\n");
    assert_problem("error: outages.csv, row 2, column amount", CREW, "outages",
                   "outage,resource,from,to,amount\nflu,pool,1,5,4\n");
    assert_problem("column capacity: must be at least 1", "calendars",
                   "calendar,days,from,to,capacity\nc,Mon,6,14,0\n");
}

Test(crews, changeovers_belong_to_single_machines)
{
    assert_problem("error: needs.csv, row 2, column resource: \"Bob\" has changeovers",
                   NEEDS("chair,10,operator,cut\n"), "changeovers", "resource,from,to\nBob,*,*\n");
    assert_problem("a shift with a capacity above 1", "resources",
                   "resource,calendar\nsaw,c\nlaser\nbench\n", "calendars",
                   "calendar,days,from,to,capacity\nc,Mon,6,14,2\n", "changeovers",
                   "resource,from,to\nsaw,*,*\n");
}

Test(crews, a_machine_and_its_operator_must_meet)
{
    assert_problem("error: needs.csv, row 2, column resource: \"saw\" and \"Bob\" are never open "
                   "together",
                   NEEDS("chair,10,operator,glue,saw\n"));
    assert_problem("warning: needs.csv, row 2, column resource", NEEDS("chair,10,operator,Bob\n"));
    assert_problem("error: needs.csv, row 2, column resource", NEEDS("chair,10,operator,Bob\n"),
                   "routings", "product,step,resource\nchair,10,saw\nchair,20,bench\n");
    cr_expect_str_empty(problems_at(fixture(NEEDS("chair,10,operator,glue,saw\n"), "overtime",
                                            "overtime,resource,from,to,cost\nT,saw,900,910,5\n")));
}

Test(crews, only_running_work_must_have_a_fitting_crew)
{
    assert_problem("warning: assignments.csv, row 2, column step", ASSIGNED("O1,30,hands,pool\n"));
    assert_problem("warning: assignments.csv, row 2, column role", ASSIGNED("O1,10,tool,Ann\n"));
    assert_problem("warning: assignments.csv, row 2, column resource",
                   ASSIGNED("O1,10,operator,pool\n"));
    assert_problem("error: assignments.csv, row 2, column resource: step 10 of order \"O1\" has "
                   "started, but \"pool\" cannot fill",
                   ASSIGNED("O1,10,operator,pool\n"), AT_ONE);
    cr_expect_str_empty(
        problems_at(fixture(ASSIGNED("O1,10,operator,pool\n"), AT_ONE, "plan",
                            "order,step,resource,start,actual_end\nO1,10,saw,0,1\n")));
}

/* The problems of some events, for one who holds those tables while Ann is cutting O1. */
static const char *problems_after(unsigned tables, const char *const *lines)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario =
        scenario_load(fixture(ASSIGNED("O1,10,operator,Ann\n"), AT_ONE), tables, NULL, problems);
    cr_assert_not_null(scenario, "%s", problem_lines(problems));
    struct changes *changes = apply(scenario, lines, problems);
    if (changes)
        changes_keep(changes);
    return problem_lines(problems);
}

#define assert_spoils(tables, part, ...)                                                           \
    assert_contains(problems_after(tables, ARGUMENTS(__VA_ARGS__)), part)

Test(crews, an_event_may_not_spoil_another_table)
{
    assert_spoils(TABLES_STATE, "in skills names it", "resources - resource=Bob");
    assert_spoils(TABLES_STATE, "in needs names it", "resources - resource=pool");
    assert_spoils(TABLES_STATE, "both a skill and a resource", "resources resource=Glue");
    assert_spoils(TABLES_STATE, "column capacity: an amount of 3 in needs",
                  "calendars calendar=pool days=daily from=6 capacity=2");
    assert_spoils(TABLES_STATE, "has changeovers", "changeovers resource=Bob from=* to=*");
    assert_spoils(TABLES_STATE, "never open together", "resources resource=bench calendar=late",
                  "resources resource=pool calendar=early capacity=3");
    assert_spoils(TABLES_STATE, "has started, but", "skills - resource=Ann skill=cut");
    assert_spoils(TABLES_STATE, "keeps its crew",
                  "assignments order=O1 step=10 role=operator resource=Bob");
    cr_expect_str_empty(problems_after(
        TABLES_STATE, ARGUMENTS("resources - resource=Bob", "skills - resource=Bob skill=cut",
                                "skills - resource=Bob skill=glue")));
}

Test(crews, an_agent_checks_what_its_own_tables_show)
{
    unsigned manager = tables_of_owner(OWNED_BY_RESOURCES);
    assert_spoils(manager, "nobody would have the skill", "skills - resource=Ann skill=cut",
                  "skills - resource=Bob skill=cut");
    assert_spoils(manager, "both a skill and a resource", "skills resource=Ann skill=laser");
    assert_spoils(manager, "a way on \"bench\"", "routings - product=chair step=20 resource=bench",
                  "routings product=chair step=20 resource=laser");
    assert_spoils(manager, "no step 30", "needs product=chair step=30 role=tool resource=jig");
    cr_expect_str_empty(problems_after(
        manager, ARGUMENTS("needs product=chair step=10 role=tool resource=jig amount=9",
                           "needs - product=chair step=10 role=operator resource=cut on=*")));
    assert_spoils(tables_of_owner(OWNED_BY_FACTORY), "at most 3",
                  "outages outage=flu resource=pool from=2 to=5 amount=4");
}

Test(crews, a_script_is_played_with_the_crews_work)
{
    const char *crews = "order,step,role,resource\nO1,10,operator,Ann\nO1,20,hands,pool\n"
                        "O2,10,operator,Ann\nO2,20,hands,pool\n";
    assert_problem("has started, but", ASSIGNED(""), "assignments", crews, "events",
                   "at,table,resource,skill,delete\n2,skills,Ann,cut,yes\n");
    cr_expect_str_empty(
        problems_at(fixture(ASSIGNED(""), "assignments", crews, "events",
                            "at,table,resource,skill,delete\n3,skills,Ann,cut,yes\n")));
}

Test(crews, are_written_and_read_back)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture(ASSIGNED("O1,10,operator,Ann\n"), "outages",
                           "outage,resource,from,to,amount\nflu,pool,1,5,2\n"));
    for (const char *const *name = ARGUMENTS("out", "out.xlsx"); *name; name++) {
        cr_assert(scenario_write(scenario, scratch_path(*name), WRITE_FOR_PEOPLE, NULL));
        cr_expect_str_eq(state_at(scratch_path(*name)), state_of(scenario));
    }
    g_autofree char *plan = read_text(scratch_path("out/plan.csv"));
    assert_contains(plan, "O1,10,saw,2027-01-04 00:00,2027-01-04 03:00");
}

Test(crews, an_export_differs_by_rows_and_may_lack_columns)
{
    g_autoptr(Scenario) present = load_sound(fixture(ASSIGNED("")));
    const char *path = scratch_scenario(
        "export", "needs", "product,step,role,resource,on,amount\nchair,20,hands,pool,bench,2\n",
        "resources", "resource\nsaw\nlaser\nbench\nAnn\nBob\npool\n", "routings",
        "product,step,resource\nchair,10,saw\nchair,10,laser\nchair,20,bench\n", "skills",
        "resource,skill\nAnn,cut\nBob,cut\nBob,glue\n");
    g_autoptr(Problems) problems = problems_new();
    unsigned tables = scenario_tables_at(path);
    g_autoptr(Scenario) fresh = scenario_load_update(path, tables, present, problems);
    cr_assert_not_null(fresh, "%s", problem_lines(problems));
    g_autoptr(GPtrArray) events = scenario_diff(present, fresh, tables, problems);
    cr_assert_eq(events->len, 2);
    const char *expected[] = {"needs chair, 20, hands, pool, bench: amount 2",
                              "needs chair, 10, operator, cut: deleted"};
    for (unsigned i = 0; i < events->len; i++) {
        g_autofree char *line = event_describe(events->pdata[i], &present->settings, true);
        cr_expect_str_eq(line, expected[i]);
    }
    changes_keep(scenario_apply(present, (struct event **)events->pdata, events->len, problems));
    cr_expect_eq(table_size(present->tables[TABLE_NEEDS]), 1);
}
