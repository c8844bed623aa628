#include "common/tables/cells/parse.h"
#include "common/tables/make/generate.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"
#include "tests/support/fixture.h"

#define DATED "key,value\nunit,hour\nepoch,2027-01-04\n"

Test(settings, keep_their_values_to_the_last_place)
{
    g_autoptr(Scenario) scenario = load_sound(
        fixture("settings", "key,value\nunit,second\nepoch,2 Jan 1970 01:02:03\nnow,9999999999\n"
                            "rate_per,1h\nmakespan_cost,999999999.9999\ndate_order,MDY\n"));
    const struct settings *settings = &scenario->settings;
    cr_expect_eq(settings->unit, 1);
    cr_expect_eq(settings->epoch, 86400 + 3723);
    cr_expect_eq(settings->now, LIMIT_TICKS - 1);
    cr_expect_eq(settings->rate_per, 3600);
    cr_expect_eq(settings->makespan_cost, LIMIT_DECIMAL - 1);
    cr_expect_eq(settings->date_order, DATE_ORDER_MDY);
}

Test(settings, of_a_running_plant)
{
    g_autoptr(Scenario) plain = load_sound(fixture("settings", "key,value\nunit,minute\n"));
    cr_expect_eq(plain->settings.grace, 60);
    cr_expect_eq(plain->settings.expect, 1440);
    cr_expect_not(plain->settings.has_auto_accept || plain->settings.live);
    g_autoptr(Scenario) set = load_sound(fixture(
        "settings", DATED "firm,2d\nfirm_cost,1.5\nchange_cost,$2\nprogress,Reported\nclock,live\n"
                          "timezone,UTC\nauto_accept,0\ngrace,0\nexpect,4h\n"));
    const struct settings *settings = &set->settings;
    cr_expect(settings->reported && settings->live && settings->has_auto_accept);
    cr_expect_eq(settings->firm, 48);
    cr_expect_eq(settings->firm_cost + settings->change_cost, 35000);
    cr_expect_eq(settings->grace + settings->expect, 4);
    assert_problem("needs both unit and epoch", "settings", "key,value\nclock,live\n");
    assert_problem("no time zone \"Europe/Berln\"", "settings", DATED "timezone,Europe/Berln\n");
    assert_problem("no time zone \"UTC+1\"", "settings", DATED "timezone,UTC+1\n");
}

#define VAGUE                                                                                      \
    "orders",                                                                                      \
        ("order,product,release,due,deadline\nO1,chair,2027-01-05,2027-01-05,5 Jan 2027\n"         \
         "O2,chair,,2027-01-05 00:00\n"),                                                          \
        "overtime", "overtime,resource,from,to\nX,saw,2027-01-04,2027-01-06\n"

Test(date_alone, unset_it_is_the_start_with_one_piece_of_advice)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario =
        scenario_load(fixture(VAGUE, "settings", DATED), TABLES_ALL, NULL, problems);
    assert_contains_once(problem_lines(problems), "warning: orders.csv, row 2, column due");
    cr_expect_eq(problems_advice(problems), 1);
    assert_contains(state_of(scenario), "release|24|due|24|deadline|24");
    cr_expect_str_empty(problems_at(fixture(VAGUE, "settings", (DATED "date_alone,start\n"))));
}

Test(date_alone, end_moves_only_what_closes_and_has_no_time)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture(VAGUE, "settings", (DATED "date_alone,end\n")));
    const char *state = state_of(scenario);
    assert_contains(state, "release|24|due|48|deadline|48\norder|O2|product|chair|due|24\n");
    assert_contains(state, "from|0|to|72");
    g_autoptr(Event) event = event_of(scenario, "outages outage=A from=2027-01-05 to=2027-01-05");
    cr_expect_eq(row_number(event->row, OUTAGES_TO) - row_number(event->row, OUTAGES_FROM), 24);
    int64_t due;
    cr_expect(parse_due(&scenario->settings, "5 Jan", &due, NULL) && due == 48);
    for (const char *const *name = ARGUMENTS("again", "again.xlsx"); *name; name++) {
        cr_assert(scenario_write(scenario, scratch_path(*name), WRITE_FOR_PEOPLE, NULL));
        cr_expect_str_eq(state_at(scratch_path(*name)), state);
    }
}

Test(date_alone, a_template_sets_end)
{
    cr_assert(generate_template(scratch_path("new.xlsx"), NULL));
    g_autoptr(Scenario) scenario = load_sound(scratch_path("new.xlsx"));
    cr_expect_eq(scenario->settings.date_alone, DATE_ALONE_END);
}
