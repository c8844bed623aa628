#include "common/tables/read/pairs.h"
#include "common/tables/routing.h"
#include "common/tables/sentence.h"
#include "common/tables/timetable.h"
#include "tests/support/fixture.h"

/* At 3, with O1's first step ended and its second running. */
static struct scenario *under_way(void)
{
    struct scenario *scenario = load_sound(fixture("lanes", "from,to\nMill,Shop\n"));
    scenario_set_now(scenario, 3);
    row_set_number(table_get_step(scenario->tables[TABLE_PLAN], "o1", 10, NULL), PLAN_ACTUAL_END,
                   2);
    return scenario;
}

static void refused(const char *reason, const char *const *lines)
{
    g_autoptr(Scenario) scenario = under_way();
    g_autoptr(Problems) problems = problems_new();
    const char *before = state_of(scenario);
    cr_assert_null(apply(scenario, lines, problems), "%s was taken", *lines);
    assert_contains(problem_lines(problems), reason);
    cr_expect_str_eq(state_of(scenario), before);
}

static void taken(const char *result, const char *const *lines)
{
    g_autoptr(Scenario) scenario = under_way();
    g_autoptr(Problems) problems = problems_new();
    const char *before = state_of(scenario);
    struct changes *changes = apply(scenario, lines, problems);
    cr_assert_not_null(changes, "%s", problem_lines(problems));
    assert_contains(state_of(scenario), result);
    changes_undo(changes);
    cr_expect_str_eq(state_of(scenario), before);
}

Test(events, change_create_and_delete_and_are_undone)
{
    taken("order|O1|product|chair|quantity|2|late_cost|1.5\n",
          ARGUMENTS("orders order=o1 due=none quantity=2 late_cost="));
    taken("outage|A|resource|saw|from|3|to|5\n",
          ARGUMENTS("outages outage=A resource=SAW from=now to=now+2h"));
    taken("chair|step|20|resource|bench|duration|3|after|none\n",
          ARGUMENTS("routings product=chair step=20 resource=bench after=none"));
    taken("chair|step|20|resource|bench|duration|3\n",
          ARGUMENTS("routings product=chair step=20 resource=bench after=none",
                    "routings product=chair step=20 resource=bench after=default"));
    taken(
        "resource|saw|factory|Mill\nresource|bench",
        ARGUMENTS("resources - resource=laser", "routings - product=chair step=10 resource=laser"));
    taken("order|O2|product|chair\n",
          ARGUMENTS("orders - order=O2", "orders order=O2 product=chair"));
    taken("key|makespan_cost|value|2.5\n", ARGUMENTS("settings key=Makespan-cost value=2,5"));
}

Test(events, started_work_may_overrun_or_turn_out_not_to_have_started)
{
    taken("bench|start|2|actual_end|9\n", ARGUMENTS("plan order=O1 step=20 actual_end=9"));
    taken("laser|start|4\n",
          ARGUMENTS("plan order=O1 step=10 resource=laser start=4 actual_end=none"));
    taken("status|cancelled\n", ARGUMENTS("orders order=O1 status=Canceled"));
}

Test(events, that_contradict_started_work_change_nothing)
{
    refused("has started on \"saw\"", ARGUMENTS("plan order=O1 step=10 resource=laser"));
    refused("set actual_end to none", ARGUMENTS("plan order=O1 step=10 start=4"));
    refused("has not started", ARGUMENTS("plan order=O2 step=10 actual_end=9"));
    refused("has ended", ARGUMENTS("plan - order=O1 step=10"));
    refused("set its status to cancelled", ARGUMENTS("orders - order=O1"));
    refused(
        "has started, but product \"stool\" has no such step",
        ARGUMENTS("routings product=stool step=10 resource=saw", "orders order=O1 product=stool"));
    refused("has started, but", ARGUMENTS("routings - product=chair step=20 resource=bench"));
}

Test(events, that_spoil_the_tables_change_nothing)
{
    refused("did you mean \"chair\"",
            ARGUMENTS("orders order=O2 due=9", "orders order=O2 product=chairs"));
    refused("a new row needs this", ARGUMENTS("orders order=O7 due=9"));
    refused("cannot be cleared", ARGUMENTS("orders order=O2 product=none"));
    refused("nothing to delete", ARGUMENTS("outages - outage=A"));
    refused("cycle", ARGUMENTS("routings product=chair step=10 resource=saw after=20"));
    refused("cannot go while", ARGUMENTS("resources - resource=laser"));
    refused("cannot change unit", ARGUMENTS("settings key=unit value=minute"));
}

static void badly_typed(const char *reason, const char *table, const char *const *words)
{
    g_autoptr(Problems) problems = problems_new();
    cr_assert_null(event_from_words(&(struct settings){0}, table, words, false, problems));
    assert_contains_once(problem_lines(problems), reason);
}

Test(events, badly_typed)
{
    badly_typed("COLUMN=VALUE", "orders", ARGUMENTS("O1"));
    badly_typed("column order: is missing", "orders", ARGUMENTS("due=1"));
    badly_typed("given twice", "orders", ARGUMENTS("order=O1", "due=1", "Due=2"));
    badly_typed("did you mean \"quantity\"", "orders", ARGUMENTS("order=O1", "qty=1"));
    badly_typed("did you mean \"actual_end\"", "plan", ARGUMENTS("order=O1", "step=1", "end=2"));
    badly_typed("not UTF-8", "orders", ARGUMENTS("order=\xFF"));
}

Test(events, travel_as_pairs_and_keep_prices_out_of_descriptions)
{
    g_autoptr(Scenario) scenario = under_way();
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Event) event =
        event_of(scenario, "orders order=O1 due=2027-01-05 deadline=none late_cost=7 tag=a");
    g_auto(GStrv) pairs = event_to_pairs(event);
    g_autoptr(Event) copy = event_from_pairs(NULL, "orders", (const char **)pairs, false, problems);
    g_autofree char *open = event_describe(copy, &scenario->settings, true);
    g_autofree char *closed = event_describe(copy, &scenario->settings, false);
    cr_expect_str_eq(open, "orders O1: due Tue 5 Jan 00:00, deadline none, late_cost 7, tag a");
    cr_expect_str_eq(
        closed, "orders O1: due Tue 5 Jan 00:00, deadline none, late_cost changed, tag changed");
    g_autofree char *sentence = event_in_words(copy, &scenario->settings);
    cr_expect_str_eq(sentence, "order O1 is due Tue 5 Jan 00:00, has no deadline, has a new late "
                               "cost and has a new tag");
    g_autoptr(GError) error = NULL;
    cr_assert_null(row_from_pairs(
        TABLE_OUTAGES, ARGUMENTS("outage", "A", "resource", "saw", "from", "2", "to", "1"),
        &error));
    assert_contains(error->message, "not after from");
}

Test(diff, is_only_what_changed)
{
    g_autoptr(Scenario) running = under_way();
    g_autoptr(Scenario) fresh =
        load_sound(fixture("settings", "key,value\nunit,hour\nepoch,2027-01-04 02:00\n", "orders",
                           "order,product,quantity,due,late_cost\no1,Chair,1,6,\nO3,chair,,1,\n",
                           "plan", "order,step,resource,start\n"));
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GPtrArray) events = scenario_diff(
        running, fresh, TABLE_BIT(TABLE_ORDERS) | TABLE_BIT(TABLE_SETTINGS), problems);
    const char *const *expected =
        ARGUMENTS("orders o1: late_cost none", "orders O3: product chair, due Mon 4 Jan 03:00",
                  "orders O2: deleted");
    cr_assert_eq(events->len, 3);
    for (unsigned i = 0; i < events->len; i++) {
        g_autofree char *text = event_describe(events->pdata[i], &running->settings, true);
        cr_expect_str_eq(text, expected[i]);
    }
    g_autoptr(Scenario) unchanged = load_sound(fixture("lanes", "from,to,time\nmill,shop,0\n"));
    g_autoptr(GPtrArray) none = scenario_diff(running, unchanged, TABLES_STATE, problems);
    cr_expect_eq(none->len, 0);
    unchanged->settings.unit = 60;
    cr_expect_null(scenario_diff(running, unchanged, TABLES_STATE, problems));
}

Test(views, a_routing_gathers_its_rows_into_steps)
{
    g_autoptr(Scenario) scenario = load_sound(
        fixture("routings",
                "product,step,resource,after,lag,per_unit\nchair,30,bench,\"20, 10\",,0.3333\n"
                "chair,10,saw,,,\nchair,20,bench,none,,\nchair,10,laser,,4,\nchair,40,saw,,,\n"));
    g_autoptr(Routing) routing = routing_new(scenario->tables[TABLE_ROUTINGS], "CHAIR");
    const struct routing_step *steps = routing->steps;
    cr_assert_eq(routing->step_count, 4);
    cr_expect(steps[0].way_count == 2 && steps[0].lag == 4 && steps[0].after_count == 0);
    cr_expect(steps[1].after_count == 0 && steps[2].after_count == 2);
    cr_expect(steps[3].after_count == 1 && steps[3].after[0] == 2);
    cr_expect_eq(routing_work(steps[2].ways[0], 3 * DECIMAL_ONE), 1);
    cr_expect_eq(routing_work(steps[2].ways[0], 30004), 2);
}

Test(views, a_night_shift_that_began_before_the_epoch_is_open_at_tick_0)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture("settings", "key,value\nunit,hour\nepoch,2027-01-07 04:00\n",
                           "calendars", "calendar,days,from,to\nnights,Wed Fri,22:00,06:00\n",
                           "resources", "resource,calendar\nsaw,\nlaser,\nbench,nights\n"));
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    const struct cg_calendar *calendar = timetable_calendar(timetable, name_intern("bench"));
    cr_expect_eq(cg_calendar_next_closed(calendar, 0), 2);
    cr_expect_eq(cg_calendar_next_open(calendar, 2, 1), 42);
    cr_expect_eq(cg_calendar_open_between(calendar, 0, 336), 32);
    cr_expect_eq(
        timetable_end(timetable, table_get_step(scenario->tables[TABLE_PLAN], "O1", 20, NULL)), 45);
}
