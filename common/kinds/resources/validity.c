/* A way may be valid only from a date, or until one. That is about when its work starts. */
#include "common/kinds/resources/steps.h"

static void compile_way(struct compiler *c, const struct step *step, const struct row *way)
{
    cg_time from = row_has(way, ROUTINGS_VALID_FROM) ? row_number(way, ROUTINGS_VALID_FROM) : 0;
    cg_time last =
        row_has(way, ROUTINGS_VALID_UNTIL) ? row_number(way, ROUTINGS_VALID_UNTIL) - 1 : CG_NEVER;
    if (from || last != CG_NEVER)
        window(c, start_of(c, step), last < 0 ? 1 : from, MAX(last, 0))->window->on =
            lent(row_text(way, ROUTINGS_RESOURCE));
}

static void compile_order(struct compiler *c)
{
    EACH_STEP (step, c)
        for (int w = 0; w < step->routed->way_count; w++)
            compile_way(c, step, step->routed->ways[w]);
}

const struct kind validity_kind = {
    .words = KIND(.name = "validity", .clash = "routing",
                  .broken = "{activity} starts on {placed} at {start}, when that way is not valid",
                  .binds = "the way to do {activity} on {placed} is valid only within its dates, "
                           "up to or from {limit}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
};
