/* The next step starts within the longest wait, or else each tick beyond it has a price. */
#include "common/kinds/resources/steps.h"

static void compile_order(struct compiler *c)
{
    EACH_PAIR (pair, c) {
        const struct routing_step *before = pair->before->routed;
        if (before->max_wait == CG_NEVER)
            continue;
        Constraint *wait =
            arc_at_most(c, end_of(c, pair->before), start_of(c, pair->after), before->max_wait);
        if (before->has_wait_cost)
            at_rate(c, wait, before->wait_cost);
    }
}

const struct kind wait_kind = {
    .words = KIND(.name = "wait", .per_activity = true,
                  .relaxed = "{activity} waits {amount} too long after {other}",
                  .broken = "{activity} starts at {start}, {amount} too long after {other}",
                  .binds = "{activity} may wait only so long after {other}[; that would have to "
                           "give by {amount}]"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
    .standing = true,
};
