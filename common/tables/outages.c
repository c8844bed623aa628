#include "common/tables/outages.h"

#include "common/tables/name.h"

static bool is_resource(const struct scenario *scenario, const char *name)
{
    return table_get(scenario->tables[TABLE_RESOURCES], name) != NULL;
}

struct outage_names outage_names_of(const struct scenario *scenario, const struct row *resource)
{
    struct outage_names found = {{row_text(resource, RESOURCES_RESOURCE)}};
    const char *factory = row_text(resource, RESOURCES_FACTORY);
    const char *calendar = row_text(resource, RESOURCES_CALENDAR);
    const char *const wider[] = {factory, name_same(calendar, factory) ? NULL : calendar,
                                 name_any()};
    for (size_t i = 0, count = 1; i < G_N_ELEMENTS(wider); i++)
        if (wider[i] && !is_resource(scenario, wider[i]))
            found.names[count++] = wider[i];
    return found;
}

static bool is_shared(const struct scenario *scenario, const char *name)
{
    return name == name_any() || table_group(scenario->tables[TABLE_CALENDARS], name)->len;
}

static bool is_factory(const struct scenario *scenario, const char *name)
{
    return table_where(scenario->tables[TABLE_RESOURCES], RESOURCES_FACTORY, name)->len > 0;
}

bool outage_means_many(const struct scenario *scenario, const char *name)
{
    return is_shared(scenario, name) || is_factory(scenario, name);
}

bool outage_is_holiday(const struct scenario *scenario, const struct row *outage)
{
    const char *name = row_text(outage, OUTAGES_RESOURCE);
    return name && !is_resource(scenario, name) && !is_factory(scenario, name) &&
           is_shared(scenario, name);
}

struct cg_span outage_span(const struct row *outage, const struct settings *settings,
                           cg_time present)
{
    cg_time from = row_number(outage, OUTAGES_FROM);
    if (row_has(outage, OUTAGES_TO))
        return (struct cg_span){from, row_number(outage, OUTAGES_TO)};
    cg_time expect = MAX(
        row_has(outage, OUTAGES_EXPECT) ? row_number(outage, OUTAGES_EXPECT) : settings->expect, 1);
    return (struct cg_span){from, from + (MAX(present - from, 0) / expect + 1) * expect};
}
