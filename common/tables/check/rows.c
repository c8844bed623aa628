/* The checks of one row against the rows that it names. */
#include <inttypes.h>
#include <string.h>

#include "common/tables/check/checker.h"
#include "common/tables/civil.h"
#include "common/tables/hours.h"

static bool is_time_zone(const char *name)
{
    /* GLib would also take a path, an offset or a POSIX rule, and so nearly any word. */
    g_autoptr(GTimeZone) zone = g_ascii_isalpha(*name) && !strpbrk(name, ".,") &&
                                        (strchr(name, '/') || !strpbrk(name, "0123456789"))
                                    ? g_time_zone_new_identifier(name)
                                    : NULL;
    return zone != NULL;
}

static void check_clock(struct checker *checker, const struct row *setting)
{
    const struct settings *settings = &checker->scenario->settings;
    const char *key = row_text(setting, SETTINGS_KEY), *value = row_text(setting, SETTINGS_VALUE);
    if (strcmp(key, "clock") == 0 && settings->live && !settings_have_dates(settings) &&
        !settings->faulty)
        checker_error(checker, setting, SETTINGS_VALUE, "a live clock needs both unit and epoch");
    if (strcmp(key, "timezone") == 0 && value && !is_time_zone(value))
        checker_error(checker, setting, SETTINGS_VALUE,
                      "this host knows no time zone %s; write it like Europe/Berlin",
                      quote(value).text);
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
    check_made(checker, order);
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

/* A product stands for no family if each of its steps names another. */
static void check_family(struct checker *checker, const struct row *changeover, int column)
{
    const char *name = row_text(changeover, column);
    if (!table_size(checker->scenario->tables[TABLE_ROUTINGS]) ||
        checker_where(checker, TABLE_ROUTINGS, ROUTINGS_FAMILY, name)->len)
        return;
    const GPtrArray *ways = ways_of(checker, name);
    bool named = false;
    for (unsigned i = 0; i < ways->len; i++)
        named |= row_has(ways->pdata[i], ROUTINGS_FAMILY);
    if (!named)
        return;
    g_autoptr(Routing) routing = routing_new(checker->scenario->tables[TABLE_ROUTINGS], name);
    for (int i = 0; i < routing->step_count; i++)
        if (name_same(routing->steps[i].family, name))
            return;
    checker_warn(checker, changeover, column,
                 "has no effect: each step of product %s has another family, such as %s",
                 quote(name).text, quote(routing->steps[0].family).text);
}

void check_changeover(struct checker *checker, const struct row *changeover)
{
    const char *name = row_text(changeover, CHANGEOVERS_RESOURCE);
    const struct row *resource = table_get(checker->scenario->tables[TABLE_RESOURCES], name);
    check_family(checker, changeover, CHANGEOVERS_FROM);
    check_family(checker, changeover, CHANGEOVERS_TO);
    if (resource && row_number(resource, RESOURCES_BATCH))
        checker_error(checker, changeover, CHANGEOVERS_RESOURCE,
                      "%s cannot both have changeovers and work in batches", quote(name).text);
    else if (resource && row_number(resource, RESOURCES_CAPACITY) > 1)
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
    if (row_has(planned, PLAN_ACTUAL_END) &&
        row_number(planned, PLAN_ACTUAL_END) >= row_number(planned, PLAN_START) &&
        row_number(planned, PLAN_START) >= scenario->settings.now)
        checker_error(checker, planned, PLAN_ACTUAL_END,
                      "the work has not started: its start is %s, and now is %s",
                      checker_time(checker, planned, PLAN_START).text,
                      format_time(&scenario->settings, scenario->settings.now).text);
    const struct row *order =
        table_get(scenario->tables[TABLE_ORDERS], row_text(planned, PLAN_ORDER));
    if (!order)
        return;
    check_way(checker, planned, row_text(order, ORDERS_PRODUCT));
    bool known =
        row_has(order, ORDERS_QUANTITY) || checker_is_blank(checker, order, ORDERS_QUANTITY);
    if (known && row_number(planned, PLAN_DONE) > row_number(order, ORDERS_QUANTITY))
        checker_error(checker, planned, PLAN_DONE,
                      "step %" PRId64 " has %s done, but order %s is for only %s",
                      row_number(planned, PLAN_STEP),
                      format_decimal(row_number(planned, PLAN_DONE)).text,
                      quote(row_text(order, ORDERS_ORDER)).text,
                      format_decimal(row_number(order, ORDERS_QUANTITY)).text);
}

void check_report(struct checker *checker, const struct row *report)
{
    const struct row *order =
        table_get(checker->scenario->tables[TABLE_ORDERS], row_text(report, PROGRESS_ORDER));
    const char *product = order ? row_text(order, ORDERS_PRODUCT) : NULL;
    if (product && !has_step(checker, product, row_number(report, PROGRESS_STEP)))
        checker_error(checker, report, PROGRESS_STEP,
                      "order %s has a report of step %" PRId64 ", but product %s has no such step",
                      quote(row_text(order, ORDERS_ORDER)).text, row_number(report, PROGRESS_STEP),
                      quote(product).text);
}

void check_row(struct checker *checker, struct row *row)
{
    static void (*const across[TABLE_COUNT])(struct checker *, const struct row *) = {
        [TABLE_CALENDARS] = check_shift,    [TABLE_ORDERS] = check_order,
        [TABLE_MATERIALS] = check_material, [TABLE_CHANGEOVERS] = check_changeover,
        [TABLE_OUTAGES] = check_outage,     [TABLE_SKILLS] = check_skill,
        [TABLE_PLAN] = check_planned,       [TABLE_ASSIGNMENTS] = check_assignment,
        [TABLE_SETTINGS] = check_clock,     [TABLE_SOURCES] = check_made,
        [TABLE_PROGRESS] = check_report,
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
    check_bill(&checker);
    checker_clear(&checker);
    play_events(scenario, problems);
}
