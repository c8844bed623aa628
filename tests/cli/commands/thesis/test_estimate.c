#include "tests/support/folder.h"
#include "tests/support/program.h"

#define REPLAY "--iterations", "50000"

// clang-format off
// NOLINTBEGIN(bugprone-suspicious-missing-comma): each table is written a row to a line.

/* Two orders want the one saw from 0 to 4. A has the dearer lateness. */
static const char *two_orders(void)
{
    return scratch_scenario("two",
        "resources", "resource\nsaw\n",
        "routings", "product,step,resource,duration\nplank,10,saw,4\n",
        "orders", "order,product,due,deadline,late_cost,status\n"
                  "A,plank,4,12,5,\n"
                  "B<&>,plank,4,12,1.5,\n"
                  "Gone,plank,,,,cancelled\n",
        "plan", "order,step,resource,start\nA,10,saw,0\nB<&>,10,saw,4\n");
}

/* Each table of the model changes what starting Chair's second step costs. */
static const char *plant(void)
{
    return scratch_scenario("plant",
        "settings", "key,value\nunit,hour\nepoch,2027-01-04 00:00\nnow,9\nrate_per,2\n",
        "calendars", "calendar,days,from,to\nday,Mon-Fri,08:00,16:00\n",
        "resources", "resource,factory,calendar,retime_cost\n"
                     "saw,North,day,\n"
                     "booth,South,day,1\n"
                     "hand,South,day,\n",
        "routings", "product,step,resource,duration,cost,quality,holding_cost\n"
                    "chair,1,saw,2,,,1\n"
                    "chair,2,booth,2,7,,\n"
                    "chair,2,hand,2,,reduced,\n"
                    "stool,1,booth,3,,,\n",
        "orders", "order,product,quantity,due,late_cost,quality_cost,decline_cost\n"
                  "Chair,chair,2,16,10,90,\n"
                  "Stool,stool,1,16,100,,40\n",
        "materials", "product,step,material,quantity\nchair,1,oak,1\nchair,2,oak,0.5\n",
        "supplies", "supply,material,quantity,arrival,rush_arrival,rush_cost\n"
                    "stock,oak,2,0,,\n"
                    "PO,oak,1,13,10,20\n",
        "lanes", "from,to,time,cost\nNorth,South,1,3\n",
        "maintenance", "maintenance,resource,from,to,waive_cost\nM,booth,32,34,11\n",
        "outages", "outage,resource,from,to\nX,hand,0,34\n",
        "overtime", "overtime,resource,from,to,cost\nT,booth,16,18,30\n",
        "changeovers", "resource,from,to,time,cost\nbooth,stool,chair,0,4\n",
        "plan", "order,step,resource,start\nChair,1,saw,8\nChair,2,booth,13\nStool,1,booth,9\n");
}

// NOLINTEND(bugprone-suspicious-missing-comma)
// clang-format on

static json_t *point_at(const json_t *curve, int start)
{
    size_t i;
    json_t *point;
    json_array_foreach(json_at(curve, "points"), i, point)
    {
        if (json_number_at(point, "start") == start)
            return point;
    }
    cr_assert_fail("there is no point at %d", start);
    return NULL;
}

static double cost_at(const json_t *curve, int start)
{
    return json_number_at(point_at(curve, start), "cost");
}

Test(estimate, the_optimiser_prices_the_whole_plan_at_each_start)
{
    g_autoptr(json_t) curve = entente_json("estimate", two_orders(), "a", "10", REPLAY);
    cr_assert_str_eq(json_text_at(curve, "algorithm"), "Optimiser");
    cr_assert_str_eq(json_text_at(curve, "order"), "A");
    cr_assert_eq(json_array_size(json_at(curve, "points")), 9, "it must end by 12");
    for (int start = 0; start <= 8; start++)
        cr_assert_eq(cost_at(curve, start), 5 * start + (start < 4 ? 1.5 * (start + 4) : 0));
    cr_assert_eq(json_number_at(curve, "cheapest.start"), 0);
    cr_assert_eq(json_number_at(curve, "committed.start"), 0);
}

Test(estimate, every_table_of_a_plant_is_counted)
{
    g_autoptr(json_t) curve = entente_json("estimate", plant(), "Chair", "2", "--from", "10",
                                           "--to", "34", "--every", "1h", REPLAY);
    const double held = 8, option = 7, lane = 3, changeover = 4, always = option + lane;
    cr_assert(json_is_null(json_at(point_at(curve, 10), "cost")), "the lane takes an hour");
    cr_assert_eq(cost_at(curve, 11), held + always + 20 + 1 + 2, "rushed, with the stool after it");
    cr_assert_eq(cost_at(curve, 12), held + always + changeover + 20 + 0.5);
    cr_assert_eq(cost_at(curve, 13), held + always + changeover);
    cr_assert_eq(cost_at(curve, 16), held + 2 + always + changeover + 30 + 10 + 1.5, "overtime");
    cr_assert_eq(cost_at(curve, 32), held + 18 + always + changeover + 11 + 90 + 9.5, "waived");
    cr_assert_str_eq(json_text_at(point_at(curve, 34), "resource"), "booth");
}

Test(estimate, an_estimator_says_what_it_leaves_out)
{
    g_autoptr(json_t) curve = entente_json("estimate", plant(), "Chair", "2", "-a", "c/r4");
    cr_assert_str_eq(json_text_at(curve, "algorithm"), "C/R4(500)");
    cr_assert_str_eq(json_text_at(curve, "cheapest.status"), "estimated");
    cr_assert_eq(json_array_size(json_at(curve, "left_out")), 5);
    cr_assert_gt(json_number_at(curve, "change_activity"), 0);

    g_autoptr(Outcome) text = entente("estimate", plant(), "Chair", "2", "-a", "Depth");
    assert_contains(text->out, "Mon 4 Jan 13:00");
    assert_contains(text->out, "← planned");
    assert_contains(text->out, "leaves out moving work to another resource; changeovers");
}

Test(estimate, the_picture_keeps_names_as_text)
{
    const char *path = scratch_path("curve.svg");
    entente_ok("estimate", two_orders(), "B<&>", "10", "-a", "BestCase", "--svg", path);
    g_autofree char *svg = read_text(path);
    assert_contains(svg, "B&lt;&amp;&gt; step 10");
    assert_contains(svg, "<circle");
    GMarkupParseContext *parser = g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
    cr_assert(g_markup_parse_context_parse(parser, svg, -1, NULL));
    cr_assert(g_markup_parse_context_end_parse(parser, NULL));
    g_markup_parse_context_free(parser);
}

static void assert_refused(struct outcome *outcome, int status, const char *words)
{
    assert_contains(outcome_expect(outcome, status)->err, words);
    outcome_free(outcome);
}

Test(estimate, what_cannot_be_answered_is_explained)
{
    const char *two = two_orders();
    assert_refused(entente("estimate", plant(), "Chiar", "2"), 2, "did you mean \"Chair\"");
    assert_refused(entente("estimate", plant(), "Chair", "1"), 2, "already started");
    assert_refused(entente("estimate", two, "A", "1"), 2, "its steps are 10");
    assert_refused(entente("estimate", two, "Gone", "10"), 2, "cancelled");
    assert_refused(entente("estimate", two, "A", "10", "-a", "best"), 2, "TopCost4(100,20)");
    assert_refused(entente("estimate", two, "A", "10", "--from", "soon"), 2, "--from");
    assert_refused(entente("estimate", two, "A", "10", "--to", "9999", "--every", "1"), 2, "500");
    assert_refused(entente("estimate", two, "A", "10", "--from", "9", "--to", "11", REPLAY), 3,
                   "no plan was found");
}
