/* The checks of families, ovens, waits, stock, sources and reports. */
#include "common/tables/check/bill.h"
#include "common/tables/read/load.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"
#include "tests/support/fixture.h"

#define SAWN(columns, cells)                                                                       \
    "routings", "product,step,resource," columns "\nchair,10,saw," cells "\nchair,20,bench\n"
#define OVEN "resources", "resource,batch\nsaw\nlaser,yes\nbench\n"
#define SOURCES(rows) "sources", ("material,source,product,lead_time,cost,multiple\n" rows)
/* A chair draws seats, and a seat draws boards. */
#define LEVELS                                                                                     \
    "routings", "product,step,resource\nchair,10,saw\nchair,20,bench\nsitting,1,saw\n",            \
        "materials", "product,step,material,quantity\nchair,20,seat,1\nsitting,1,board,2\n"
#define MAKERS(rows) "orders", ("order,product,makes,status\nO1,chair\nO2,chair\n" rows)
#define assert_sound(...) cr_expect_str_empty(problems_at(fixture(__VA_ARGS__)))

static const char *refusal(struct scenario *scenario, const char *const *lines)
{
    g_autoptr(Problems) problems = problems_new();
    cr_assert_null(apply(scenario, lines, problems));
    return problem_lines(problems);
}

Test(flows, changeovers_name_families)
{
    assert_sound(SAWN("family", "walnut"), "changeovers", "resource,from,to\nsaw,Walnut,chair\n");
    assert_problem("error: changeovers.csv, row 2, column to: there is no family or product "
                   "\"walnot\" in routings; did you mean \"walnut\"?",
                   SAWN("family", "walnut"), "changeovers", "resource,from,to\nsaw,*,walnot\n");
    assert_problem("warning: changeovers.csv, row 2, column from: has no effect", "routings",
                   "product,step,resource,family\nchair,10,saw,oak\nchair,20,bench,oak\n",
                   "changeovers", "resource,from,to\nsaw,chair,*\n");
    assert_problem("row 3, column family: belongs to the whole step",
                   SAWN("family", "oak\nchair,10,laser,ash"));
}

Test(flows, an_oven_has_no_changeover_and_no_role)
{
    const char *need = "product,step,role,resource\nchair,20,dryer,laser\n";
    assert_problem("error: changeovers.csv, row 2, column resource: \"laser\" cannot both", OVEN,
                   "changeovers", "resource,from,to\nlaser,*,*\n");
    assert_problem("error: needs.csv, row 2, column resource: \"laser\" works in batches", OVEN,
                   "needs", need);
    g_autoptr(Scenario) scenario = load_sound(fixture("needs", need));
    assert_contains(refusal(scenario, ARGUMENTS("resources resource=laser batch=yes")),
                    "works in batches");
}

Test(flows, waits_lots_and_validity)
{
    assert_problem("warning: routings.csv, row 2, column wait_cost", SAWN("wait_cost", "3"));
    assert_sound(SAWN("wait_cost,max_wait,lag", "3,,\nchair,10,laser,,2,2"));
    assert_problem("\"soon\" is not a duration", SAWN("wait_cost,max_wait", "3,soon"));
    assert_problem("error: routings.csv, row 2, column max_wait: the longest wait after step 10, "
                   "1 h, is below its lag of 2 h",
                   SAWN("max_wait,lag", "1,2"));
    assert_problem("warning: routings.csv, row 2, column max_wait",
                   SAWN("max_wait,lag,wait_cost", "1,2,5"));
    assert_problem("column transfer: must be above 0", SAWN("transfer", "0"));
    assert_problem("column per_cycle: must be at least 1", SAWN("per_cycle", "0"));
    assert_problem("column valid_until: Mon 4 Jan 05:00 is not after valid_from",
                   SAWN("valid_from,valid_until", "5,5"));
}

Test(flows, work_is_by_whole_cycles_and_less_what_is_done)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture(SAWN("duration,per_unit,per_cycle", "1,2.5,8\nchair,10,laser,0,2,1"),
                           "orders", "order,product,quantity\nO1,chair,20\n", "plan",
                           "order,step,resource,start,done,began\nO1,10,saw,10,4,0\n"));
    const struct table *routings = scenario->tables[TABLE_ROUTINGS];
    cr_expect_eq(routing_work(table_row(routings, 0), 16 * DECIMAL_ONE), 6);
    cr_expect_eq(routing_work(table_row(routings, 0), 16 * DECIMAL_ONE + 1), 9);
    cr_expect_eq(routing_work(table_row(routings, 1), DECIMAL_ONE / 2), 1);
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    cr_expect_eq(timetable_end(timetable, table_row(scenario->tables[TABLE_PLAN], 0)), 16);
}

Test(flows, counts_and_sources)
{
    const char *header = "supply,material,quantity,count,arrival,rush_arrival\n";
    g_autofree char *undated = g_strconcat(header, "S,oak,5,yes\n", NULL);
    g_autofree char *rushed = g_strconcat(header, "S,oak,5,yes,4,2\n", NULL);
    assert_problem("error: supplies.csv, row 2, column arrival", "supplies", undated);
    assert_problem("column rush_arrival: a stock count cannot", "supplies", rushed);
    assert_problem("column lead_time: a source has a product", SOURCES("oak,a,chair,3\n"));
    assert_problem("column product: a source needs", SOURCES("oak,a\n"));
    assert_problem("\"long\" is not a duration", SOURCES("oak,a,,long\n"));
    assert_problem("did you mean \"chair\"?", SOURCES("oak,a,chiar\n"));
    assert_problem("warning: sources.csv, row 2, column cost", SOURCES("oak,a,chair,,2\n"));
    assert_problem("column multiple: must be above 0", SOURCES("oak,a,,0,,0\n"));
}

Test(flows, a_material_may_be_supplied_sourced_or_made)
{
    assert_sound(LEVELS, MAKERS("W1,sitting,Seat\n"), SOURCES("board,mill,,2d\n"));
    assert_problem("warning: materials.csv, row 3, column material: there is no material "
                   "\"board\" in supplies or sources, and no order makes it",
                   LEVELS, SOURCES("seat,own,sitting\n"));
    assert_problem("warning: orders.csv, row 4, column makes: no step draws \"seats\"", LEVELS,
                   MAKERS("W1,sitting,seats\n"), SOURCES("board,mill,,2d\nseat,shop,,1\n"));
}

Test(flows, the_resource_manager_cannot_know_what_orders_make)
{
    const char *path = fixture(LEVELS, MAKERS("W1,sitting,seat\n"), SOURCES("board,a,,1\n"),
                               "supplies", "supply,material,quantity\nS,peat,1\n");
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) own =
        scenario_load(path, tables_of_owner(OWNED_BY_RESOURCES), NULL, problems);
    cr_expect_not_null(own, "%s", problem_lines(problems));
}

Test(flows, a_cycle_in_the_bill_is_shown)
{
    assert_problem("error: sources.csv, row 2, column product: the bill of material has a cycle: "
                   "\"seat\" is made from \"board\" by source \"own\"; \"board\" is made from "
                   "\"seat\" by order \"W1\"",
                   LEVELS, SOURCES("seat,own,sitting\n"), MAKERS("W1,chair,board\n"));
    assert_sound(LEVELS, SOURCES("seat,own,sitting\n"), MAKERS("W1,chair,board,done\n"));
    const char *path = fixture(LEVELS, SOURCES("seat,own,sitting\nboard,mill,,1\n"));
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) own =
        scenario_load(path, tables_of_owner(OWNED_BY_RESOURCES), NULL, problems);
    assert_contains(refusal(own, ARGUMENTS("sources material=board source=scrap product=chair")),
                    "has a cycle");
    assert_contains(
        refusal(own, ARGUMENTS("materials product=sitting step=1 material=seat quantity=1")),
        "cycle: \"seat\" is made from \"seat\" by source \"own\"\n");
    cr_expect_null(bill_cycle(own));
}

Test(flows, what_is_done_and_reported)
{
    assert_problem("error: plan.csv, row 2, column done: step 10 has 1.5 done, but order \"O1\" is "
                   "for only 1",
                   "plan", "order,step,resource,start,done\nO1,10,saw,0,1.5\n");
    assert_problem("error: plan.csv, row 2, column began", "plan",
                   "order,step,resource,start,began\nO1,10,saw,2,3\n");
    assert_sound("progress", "order,step,started,good,finished\nO1,10,0,1,2\n");
    assert_problem("progress.csv, row 2, column finished: the work ends at", "progress",
                   "order,step,started,finished\nO1,10,3,2\n");
    assert_problem("progress.csv, row 2, column step", "progress", "order,step\nO1,15\n");
    assert_problem("progress.csv, row 2, column resource", "progress",
                   "order,step,resource\nO1,10,sew\n");
}
