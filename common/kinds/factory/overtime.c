/* Overtime opens a resource. If it has a cost, it must first be bought, and only what is still to
 * come can be. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *overtime)
{
    const char *name = row_text(overtime, OVERTIME_OVERTIME);
    struct cg_span span = span_of_row(overtime, OVERTIME_FROM, OVERTIME_TO);
    Constraint *opening = about(hours(c, EFFECT(OPENS), span, 0), name);
    if (!row_number(overtime, OVERTIME_COST))
        return;
    at_price(c, opening, row_number(overtime, OVERTIME_COST));
    if (span.from < c->settings->now)
        ON_ACCEPTING(c, opening, TABLE_OVERTIME, "overtime", name, "cost", "none", "from",
                     ticks_cell(c, c->settings->now));
    else
        ON_ACCEPTING(c, opening, TABLE_OVERTIME, "overtime", name, "cost", "none");
}

const struct kind overtime_kind = {
    .words = KIND(.name = "overtime", .relaxed = "{resource} works overtime ({subject})",
                  .because = "it is open from {from} to {to}[, for {activity}]"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_OVERTIME,
    .column = OVERTIME_RESOURCE,
    .dates = COLUMN_BIT(OVERTIME_FROM) | COLUMN_BIT(OVERTIME_TO),
    .row = compile_row,
};
