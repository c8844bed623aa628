/* Maintenance closes a resource. If it has a price, what is still to come of it may be waived. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *maintenance)
{
    const char *name = row_text(maintenance, MAINTENANCE_MAINTENANCE);
    struct cg_span span = span_of_row(maintenance, MAINTENANCE_FROM, MAINTENANCE_TO);
    Constraint *closure = about(hours(c, EFFECT(CLOSES), span, 0), name);
    if (!row_has(maintenance, MAINTENANCE_WAIVE_COST))
        return;
    at_price(c, closure, row_number(maintenance, MAINTENANCE_WAIVE_COST));
    if (span.from < c->settings->now)
        ON_ACCEPTING(c, closure, TABLE_MAINTENANCE, "maintenance", name, "to",
                     ticks_cell(c, c->settings->now), "waive_cost", "none");
    else
        ON_ACCEPTING(c, closure, TABLE_MAINTENANCE, "maintenance", name)->deletes = true;
}

const struct kind maintenance_kind = {
    .words =
        KIND(.name = "maintenance", .relaxation = "waive", .clash = "open",
             .relaxed = "{resource} skips its maintenance ({subject})",
             .because = "it is open from {from} to {to}[, for {activity}]",
             .broken = "maintenance {subject} on {resource}, from {from} to {to}, meets {activity}",
             .binds = "{resource} is in maintenance until {to} ({subject})"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_MAINTENANCE,
    .column = MAINTENANCE_RESOURCE,
    .dates = COLUMN_BIT(MAINTENANCE_FROM) | COLUMN_BIT(MAINTENANCE_TO),
    .row = compile_row,
};
