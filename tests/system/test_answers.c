/* sales, changes, stock, overview, and searching the history. */
#include "tests/system/shop.h"

/* Some members of each row of a list, as "a b; a b; ". It lasts as long as the test. */
static const char *rows_of(const json_t *report, const char *list, const char *const *keys)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(json_at(report, list)); i++) {
        for (const char *const *key = keys; *key; key++) {
            const json_t *value = json_at(json_array_get(json_at(report, list), i), *key);
            g_autofree char *json = json_dumps(value, JSON_ENCODE_ANY | JSON_AS_WRITTEN);
            g_string_append_printf(text, "%s%s",
                                   json_is_string(value) ? json_string_value(value) : json,
                                   key[1] ? " " : "; ");
        }
    }
    return g_intern_string(text->str);
}

#define ROWS(report, list, ...) rows_of(report, list, ARGUMENTS(__VA_ARGS__))

static void repair_the_breakdown(void)
{
    entente_ok(BREAKDOWN);
    entente_ok("accept", "1.1");
}

Test(sales, keeps_the_first_promise_and_says_who_must_be_called)
{
    const char *state = shop_up();
    repair_the_breakdown();
    entente_ok("down");
    entente_ok("up", "--state", state);
    g_autoptr(json_t) first = entente_json("sales");
    cr_assert_str_eq(ROWS(first, "orders", "order", "due", "first_promised", "planned", "actual"),
                     "O1 4 4 4 null; O2 6 6 8 null; ");
    cr_assert_str_eq(ROWS(first, "calls", "order", "news", "was", "now", "reason"),
                     "O2 later 6 8 Saw is down until 4 (B1); ");

    entente_ok("inject", "orders", "order=O1", "due=9", "customer=Inn", "--at", "4");
    entente_ok("accept", "2.1");
    g_autoptr(json_t) second = entente_json("sales");
    cr_assert_str_eq(ROWS(second, "calls", "order"), "");
    g_autoptr(json_t) inn = entente_json("sales", "--customer", "inn");
    cr_assert_str_eq(ROWS(inn, "orders", "due", "first_promised", "state", "actual"),
                     "9 4 assumed finished null; ");
    entente_ok("progress", "O1", "20", "--finished", "4");
    g_autoptr(json_t) done = entente_json("sales", "--customer", "inn");
    cr_assert_str_eq(ROWS(done, "orders", "state", "actual"), "finished 4; ");
    g_autoptr(json_t) both = entente_json("sales", "--since", "0");
    cr_assert_str_eq(ROWS(both, "calls", "order"), "O2; ");
    assert_refused(2, "no customer \"Pub\"", "sales", "--customer", "Pub");
    assert_refused(2, "yet to come", "sales", "--since", "3");
}

Test(sales, calls_about_a_held_order_and_about_an_acceptance_that_is_undone)
{
    scratch_write("shop/supplies.csv", "supply,material,quantity,arrival\nshelf,lacquer,2,0\n");
    scratch_write("shop/materials.csv", "product,step,material,quantity\nchair,20,lacquer,1\n");
    shop_up();
    g_autoptr(json_t) shortage = outcome_take_json(
        outcome_expect(entente("inject", "supplies", "supply=shelf", "quantity=1", "--json"), 3));
    entente_ok("accept", json_text_at(shortage, "last_resorts.0.id"));
    g_autoptr(json_t) held = entente_json("sales");
    cr_assert_str_eq(ROWS(held, "calls", "news", "now"), "held null; ");
    assert_contains(ROWS(held, "orders", "state", "planned"), "held null; ");
    g_autoptr(json_t) stock = entente_json("stock");
    cr_assert_str_eq(ROWS(stock, "shortages", "until", "short"), "null 1; ");
    outcome_free(entente("undo"));
    g_autoptr(json_t) back = entente_json("sales");
    cr_assert_str_eq(ROWS(back, "calls", "news"), "on time again; ");
}

Test(sales, writes_sheets_but_not_over_a_scenario)
{
    shop_up();
    repair_the_breakdown();
    entente_ok("sales", "-o", scratch_path("sheets"));
    g_autofree char *calls = read_text(scratch_path("sheets/calls.csv"));
    assert_contains(calls, "customer,order,news,was,now,reason");
    assert_contains(calls, ",O2,later,6,8,Saw is down until 4 (B1)");
    entente_ok("sales", "-o", scratch_path("sales.xlsx"));
    cr_assert(g_file_test(scratch_path("sales.xlsx"), G_FILE_TEST_IS_REGULAR));
    assert_refused(2, "holds a scenario", "sales", "-o", scratch_path("shop"));
    assert_prints("Who must be called", "sales");
}

Test(changes, are_told_to_each_resource_since_any_version)
{
    shop_up();
    repair_the_breakdown();
    g_autoptr(json_t) first = entente_json("changes");
    cr_assert_str_eq(ROWS(first, "changes", "resource", "change", "order", "start", "was", "note"),
                     "Paint later O2 6 4 ; Saw removed O1 null 0 to Spare; Saw later O2 4 2 ; "
                     "Spare added O1 0 null from Saw; ");
    entente_ok("inject", "orders", "order=O2", "status=cancelled");
    entente_ok("accept", "2.1");
    g_autoptr(json_t) last = entente_json("changes", "--resource", "Finish");
    cr_assert_str_eq(ROWS(last, "changes", "change", "order", "was"), "removed O2 6; ");
    g_autoptr(json_t) all = entente_json("changes", "--resource", "paint", "--since", "0");
    cr_assert_str_eq(ROWS(all, "changes", "change", "order", "was"), "removed O2 4; ");
    assert_prints("No work has changed", "changes", "--since", "2");
    assert_refused(2, "no resource \"Sow\"", "changes", "--resource", "Sow");
}

Test(changes, reach_the_people_who_fill_roles)
{
    shop_write(NULL);
    scratch_write("shop/resources.csv", "resource\nSaw\nSpare\nPaint\nAnn\nBob\n");
    scratch_write("shop/needs.csv", "product,step,role,resource,cost\nchair,20,painter,Ann,\n"
                                    "chair,20,painter,Bob,1\n");
    scratch_write("shop/assignments.csv",
                  "order,step,role,resource\nO1,20,painter,Ann\nO2,20,painter,Ann\n");
    set_up(scratch_path("shop"), ENOUGH);
    entente_ok("inject", "outages", "outage=flu", "resource=Ann", "from=0", "to=4");
    entente_ok("accept", "1.1");
    g_autoptr(json_t) report = entente_json("changes");
    cr_assert_str_eq(ROWS(report, "changes", "resource", "change", "note"),
                     "Ann removed to Bob; Bob added from Ann, as painter on Paint; "
                     "Paint crew with Bob; ");
}

Test(stock, runs_over_time_and_names_the_orders_that_a_shortage_hits)
{
    scratch_write("shop/supplies.csv",
                  "supply,material,quantity,arrival\nshelf,lacquer,1.5,0\nPO-1,lacquer,2,3\n");
    scratch_write("shop/materials.csv", "product,step,material,quantity\nchair,20,lacquer,1\n");
    shop_up();
    g_autoptr(json_t) before = entente_json("stock");
    cr_assert_str_eq(ROWS(before, "movements", "time", "subject", "level", "needed_by"),
                     "0  1.5 null; 2 O1 0.5 null; 3 PO-1 2.5 4; 4 O2 1.5 null; ");
    assert_prints("Nothing is short", "stock");
    entente_ok("inject", "supplies", "supply=PO-1", "arrival=9", "--at", "3");
    g_autoptr(json_t) after = entente_json("stock", "--material", "Lacquer");
    cr_assert_str_eq(ROWS(after, "shortages", "from", "until", "short", "orders"),
                     "4 9 0.5 [\"O2\"]; ");
    cr_assert_str_eq(ROWS(after, "stocks", "on_hand", "coming", "wanted", "left"), "0.5 2 1 1.5; ");
    cr_assert(json_is_true(json_at(after, "undecided")));
    assert_refused(2, "no material \"glue\"", "stock", "--material", "glue");
}

Test(stock, counts_what_archived_orders_drew)
{
    scratch_write("shop/settings.csv", "key,value\nunit,day\narchive_days,1\n");
    scratch_write("shop/supplies.csv", "supply,material,quantity,arrival\nshelf,lacquer,5,0\n");
    scratch_write("shop/materials.csv", "product,step,material,quantity\nchair,20,lacquer,1\n");
    shop_up();
    entente_ok("inject", "--at", "20");
    entente_ok("inject", "--at", "21");
    wait_until(status_number("orders") < 2);
    g_autoptr(json_t) stock = entente_json("stock");
    assert_number(stock, "stocks.0.on_hand", 3);
    g_autoptr(json_t) sales = entente_json("sales");
    cr_assert_str_eq(ROWS(sales, "orders", "order"), "O1; O2; ");
}

Test(overview, has_load_by_week_the_share_on_time_and_the_cost_of_each_disruption)
{
    scratch_write("shop/settings.csv", "key,value\nunit,day\nepoch,2027-03-04\n"); /* a Thursday */
    shop_up();
    repair_the_breakdown();
    g_autoptr(json_t) report = entente_json("overview");
    cr_assert_str_eq(
        ROWS(report, "load", "resource", "week", "load", "capacity"),
        "Paint -3 2 4; Paint 4 2 7; Saw -3 0 0; Saw 4 2 7; Spare -3 2 4; Spare 4 0 7; ");
    assert_number(report, "in_all.share", 0.5);
    cr_assert_str_eq(ROWS(report, "costs", "version", "unrepaired", "price", "accepted"),
                     "1 44 7 7; ");
    assert_prints("50% ██████████··········", "overview");
}

Test(history, is_searched_by_word_and_by_order)
{
    shop_up();
    repair_the_breakdown();
    assert_refused(2, "Sow", "inject", "outages", "outage=B2", "resource=Sow", "from=0", "to=4");
    g_autoptr(json_t) decision = entente_json("history", "--order", "o2", "--kind", "decision");
    assert_number(decision, "cost", 7);
    cr_assert_str_eq(json_text_at(decision, "from"), g_get_user_name());
    assert_contains(json_text_at(decision, "text"), "it changes the work of O1 and O2");
    g_autoptr(Outcome) none = outcome_expect(entente("history", "--order", "O"), 0);
    cr_assert_str_empty(none->out);
    assert_prints("outage=B2 resource=Sow", "history", "SAID", "sow", "--last", "1");
}
