/* A step is done at reduced quality only if its order has a price for that. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    Constraint *full = choice(c, CHOICE(AVOID));
    full->choice->label = REDUCED;
    if (row_has(order, ORDERS_QUALITY_COST))
        at_price(c, full, row_number(order, ORDERS_QUALITY_COST));
}

const struct kind quality_kind = {
    .words =
        KIND(.name = "quality", .clash = "routing", .per_activity = true,
             .relaxed = "{activity} is done at reduced quality on {placed}",
             .broken = "{activity} is done at reduced quality, which its customer does not accept",
             .binds =
                 "{activity} has no way to be done that its order accepts and a factory offers"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
    .standing = true,
};
