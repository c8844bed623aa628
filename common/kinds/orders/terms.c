/* What an order is for, which the other owners need to know. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *order)
{
    Entente__Job *job = this_part(c)->job = NEW(c->arena, job);
    job->order = this_part(c)->name = lent(row_text(order, ORDERS_ORDER));
    job->product = lent(row_text(order, ORDERS_PRODUCT));
    job->makes = lent(row_text(order, ORDERS_MAKES));
    job->quantity = row_number(order, ORDERS_QUANTITY);
    job->due = row_number(order, ORDERS_DUE);
    job->cancelled = row_number(order, ORDERS_STATUS) != STATUS_OPEN;
    job->done = row_number(order, ORDERS_STATUS) == STATUS_DONE;
}

const struct kind terms_kind = {
    .words = KIND(.name = "order"),
    .of = PART_OF(ORDER),
    .table = TABLE_ORDERS,
    .row = compile_row,
};
