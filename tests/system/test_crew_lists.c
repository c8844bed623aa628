/* People, ovens and interrupted work in exports, dispatch lists and charts. */
#include "common/base/folder.h"
#include "tests/system/shop.h"

/* W1 works the lathe for A and then B, and both go into the oven together at 12. */
static void bakery_up(void)
{
    const char *resources = "resource,factory,capacity,batch,interrupt_cost\nlathe,Works,1,,1\n"
                            "spare,Works,1,,\noven,Works,3,yes,\nW1,Works,1,,\n";
    const char *routings = "product,step,resource,duration,per_unit,family,cost\n"
                           "pin,1,lathe,0,1,,\npin,1,spare,0,1,,2\npin,2,oven,4,0,hard,\n";
    set_up(scratch_scenario(
               "bakery", "resources", resources, "routings", routings, "needs",
               "product,step,role,resource\npin,1,operator,W1\n", "orders",
               "order,product,quantity,due,late_cost\nA,pin,6,16,9\nB,pin,6,16,9\n", "plan",
               "order,step,resource,start\nA,1,lathe,0\nB,1,lathe,6\nA,2,oven,12\nB,2,oven,12\n",
               "assignments", "order,step,role,resource\nA,1,operator,W1\nB,1,operator,W1\n"),
           ENOUGH);
}

#define LATHE_BREAKS "inject", "--new", "outages", "resource=lathe", "from=2", "to=12", "--at", "2"

Test(dispatch, has_a_list_for_each_person_and_numbers_the_loads)
{
    bakery_up();
    entente_ok("export", scratch_path("out"));
    g_autofree char *person = read_text(scratch_path("out/dispatch/W1.csv"));
    assert_contains(person, "note,on,role,with");
    assert_contains(person, "6,12,B,1,,pin,6,,16,,lathe,operator,");
    g_autofree char *lathe = read_text(scratch_path("out/dispatch/lathe.csv"));
    assert_contains(lathe, "0,6,A,1,,pin,6,,16,,lathe,,operator W1");
    g_autofree char *oven = read_text(scratch_path("out/dispatch/oven.csv"));
    assert_contains(oven, "12,16,A,2,,pin,6,,16,,1,hard");
    assert_contains(oven, "12,16,B,2,,pin,6,,16,,1,hard");
}

Test(export, keeps_crews_and_interrupted_work)
{
    bakery_up();
    g_autoptr(json_t) repair = entente_json(LATHE_BREAKS);
    entente_ok("accept", json_text_at(repair, "proposals.0.id"));
    entente_ok("export", scratch_path("first"));
    g_autofree char *spare = read_text(scratch_path("first/dispatch/spare.csv"));
    assert_contains(spare, "resumed with 2 done");
    assert_contains(exported("assignments"), "A,1,operator,W1");

    entente_ok("down");
    folder_remove(scratch_path("state"));
    set_up(scratch_path("first"), ENOUGH);
    cr_assert_eq(status_number("mediation"), 0);
    entente_ok("export", scratch_path("again"));
    outcome_free(
        outcome_expect(program_run("diff", "-r", scratch_path("first"), scratch_path("again")), 0));
}

Test(charts, have_people_loads_and_lost_units)
{
    bakery_up();
    entente_ok("inject", "--new", "outages", "resource=oven", "from=3", "to=11", "amount=1");
    g_autoptr(Outcome) drawn = outcome_expect(entente(LATHE_BREAKS), 0);
    const char *chart = strstr(drawn->out, "After ");
    cr_assert_not_null(chart);
    cr_assert(g_regex_match_simple("W1 +.*\\[A.*\\[B|W1 +.*\\[B.*\\[A", chart, 0, 0), "%s", chart);
    assert_contains(chart, "[A+1");
    assert_contains(chart, "fewer units");
    assert_prints("on spare with operator W1", "report");
}

Test(dispatch, keeps_work_that_never_began)
{
    bakery_up();
    entente_ok("progress", "A", "1", "--not-started", "--at", "7");
    entente_ok("export", scratch_path("out"));
    g_autofree char *lathe = read_text(scratch_path("out/dispatch/lathe.csv"));
    cr_assert(g_regex_match_simple(",A,1,.*,not started,", lathe, 0, 0), "%s", lathe);
}

Test(report, has_the_last_resorts)
{
    bakery_up();
    assert_refused(3, "", "inject", "orders", "order=B", "deadline=5");
    assert_prints("<h2>Last resort 1.1", "report");
    entente_ok("accept", "1.1");
    g_autoptr(Outcome) page = outcome_expect(entente("report"), 0);
    cr_assert(strstr(page->out, "B is held") || strstr(page->out, "A hard rule gives"));
}
