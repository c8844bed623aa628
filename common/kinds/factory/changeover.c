/* Going from one family to another on a resource takes time and money. */
#include "common/kinds/say.h"

static char *family_or_any(const struct row *changeover, int column)
{
    return lent(row_text(changeover, column) == name_any() ? NULL : row_text(changeover, column));
}

static void compile_row(struct compiler *c, const struct row *changeover)
{
    Entente__Sequence *between =
        at_price(c, sequence(c), row_number(changeover, CHANGEOVERS_COST))->sequence;
    between->from = family_or_any(changeover, CHANGEOVERS_FROM);
    between->to = family_or_any(changeover, CHANGEOVERS_TO);
    between->time = row_number(changeover, CHANGEOVERS_TIME);
}

const struct kind changeover_kind = {
    .words =
        KIND(.name = "changeover", .side_effect = true,
             .relaxed =
                 "{resource} changes over more often, by {count}|{resource} has dearer changeovers",
             .because = "its work comes in another sequence",
             .broken = "{activity}, on {placed} at {start}, leaves no time for the changeover",
             .binds = "{resource} needs time to change over from {other} to {activity}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_CHANGEOVERS,
    .column = CHANGEOVERS_RESOURCE,
    .row = compile_row,
    .standing = true,
};
