/* No work on an order ends after its deadline. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    if (row_has(order, ORDERS_DEADLINE))
        window(c, point_at(c, POINT_AT(ORDER_END), 0), 0, row_number(order, ORDERS_DEADLINE));
}

const struct kind deadline_kind = {
    .words = KIND(.name = "deadline",
                  .broken = "{activity} ends at {end}, after its order's deadline of {limit}",
                  .binds = "{order} must be done by {limit}[; that would have to give by {amount}, "
                           "to {time}]"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
};
