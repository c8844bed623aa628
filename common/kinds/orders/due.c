/* An order that ends after it is due costs so much for each tick. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    if (row_has(order, ORDERS_DUE))
        at_rate(c, window(c, point_at(c, POINT_AT(ORDER_END), 0), 0, row_number(order, ORDERS_DUE)),
                row_number(order, ORDERS_LATE_COST));
}

const struct kind due_kind = {
    .words = KIND(.name = "late", .relaxed = "{order} is {amount} late[ ({more} more than agreed)]",
                  .broken = "{order} is promised for {time}, but is now due at {limit}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
    .standing = true,
};
