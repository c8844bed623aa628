/* Each step of an order is done in one of the ways of its routing, at that way's price. */
#include "common/kinds/resources/steps.h"

static void add_way(struct compiler *c, const struct step *step, const struct row *row)
{
    Entente__Way *way = ADD(c->arena, step->activity, ways, way);
    way->resource = lent(row_text(row, ROUTINGS_RESOURCE));
    way->amount = row_has(row, ROUTINGS_AMOUNT) ? row_number(row, ROUTINGS_AMOUNT) : 0;
    way->work = step_work(step, row, step->left);
    way->price = price_if_asked(c, row_number(row, ROUTINGS_COST));
    way->unpausable = !row_number(row, ROUTINGS_PAUSABLE);
    way->label = row_number(row, ROUTINGS_QUALITY) == QUALITY_REDUCED ? REDUCED : "";
}

static void compile_order(struct compiler *c)
{
    steps_begin(c, c->job);
    if (c->steps->routing->step_count)
        this_part(c);
    EACH_STEP (step, c) {
        Entente__Part *part = this_part(c);
        Entente__Activity *activity = step->activity = ADD(c->arena, part, activities, activity);
        activity->step = step->number;
        activity->anew = step->anew;
        activity->name = lent(step->routed->name);
        activity->family =
            lent(name_same(step->routed->family, c->job->product) ? NULL : step->routed->family);
        activity->rest = step->routed->lag;
        activity->kind = words_index(c, &c->kind->words);
        for (int w = 0; w < step->routed->way_count; w++)
            add_way(c, step, step->routed->ways[w]);
    }
}

const struct kind ways_kind = {
    .words = KIND(.name = "routing", .relaxation = "option", .per_activity = true,
                  .relaxed = "{activity} is done on {placed}"),
    .of = PART_OF(ORDER),
    .table = TABLE_ROUTINGS,
    .by_product = true,
    .part = compile_order,
    .standing = true,
};
