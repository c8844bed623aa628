/* Creating a row and changing one are different acts. */
#include "tests/system/shop.h"

Test(intent, a_new_row_replaces_none)
{
    shop_up();
    assert_refused(2, "orders has \"O1\" already", "inject", "--new", "orders", "order=O1",
                   "product=table");
    entente_ok("inject", "--change", "orders", "order=O2", "status=cancelled");
    assert_refused(2, "as a cancelled order", "inject", "--new", "orders", "order=O2",
                   "product=table");
    entente_ok(BREAKDOWN);
    assert_refused(2, "outages has \"B1\" already", "inject", "--new", "outages", "outage=B1",
                   "resource=Paint", "from=20", "to=21");
    assert_contains(exported("outages"), "B1,Saw,0,4");
    assert_contains(exported("orders"), "O1,,chair");
}

Test(intent, a_new_outage_gets_a_name_of_its_own)
{
    shop_up();
    entente_ok("inject", "--new", "outages", "resource=Saw", "from=20", "to=21", "--id", "first");
    entente_ok("inject", "--new", "outages", "resource=Saw", "from=20", "to=21", "--id", "first");
    entente_ok("inject", "--new", "outages", "resource=Saw", "from=30", "to=31");
    assert_contains(exported("outages"), "Saw down,Saw,20,21");
    assert_contains(exported("outages"), "Saw down 2,Saw,30,31");
    cr_assert_eq(status_number("events"), 2);
}

Test(intent, a_change_creates_nothing_and_means_something)
{
    shop_up();
    assert_refused(2, "nothing to change", "inject", "--change", "orders", "order=01",
                   "product=chair");
    assert_refused(2, "nothing to change", "inject", "--change", "routings", "product=chair",
                   "step=10", "resource=Paint", "cost=3");
    assert_refused(2, "nothing to change", "inject", "--change", "resources", "resource=Sew",
                   "capacity=2");
    assert_refused(2, "nothing changes", "inject", "--change", "orders", "order=O1", "due=4");
    assert_refused(2, "quantity of 0", "inject", "--change", "orders", "order=O1", "quantity=0");
    assert_refused(2, "deadline before its release", "inject", "--new", "orders", "order=O3",
                   "product=chair", "release=9", "deadline=5");
    cr_assert_eq(status_number("events"), 0);
}

Test(intent, without_one_a_slip_is_taken_with_a_warning)
{
    shop_up();
    assert_refused(0, "takes no time", "inject", "routings", "product=chair", "step=10",
                   "resource=Paint", "cost=3", "--no-wait");
    assert_refused(0, "nothing changes", "inject", "orders", "order=O1", "due=4", "--no-wait");
    assert_refused(0, "has taken its place", "inject", "orders", "order=O1", "product=table",
                   "due=9", "--no-wait");
    entente_ok("inject", "orders", "order=SO-105", "product=chair", "status=cancelled");
    assert_refused(0, "stays cancelled", "inject", "orders", "order=SO-105", "due=9", "--no-wait");
    assert_refused(0, "has digits where", "inject", "orders", "order=SO-1O5", "product=chair",
                   "--no-wait");
    g_autoptr(Outcome) plain = outcome_expect(entente("inject", "orders", "order=O2", "due=7"), 0);
    cr_assert_str_empty(plain->err);
}
