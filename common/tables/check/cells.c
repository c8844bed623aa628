/* The checks of one row's cells against each other. */
#include <string.h>

#include "common/tables/check/checker.h"

struct formatted checker_time(const struct checker *checker, const struct row *row, int column)
{
    return format_time(checker->scenario ? &checker->scenario->settings : NULL,
                       row_number(row, column));
}

static void check_setting(struct checker *checker, const struct row *row)
{
    const char *key = row_text(row, SETTINGS_KEY), *value = row_text(row, SETTINGS_VALUE);
    if ((strcmp(key, "rate_per") == 0 || strcmp(key, "expect") == 0) && g_strcmp0(value, "0") == 0)
        checker_error(checker, row, SETTINGS_VALUE, "%s must be at least one tick", key);
    if (setting_named(key))
        return;
    struct nearest nearest = {.typed = key};
    for (int i = 0; setting_spec(i); i++)
        nearest_offer(&nearest, setting_spec(i)->name);
    if (nearest.best)
        checker_error(checker, row, SETTINGS_KEY, "there is no setting %s; did you mean \"%s\"?",
                      quote(key).text, nearest.best);
    else
        checker_warn(checker, row, SETTINGS_KEY, "there is no setting %s; it is kept, and not used",
                     quote(key).text);
}

static bool precedes(const struct row *row, int first, int second)
{
    return row_has(row, first) && row_has(row, second) &&
           row_number(row, first) < row_number(row, second);
}

static void check_not_zero(struct checker *checker, const struct row *row)
{
    static const struct {
        enum table_id table;
        int column;
        const char *advice;
    } cells[] = {
        {TABLE_RESOURCES, RESOURCES_CAPACITY, "an outage closes a resource"},
        {TABLE_CALENDARS, CALENDARS_CAPACITY, "leave out a shift that nobody works"},
        {TABLE_ROUTINGS, ROUTINGS_AMOUNT, "a blank means 1"},
        {TABLE_ROUTINGS, ROUTINGS_PER_CYCLE, "a blank means 1"},
        {TABLE_ROUTINGS, ROUTINGS_TRANSFER, "a blank means all at once"},
        {TABLE_SOURCES, SOURCES_MULTIPLE, "a blank means any quantity"},
        {TABLE_NEEDS, NEEDS_AMOUNT, "leave out a role that is not needed"},
        {TABLE_OUTAGES, OUTAGES_AMOUNT, "a blank closes the resource"},
        {TABLE_OUTAGES, OUTAGES_EXPECT, "a blank means the expect setting"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        int column = cells[i].column;
        if (cells[i].table != row->table || !row_has(row, column) || row_number(row, column))
            continue;
        bool whole = table_spec(row->table)->columns[column].type == COLUMN_WHOLE;
        checker_error(checker, row, column, "must be %s; %s", whole ? "at least 1" : "above 0",
                      cells[i].advice);
    }
}

static void check_interval(struct checker *checker, const struct row *row, int from, int to)
{
    if (row_has(row, from) && row_has(row, to) && !precedes(row, from, to))
        checker_error(checker, row, to, "%s is not after %s, which is %s",
                      checker_time(checker, row, to).text,
                      table_spec(row->table)->columns[from].name,
                      checker_time(checker, row, from).text);
}

static void check_times_of_work(struct checker *checker, const struct row *row)
{
    bool planned = row->table == TABLE_PLAN;
    int start = planned ? PLAN_START : PROGRESS_STARTED,
        end = planned ? PLAN_ACTUAL_END : PROGRESS_FINISHED;
    if (precedes(row, end, start))
        checker_error(checker, row, end, "the work ends at %s, before its start at %s%s",
                      checker_time(checker, row, end).text, checker_time(checker, row, start).text,
                      planned ? "; if it never started, set actual_end to none" : "");
    if (planned && precedes(row, PLAN_START, PLAN_BEGAN))
        checker_error(checker, row, PLAN_BEGAN, "the work first began at %s, after its start at %s",
                      checker_time(checker, row, PLAN_BEGAN).text,
                      checker_time(checker, row, PLAN_START).text);
}

void check_cells(struct checker *checker, const struct row *row)
{
    check_not_zero(checker, row);
    switch (row->table) {
    case TABLE_SETTINGS:
        check_setting(checker, row);
        break;
    case TABLE_ORDERS:
        if (precedes(row, ORDERS_DEADLINE, ORDERS_RELEASE))
            checker_warn(checker, row, ORDERS_DEADLINE, "is before the release, so cannot be met");
        break;
    case TABLE_ROUTINGS:
        check_interval(checker, row, ROUTINGS_VALID_FROM, ROUTINGS_VALID_UNTIL);
        break;
    case TABLE_SUPPLIES:
        check_supply(checker, row);
        break;
    case TABLE_SOURCES:
        check_source(checker, row);
        break;
    case TABLE_MAINTENANCE: /* these three have from and to in the same columns */
    case TABLE_OUTAGES:
    case TABLE_OVERTIME:
        check_interval(checker, row, OUTAGES_FROM, OUTAGES_TO);
        break;
    case TABLE_PLAN:
    case TABLE_PROGRESS:
        check_times_of_work(checker, row);
        break;
    default:
        break;
    }
}

void check_lone_row(const struct row *row, struct problems *problems)
{
    check_cells(&(struct checker){.problems = problems}, row);
}
