#include "common/tables/hours.h"
#include "common/tables/roles.h"
#include "common/tables/timetable.h"
#include "tests/support/fixture.h"

#define PEOPLE "resources", "resource\nsaw\nlaser\nbench\nAnn\nbob\nCy\njig\n"
#define SKILLS "skills", "resource,skill\nCy,weld\nbob,weld\nbob,cut\nAnn,cut\n"

/* "operator: Ann 1, bob 2; tool: jig 0", with each candidate's duration. */
static const char *roles_in(const char *needs, int64_t step, const char *resource)
{
    g_autoptr(Scenario) scenario = load_sound(fixture(PEOPLE, SKILLS, "needs", needs));
    g_autoptr(Roles) roles =
        roles_new(scenario->tables[TABLE_NEEDS], scenario->tables[TABLE_SKILLS]);
    const struct way_roles *way =
        roles_of_way(roles, name_intern("Chair"), step, name_intern(resource));
    g_autoptr(GString) text = g_string_new(NULL);
    for (const struct way_role *role = way->roles; role - way->roles < way->count; role++) {
        cr_expect_eq(way_role_named(way, role->name), role);
        g_string_append_printf(text, "%s%s:", text->len ? "; " : "", role->name);
        for (int i = 0; i < role->candidate_count; i++) {
            const struct candidate *one = &role->candidates[i];
            cr_expect_eq(way_role_candidate(role, one->resource), one);
            g_string_append_printf(text, "%s %s %d", i ? "," : "", one->resource,
                                   (int)row_number(one->need, NEEDS_DURATION));
        }
    }
    return name_intern(text->str);
}

Test(roles, a_named_resource_outranks_its_skills_and_the_first_skill_the_second)
{
    cr_expect_str_eq(roles_in("product,step,role,resource,duration\nchair,10,operator,weld,1\n"
                              "chair,10,operator,cut,2\nchair,10,operator,ann,3\n",
                              10, "saw"),
                     "operator: Ann 3, bob 2, Cy 1");
}

Test(roles, rows_for_a_way_replace_those_for_any)
{
    const char *needs = "product,step,role,resource,on\nchair,10,tool,jig,laser\n"
                        "chair,10,operator,cut,\nchair,10,operator,Cy,SAW\nchair,10,aide,bob,*\n";
    cr_expect_str_eq(roles_in(needs, 10, "saw"), "aide: bob 0; operator: Cy 0");
    cr_expect_str_eq(roles_in(needs, 10, "laser"),
                     "aide: bob 0; operator: Ann 0, bob 0; tool: jig 0");
    cr_expect_str_empty(roles_in(needs, 20, "bench"));
}

Test(roles, a_blank_way_is_any)
{
    assert_problem("duplicate key", PEOPLE, "needs",
                   "product,step,role,resource,on\nchair,10,tool,jig,\nchair,10,tool,jig,*\n");
}

static const char *shifts_under(const char *calendars, int64_t most)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture("resources", "resource,capacity,calendar\nsaw,4,c\nlaser\nbench\n",
                           "calendars", calendars));
    const struct row *saw = table_get(scenario->tables[TABLE_RESOURCES], "saw");
    cr_expect_eq(hours_capacity(scenario, saw), most);
    cg_time period;
    g_autoptr(GArray) shifts = hours_shifts(scenario, saw, &period);
    cr_expect_eq(period, 168);
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < shifts->len; i++) {
        struct shift shift = g_array_index(shifts, struct shift, i);
        g_string_append_printf(text, "%d-%d:%d ", (int)shift.span.from, (int)shift.span.to,
                               (int)shift.capacity);
    }
    return name_intern(text->str);
}

Test(shifts, have_their_own_capacities_and_the_larger_holds)
{
    cr_expect_str_eq(shifts_under("calendar,days,from,to,capacity\nc,Mon,06:00,14:00,6\n"
                                  "c,Mon,12:00,18:00,\nc,Mon,18:00,20:00,4\nc,Sun,22:00,07:00,2\n",
                                  6),
                     "0-6:2 6-14:6 14-20:4 166-168:2 ");
    cr_expect_str_eq(shifts_under("calendar,days,from,to,capacity\nc,daily,00:00,24:00,3\n", 3),
                     "0-168:3 ");
}

/* The saw works on weekdays from 6 to 14, and Ann every day from 12 to 20. */
static struct scenario *two_shifts(const char *outages, const char *overtime)
{
    return load_sound(
        fixture("resources", "resource,calendar,capacity\nsaw,early,2\nlaser\nbench\nAnn,late\n",
                "calendars", "calendar,days,from,to\nearly,Mon-Fri,6,14\nlate,daily,12,20\n",
                "needs", "product,step,role,resource,duration\nchair,10,operator,Ann,3\n",
                "assignments", "order,step,role,resource\nO1,10,operator,Ann\n", "outages", outages,
                "overtime", overtime));
}

Test(timetable, counts_a_crews_work_and_the_time_when_all_are_open)
{
    g_autoptr(Scenario) scenario =
        two_shifts("outage,resource,from,to,amount\nhalf,saw,0,99,1\nsick,Ann,36,37,\n",
                   "overtime,resource,from,to,cost\nbought,saw,14,15,\noffer,saw,15,16,9\n");
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    const struct table *plan = scenario->tables[TABLE_PLAN];
    cr_expect_eq(timetable_end(timetable, table_get_step(plan, "O1", 10, NULL)), 61);
    cr_expect_eq(timetable_end(timetable, table_get_step(plan, "O2", 10, NULL)), 8);
}

Test(timetable, skips_weeks_and_agrees_with_counting_ticks)
{
    g_autoptr(Scenario) scenario =
        two_shifts("outage,resource,from,to\nlong,saw,700,2000\n",
                   "overtime,resource,from,to\nlong,Ann,2500,3333\nshort,saw,4000,4100\n");
    g_autoptr(Timetable) timetable = timetable_new(scenario);
    const char *both[] = {name_intern("saw"), name_intern("Ann")};
    cg_time work = 0;
    for (cg_time tick = 5; tick < 6000; tick++) {
        bool open = true;
        for (int i = 0; i < 2; i++)
            open &= cg_calendar_next_open(timetable_calendar(timetable, both[i]), tick, 1) == tick;
        if (open)
            cr_assert_eq(timetable_finish(timetable, both, 2, 5, ++work), tick + 1);
    }
    cr_expect_eq(timetable_finish(timetable, both, 2, INT64_C(168) * 30, LIMIT_TICKS),
                 168 * (29 + LIMIT_TICKS / 10) + INT64_C(4) * 24 + 14);
}
