/* An outage closes a resource, or takes some of its units. It may be of a whole factory, of all
 * that have a calendar, or of all. */
#include "common/kinds/say.h"
#include "common/tables/outages.h"

static void compile_outage(struct compiler *c, const struct row *outage)
{
    struct cg_span span = outage_span(outage, c->settings, c->present);
    about(row_has(outage, OUTAGES_AMOUNT) ? loss(c, row_number(outage, OUTAGES_AMOUNT), span, 0)
                                          : hours(c, EFFECT(CLOSES), span, 0),
          row_text(outage, OUTAGES_OUTAGE));
}

static void compile_resource(struct compiler *c)
{
    const struct row *resource = table_get(c->scenario->tables[TABLE_RESOURCES], c->name);
    struct outage_names meant =
        resource ? outage_names_of(c->scenario, resource) : (struct outage_names){0};
    for (const char *const *name = meant.names; *name; name++) {
        const GPtrArray *outages =
            table_where(c->scenario->tables[TABLE_OUTAGES], OUTAGES_RESOURCE, *name);
        EACH_IN (const struct row, outage, outages)
            compile_outage(c, outage);
    }
}

static void touch(const struct scenario *scenario, const struct row *row, struct touched *touched)
{
    const struct table *resources = scenario->tables[TABLE_RESOURCES];
    if (row->table != TABLE_OUTAGES || table_get(resources, row_text(row, OUTAGES_RESOURCE)))
        return;
    TABLE_FOREACH (resource, resources) {
        struct outage_names meant = outage_names_of(scenario, resource);
        for (const char *const *name = meant.names; *name; name++)
            if (name_same(*name, row_text(row, OUTAGES_RESOURCE)))
                name_set_add(touched->resources, meant.names[0]);
    }
}

const struct kind outage_kind = {
    .words =
        KIND(.name = "outage", .clash = "open",
             .broken =
                 "{activity}, on {placed} at {start}, meets closed time[ of its {role} {resource}]",
             .binds = "{resource} is {units} short until {to} ({subject})|"
                      "{activity} waits for its {role}: {resource} is off until {to} ({subject})|"
                      "{resource} is down until {to} ({subject})"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_OUTAGES,
    .column = OUTAGES_RESOURCE,
    .dates = COLUMN_BIT(OUTAGES_FROM) | COLUMN_BIT(OUTAGES_TO),
    .part = compile_resource,
    .touch = touch,
};
