/* Each step is held, at a cost, from its first start until its order is delivered: equation 5 of
 * the thesis. An order is not delivered before it is due. */
#include "common/kinds/resources/steps.h"

static void compile_order(struct compiler *c)
{
    cg_time due = c->job->due == CG_NEVER ? 0 : c->job->due;
    EACH_STEP (step, c) {
        if (!step->routed->holding_cost || !c->job->quantity || step->anew)
            continue;
        Point *since =
            step->began == CG_NEVER ? start_of(c, step) : point_at(c, POINT_AT(TIME), step->began);
        at_rate(c, arc_at_most(c, since, point_at(c, POINT_AT(ORDER_END), due), 0),
                step->routed->holding_cost)
            ->times = c->job->quantity;
    }
}

const struct kind holding_kind = {
    .words = KIND(.name = "holding", .side_effect = true,
                  .relaxed = "the work on {subject} is held {more} longer|the work on {subject} is "
                             "held {amount}",
                  .because = "each step is held from its start until the order is delivered"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
    .standing = true,
};
