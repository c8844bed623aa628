/* export and sync. */
#include "common/base/folder.h"
#include "tests/system/shop.h"

Test(export, loads_back_to_the_same_state)
{
    set_up(EXAMPLE("furniture-week"), ENOUGH);
    g_autoptr(json_t) week = entente_json("inject", "--file", EXAMPLE("furniture-week/events.csv"));
    entente_ok("accept", json_text_at(week, "proposals.0.id"));
    entente_ok("inject", "orders", "order=SO-130", "customer=-Čech; \"家具\"", "--no-wait");
    const char *places[] = {scratch_path("folder"), scratch_path("book.xlsx")};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        entente_ok("export", places[i]);
    cr_assert(g_file_test(scratch_path("book-dispatch.xlsx"), G_FILE_TEST_EXISTS));

    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        assert_prints("Nothing differs", "sync", places[i], "--with-plan");
        entente_ok("down");
        folder_remove(scratch_path("state"));
        set_up(places[i], ENOUGH);
        cr_assert_eq(status_number("mediation"), 0);
        entente_ok("export", scratch_path("again"));
        outcome_free(
            outcome_expect(program_run("diff", "-r", places[0], scratch_path("again")), 0));
    }
}

Test(export, lists_the_work_that_is_left_in_order)
{
    shop_up();
    entente_ok("inject", "orders", "order=O2", "customer==cmd()", "--at", "3");
    entente_ok("export", scratch_path("out"));
    g_autofree char *saw = read_text(scratch_path("out/dispatch/Saw.csv"));
    cr_assert_null(strstr(saw, "O1"));
    assert_contains(saw, "2,4,O2,10,,chair,1,'=cmd(),6,in progress");
    g_autofree char *paint = read_text(scratch_path("out/dispatch/Paint.csv"));
    cr_assert_lt(strstr(paint, "O1"), strstr(paint, "O2"));
    assert_refused(2, "would lose", "export", shop_write("at,table,order,due\n1,orders,O2,4\n"));
}

Test(sync, sends_all_that_differs_as_one_disruption)
{
    const char *shop = scratch_path("shop");
    shop_up();
    assert_prints("Nothing differs", "sync", shop);
    scratch_write("erp/orders.csv", "order,product,due,late_cost\nO1,chair,4,10\nO3,table,7,2\n");
    assert_prints("2 rows differ", "sync", scratch_path("erp"), "--dry-run");
    cr_assert_eq(status_number("events"), 0);

    g_autoptr(json_t) mediation = entente_json("sync", scratch_path("erp"));
    assert_number(mediation, "proposals.0.cost", 4);
    cr_assert_null(best_placement(mediation, "O2", 10));
    cr_assert_eq(status_number("events"), 1);

    scratch_write("erp/orders.csv", "order,product\nO1,sofa\n");
    assert_refused(2, "orders.csv, row 2, column product", "sync", scratch_path("erp"));
}

Test(sync, an_id_stands_for_the_export)
{
    shop_up();
    const char *erp =
        scratch_write("erp/orders.csv", "order,product,due\nO1,chair,4\nO2,table,9\n");
    entente_ok("sync", erp, "--id", "night");
    assert_prints("was taken before", "sync", erp, "--id", "night");
    assert_prints("Nothing differs", "sync", erp, "--id", "unused");

    entente_ok("inject", "orders", "order=O2", "due=12", "--at", "1");
    scratch_write("erp/orders.csv", "due,order,product\n9,O2,table\n4,O1,chair\n");
    assert_prints("was taken before", "sync", erp, "--id", "night");
    for (int due = 11; due <= 12; due++) {
        g_autofree char *text =
            g_strdup_printf("order,product,due\nO1,chair,4\nO2,table,%d\n", due);
        scratch_write("erp/orders.csv", text);
        assert_refused(2, "an id of its own", "sync", erp, "--id", "night");
    }
    cr_assert_eq(status_number("events"), 2);
}

Test(sync, leaves_the_committed_crews_alone)
{
    shop_up();
    const char *erp =
        scratch_write("erp/assignments.csv", "order,step,role,resource\nO1,10,aide,Spare\n");
    g_autoptr(Outcome) spared = outcome_expect(entente("sync", erp), 0);
    assert_contains(spared->err, "its assignments fill 1 role otherwise");
    assert_contains(spared->out, "Nothing differs");
    assert_prints("1 row differs", "sync", erp, "--with-plan", "--dry-run");
}

Test(sync, an_old_plan_does_not_undo_an_accepted_repair)
{
    shop_up();
    entente_ok(BREAKDOWN);
    entente_ok("accept", "1.1");
    scratch_write("shop/plan.csv",
                  "order,step,resource,start,pinned\n"
                  "O1,10,Saw,0,\nO1,20,Paint,2,yes\nO2,10,Saw,2,\nO2,20,Paint,4,\n");
    g_autoptr(Outcome) done = outcome_expect(entente("sync", scratch_path("shop")), 0);
    assert_contains(done->err, "--with-plan");
    assert_contains(exported("plan"), "O1,10,Spare,0");
    assert_contains(exported("plan"), "yes");
}

Test(sync, one_table_borrows_the_settings_and_leaves_other_columns_alone)
{
    scratch_write("shop/settings.csv", "key,value\nunit,hour\nepoch,2027-03-01\nrate_per,2h\n");
    shop_up();
    const char *orders =
        scratch_write("erp/Orders.csv",
                      "Order;Product;Due\nO1;chair;01.03.2027 03:00\nO2;chair;01.03.2027 06:00\n");
    g_autoptr(json_t) mediation = entente_json("sync", orders);
    assert_number(mediation, "proposals.0.cost", 5); /* O1 is an hour late, at 10 for two hours */

    scratch_write("erp/settings.csv", "key,value\nnow,2027-03-01 01:00\n");
    g_autoptr(json_t) later = entente_json("sync", scratch_path("erp"), "--dry-run");
    assert_number(later, "at", 1);
    cr_assert_eq(json_array_size(json_at(later, "changes")), 0);
    assert_refused(2, "which table", "sync", scratch_write("monday.csv", "order\nO1\n"));
}

Test(date_alone, holds_for_what_is_typed_and_synced)
{
    const char *orders = "order,product,due\nO1,chair,2027-01-05\n";
    const char *plant = scratch_scenario(
        "dated", "settings", "key,value\nunit,hour\nepoch,2027-01-04\n", "resources",
        "resource\nsaw\n", "routings", "product,step,resource,duration\nchair,1,saw,2\n", "orders",
        orders, "plan", "order,step,resource,start\nO1,1,saw,0\n");
    assert_refused(0, "date_alone", "check", "--strict", plant);
    scratch_write("dated/settings.csv", "key,value\nunit,hour\nepoch,2027-01-04\ndate_alone,end\n");
    set_up(plant);
    entente_ok("inject", "orders", "order=O1", "deadline=2027-01-07");
    assert_contains(exported("orders"), "2027-01-06 00:00,2027-01-08 00:00");
    assert_prints("Nothing differs", "sync", scratch_write("erp/orders.csv", orders));
    g_autoptr(json_t) offer =
        entente_json("quote", "chair", "1", "--dates", "0", "--due", "2027-01-04");
    assert_number(offer, "due.date", 24);
}
