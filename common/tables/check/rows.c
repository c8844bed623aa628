/* The checks of one row, alone and against the rows that it names. */
#include <inttypes.h>
#include <string.h>

#include "common/tables/check/checker.h"
#include "common/tables/civil.h"
#include "common/tables/format.h"
#include "common/tables/hours.h"

static struct formatted time_of(const struct checker *checker, const struct row *row, int column)
{
    return format_time(checker->scenario ? &checker->scenario->settings : NULL,
                       row_number(row, column));
}

static void check_setting(struct checker *checker, const struct row *row)
{
    const char *key = row_text(row, SETTINGS_KEY), *value = row_text(row, SETTINGS_VALUE);
    if (strcmp(key, "rate_per") == 0 && g_strcmp0(value, "0") == 0)
        checker_error(checker, row, SETTINGS_VALUE, "rate_per must be at least one tick");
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

static void check_units(struct checker *checker, const struct row *row)
{
    static const struct {
        int column;
        const char *advice;
    } units[TABLE_COUNT] = {
        [TABLE_RESOURCES] = {RESOURCES_CAPACITY, "an outage closes a resource"},
        [TABLE_CALENDARS] = {CALENDARS_CAPACITY, "leave out a shift that nobody works"},
        [TABLE_ROUTINGS] = {ROUTINGS_AMOUNT, "a blank means 1"},
        [TABLE_NEEDS] = {NEEDS_AMOUNT, "leave out a role that is not needed"},
        [TABLE_OUTAGES] = {OUTAGES_AMOUNT, "a blank closes the resource"},
    };
    int column = units[row->table].column;
    if (column && row_has(row, column) && row_number(row, column) < 1)
        checker_error(checker, row, column, "must be at least 1; %s", units[row->table].advice);
}

void check_cells(struct checker *checker, const struct row *row)
{
    check_units(checker, row);
    switch (row->table) {
    case TABLE_SETTINGS:
        check_setting(checker, row);
        break;
    case TABLE_ORDERS:
        if (precedes(row, ORDERS_DEADLINE, ORDERS_RELEASE))
            checker_warn(checker, row, ORDERS_DEADLINE, "is before the release, so cannot be met");
        break;
    case TABLE_SUPPLIES:
        if (row_number(row, SUPPLIES_RUSH_COST) && !row_has(row, SUPPLIES_RUSH_ARRIVAL))
            checker_warn(checker, row, SUPPLIES_RUSH_COST, "has no effect without a rush_arrival");
        break;
    case TABLE_MAINTENANCE: /* these three have from and to in the same columns */
    case TABLE_OUTAGES:
    case TABLE_OVERTIME:
        if (row_has(row, OUTAGES_FROM) && row_has(row, OUTAGES_TO) &&
            !precedes(row, OUTAGES_FROM, OUTAGES_TO))
            checker_error(checker, row, OUTAGES_TO, "%s is not after from, which is %s",
                          time_of(checker, row, OUTAGES_TO).text,
                          time_of(checker, row, OUTAGES_FROM).text);
        break;
    case TABLE_PLAN:
        if (precedes(row, PLAN_ACTUAL_END, PLAN_START))
            checker_error(checker, row, PLAN_ACTUAL_END,
                          "the work ends at %s, before its start at %s; if it never started, set "
                          "actual_end to none",
                          time_of(checker, row, PLAN_ACTUAL_END).text,
                          time_of(checker, row, PLAN_START).text);
        break;
    default:
        break;
    }
}

void check_lone_row(const struct row *row, struct problems *problems)
{
    check_cells(&(struct checker){.problems = problems}, row);
}

static void check_shift(struct checker *checker, const struct row *shift)
{
    const struct settings *settings = &checker->scenario->settings;
    if (!settings_have_dates(settings)) {
        if (!settings->faulty)
            checker_error(checker, shift, CALENDARS_CALENDAR,
                          "a calendar needs both unit and epoch in settings");
        return;
    }
    for (int column = CALENDARS_FROM; column <= CALENDARS_TO; column++)
        if ((row_number(shift, column) - settings->epoch) % settings->unit)
            checker_warn(checker, shift, column,
                         "%s falls between two ticks and counts as the earlier; choose a finer "
                         "unit in settings",
                         format_clock(row_number(shift, column)).text);
}

static const GPtrArray *ways_of(const struct checker *checker, const char *product)
{
    return table_group(checker->scenario->tables[TABLE_ROUTINGS], product);
}

/* True also for an unknown product, which has had its error. */
static bool has_step(const struct checker *checker, const char *product, int64_t step)
{
    const GPtrArray *ways = ways_of(checker, product);
    for (unsigned i = 0; i < ways->len; i++)
        if (row_number(ways->pdata[i], ROUTINGS_STEP) == step)
            return true;
    return !ways->len;
}

void check_order(struct checker *checker, const struct row *order)
{
    const GPtrArray *ways = ways_of(checker, row_text(order, ORDERS_PRODUCT));
    for (unsigned i = 0; i < ways->len; i++) {
        if (routing_work(ways->pdata[i], row_number(order, ORDERS_QUANTITY)) > LIMIT_TICKS) {
            checker_error(checker, order, ORDERS_QUANTITY,
                          "step %" PRId64 " of order %s would take longer than the limit of "
                          "10,000,000,000 ticks",
                          row_number(ways->pdata[i], ROUTINGS_STEP),
                          quote(row_text(order, ORDERS_ORDER)).text);
            return;
        }
    }
}

void check_material(struct checker *checker, const struct row *material)
{
    const char *product = row_text(material, MATERIALS_PRODUCT);
    int64_t step = row_number(material, MATERIALS_STEP);
    if (!has_step(checker, product, step))
        checker_error(checker, material, MATERIALS_STEP,
                      "product %s has no step %" PRId64 " in routings to draw %s",
                      quote(product).text, step,
                      quote(row_text(material, MATERIALS_MATERIAL)).text);
}

void check_changeover(struct checker *checker, const struct row *changeover)
{
    const char *name = row_text(changeover, CHANGEOVERS_RESOURCE);
    const struct row *resource = table_get(checker->scenario->tables[TABLE_RESOURCES], name);
    if (resource && row_number(resource, RESOURCES_CAPACITY) > 1)
        checker_error(checker, changeover, CHANGEOVERS_RESOURCE,
                      "%s cannot have both changeovers and a capacity above 1", quote(name).text);
    else if (resource && hours_capacity(checker->scenario, resource) > 1)
        checker_error(checker, changeover, CHANGEOVERS_RESOURCE,
                      "%s cannot have both changeovers and a shift with a capacity above 1, as "
                      "calendar %s has",
                      quote(name).text, quote(row_text(resource, RESOURCES_CALENDAR)).text);
}

void check_amount(struct checker *checker, const struct row *row, int column, const char *resource)
{
    int64_t amount = row_number(row, column);
    int64_t capacity = amount > 1 && resource ? checker_capacity(checker, resource) : amount;
    if (amount > capacity)
        checker_error(checker, row, column,
                      "an amount of %" PRId64 " in %s is above the capacity of %s, which is at "
                      "most %" PRId64,
                      amount, table_spec(row->table)->name, quote(resource).text, capacity);
}

/* A pool may have been larger when an earlier outage hit it. */
void check_outage(struct checker *checker, const struct row *outage)
{
    if (row_number(outage, OUTAGES_TO) > checker->scenario->settings.now)
        check_amount(checker, outage, OUTAGES_AMOUNT, row_text(outage, OUTAGES_RESOURCE));
}

/* Work yet to start may be misplaced: the next mediation mends it. Started work may not. */
static void check_way(struct checker *checker, const struct row *planned, const char *product)
{
    struct table *const *tables = checker->scenario->tables;
    const char *resource = row_text(planned, PLAN_RESOURCE);
    int64_t step = row_number(planned, PLAN_STEP);
    if (table_get_step(tables[TABLE_ROUTINGS], product, step, resource) ||
        !ways_of(checker, product)->len || !table_get(tables[TABLE_RESOURCES], resource))
        return;
    bool started = checker_has_started(checker, planned);
    bool exists = has_step(checker, product, step);
    int column = exists ? PLAN_RESOURCE : PLAN_STEP;
    g_autofree char *lack = exists ? g_strdup_printf("no way to do it on %s", quote(resource).text)
                                   : g_strdup("no such step");
    if (!started)
        checker_warn(checker, planned, column,
                     "step %" PRId64 " will be planned anew: product %s has %s", step,
                     quote(product).text, lack);
    else if (!exists || !row_has(planned, PLAN_ACTUAL_END))
        checker_error(checker, planned, column,
                      "step %" PRId64 " of order %s has started, but product %s has %s", step,
                      quote(row_text(planned, PLAN_ORDER)).text, quote(product).text, lack);
}

void check_planned(struct checker *checker, const struct row *planned)
{
    const struct scenario *scenario = checker->scenario;
    if (!row_has(planned, PLAN_START))
        return;
    if (row_has(planned, PLAN_ACTUAL_END) && !precedes(planned, PLAN_ACTUAL_END, PLAN_START) &&
        row_number(planned, PLAN_START) >= scenario->settings.now)
        checker_error(checker, planned, PLAN_ACTUAL_END,
                      "the work has not started: its start is %s, and now is %s",
                      time_of(checker, planned, PLAN_START).text,
                      format_time(&scenario->settings, scenario->settings.now).text);
    const struct row *order =
        table_get(scenario->tables[TABLE_ORDERS], row_text(planned, PLAN_ORDER));
    if (order)
        check_way(checker, planned, row_text(order, ORDERS_PRODUCT));
}

void check_row(struct checker *checker, struct row *row)
{
    static void (*const across[TABLE_COUNT])(struct checker *, const struct row *) = {
        [TABLE_CALENDARS] = check_shift,    [TABLE_ORDERS] = check_order,
        [TABLE_MATERIALS] = check_material, [TABLE_CHANGEOVERS] = check_changeover,
        [TABLE_OUTAGES] = check_outage,     [TABLE_SKILLS] = check_skill,
        [TABLE_PLAN] = check_planned,       [TABLE_ASSIGNMENTS] = check_assignment,
    };
    check_cells(checker, row);
    check_references(checker, row);
    if (across[row->table])
        across[row->table](checker, row);
}

void check_scenario(struct scenario *scenario, struct problems *problems)
{
    struct checker checker = {.scenario = scenario, .problems = problems};
    for (enum table_id table = 0; table < TABLE_COUNT; table++) {
        TABLE_FOREACH (row, scenario->tables[table]) {
            check_row(&checker, row);
            const char *name = row_text(row, 0);
            if (table == TABLE_ROUTINGS && ways_of(&checker, name)->pdata[0] == row)
                check_product(&checker, name);
        }
    }
    checker_clear(&checker);
    play_events(scenario, problems);
}
