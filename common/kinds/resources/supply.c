/* A supply comes into its stock when it arrives, or sooner if it is rushed. So does what orders
 * outside the region make, and what they draw goes out. */
#include "common/kinds/resources/stock.h"
#include "common/kinds/say.h"

static const Entente__Kind outside_words = MATERIAL_WORDS;

static void compile_supply(struct compiler *c, const struct row *supply)
{
    const char *name = row_text(supply, SUPPLIES_SUPPLY);
    cg_price quantity = stock_quantity(row_number(supply, SUPPLIES_QUANTITY));
    cg_time usual = row_number(supply, SUPPLIES_ARRIVAL),
            rushed = row_number(supply, SUPPLIES_RUSH_ARRIVAL);
    Constraint *arrival = about(flow(c, quantity, point_at(c, POINT_AT(TIME), usual)), name);
    if (!supply_can_be_rushed(supply, c->settings->now))
        return;
    Constraint *rush = about(offer(c, usual == CG_NEVER ? 0 : usual - rushed), name);
    at_price(c, rush, row_number(supply, SUPPLIES_RUSH_COST));
    rush->note = usual == CG_NEVER
                     ? arena_printf(c->arena, "it is bought on the spot, and its %s arrives %s",
                                    c->name, time_in_words(c, rushed))
                     : arena_printf(c->arena, "its %s arrives %s instead of %s", c->name,
                                    time_in_words(c, rushed), time_in_words(c, usual));
    ON_ACCEPTING(c, rush, TABLE_SUPPLIES, "supply", name, "arrival", ticks_cell(c, rushed),
                 "rush_arrival", "none", "rush_cost", "none");
    unless(arrival, rush);
    only_if(about(flow(c, quantity, point_at(c, POINT_AT(TIME), rushed)), name), rush);
}

static void compile_move(struct compiler *c, const struct move *move)
{
    Constraint *outside = flow(c, move->quantity, point_at(c, POINT_AT(TIME), move->time));
    outside->kind = words_index(c, &outside_words);
    outside->flow->order = lent(move->settled ? NULL : move->order);
    about(outside, move->order);
}

static void compile_stock(struct compiler *c)
{
    const struct stock *stock = c->given;
    this_part(c);
    EACH_IN (const struct row, supply, stock->supplies)
        compile_supply(c, supply);
    if (stock->settled)
        compile_move(c, &(struct move){.quantity = stock->settled,
                                       .time = MAX(c->settings->now - 1, 0),
                                       .settled = true});
    for (guint i = 0; i < stock->moves->len; i++)
        compile_move(c, &g_array_index(stock->moves, struct move, i));
}

const struct kind supply_kind = {
    .words = KIND(.name = "supply", .relaxation = "rush", .relaxed = "{subject} is rushed",
                  .because = "{note}", .binds = "{material} from {subject}, now due {time}"),
    .of = PART_OF(MATERIAL),
    .table = TABLE_SUPPLIES,
    .column = SUPPLIES_MATERIAL,
    .dates = COLUMN_BIT(SUPPLIES_ARRIVAL),
    .part = compile_stock,
};
