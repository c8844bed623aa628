/* An ERP that lags: what `sync` takes from an export, and what it does not. */
#include "tests/system/shop.h"

#define export_of(name, ...) scratch_scenario(name, __VA_ARGS__)
#define TRAYS                                                                                      \
    "resources", "resource\nlaser\nwelder\n", "routings",                                          \
        "product,step,resource,per_unit\ntray,10,laser,1\ntray,20,welder,1\n", "orders",           \
        "order,product,quantity,due,late_cost\nK1,tray,10,20,10\n", "plan",                        \
        "order,step,resource,start\nK1,10,laser,0\nK1,20,welder,10\n"

static void accept_best(json_t *mediation)
{
    entente_ok("accept", json_text_at(mediation, "proposals.0.id"));
    json_decref(mediation);
}

Test(erp, an_order_that_has_left_is_done_or_removed)
{
    shop_up();
    entente_ok("sync", export_of("erp", "orders", "order,product\nO3,chair\n"), "--at", "1");
    assert_contains(exported("orders"), "done");
    cr_assert_null(strstr(exported("orders"), "O2"));
    assert_prints("Nothing differs", "sync", scratch_path("erp"));
}

Test(erp, actuals_are_facts_and_delete_nothing)
{
    shop_up();
    const char *confirmations =
        export_of("erp", "plan", "order,step,resource,start,actual_end\nO1,10,Spare,1,3\n");
    g_autoptr(json_t) mediation = entente_json("sync", confirmations, "--at", "3");
    cr_assert_str_eq(json_text_at(best_placement(mediation, "O1", 10), "resource"), "Spare");
    assert_number(mediation, "proposals.0.cost", 11);
    assert_contains(exported("progress"), "O1,10,1,Spare");
    assert_prints("Nothing differs", "sync", confirmations);
}

Test(erp, a_table_of_some_columns_only_amends_and_a_dry_run_has_the_same_verdict)
{
    shop_up();
    entente_ok("sync", export_of("dates", "orders", "order,due\nO2,9\n"));
    assert_contains(exported("orders"), "O1");
    const char *slip = export_of("slip", "orders", "order,due\nO22,9\n");
    assert_refused(2, "a new row needs this", "sync", slip, "--dry-run");
    assert_refused(2, "a new row needs this", "sync", slip);
}

Test(erp, a_decision_stands_until_the_export_has_it_or_knows_better)
{
    set_up(scratch_scenario(
               "plant", TRAYS, "materials", "product,step,material,quantity\ntray,20,wire,1\n",
               "supplies",
               "supply,material,quantity,arrival,rush_arrival,rush_cost\nPO1,wire,10,54,8,5\n"),
           ENOUGH);
    accept_best(entente_json("proposals"));
    const char *stale =
        export_of("stale", "supplies", "supply,material,quantity,arrival\nPO1,wire,10,54\n");
    assert_prints("still to be entered in the ERP: supplies PO1", "sync", stale);
    assert_contains(exported("supplies"), "PO1,wire,10,8");
    entente_ok("sync",
               export_of("fresh", "supplies", "supply,material,quantity,arrival\nPO1,wire,10,8\n"));
    entente_ok("sync", stale);
    assert_contains(exported("supplies"), "PO1,wire,10,54");
}

Test(erp, an_order_and_its_lots_are_one_to_the_export)
{
    set_up(scratch_scenario("plant", TRAYS), ENOUGH);
    accept_best(entente_json("progress", "K1", "10", "--good", "8", "--scrap", "2", "--finished",
                             "10", "--at", "10"));
    assert_prints("Nothing differs", "sync",
                  export_of("same", "orders", "order,product,quantity\nK1,tray,10\n"));
    const char *raised =
        export_of("raised", "orders", "order,product,quantity,due\nK1,tray,15,30\n");
    assert_prints("5 of K1 become the lot K1-3", "sync", raised, "--brief");
    assert_prints("Nothing differs", "sync", raised);
    assert_contains(exported("orders"), "K1,,tray,8,,30");
    assert_contains(exported("orders"), "K1-2,,tray,2,,30");
}

Test(erp, an_export_of_a_plan_in_progress_starts_a_set_that_is_the_same)
{
    set_up(scratch_scenario("plant", TRAYS), ENOUGH);
    entente_ok("split", "K1", "3", "--as", "K1b", "--due", "40");
    accept_best(entente_json("progress", "K1", "10", "--started", "1", "--good", "2", "--at", "6"));
    entente_ok("export", scratch_path("copy"));
    g_autoptr(json_t) before = entente_json("proposals", "--again");
    assert_contains(exported("plan"), "K1,10,laser,1,11");
    assert_prints("0 rows differ", "sync", scratch_path("copy"), "--dry-run");
    entente_ok("down");
    entente_ok("up", scratch_path("copy"), "--state", scratch_path("other"), ENOUGH);
    g_autoptr(json_t) after =
        entente_json("proposals", "--again", "--state", scratch_path("other"));
    entente_ok("down", "--state", scratch_path("other"));
    assert_number(best_placement(after, "K1", 10), "end",
                  json_number_at(best_placement(before, "K1", 10), "end"));
}

Test(erp, promises_are_listed_and_lifted_and_a_slip_of_the_clock_is_undone)
{
    shop_up();
    entente_ok(BREAKDOWN);
    entente_ok("reject", "1.1", "--on-time", "O2");
    assert_prints("keep O2 on time", "promises");
    assert_refused(2, "no promise is about \"O1\"", "promises", "--lift", "O1");
    entente_ok("promises", "--lift", "O2");
    assert_prints("No promise holds", "promises");
    entente_ok("inject", "--at", "400");
    entente_ok("undo");
    cr_assert_eq(status_number("now"), 0);
}
