#include "common/tables/read/load.h"
#include "tests/support/fixture.h"

#define ROUTINGS(rows) "routings", "product,step,resource,after,lag\nchair,10,saw,,\n" rows

Test(checks, all_problems_come_at_once_and_none_sets_off_others)
{
    const char *folder = fixture(
        "orders", "order,product,quantity\nO1,chiar,1\nO2,chair,-3\no2,chair,1\n", "outages",
        "outage,resource,from,to\nA,sew,5,5\n", "events", "at,table,order\n1,order,O1\n");
    cr_expect_str_eq(
        problems_at(folder),
        "error: orders.csv, row 2, column product: there is no product \"chiar\" in routings; did "
        "you mean \"chair\"?\n"
        "error: orders.csv, row 3, column quantity: \"-3\" is negative\n"
        "error: orders.csv, row 4, column order: duplicate key: \"o2\" is also in row 3\n"
        "error: events.csv, row 2, column table: there is no table \"order\"; did you mean "
        "\"orders\"?\n"
        "error: outages.csv, row 2, column to: Mon 4 Jan 05:00 is not after from, which is Mon 4 "
        "Jan 05:00\n"
        "error: outages.csv, row 2, column resource: there is no resource \"sew\" in resources; "
        "did you mean \"saw\"?\n");
}

Test(checks, settings)
{
    assert_problem("did you mean \"rate_per\"?", "settings", "key,value\nrate_pre,1\n");
    assert_problem("at least one tick", "settings", "key,value\nrate_per,0\n");
    assert_problem("is not one of: second, minute, hour, day", "settings",
                   "key,value\nunit,week\n");
    assert_problem("dates need both unit and epoch", "settings", "key,value\n", "orders",
                   "order,product,due\nO1,chair,2027-01-05\nO2,chair,2027-01-06\n");
    assert_problem("a calendar needs both", "settings", "key,value\n", "calendars",
                   "calendar,days,from,to\nc,Mon,06:00,14:00\n");
    assert_problem("warning: calendars.csv, row 2, column from: 06:30 falls between two ticks",
                   "calendars", "calendar,days,from,to\nc,Mon,06:30,14:00\n");
}

Test(checks, a_missing_setting_is_asked_for_once)
{
    assert_problem("row 2, column due: \"03/04/2027\" could have the day", "orders",
                   "order,product,due\nO1,chair,03/04/2027\nO2,chair,05/04/2027\n");
    assert_problem("row 2, column quantity: \"1.500\" could have a decimal mark", "orders",
                   "order;product;quantity\nO1;chair;1.500\nO2;chair;2.500\n");
    assert_problem("settings.csv, row 3, column value", "settings",
                   "key,value\nunit,hour\nepoch,01/03/2027\n", "orders",
                   "order,product,due\nO1,chair,2027-03-05\nO2,chair,\n", "calendars",
                   "calendar,days,from,to\nc,Mon,06:00,14:00\n");
}

Test(checks, routings)
{
    assert_problem(
        "routings.csv, row 3, column after: the steps of product \"chair\" form a cycle: "
        "20 after 30 after 20",
        ROUTINGS("chair,20,bench,30,\nchair,30,bench,,\n"));
    assert_problem("cycle: 20 after 20", ROUTINGS("chair,20,bench,20,\n"));
    assert_problem("no step 15 for step 20", ROUTINGS("chair,20,bench,10 15,\n"));
    assert_problem("row 4, column lag", ROUTINGS("chair,20,bench,,1\nchair,20,saw,,2\n"));
    cr_expect_str_empty(
        problems_at(fixture(ROUTINGS("chair,20,bench,30,\nchair,30,bench,none,\n"))));
    assert_problem("longer than the limit", "orders",
                   "order,product,quantity\nO1,chair,1e9\nO2,chair,\n", "routings",
                   "product,step,resource,per_unit\nchair,10,saw,11\nchair,20,bench,1\n");
}

Test(checks, the_rest_of_the_plant)
{
    const char *oak = "supply,material,quantity\nS,oak 18,5\n";
    assert_problem("at least 1", "resources", "resource,capacity\nsaw,0\nlaser,\nbench,\n");
    assert_problem("no calendar \"days\"", "resources",
                   "resource,calendar\nsaw,days\nlaser,\nbench,\n");
    assert_problem("capacity above 1", "resources", "resource,capacity\nsaw,2\nlaser,\nbench,\n",
                   "changeovers", "resource,from,to\nsaw,*,chair\n");
    assert_problem("no step 30", "supplies", oak, "materials",
                   "product,step,material,quantity\nchair,30,oak 18,1\n");
    assert_problem("error: materials.csv", "supplies", oak, "materials",
                   "product,step,material,quantity\nchair,10,oka 18,1\n");
    assert_problem("warning: materials.csv", "supplies", oak, "materials",
                   "product,step,material,quantity\nchair,10,oak 19,1\n");
    assert_problem("error: lanes.csv, row 2, column to", "lanes", "from,to\nmill,Shopp\n");
}

Test(checks, only_started_work_must_fit_its_routing)
{
    const char *misplaced = "order,step,resource,start\nO1,10,bench,0\n";
    assert_problem("warning: plan.csv, row 2, column resource", "plan", misplaced);
    assert_problem("error: plan.csv, row 2, column resource", "plan", misplaced, "settings",
                   "key,value\nnow,1\n");
    assert_problem("has not started", "plan",
                   "order,step,resource,start,actual_end\nO1,10,saw,0,2\n");
}

Test(checks, events_are_played_in_the_order_of_their_times)
{
    cr_expect_str_empty(problems_at(
        fixture("events", "at,table,order,product,step,resource,due\n9,orders,O3,,,,20\n"
                          "4,orders,O3,stool,,,\n4,routings,,stool,1,saw,\n")));
    assert_problem("events.csv, row 2, column at: 1 is in the past", "settings",
                   "key,value\nnow,2\n", "events", "at,table,order,due\n1,orders,O1,9\n");
    assert_problem("events.csv, row 3, column product: a new row needs this", "events",
                   "at,table,order,due,delete\n0,orders,O2,,x\n1,orders,O2,9,\n");
    assert_problem("events.csv, row 2, column resource: step 10 of order \"O1\" has started",
                   "events", "at,table,order,step,resource\n1,plan,O1,10,laser\n");
}

Test(checks, nothing_is_assumed_of_work_that_a_mediation_may_move)
{
    const char *header = "at,table,order,step,due,actual_end\n";
    g_autofree char *alone = g_strconcat(header, "4,plan,O2,10,,9\n", NULL);
    g_autofree char *later = g_strconcat(header, "1,orders,O2,,6,\n4,plan,O2,10,,9\n", NULL);
    assert_problem("has not started", "events", alone);
    cr_expect_str_empty(problems_at(fixture("events", later)));
}

Test(checks, a_flood_of_errors_is_counted)
{
    g_autoptr(GString) orders = g_string_new("order,product\nO1,chair\nO2,chair\n");
    for (int i = 0; i < PROBLEMS_KEPT + 7; i++)
        g_string_append_printf(orders, "X%d,sofa\n", i);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GError) error = NULL;
    cr_assert_null(scenario_load(fixture("orders", orders->str), TABLES_ALL, NULL, problems));
    cr_assert_not(problems_pass(problems, &error));
    assert_contains(error->message, "\nand 7 more errors");
}
