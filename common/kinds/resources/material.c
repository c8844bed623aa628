/* A step draws its materials as it first starts, and an order that makes one delivers it when all
 * its steps are ready. */
#include "common/kinds/resources/steps.h"
#include "common/kinds/resources/stock.h"

/* With the clock set back, what moved before a count that has since been made is still in it. */
static bool is_counted(const struct compiler *c, const struct move *move)
{
    if (c->present == c->settings->now)
        return false;
    cg_time counted = stock_counted_at(c->scenario, move->material, move->quantity > 0);
    return counted <= c->present && move->time < counted;
}

static void visit_output(struct compiler *c, move_visitor *visit, void *context)
{
    const struct job *job = c->job;
    bool delivers = !job->cancelled || (job->done && job->count);
    struct move made = {job->order, job->makes, delivers ? stock_quantity(job->quantity) : 0,
                        .settled = true};
    EACH_STEP (step, c) {
        bool is_due = step->booking && !booking_is_waiting(step->booking);
        made.settled &= step->booking && !booking_is_open(step->booking, c->settings->now);
        if (is_due || !job->done)
            made.time =
                MAX(made.time,
                    is_due ? MIN(step->booking->end + step->routed->lag, CG_NEVER) : CG_NEVER);
    }
    made.settled |= job->cancelled || is_counted(c, &made);
    visit(context, &made);
}

/* A lower quantity returns nothing that has been drawn. */
static struct move draw_of(const struct compiler *c, const struct step *step,
                           const struct row *need)
{
    const struct booking *booking = step->booking;
    bool has_drawn = step->began != CG_NEVER;
    int64_t units = MAX(c->job->quantity, has_drawn ? booking->drawn : 0);
    struct move drawn = {c->job->order,
                         row_text(need, MATERIALS_MATERIAL),
                         -(cg_price)row_number(need, MATERIALS_QUANTITY) * units,
                         has_drawn || !booking || booking_is_waiting(booking) ? step->began
                                                                              : booking->start,
                         step->number,
                         has_drawn,
                         c->job->due};
    drawn.settled |= is_counted(c, &drawn);
    return drawn;
}

static void visit_moves(struct compiler *c, move_visitor *visit, void *context)
{
    const GPtrArray *needs = table_group(c->scenario->tables[TABLE_MATERIALS], c->job->product);
    EACH_IN (const struct row, need, needs) {
        const struct step *step = step_numbered(c, row_number(need, MATERIALS_STEP));
        if (!step || (c->job->cancelled && step->began == CG_NEVER))
            continue;
        struct move drawn = draw_of(c, step, need);
        if (drawn.quantity)
            visit(context, &drawn);
    }
    if (c->job->makes)
        visit_output(c, visit, context);
}

void moves_of_job(struct compiler *c, const struct job *job, move_visitor *visit, void *context)
{
    if (!job->product ||
        (!job->makes && !table_group(c->scenario->tables[TABLE_MATERIALS], job->product)->len))
        return;
    steps_begin(c, job);
    visit_moves(c, visit, context);
}

/* What is settled is in the material's own Part. What is made before a count that is still to come
 * would be lost in that count, so none is counted on. */
static void compile_move(void *context, const struct move *move)
{
    struct compiler *c = context;
    if (move->settled ||
        (move->quantity > 0 && stock_last_count(c->scenario, move->material) > c->present))
        return;
    Point *point = move->quantity < 0 ? point_of_step(c, POINT_AT(START), move->step, false)
                                      : point_at(c, POINT_AT(ORDER_READY), 0);
    flow(c, move->quantity, point)->flow->material = lent(move->material);
}

static void compile_order(struct compiler *c)
{
    visit_moves(c, compile_move, c);
}

static void touch(const struct scenario *scenario G_GNUC_UNUSED, const struct row *row,
                  struct touched *touched)
{
    if (row->table == TABLE_MATERIALS)
        name_set_add(touched->materials, row_text(row, MATERIALS_MATERIAL));
}

const struct kind material_kind = {
    .words = MATERIAL_WORDS,
    .of = PART_OF(ORDER),
    .table = TABLE_MATERIALS,
    .by_product = true,
    .part = compile_order,
    .touch = touch,
};
