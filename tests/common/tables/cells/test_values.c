#include <constraint/calendar.h>

#include "common/tables/cells/parse.h"
#include "common/tables/format.h"
#include "tests/support/fixture.h"

/* Minutes from Monday 4 January 2027. */
static const struct settings minutes = {
    .unit = 60, .has_epoch = true, .epoch = 1799020800, .now = 100};

static void reads(enum column_type type, int64_t expected, const char *const *texts)
{
    for (; *texts; texts++) {
        g_autoptr(GError) error = NULL;
        int64_t value;
        bool read = parse_value(&minutes, type, *texts, &value, &error);
        cr_expect(read, "%s", read ? "" : error->message);
        cr_expect(!read || value == expected, "%s gave %lld", *texts, (long long)value);
    }
}

static void refuses(enum column_type type, const char *reason, const char *const *texts)
{
    for (; *texts; texts++) {
        g_autoptr(GError) error = NULL;
        int64_t value;
        cr_assert_not(parse_value(&minutes, type, *texts, &value, &error), "%s was read", *texts);
        assert_contains(error->message, reason);
    }
}

Test(values, numbers_are_read_exactly_in_every_spelling)
{
    reads(COLUMN_DECIMAL, 12345000,
          ARGUMENTS("1234.5", "1234,5", "1,234.50", "1.234,50", "1 234,5", "1\u202F234,5",
                    "1'234.5", "1\u2019234.5", "1.2345E+03", "+1234.500000", "１２３４．５"));
    reads(COLUMN_DECIMAL, 3000,
          ARGUMENTS(".3", "0,300", "0.30000000000000004", "0.29999999999999999"));
    reads(COLUMN_DECIMAL, 12345670000, ARGUMENTS("1,234,567", "1.234.567", "12,34,567"));
    reads(COLUMN_DECIMAL, 11250, ARGUMENTS("1.125"));
    reads(COLUMN_DECIMAL, LIMIT_DECIMAL, ARGUMENTS("1000000000", "1e9"));
    reads(COLUMN_WHOLE, 1500, ARGUMENTS("1,500", "1500.0", "01500"));
}

Test(values, bad_numbers_are_refused_with_the_cause)
{
    refuses(COLUMN_DECIMAL, "is negative", ARGUMENTS("-1", "\u22121", "(5)", "5-", "-0.5"));
    refuses(COLUMN_DECIMAL, "too large",
            ARGUMENTS("1000000000.0001", "1e300", "99999999999999999999"));
    refuses(COLUMN_DECIMAL, "four decimal places",
            ARGUMENTS("0.00001", "1.99999", "1e-9", "0.333333333333333"));
    refuses(COLUMN_DECIMAL, "not a number",
            ARGUMENTS("NaN", "inf", "1,2,3", "1 2", "5%", "0x10", "-", ".", "1e", "12kg", "$5"));
    refuses(COLUMN_DECIMAL, "decimal_mark", ARGUMENTS("1,500"));
    refuses(COLUMN_WHOLE, "not a whole number", ARGUMENTS("1.5", "1.500"));
    refuses(COLUMN_TIME, "too large", ARGUMENTS("10000000001"));
}

Test(values, durations)
{
    reads(COLUMN_DURATION, 90,
          ARGUMENTS("90", "90m", "90 min", "1.5h", "1,5 H", "1:30", "01:30:00", "1h30m", "1h30",
                    "1 hour 30 minutes", "5400s"));
    reads(COLUMN_DURATION, 2940, ARGUMENTS("2d 1h", "49:00"));
    reads(COLUMN_PACE, 5000, ARGUMENTS("0.5", "30s", "0:00:30"));
    refuses(COLUMN_DURATION, "finer unit", ARGUMENTS("30s", "0.5", "1:30:01"));
    refuses(COLUMN_PACE, "finer unit", ARGUMENTS("20s"));
    refuses(COLUMN_DURATION, "not a duration", ARGUMENTS("1:75", "2 months", "30m 1h", "h", "1:3"));
    refuses(COLUMN_DURATION, "too large", ARGUMENTS("9999999999 weeks", "99999999999:00"));
}

Test(values, dates)
{
    int64_t the_14th = INT64_C(10) * 1440, half_past_two = the_14th + 870;
    reads(COLUMN_TIME, the_14th,
          ARGUMENTS("2027-01-14", "2027/1/14", "14/01/2027", "1/14/27", "14.01.2027", "14-Jan-27",
                    "January 14th, 2027", "Thursday 14 January 2027", "2027年1月14日",
                    "2027-01-13 24:00", "2027-01-14 12:00 AM"));
    reads(COLUMN_TIME, half_past_two,
          ARGUMENTS("2027-01-14 14:30", "2027-01-14T14:30:00.000", "1/14/2027 2:30\u202FPM",
                    "14 Jan 2027 at 2:30pm", "14.1.2027 14.30", "Thu 14 Jan 14:30"));
    reads(COLUMN_TIME, INT64_C(89) * 1440, ARGUMENTS("03.04.2027"));
    reads(COLUMN_TIME, 220, ARGUMENTS("now+2h", "NOW + 120"));
    refuses(COLUMN_TIME, "date_order", ARGUMENTS("03/04/2027", "3-4-27"));
    refuses(COLUMN_TIME, "not a date",
            ARGUMENTS("2027-02-29", "13/13/2027", "14:30", "soon", "2027-01-14 25:00"));
    refuses(COLUMN_TIME, "time zone", ARGUMENTS("2027-01-14T14:30Z", "2027-01-14 14:30+01:00"));
    refuses(COLUMN_TIME, "weekday", ARGUMENTS("Mon 14 Jan 2027"));
    refuses(COLUMN_TIME, "before the epoch", ARGUMENTS("2027-01-03"));
    refuses(COLUMN_TIME, "between two ticks", ARGUMENTS("2027-01-14 14:30:10"));
}

Test(values, days_clocks_and_flags)
{
    reads(COLUMN_DAYS, 0x1F,
          ARGUMENTS("Mon-Fri", "monday to FRIDAY", "Mo \u2013 Fr", "weekdays",
                    "Mon,Tues,Wed,Thurs & Fri"));
    reads(COLUMN_DAYS, 0x61, ARGUMENTS("Sat-Mon", "Sat/Sun/Mon", "weekend and Mondays"));
    reads(COLUMN_DAYS, 0x7F, ARGUMENTS("daily", "Every day", "Sun-Sat"));
    refuses(COLUMN_DAYS, "not a list of days",
            ARGUMENTS("Mon-", "-Fri", "M T W", "1-5", "Mon not Tue"));
    reads(COLUMN_CLOCK, 64800,
          ARGUMENTS("18:00", "18", "6pm", "6:00 P.M.", "1800", "18h00", "18.00", "18:00:00"));
    reads(COLUMN_CLOCK, 86400, ARGUMENTS("24:00"));
    refuses(COLUMN_CLOCK, "not a time of day", ARGUMENTS("24:01", "0.25", "6.5", "13pm", "6:60"));
    reads(COLUMN_FLAG, 1, ARGUMENTS("yes", "TRUE", "1", "x", "Y"));
    reads(COLUMN_FLAG, 0, ARGUMENTS("No", "false", "0"));
    refuses(COLUMN_FLAG, "neither yes nor no", ARGUMENTS("maybe", "2"));
}

Test(values, are_shown_for_people)
{
    static const struct settings plain = {0};
    cr_expect_str_eq(format_time(&minutes, 4320 + 840).text, "Thu 7 Jan 14:00");
    cr_expect_str_eq(format_time(&minutes, INT64_C(365) * 1440).text, "Tue 4 Jan 2028 00:00");
    cr_expect_str_eq(format_time(&plain, 17).text, "17");
    cr_expect_str_eq(format_time(&minutes, CG_NEVER).text, "never");
    cr_expect_str_eq(format_time_iso(&minutes, 4320 + 840).text, "2027-01-07 14:00");
    cr_expect_str_eq(format_duration(&minutes, 1830).text, "1 d 6 h 30 min");
    cr_expect_str_eq(format_duration(&minutes, 0).text, "0 min");
    cr_expect_str_eq(format_duration(&plain, 1).text, "1 tick");
    cr_expect_str_eq(format_decimal(12340500).text, "1234.05");
    cr_expect_str_eq(format_money(1234567.499).text, "1,234,567.50");
    cr_expect_str_eq(format_money(-2).text, "-2");
    cr_expect_str_eq(format_money(0.0025).text, "0.0025");
    cr_expect_str_eq(format_days(0x67).text, "Mon-Wed Sat Sun");
}
