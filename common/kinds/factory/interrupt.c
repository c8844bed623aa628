/* Running work may be taken off a resource that has a price for that. What is then left of it is
 * for the resource manager to say. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    if (row_has(resource, RESOURCES_INTERRUPT_COST))
        at_price(c, choice(c, CHOICE(STAY)), row_number(resource, RESOURCES_INTERRUPT_COST));
}

const struct kind interrupt_kind = {
    .words = KIND(.name = "interrupt", .per_activity = true,
                  .relaxed = "{activity} is taken off {resource}",
                  .because = "the rest is done on {placed} from {start}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
