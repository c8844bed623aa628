/* No work on an order starts before its release. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    if (row_number(order, ORDERS_RELEASE))
        window(c, point_at(c, POINT_AT(ORDER_START), 0), row_number(order, ORDERS_RELEASE),
               CG_NEVER);
}

const struct kind release_kind = {
    .words = KIND(.name = "release",
                  .broken = "{activity} starts at {start}, before its order's release at {limit}",
                  .binds = "{activity} cannot start before its order's release at {limit}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
};
