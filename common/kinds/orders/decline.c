/* An order with a price for that may be declined, and is then cancelled. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    if (!row_has(order, ORDERS_DECLINE_COST))
        return;
    Constraint *decline = at_price(c, offer(c, 1), row_number(order, ORDERS_DECLINE_COST));
    if (row_has(order, ORDERS_DEADLINE))
        decline->note = time_in_words(c, row_number(order, ORDERS_DEADLINE));
    ON_ACCEPTING(c, decline, TABLE_ORDERS, "order", row_text(order, ORDERS_ORDER), "status",
                 "cancelled");
    this_part(c)->guard = -(int32_t)decline->offer->number;
}

const struct kind decline_kind = {
    .words = KIND(.name = "decline", .relaxed = "{subject} is declined",
                  .because =
                      "it would have to be done by {note}|that costs less than making room for it"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
};
