/* Work that is taken off its resource keeps the units that it has finished, and its first start. */
#include "common/kinds/resources/steps.h"

static void compile_order(struct compiler *c)
{
    EACH_STEP (step, c)
        if (step->anew)
            APPEND(c->arena, step->activity, changes,
                   CHANGE(c, TABLE_PLAN, "order", c->job->order, "step",
                          ticks_cell(c, step->number), "done",
                          decimal_cell(c, c->job->quantity - step->left), "began",
                          ticks_cell(c, step->began)));
}

const struct kind restart_kind = {
    .words = KIND(.name = "restart"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
};
