/* A material that is short may be made by a new work order, which is then planned like any other.
 */
#include "common/kinds/resources/netting.h"
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    const struct sourcing *sourcing = c->given;
    if (!sourcing)
        return;
    const struct job *job = c->job;
    const char *quantity = decimal_cell(c, job->quantity);
    Constraint *make = at_price(c, offer(c, 1), 0);
    make->offer->needed = sourcing->first_choice;
    make->note = arena_printf(c->arena, "%s %s", quantity, job->makes);
    ON_ACCEPTING(c, make, TABLE_ORDERS, "order", job->order, "product", job->product, "quantity",
                 quantity, "makes", job->makes);
    if (sourcing->count_at != CG_NEVER)
        ON_ACCEPTING(c, make, TABLE_SUPPLIES, "supply",
                     arena_printf(c->arena, "count before %s", job->order), "material", job->makes,
                     "quantity", "0", "arrival", ticks_cell(c, sourcing->count_at), "count", "yes");
    this_part(c)->job = job_to_message(c->arena, job);
    this_part(c)->guard = (int32_t)make->offer->number;
}

const struct kind make_kind = {
    .words = KIND(.name = "work order", .relaxation = "make", .relaxed = "{subject} makes {note}",
                  .because = "what is in stock and on order falls short"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
