/* A resource with a calendar is open in its shifts. */
#include "common/kinds/say.h"
#include "common/tables/hours.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    cg_time period;
    g_autoptr(GArray) shifts =
        hours_pattern(c->scenario, row_text(resource, RESOURCES_CALENDAR), &period);
    for (guint i = 0; i < shifts->len; i++)
        hours(c, EFFECT(SHIFT), g_array_index(shifts, struct cg_span, i), period);
    if (period && !shifts->len)
        hours(c, EFFECT(SHIFT), (struct cg_span){0, 0}, period);
}

static void touch(const struct scenario *scenario, const struct row *row, struct touched *touched)
{
    if (row->table != TABLE_CALENDARS)
        return;
    const GPtrArray *users = table_where(scenario->tables[TABLE_RESOURCES], RESOURCES_CALENDAR,
                                         row_text(row, CALENDARS_CALENDAR));
    EACH_IN (const struct row, resource, users)
        name_set_add(touched->resources, row_text(resource, RESOURCES_RESOURCE));
}

const struct kind calendar_kind = {
    .words =
        KIND(.name = "calendar", .clash = "open",
             .broken =
                 "{activity}, on {placed} at {start}, meets closed time[ of its {role} {resource}]",
             .binds = "{resource} is not open for long enough when {activity} needs it"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
    .touch = touch,
};
