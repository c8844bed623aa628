/* A step starts when each step before it has ended, its lag has passed and the lane is crossed. */
#include "common/kinds/resources/steps.h"

static void compile_order(struct compiler *c)
{
    EACH_PAIR (pair, c)
        if (!pair->before->routed->transfer)
            arc_at_least(c, end_of(c, pair->before), start_of(c, pair->after),
                         pair->before->routed->lag)
                ->arc->travels = true;
}

const struct kind precedence_kind = {
    .words = KIND(.name = "precedence",
                  .broken = "{activity} starts at {start}, but {other} is not ready until {limit}",
                  .binds = "{activity} must wait for {other}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
};
