/* Resources, skills, setups and calendars. */
#include "common/tables/civil.h"
#include "common/tables/hours.h"
#include "common/tables/timetable.h"
#include "tests/common/tables/import/frepple/imported.h"

#define STAFF                                                                                      \
    "resource|name=Weld\nresource|name=staff\nresource|name=Ann|owner=staff\n"                     \
    "resource|name=Bob|owner=staff\nresource|name=Cy|owner=staff\n"                                \
    "resourceskill|resource=Ann|skill=Weld\nresourceskill|resource=Bob|skill=Weld\n"               \
    "operation|name=Join|type=time_per|duration_per=60\n"

Test(frepple, a_machine_is_the_way_and_a_group_fills_a_role)
{
    struct imported got =
        import_sound(TODAY STAFF "operationresource|operation=Join|resource=staff|skill=Weld\n"
                                 "operationresource|operation=Join|resource=Weld\n");
    assert_contains(got.state, "product|Join|step|10|resource|Weld|per_unit|60\n");
    assert_contains(got.state, "resource|Ann|skill|Weld skill\nresource|Bob|skill|Weld "
                               "skill\nproduct|Join|step|10|role|Weld|resource|Weld skill\n");
    cr_expect_null(table_get(got.scenario->tables[TABLE_RESOURCES], "staff"));
}

Test(frepple, two_of_a_group_are_two_members_only_if_a_parameter_says_so)
{
    struct imported got =
        import_sound(TODAY STAFF "operationresource|operation=Join|resource=staff|quantity=2\n");
    assert_contains(got.omissions, "\n1 operations that no resource can ever do");
    got = import_sound(TODAY STAFF "operationresource|operation=Join|resource=staff|quantity=2\n"
                                   "parameter|name=plan.individualPoolResources|value=true\n");
    cr_expect_eq(table_size(got.scenario->tables[TABLE_ROUTINGS]), 3);
    assert_contains(got.state, "product|Join|step|10|role|staff|resource|staff\n");
}

Test(frepple, alternative_loads_are_ways_with_their_own_pace_and_dates)
{
    struct imported got = import_sound(
        TODAY "resource|name=old|efficiency=75|maximum=3\nresource|name=new|efficiency="
              "120\nresource|name=hours|type=buckets\n"
              "operation|name=Cut|type=time_per|duration=600|duration_per=60\n"
              "operationresource|operation=Cut|resource=hours|quantity=30\n"
              "operationresource|operation=Cut|resource=old|name=saw|quantity=2\n"
              "operationresource|operation=Cut|resource=new|name=saw|effective_start=2027-01-05\n");
    assert_contains(got.state, "resource|old|duration|800|per_unit|80|amount|2\n");
    assert_contains(got.state, "resource|new|duration|500|per_unit|50|valid_from|86400\n");
    assert_contains(got.omissions,
                    "\n1 resources with a capacity for each time bucket: they have no limit\n");
}

Test(frepple, setup_rules_give_a_changeover_for_each_pair)
{
    struct imported got = import_sound(
        TODAY "resource|name=booth|setupmatrix=paint\n"
              "setuprule|setupmatrix=paint|priority=3|duration=900|cost=5\n"
              "setuprule|setupmatrix=paint|priority=1|fromsetup=light(.*)|tosetup=\\1|cost=1\n"
              "setuprule|setupmatrix=paint|priority=2|fromsetup=*red|tosetup=blue|duration=60\n"
              "operation|name=A\noperation|name=B\noperation|name=C\n"
              "operationresource|operation=A|resource=booth|setup=lightred\n"
              "operationresource|operation=B|resource=booth|setup=red\n"
              "operationresource|operation=C|resource=booth|setup=blue\n");
    assert_contains(got.state, "product|B|step|10|resource|booth|family|red\n");
    assert_contains(got.state, "from|lightred|to|red|time|0|cost|1\n");
    assert_contains(got.state, "from|lightred|to|blue|time|60|cost|0\n");
    assert_contains(got.state, "from|red|to|lightred|time|900|cost|5\n");
    cr_expect_eq(table_size(got.scenario->tables[TABLE_CHANGEOVERS]), 6);
}

Test(frepple, an_operation_keeps_hours_of_its_own)
{
    struct imported got =
        import_sound(TODAY "calendar|name=day\ncalendarbucket|calendar=day|value=1|starttime=08:00:"
                           "00|endtime=15:59:59|saturday=false|sunday=false\n"
                           "resource|name=saw\noperation|name=Cut|available=day\noperationresource|"
                           "operation=Cut|resource=saw\n");
    assert_contains(got.state, "calendar|day|days|Mon-Fri|from|08:00|to|16:00\n");
    assert_contains(got.state, "role|hours|resource|plant, day\n");
}

enum { BUCKETS = 5, DAYS = 42 };

/* In days and hours from now; the first in the array has the lowest priority number. */
struct bucket {
    int start, end, opens, closes, days, value;
};

static int value_at(const struct bucket *buckets, int hour)
{
    for (const struct bucket *bucket = buckets; bucket < buckets + BUCKETS; bucket++)
        if (hour / 24 >= bucket->start && hour / 24 < bucket->end && hour % 24 >= bucket->opens &&
            hour % 24 < bucket->closes && bucket->days >> hour / 24 % 7 & 1)
            return bucket->value;
    return 0;
}

static void draw_bucket(GRand *random, int index, struct bucket *bucket, GString *lines)
{
    bool standing = index >= BUCKETS - 2;
    bucket->start = standing ? 0 : g_rand_int_range(random, 0, 27);
    bucket->end = standing ? 10000 : g_rand_int_range(random, bucket->start + 1, 28);
    bucket->opens = g_rand_boolean(random) ? 0 : g_rand_int_range(random, 0, 20);
    bucket->closes = g_rand_boolean(random) ? 24 : g_rand_int_range(random, bucket->opens + 1, 24);
    bucket->days = g_rand_int_range(random, 1, 128);
    bucket->value = g_rand_int_range(random, standing, 4);
    g_string_append_printf(lines,
                           "calendarbucket|calendar=c|priority=%d|value=%d|startdate=2027-01-%02d|"
                           "starttime=%02d:00:00|endtime=%02d:59:59",
                           index, bucket->value, 4 + bucket->start, bucket->opens,
                           bucket->closes - 1);
    if (!standing)
        g_string_append_printf(lines, "|enddate=2027-01-%02d", 4 + bucket->end);
    for (int day = 0; day < 7; day++)
        g_string_append_printf(lines, "|%s=%d", civil_weekday_name(day), bucket->days >> day & 1);
    g_string_append_c(lines, '\n');
}

static int64_t units_at(const struct scenario *scenario, struct timetable *timetable, cg_time time)
{
    const struct row *pool = table_row(scenario->tables[TABLE_RESOURCES], 0);
    if (cg_calendar_next_open(timetable_calendar(timetable, row_text(pool, 0)), time, 1) != time)
        return 0;
    cg_time period;
    g_autoptr(GArray) shifts = hours_shifts(scenario, pool, &period);
    int64_t units = hours_capacity(scenario, pool);
    for (unsigned i = 0; period && i < shifts->len; i++) {
        struct shift shift = g_array_index(shifts, struct shift, i);
        if (shift.span.from <= time % period && time % period < shift.span.to)
            units = shift.capacity;
    }
    TABLE_FOREACH (outage, scenario->tables[TABLE_OUTAGES])
        if (row_text(outage, OUTAGES_RESOURCE) == row_text(pool, 0) &&
            row_number(outage, OUTAGES_FROM) <= time && time < row_number(outage, OUTAGES_TO))
            units -= row_number(outage, OUTAGES_AMOUNT);
    return units;
}

Test(frepple, shifts_outages_and_overtime_give_a_calendar_hour_for_hour)
{
    for (uint32_t seed = 0; seed < 30; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) lines = g_string_new(
            TODAY "calendar|name=c\noperation|name=Cut\nresource|name=pool|maximum_calendar=c\n");
        struct bucket buckets[BUCKETS];
        for (int i = 0; i < BUCKETS; i++)
            draw_bucket(random, i, &buckets[i], lines);
        const struct scenario *scenario = import_sound(lines->str).scenario;
        g_autoptr(Timetable) timetable = timetable_new(scenario);
        for (int hour = 0; hour < DAYS * 24; hour++)
            cr_assert_eq(units_at(scenario, timetable, hour * HOUR), value_at(buckets, hour),
                         "seed %u, hour %d", seed, hour);
    }
}
