#include "common/tables/settings.h"

#include <string.h>

#include "common/tables/civil.h"
#include "common/tables/row.h"

enum {
    NAME,
    NOW,
    UNIT,
    EPOCH,
    RATE_PER,
    MAKESPAN_COST,
    CHANGE_COST,
    FIRM,
    FIRM_COST,
    PROGRESS,
    GRACE,
    CLOCK,
    TIMEZONE,
    AUTO_ACCEPT,
    EXPECT,
    ARCHIVE_DAYS,
    DATE_ALONE,
    DATE_ORDER,
    DECIMAL_MARK,
    ENCODING,
    COUNT
};

static const char *const units[] = {"second", "minute", "hour", "day", NULL};
static const int64_t unit_seconds[] = {1, MINUTE, HOUR, DAY};
static const char *const progress_kinds[] = {"assumed", "reported", NULL};
static const char *const clocks[] = {"manual", "live", NULL};
static const char *const day_edges[] = {"start", "end", NULL};
static const char *const date_orders[] = {"dmy", "mdy", NULL};
static const char *const decimal_marks[] = {"point", "comma", NULL};

/* clang-format off */
static const struct column specs[COUNT] = {
    {"name", COLUMN_TEXT, "What the scenario is called", .blank = "no name"},
    {"now", COLUMN_TIME, "The present time: work planned before it has started", .blank = "0"},
    {"unit", COLUMN_CHOICE, "The length of a tick: second, minute, hour or day", .blank = "plain ticks", .choices = units},
    {"epoch", COLUMN_DATE, "The date and time of tick 0", .blank = "no dates"},
    {"rate_per", COLUMN_DURATION, "The time to which every cost per time refers, such as 1h", .blank = "1 tick"},
    {"makespan_cost", COLUMN_DECIMAL, "The cost per time until the last order ends", .blank = "0", .price = true},
    {"change_cost", COLUMN_DECIMAL, "The cost of changing an activity's committed resource or start", .blank = "0", .price = true},
    {"firm", COLUMN_DURATION, "How far ahead of now the plan is firm", .blank = "0"},
    {"firm_cost", COLUMN_DECIMAL, "The further cost of changing an activity that starts in that time", .blank = "0", .price = true},
    {"progress", COLUMN_CHOICE, "Whether work starts and ends as planned (assumed) or when the floor says so (reported)", .blank = "assumed", .choices = progress_kinds},
    {"grace", COLUMN_DURATION, "How long a report may be overdue before that is a disruption", .blank = "one hour"},
    {"clock", COLUMN_CHOICE, "Whether now is moved by events (manual) or follows the wall clock (live)", .blank = "manual", .choices = clocks},
    {"timezone", COLUMN_TEXT, "The zone of a live clock, such as Europe/Berlin", .blank = "the host's"},
    {"auto_accept", COLUMN_DECIMAL, "The most that a repair may add to the cost and be accepted with no one asked", .blank = "never", .price = true},
    {"expect", COLUMN_DURATION, "How long an outage with no end is expected to last", .blank = "one day"},
    {"archive_days", COLUMN_DECIMAL, "How many days a finished order stays in the live plan before it goes to the archive", .blank = "for ever"},
    {"date_alone", COLUMN_CHOICE, "Whether a date with no time, as a due, a deadline or a to, is that day's start or end", .blank = "start", .choices = day_edges},
    {"date_order", COLUMN_CHOICE, "Whether 03/04/2027 is in April (dmy) or March (mdy)", .blank = "as the file shows", .choices = date_orders},
    {"decimal_mark", COLUMN_CHOICE, "Whether 1,500 is 1500 (point) or 1.5 (comma)", .blank = "as the file shows", .choices = decimal_marks},
    {"encoding", COLUMN_TEXT, "The encoding of CSV files that are not Unicode, such as windows-1251", .blank = "windows-1252"},
};
/* clang-format on */

const struct column *setting_spec(int index)
{
    return index < COUNT ? &specs[index] : NULL;
}

const struct column *setting_named(const char *key)
{
    g_autofree char *folded = keyword_fold(key);
    for (int i = 0; i < COUNT; i++) {
        g_autofree char *known = keyword_fold(specs[i].name);
        if (strcmp(folded, known) == 0)
            return &specs[i];
    }
    return NULL;
}

bool setting_is_about_files(const char *key)
{
    const struct column *spec = setting_named(key);
    return spec == &specs[DECIMAL_MARK] || spec == &specs[ENCODING];
}

bool settings_have_dates(const struct settings *settings)
{
    return settings && settings->unit && settings->has_epoch;
}

static const char *text_of(const struct table *table, int setting)
{
    const struct row *row = table_get(table, specs[setting].name);
    return row ? row_text(row, SETTINGS_VALUE) : NULL;
}

/* "2027-01-04 06:00", perhaps with seconds. */
static bool seconds_of(const char *date, int64_t *seconds)
{
    enum { YEAR, MONTH, DAY_OF_MONTH, HOURS, MINUTES, SECONDS, PARTS };
    int64_t parts[PARTS] = {0};
    char *end;
    for (int i = 0; i < PARTS && *date; i++, date = end + (*end != '\0'))
        parts[i] = g_ascii_strtoll(date, &end, 10);
    if (!civil_midnight(parts[YEAR], parts[MONTH], parts[DAY_OF_MONTH], seconds))
        return false;
    *seconds += parts[HOURS] * HOUR + parts[MINUTES] * MINUTE + parts[SECONDS];
    return true;
}

/* The inverse of format_number. A double holds every value within the limits to the last place. */
static bool number_of(const struct table *table, int setting, int64_t *value)
{
    const struct column *spec = &specs[setting];
    const char *text = text_of(table, setting);
    if (!text)
        return false;
    if (spec->type == COLUMN_DATE)
        return seconds_of(text, value);
    if (spec->type == COLUMN_CHOICE) {
        for (*value = 0; spec->choices[*value]; ++*value)
            if (strcmp(text, spec->choices[*value]) == 0)
                return true;
        return false;
    }
    double scale = spec->type == COLUMN_DECIMAL ? DECIMAL_ONE : 1;
    *value = (int64_t)(g_ascii_strtod(text, NULL) * scale + 0.5);
    return true;
}

/* Rounded up. With no unit, a tick counts as an hour. */
static int64_t ticks_in(const struct settings *settings, int64_t seconds)
{
    int64_t unit = settings->unit ? settings->unit : HOUR;
    return (seconds + unit - 1) / unit;
}

static void read_running(const struct table *table, struct settings *settings)
{
    int64_t value;
    settings->reported = number_of(table, PROGRESS, &value) && value;
    settings->grace = number_of(table, GRACE, &value) ? value : ticks_in(settings, HOUR);
    settings->live = number_of(table, CLOCK, &value) && value;
    settings->timezone = text_of(table, TIMEZONE);
    settings->has_auto_accept = number_of(table, AUTO_ACCEPT, &settings->auto_accept);
    settings->expect = number_of(table, EXPECT, &value) ? value : ticks_in(settings, DAY);
    settings->archives = number_of(table, ARCHIVE_DAYS, &value);
    if (settings->archives)
        settings->archive_after = ticks_in(settings, MIN(value, LIMIT_TICKS) * DAY / DECIMAL_ONE);
}

struct settings settings_from_table(const struct table *table)
{
    struct settings settings = {
        .name = text_of(table, NAME), .rate_per = 1, .encoding = text_of(table, ENCODING)};
    int64_t value;
    if (number_of(table, NOW, &value))
        settings.now = value;
    if (number_of(table, UNIT, &value))
        settings.unit = unit_seconds[value];
    settings.has_epoch = number_of(table, EPOCH, &settings.epoch);
    if (number_of(table, RATE_PER, &value) && value > 0)
        settings.rate_per = value;
    number_of(table, MAKESPAN_COST, &settings.makespan_cost);
    number_of(table, CHANGE_COST, &settings.change_cost);
    number_of(table, FIRM, &settings.firm);
    number_of(table, FIRM_COST, &settings.firm_cost);
    read_running(table, &settings);
    if (number_of(table, DATE_ALONE, &value))
        settings.date_alone = value ? DATE_ALONE_END : DATE_ALONE_START;
    if (number_of(table, DATE_ORDER, &value))
        settings.date_order = value ? DATE_ORDER_MDY : DATE_ORDER_DMY;
    if (number_of(table, DECIMAL_MARK, &value))
        settings.decimal_mark = value ? DECIMAL_MARK_COMMA : DECIMAL_MARK_POINT;
    return settings;
}
