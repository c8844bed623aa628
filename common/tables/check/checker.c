/* Blame, and the names that one table defines for the others. */
#include "common/tables/check/checker.h"

#include <string.h>

#include "common/tables/hours.h"
#include "common/tables/outages.h"

void checker_clear(struct checker *checker)
{
    g_clear_pointer(&checker->roles, roles_free);
    g_clear_pointer(&checker->at_best, timetable_free);
    g_clear_pointer(&checker->covered.products, g_hash_table_unref);
    g_clear_pointer(&checker->covered.users, g_hash_table_unref);
    g_clear_pointer(&checker->covered.resources, g_hash_table_unref);
}

bool checker_holds(const struct checker *checker, enum table_id table)
{
    return checker->scenario && checker->scenario->held & TABLE_BIT(table);
}

bool checker_knows(const struct checker *checker, enum table_id table, int column)
{
    const struct scenario *scenario = checker->scenario;
    return checker_holds(checker, table) &&
           !(scenario->is_update && scenario->unsaid[table] & COLUMN_BIT(column));
}

bool checker_is_blank(const struct checker *checker, const struct row *row, int column)
{
    return !row_has(row, column) && !row->faulty &&
           (!checker->scenario || checker_knows(checker, row->table, column));
}

const GPtrArray *checker_where(const struct checker *checker, enum table_id table, int column,
                               const char *name)
{
    return table_where(checker->scenario->tables[table], column, name);
}

struct roles *checker_roles(struct checker *checker)
{
    struct table *const *tables = checker->scenario->tables;
    if (!checker->roles)
        checker->roles = roles_new(tables[TABLE_NEEDS], tables[TABLE_SKILLS]);
    return checker->roles;
}

bool checker_has_started(const struct checker *checker, const struct row *planned)
{
    return row_number(planned, PLAN_START) < checker->scenario->settings.now &&
           !row_number(planned, PLAN_WAITING);
}

int64_t checker_capacity(const struct checker *checker, const char *resource)
{
    const struct row *row = table_get(checker->scenario->tables[TABLE_RESOURCES], resource);
    if (!row || !checker_knows(checker, TABLE_RESOURCES, RESOURCES_CAPACITY) ||
        !checker_knows(checker, TABLE_RESOURCES, RESOURCES_CALENDAR) ||
        (row_has(row, RESOURCES_CALENDAR) &&
         !checker_knows(checker, TABLE_CALENDARS, CALENDARS_CAPACITY)))
        return INT64_MAX;
    return MAX(hours_capacity(checker->scenario, row), 1);
}

static struct place blame(const struct checker *checker, const struct row *row, int column)
{
    const struct row *event = checker->event;
    if (!event)
        return place_of(row, column);
    if (event->table == row->table)
        return place_of(event, column);
    /* Another table's row was spoiled: point at the first thing that the event sets. */
    int changed = g_bit_nth_lsf(event->given, table_spec(event->table)->key_count - 1);
    return place_of(event, MAX(changed, 0));
}

void checker_error(struct checker *checker, const struct row *row, int column, const char *format,
                   ...)
{
    va_list arguments;
    va_start(arguments, format);
    problems_add(checker->problems, false, blame(checker, row, column), format, arguments);
    va_end(arguments);
}

/* An event is meant to upset the plan, so it is warned only about its own row. */
void checker_warn(struct checker *checker, const struct row *row, int column, const char *format,
                  ...)
{
    if (checker->event && checker->event->table != row->table)
        return;
    va_list arguments;
    va_start(arguments, format);
    problems_add(checker->problems, true, blame(checker, row, column), format, arguments);
    va_end(arguments);
}

static const char *defined_in(const struct checker *checker, const struct definition *definition,
                              const char *name)
{
    const struct table *table = checker->scenario->tables[definition->table];
    if (definition->column == 0 && table_spec(definition->table)->key_count == 1) {
        const struct row *row = table_get(table, name);
        return row ? row_text(row, 0) : NULL;
    }
    const GPtrArray *rows = table_where(table, definition->column, name);
    return rows->len ? row_text(rows->pdata[0], definition->column) : NULL;
}

const char *checker_defined(struct checker *checker, enum reference reference, const char *name)
{
    const char *defined = NULL;
    for (const struct definition *in = reference_definition(reference); in && !defined;
         in = in->next)
        defined = defined_in(checker, in, name);
    return defined;
}

struct nearest checker_nearest(struct checker *checker, enum table_id table, int column,
                               const char *name)
{
    /* Each search reads a whole table, and a reader stops long before the last suggestion. */
    enum { SUGGESTIONS = 50 };
    struct nearest nearest = {.typed = name};
    if (problems_errors(checker->problems) > SUGGESTIONS ||
        problems_warnings(checker->problems) > PROBLEMS_KEPT)
        return nearest;
    const char *previous = NULL;
    TABLE_FOREACH (row, checker->scenario->tables[table]) {
        if (row_text(row, column) != previous)
            nearest_offer(&nearest, previous = row_text(row, column));
    }
    return nearest;
}

bool checker_is_slip(const struct nearest *nearest)
{
    if (!nearest->best || g_utf8_strlen(nearest->typed, -1) < 4)
        return false;
    g_autofree char *a = g_strcanon(g_strdup(nearest->typed), "0123456789", ' ');
    g_autofree char *b = g_strcanon(g_strdup(nearest->best), "0123456789", ' ');
    g_autofree char *a_digits = keyword_fold(a), *b_digits = keyword_fold(b);
    return strcmp(a_digits, b_digits) == 0;
}

/* A lane may wait for its factory and a changeover for its family, and a material may be out of
 * supply: such a row has a meaning, so it is an error only if it looks like a slip. */
static bool may_dangle(enum reference reference)
{
    return reference == REFERS_TO_FACTORY || reference == REFERS_TO_MATERIAL ||
           reference == REFERS_TO_FAMILY;
}

static void report_unknown(struct checker *checker, const struct row *row, int column,
                           enum reference reference)
{
    const struct definition *definition = reference_definition(reference);
    const char *name = row_text(row, column);
    struct nearest nearest = checker_nearest(checker, definition->table, definition->column, name);
    bool knows_all = true, or_skill = reference == REFERS_TO_RESOURCE_OR_SKILL;
    for (const struct definition *in = definition->next; in; in = in->next) {
        knows_all &= checker_knows(checker, in->table, in->column);
        if (!nearest.best)
            nearest = checker_nearest(checker, in->table, in->column, name);
    }
    /* The Resource Manager does not see the orders that make its parts. */
    if (!knows_all && reference == REFERS_TO_MATERIAL &&
        checker_defined(checker, REFERS_TO_PRODUCT, name))
        return;
    if (or_skill && !nearest.best)
        nearest = checker_nearest(checker, TABLE_SKILLS, SKILLS_SKILL, name);
    const char *nor = or_skill                          ? ", and nobody has such a skill in skills"
                      : reference != REFERS_TO_MATERIAL ? ""
                      : knows_all                       ? " or sources, and no order makes it"
                                  : "; it must have a source or be made by an order";
    g_autofree char *hint = nearest_hint(&nearest);
    g_autofree char *message =
        g_strdup_printf("there is no %s %s in %s%s%s", definition->noun, quote(name).text,
                        table_spec(definition->table)->name, nor, hint);
    if (may_dangle(reference) && !(knows_all && checker_is_slip(&nearest)))
        checker_warn(checker, row, column, "%s", message);
    else
        checker_error(checker, row, column, "%s", message);
}

static enum reference defined_by(enum table_id table, int column)
{
    for (enum reference reference = 1; reference < REFERENCE_COUNT; reference++)
        for (const struct definition *in = reference_definition(reference); in; in = in->next)
            if (in->table == table && in->column == column)
                return reference;
    return REFERS_TO_NOTHING;
}

/* A file that has only some of the tables may name a factory or a calendar that it lacks. */
static bool may_mean_many(const struct checker *checker, const char *name)
{
    return outage_means_many(checker->scenario, name) ||
           (checker->scenario->is_update &&
            (!checker_holds(checker, TABLE_CALENDARS) ||
             !checker_knows(checker, TABLE_RESOURCES, RESOURCES_FACTORY)));
}

void check_references(struct checker *checker, struct row *row)
{
    const struct table_spec *spec = table_spec(row->table);
    for (int column = 0; column < spec->column_count; column++) {
        if (spec->columns[column].type != COLUMN_NAME || !row_has(row, column))
            continue;
        enum reference refers_to = spec->columns[column].refers_to;
        enum reference reference = refers_to ? refers_to : defined_by(row->table, column);
        const char *name = row_text(row, column);
        bool any = row->table == TABLE_CHANGEOVERS && column && strcmp(name, "*") == 0;
        if (reference == REFERS_TO_RESOURCE_OR_SKILL &&
            (!checker_holds(checker, TABLE_SKILLS) ||
             checker_defined(checker, REFERS_TO_SKILL, name)))
            reference = REFERS_TO_SKILL;
        if (!reference || any ||
            (refers_to && !checker_holds(checker, reference_definition(reference)->table)))
            continue;
        const char *defined = checker_defined(checker, reference, name);
        if (defined)
            row->cells[column].text = defined;
        else if (refers_to && !(spec->columns[column].or_many && may_mean_many(checker, name)))
            report_unknown(checker, row, column, reference);
    }
}
