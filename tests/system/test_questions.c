/* quote and stress. */
#include "tests/system/shop.h"

Test(quote, promises_a_harmless_date_and_prices_earlier_ones)
{
    shop_up();
    g_autoptr(json_t) offer = entente_json("quote", "chair", "1", "--due", "3");
    assert_number(offer, "promise.date", 8);
    assert_number(offer, "promise.price", 0);
    assert_number(offer, "earlier.0.date", 6); /* O2 is two ticks late */
    assert_number(offer, "earlier.0.price", 2);
    assert_number(offer, "earlier.1.date", 4); /* and so is O1 */
    assert_number(offer, "earlier.1.price", 22);
    cr_assert(json_is_null(json_at(offer, "due.price")));

    assert_prints("time 8 adds nothing", "quote", "chair", "1", "--dates", "0");
    assert_refused(2, "sofa", "quote", "sofa", "1");
    assert_refused(2, "quantity", "quote", "chair", "many");
    assert_refused(2, "more than 0", "quote", "chair", "0");
    cr_assert_eq(status_number("events"), 0);
}

Test(quote, does_not_charge_for_a_plan_that_was_chosen_over_a_cheaper_one)
{
    shop_up();
    entente_ok(BREAKDOWN);
    g_autoptr(Outcome) early = outcome_expect(entente("quote", "chair", "1", "--dates", "0"), 0);
    assert_contains(early->err, "mediation 1 is still open");
    entente_ok("reject", "1.1", "--on-time", "O2");
    entente_ok("accept", "2.1");
    g_autoptr(json_t) offer = entente_json("quote", "chair", "1", "--dates", "0");
    assert_number(offer, "promise.date", 8);
    assert_number(offer, "promise.price", 0);
}

Test(quote, does_not_lower_the_quality_of_another_order)
{
    set_up(EXAMPLE("thesis"), ENOUGH);
    g_autoptr(json_t) offer = entente_json("quote", "P1", "1");
    assert_number(offer, "promise.price", 0);
    cr_assert_gt(json_number_at(offer, "promise.date"), 4); /* which O1 on F4 would allow */
}

Test(stress, ranks_resources_and_supplies_by_the_best_repair)
{
    scratch_write("shop/supplies.csv", "supply,material,quantity,arrival\nPO-1,lacquer,2,1\n");
    scratch_write("shop/materials.csv", "product,step,material,quantity\nchair,20,lacquer,1\n");
    shop_up();
    g_autoptr(json_t) report = entente_json("stress", "--duration", "2");
    cr_assert_eq(json_array_size(json_at(report, "cases")), 3);
    cr_assert_str_eq(json_text_at(report, "cases.0.subject"), "Paint");
    assert_number(report, "cases.0.cost", 22);
    cr_assert_str_eq(json_text_at(report, "cases.1.subject"), "PO-1");
    assert_number(report, "cases.1.cost", 11);
    cr_assert_str_eq(json_text_at(report, "cases.2.subject"), "Saw");
    assert_number(report, "cases.2.cost", 5);
    assert_prints("Paint down from time 2", "stress");
    cr_assert_eq(status_number("events"), 0);
}

Test(stress, tries_people_pools_and_made_parts)
{
    scratch_write("plant/resources.csv", "resource,capacity\nLathe,\nBenches,2\nAnn,\n");
    scratch_write("plant/routings.csv",
                  "product,step,resource,duration\nleg,10,Lathe,2\nchair,10,Benches,2\n");
    scratch_write("plant/needs.csv", "product,step,role,resource\nleg,10,turner,Ann\n");
    scratch_write("plant/materials.csv", "product,step,material,quantity\nchair,10,leg,1\n");
    scratch_write("plant/orders.csv", "order,product,quantity,due,late_cost,makes\n"
                                      "L1,leg,3,,,leg\nC1,chair,1,4,10,\nC2,chair,1,4,1,\n");
    scratch_write("plant/plan.csv",
                  "order,step,resource,start\nL1,10,Lathe,0\nC1,10,Benches,2\nC2,10,Benches,2\n");
    scratch_write("plant/assignments.csv", "order,step,role,resource\nL1,10,turner,Ann\n");
    set_up(scratch_path("plant"), ENOUGH);
    g_autoptr(json_t) report = entente_json("stress", "--duration", "3");
    g_autoptr(GString) cases = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(json_at(report, "cases")); i++) {
        const json_t *one = json_array_get(json_at(report, "cases"), i);
        g_string_append_printf(cases, "%s %s %g; ", json_text_at(one, "kind"),
                               json_text_at(one, "subject"), json_number_at(one, "cost"));
    }
    assert_contains(cases->str, "absence Ann 33; ");
    assert_contains(cases->str, "part L1 33; ");
    assert_contains(cases->str, "loss Benches 2; ");
    assert_prints("Ann away from time 0", "stress");
    assert_prints("BEST REPAIR FOUND", "stress");

    g_autoptr(json_t) chair = entente_json("quote", "chair", "1", "--dates", "0");
    assert_number(chair, "promise.date", 6); /* on the spare leg */
    g_autoptr(json_t) leg = entente_json("quote", "leg", "1", "--take", "L2");
    assert_number(leg, "taken.date", 4);
    assert_contains(exported("assignments"), "L2,10,turner,Ann");
    g_autoptr(json_t) chairs = entente_json("quote", "chair", "2");
    cr_assert(json_is_null(json_at(chairs, "promise")));
    cr_assert_str_eq(json_text_at(chairs, "obstacles.0.kind"), "material");
    assert_refused(3, "not taken", "quote", "chair", "2", "--take");
}

static double planned_end(const char *order)
{
    g_autoptr(json_t) sales = entente_json("sales");
    for (size_t i = 0; i < json_array_size(json_at(sales, "orders")); i++) {
        const json_t *row = json_array_get(json_at(sales, "orders"), i);
        if (g_str_equal(json_text_at(row, "order"), order))
            return json_number_at(row, "planned");
    }
    cr_assert_fail("there is no order %s", order);
    return 0;
}

static void assert_in_open_hours(const json_t *quote, const json_t *offer)
{
    int64_t seconds =
        (int64_t)(json_number_at(quote, "settings.epoch") +
                  json_number_at(offer, "date") * json_number_at(quote, "settings.unit"));
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(seconds - 1);
    cr_assert(g_date_time_get_hour(time) >= 6 && g_date_time_get_hour(time) < 22 &&
              g_date_time_get_day_of_week(time) != 7);
}

Test(quote, of_each_product_holds_when_it_is_taken)
{
    set_up(EXAMPLE("furniture-week"), "--iterations", "300", "--threads", "1");
    g_auto(GStrv) lines = g_strsplit(exported("routings"), "\n", -1);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (char **line = lines + 1; **line; line++) {
        *strchr(*line, ',') = 0;
        if (!g_hash_table_add(seen, *line))
            continue;
        g_autoptr(json_t) quote = entente_json("quote", *line, "2", "--dates", "2", "--take");
        cr_assert(json_is_number(json_at(quote, "promise.price")), "%s has no price", *line);
        cr_assert_leq(planned_end(json_text_at(quote, "taken.order")),
                      json_number_at(quote, "promise.date"), "%s", *line);
        assert_in_open_hours(quote, json_at(quote, "promise"));
        for (size_t i = 0; i < json_array_size(json_at(quote, "earlier")); i++)
            assert_in_open_hours(quote, json_array_get(json_at(quote, "earlier"), i));
        g_autoptr(json_t) sales = entente_json("sales");
        for (size_t i = 0; i < json_array_size(json_at(sales, "calls")); i++)
            cr_assert_str_neq(json_text_at(json_array_get(json_at(sales, "calls"), i), "news"),
                              "later");
    }
    cr_assert_gt(g_hash_table_size(seen), 3);
    cr_assert_eq(status_number("plan_version"), g_hash_table_size(seen));
}

/* 32 legs take 16 beams, bought in tens for 40 and here at 5. Legs end at 13, chairs at 23. */
Test(quote, makes_and_buys_what_is_short)
{
    scratch_write("plant/resources.csv", "resource\nLathe\nBench\n");
    scratch_write("plant/routings.csv",
                  "product,step,resource,per_unit\nleg,10,Lathe,0.25\nchair,10,Bench,1\n");
    scratch_write("plant/materials.csv",
                  "product,step,material,quantity\nchair,10,leg,4\nleg,10,beam,0.5\n");
    scratch_write("plant/supplies.csv",
                  "supply,material,quantity,arrival,count\nshelf,leg,8,0,yes\n");
    scratch_write("plant/sources.csv", "material,source,product,lead_time,cost,multiple\n"
                                       "leg,turning,leg,,,\nbeam,sawmill,,5,2,10\n");
    scratch_write("plant/orders.csv", "order,product\n");
    set_up(scratch_path("plant"), ENOUGH);
    g_autoptr(json_t) quote = entente_json("quote", "chair", "10", "--take");
    assert_number(quote, "promise.date", 23);
    assert_number(quote, "promise.price", 40);
    assert_number(quote, "promise.changed", 0);
    cr_assert_eq(planned_end("Q1"), 23);
    assert_contains(exported("orders"), "leg,32");
    cr_assert_null(strstr(exported("orders"), "this order"));
}

Test(quote, is_taken_only_under_a_new_name_and_with_no_mediation_open)
{
    shop_up();
    assert_refused(2, "already an order o1", "quote", "chair", "1", "--take", "o1");
    assert_refused(2, "go with --take", "quote", "chair", "1", "--customer", "Inn");
    assert_refused(3, "not taken", "quote", "chair", "1", "--due", "3", "--take");
    cr_assert_eq(status_number("events"), 0);
    assert_prints("cannot be met: that is proved", "quote", "chair", "1", "--due", "3");
    assert_prints("N1 is promised for time 6", "quote", "chair", "1", "--due", "6", "--take", "N1",
                  "--customer", "Inn");
    cr_assert_eq(planned_end("N1"), 6);
    cr_assert_eq(planned_end("O2"), 8);
    assert_prints("N1", "promises");

    entente_ok("inject", "outages", "outage=B", "resource=Paint", "from=2", "to=4");
    g_autoptr(json_t) quote = entente_json("quote", "chair", "1", "--dates", "0");
    cr_assert_str_eq(json_text_at(quote, "obstacles.0.kind"), "mediation");
    assert_number(quote, "plan_version", 1);
    assert_refused(1, "is open", "quote", "chair", "1", "--due", "40", "--take");
}

/* O1 could be sawn on Saw and save 5. That has nothing to do with the table on Press. */
static void wasteful_shop_up(void)
{
    shop_write(NULL);
    scratch_write("shop/resources.csv", "resource\nSaw\nSpare\nPaint\nPress\n");
    scratch_write("shop/routings.csv", "product,step,resource,duration,cost\nchair,10,Saw,2,\n"
                                       "chair,10,Spare,2,5\ntable,10,Press,2,\n");
    scratch_write("shop/orders.csv",
                  "order,product,due,late_cost\nO1,chair,4,10\nO2,chair,4,10\nT1,table,2,1\n");
    scratch_write("shop/plan.csv",
                  "order,step,resource,start\nO1,10,Spare,0\nO2,10,Spare,2\nT1,10,Press,0\n");
    set_up(scratch_path("shop"), ENOUGH);
}

Test(news, is_not_credited_with_gains_that_were_there_anyway)
{
    wasteful_shop_up();
#define JAM "inject", "outages", "outage=jam", "resource=Press", "from=0", "to=3"
    g_autoptr(json_t) outcome = entente_json(JAM, "--what-if");
    assert_number(outcome, "proposals.0.cost", 3);
    assert_number(outcome, "cost_before", 10);
    assert_number(outcome, "price", 3);
    assert_prints("Once repaired, the news costs 3.", JAM, "--what-if");

    g_autoptr(json_t) report = entente_json("stress", "--duration", "3");
    assert_number(report, "baseline", 10);
    cr_assert_str_eq(json_text_at(report, "cases.0.subject"), "Press");
    assert_number(report, "cases.0.cost", 3);
    g_autoptr(json_t) quote = entente_json("quote", "table", "1", "--due", "2", "--take");
    assert_number(quote, "due.price", 2);
    assert_contains(exported("plan"), "O1,10,Spare,0");
    assert_prints("Or the smallest: entente accept 2.", "inject", "outages", "outage=worn",
                  "resource=Press", "from=2", "to=5");
}

Test(improve, proposes_the_gains_or_leaves_nothing_open)
{
    wasteful_shop_up();
    assert_prints("It saves 10.", "improve");
    assert_refused(1, "mediation 1 is open", "improve");
    entente_ok("accept", "1.1");
    assert_prints("No cheaper plan was found", "improve");
    assert_prints("No mediation is open", "proposals");
}

static void assert_saves_within(const json_t *mediation, size_t most_changes)
{
    cr_assert_lt(json_number_at(mediation, "proposals.0.cost"),
                 json_number_at(mediation, "cost_before"));
    cr_assert_leq(json_array_size(json_at(mediation, "proposals.0.placed")), most_changes);
}

Test(improve, keeps_to_its_cap_in_a_plant_that_is_not_asked_about_whole)
{
    entente_ok("generate", scratch_path("plant"), "--orders", "300", "--ticks");
    set_up(scratch_path("plant"), "--iterations", "400000", "--threads", "1");
    g_autoptr(json_t) first = entente_json("improve", "--most-changes", "20", "--brief");
    assert_saves_within(first, 20);
    g_autoptr(json_t) longer = entente_json("proposals", "--longer", "0.5", "--brief");
    assert_saves_within(longer, 20);
}

/* The owners' ledgers and the audit of the joined network are two ways to the same sum. */
Test(news, of_nothing_costs_the_same_before_and_unrepaired_under_every_rule)
{
    entente_ok("generate", scratch_path("plant"), "--orders", "30", "--crews", "--flows",
               "--ticks");
    set_up(scratch_path("plant"), "--iterations", "300", "--threads", "1");
    for (const char *const *at = ARGUMENTS("0", "30", "61", "100"); *at; at++) {
        g_autoptr(json_t) outcome = entente_json("inject", "--at", *at, "--brief");
        cr_assert_gt(json_number_at(outcome, "cost_before"), 0);
        assert_number(outcome, "cost_unrepaired", json_number_at(outcome, "cost_before"));
    }
}

Test(news, unrepaired_pushes_no_work_further_than_it_must)
{
    entente_ok("generate", scratch_path("plant"), "--orders", "40", "--crews", "--flows",
               "--ticks");
    set_up(scratch_path("plant"), "--iterations", "300", "--threads", "1");
    g_autoptr(json_t) outcome = entente_json("inject", "outages", "outage=B", "resource=M4",
                                             "from=20", "to=29", "--what-if", "--brief");
    cr_assert_gt(json_number_at(outcome, "broken_count"), 0);
    cr_assert_lt(json_number_at(outcome, "cost_unrepaired"),
                 2 * json_number_at(outcome, "cost_before"));
}

Test(news, tells_how_many_more_commitments_it_broke)
{
    shop_write(NULL);
    g_autoptr(GString) orders = g_string_new("order,product\n");
    g_autoptr(GString) plan = g_string_new("order,step,resource,start\n");
    for (int i = 0; i < 57; i++) {
        g_string_append_printf(orders, "T%d,table\n", i);
        g_string_append_printf(plan, "T%d,10,Saw,%d\nT%d,20,Paint,%d\n", i, 5 * i, i, 900 + 2 * i);
    }
    scratch_write("shop/orders.csv", orders->str);
    scratch_write("shop/plan.csv", plan->str);
    set_up(scratch_path("shop"), "--iterations", "300", "--threads", "1");
    entente_ok("inject", "outages", "outage=B", "resource=Saw", "from=0", "to=290");
    assert_prints("… and 49 more\n", "proposals", "--brief");
}
