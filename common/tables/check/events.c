/* The checks of a batch of events, once all of them are applied. */
#include <inttypes.h>
#include <string.h>

#include "common/tables/check/checker.h"

static struct table *table_of(const struct checker *checker, enum table_id id)
{
    return checker->scenario->tables[id];
}

static bool has_ended(const struct checker *checker, const struct row *planned)
{
    return row_number(planned, PLAN_ACTUAL_END) <= checker->scenario->settings.now;
}

char *checker_absence(struct checker *checker, const struct row *row)
{
    g_autofree char *key = row_key_text(row);
    struct nearest nearest = {0};
    if (table_spec(row->table)->key_count == 1) {
        nearest.typed = key;
        TABLE_FOREACH (other, table_of(checker, row->table))
            if (problems_errors(checker->problems) < PROBLEMS_KEPT && !row_same_key(row, other))
                nearest_offer(&nearest, row_text(other, 0));
    }
    g_autofree char *hint = nearest_hint(&nearest);
    return g_strdup_printf("there is no row %s in %s%s", quote(key).text,
                           table_spec(row->table)->name, hint);
}

static bool check_complete(struct checker *checker, const struct row *before, const struct row *row)
{
    const struct table_spec *spec = table_spec(row->table);
    bool complete = true;
    for (int column = 0; column < spec->column_count; column++) {
        if (spec->columns[column].blank || row_has(row, column))
            continue;
        g_autofree char *absence = before ? NULL : checker_absence(checker, row);
        if (!before)
            checker_error(checker, row, column, "a new row needs this, and %s", absence);
        else if (row_has(before, column))
            checker_error(checker, row, column, "cannot be cleared");
        complete = false;
    }
    return complete;
}

static bool belongs_to_started_work(const struct checker *checker, const struct row *row)
{
    const struct row *planned = scenario_planned(checker->scenario, row);
    return planned && checker_has_started(checker, planned);
}

/* The next mediation replans work yet to start. */
static bool holds_on_to(const struct checker *checker, const struct row *row)
{
    return table_spec(row->table)->owner != OWNED_BY_MEDIATOR ||
           belongs_to_started_work(checker, row);
}

static void check_unused(struct checker *checker, enum reference reference, const char *name)
{
    if (checker_defined(checker, reference, name))
        return;
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        for (int column = 0; column < table_spec(id)->column_count; column++) {
            enum reference refers_to = table_spec(id)->columns[column].refers_to;
            if (refers_to == REFERS_TO_RESOURCE_OR_SKILL &&
                !checker_defined(checker, REFERS_TO_SKILL, name))
                refers_to = REFERS_TO_RESOURCE;
            if (refers_to != reference)
                continue;
            TABLE_FOREACH (row, table_of(checker, id)) {
                if (!name_same(row_text(row, column), name) || !holds_on_to(checker, row))
                    continue;
                g_autofree char *key = row_key_text(row);
                checker_error(checker, checker->event, 0,
                              "%s %s cannot go while the row %s in %s names it",
                              reference_definition(reference)->noun, quote(name).text,
                              quote(key).text, table_spec(id)->name);
                return;
            }
        }
    }
}

/* An order may go before its work begins, or after all of it has ended. */
static void check_order_may_go(struct checker *checker, const char *order)
{
    const GPtrArray *plan = table_group(table_of(checker, TABLE_PLAN), order);
    bool started = false, ended = true;
    for (unsigned i = 0; i < plan->len; i++) {
        started |= checker_has_started(checker, plan->pdata[i]);
        ended &= has_ended(checker, plan->pdata[i]);
    }
    if (started && !ended)
        checker_error(checker, checker->event, ORDERS_ORDER,
                      "work on order %s has started, so it cannot be deleted; set its status to "
                      "cancelled",
                      quote(order).text);
}

static void check_deletion(struct checker *checker, const struct row *gone)
{
    const char *name = row_text(gone, 0);
    if (gone->table == TABLE_CALENDARS)
        check_unused(checker, REFERS_TO_CALENDAR, name);
    else if (gone->table == TABLE_RESOURCES)
        check_unused(checker, REFERS_TO_RESOURCE, name);
    else if (gone->table == TABLE_ROUTINGS)
        check_unused(checker, REFERS_TO_PRODUCT, name);
    else if (gone->table == TABLE_SKILLS)
        check_skill_may_go(checker, row_text(gone, SKILLS_SKILL));
    else if (gone->table == TABLE_ORDERS)
        check_order_may_go(checker, name);
    else if (gone->table == TABLE_PLAN && has_ended(checker, gone) &&
             table_get(table_of(checker, TABLE_ORDERS), name))
        checker_error(checker, gone, PLAN_STEP,
                      "this work has ended; if it never started, give a later start and set "
                      "actual_end to none");
}

/* Accepting a proposal deletes maintenance and rows of the plan, so an event may find them gone. */
static void report_nothing_deleted(struct checker *checker, const struct row *key)
{
    g_autofree char *absence = checker_absence(checker, key);
    if (key->table == TABLE_MAINTENANCE || table_spec(key->table)->owner == OWNED_BY_MEDIATOR)
        checker_warn(checker, key, 0, "%s", absence);
    else
        checker_error(checker, key, 0, "nothing to delete: %s", absence);
}

static void check_clock_untouched(struct checker *checker, const struct change *change)
{
    static const char *const fixed[] = {"now", "unit", "epoch", NULL};
    const char *key = row_text(checker->event, SETTINGS_KEY);
    bool same = change->before && change->after &&
                row_same_cell(change->before, change->after, SETTINGS_VALUE);
    if (g_strv_contains(fixed, key) && !same)
        checker_error(checker, checker->event, SETTINGS_KEY, "an event cannot change %s%s", key,
                      strcmp(key, "now") == 0 ? "; its own time moves the clock" : "");
}

static void check_changed_row(struct checker *checker, const struct row *before, struct row *row)
{
    if (!check_complete(checker, before, row))
        return;
    check_row(checker, row);
    if (row->table == TABLE_ORDERS)
        check_plan_of(checker, row);
    if (row->table == TABLE_ASSIGNMENTS && before && belongs_to_started_work(checker, row) &&
        !row_same_cell(before, row, ASSIGNMENTS_RESOURCE))
        checker_error(checker, row, ASSIGNMENTS_RESOURCE,
                      "step %" PRId64 " of order %s has started with %s, and keeps its crew",
                      row_number(row, ASSIGNMENTS_STEP),
                      quote(row_text(row, ASSIGNMENTS_ORDER)).text,
                      quote(row_text(before, ASSIGNMENTS_RESOURCE)).text);
    const GPtrArray *crew = row->table == TABLE_PLAN
                                ? checker_where(checker, TABLE_ASSIGNMENTS, ASSIGNMENTS_ORDER,
                                                row_text(row, PLAN_ORDER))
                                : NULL;
    for (unsigned i = 0; crew && i < crew->len; i++)
        if (row_number(crew->pdata[i], ASSIGNMENTS_STEP) == row_number(row, PLAN_STEP))
            check_assignment(checker, crew->pdata[i]);
    if (row->table == TABLE_PLAN && before && checker_has_started(checker, before) &&
        checker_has_started(checker, row) && !row_same_cell(before, row, PLAN_RESOURCE) &&
        !row_number(before, PLAN_ASSUMED) && !row_has(checker->event, PLAN_ACTUAL_END))
        checker_error(checker, row, PLAN_RESOURCE,
                      "step %" PRId64 " of order %s has started on %s, and cannot move; if it "
                      "never was there, report it with `entente progress --on`",
                      row_number(row, PLAN_STEP), quote(row_text(row, PLAN_ORDER)).text,
                      quote(row_text(before, PLAN_RESOURCE)).text);
}

/* Gives a change's copy of a row the spellings that checking gave the row itself. */
static void respell(struct row *copy, const struct row *row)
{
    for (int column = 0; column < table_spec(row->table)->column_count; column++)
        if (row_has(copy, column) && row_has(row, column) && row_same_cell(copy, row, column))
            copy->cells[column] = row->cells[column];
}

void check_changes(struct scenario *scenario, struct event *const *events,
                   const struct changes *changes, struct problems *problems)
{
    struct checker checker = {.scenario = scenario, .problems = problems};
    const struct change *change;
    for (unsigned i = 0; (change = changes_get(changes, i)); i++) {
        checker.event = events[i]->row;
        struct row *row = table_find(scenario->tables[change->table], checker.event);
        if (!check_intent(&checker, events[i]->intent, change))
            continue;
        if (change->table == TABLE_SETTINGS)
            check_clock_untouched(&checker, change);
        if (!change->before && !change->after) {
            report_nothing_deleted(&checker, checker.event);
        } else if (row && change->after) {
            check_changed_row(&checker, change->before, row);
            respell(change->after, row);
        } else if (!row && !change->after) {
            check_deletion(&checker, change->before);
        }
        check_dependants(&checker, change);
    }
    checker_clear(&checker);
}

struct changes *scenario_apply(struct scenario *scenario, struct event *const *events,
                               unsigned count, struct problems *problems)
{
    unsigned errors = problems_errors(problems);
    struct changes *changes = changes_make(scenario, events, count);
    check_changes(scenario, events, changes, problems);
    if (problems_errors(problems) != errors)
        g_clear_pointer(&changes, changes_undo);
    return changes;
}
