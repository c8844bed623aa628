/* With a transfer lot, the next step starts when the first lot has come, and cannot end before it
 * has worked through the last. */
#include "common/kinds/resources/steps.h"

static void compile_pair(struct compiler *c, const struct step *before, const struct step *after)
{
    int64_t lot = before->routed->transfer;
    int64_t to_come = before->paced ? MAX(lot - before->booking->counts.good, 0) : lot;
    Entente__Arc *first =
        arc_at_least(c, end_of(c, before), start_of(c, after), before->routed->lag)->arc;
    Entente__Arc *last =
        arc_at_least(c, end_of(c, before), end_of(c, after), before->routed->lag)->arc;
    first->travels = last->travels = true;
    EACH_OF (const struct row, way, before->routed->ways, (size_t)before->routed->way_count)
        APPEND(c->arena, first, ahead,
               routing_work(way, before->left) - routing_work(way, MIN(to_come, before->left)));
    EACH_OF (const struct row, way, after->routed->ways, (size_t)after->routed->way_count)
        APPEND(c->arena, last, extra,
               routing_work(way, MIN(lot, c->job->quantity)) - routing_work(way, 0));
}

static void compile_order(struct compiler *c)
{
    EACH_PAIR (pair, c)
        if (pair->before->routed->transfer)
            compile_pair(c, pair->before, pair->after);
}

const struct kind transfer_kind = {
    .words = KIND(.name = "transfer", .clash = "precedence",
                  .broken = "{activity} is {amount} ahead of the parts that come from {other}",
                  .binds = "{activity} must wait for parts from {other}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
};
