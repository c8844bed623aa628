#include "common/kinds/resources/stock.h"

struct stocks *stocks_new(Arena *arena, const struct scenario *scenario)
{
    struct stocks *stocks = ARENA_ARRAY(arena, struct stocks, 1);
    *stocks = (struct stocks){arena, scenario, arena_list(arena), arena_name_map(arena), NULL};
    return stocks;
}

struct stock *stocks_open(struct stocks *stocks, const char *material)
{
    struct stock *stock = g_hash_table_lookup(stocks->by_material, material);
    if (!stock) {
        stock = ARENA_ARRAY(stocks->arena, struct stock, 1);
        *stock = (struct stock){material,
                                arena_list(stocks->arena),
                                arena_vector(stocks->arena, sizeof(struct move)),
                                .past = arena_vector(stocks->arena, sizeof(struct move)),
                                .wants = arena_vector(stocks->arena, sizeof(struct want)),
                                .offers = arena_list(stocks->arena)};
        g_ptr_array_add(stocks->list, stock);
        g_hash_table_insert(stocks->by_material, lent(material), stock);
    }
    return stock;
}

static void take(struct stock *stock, const struct move *move, bool outside)
{
    stock->made |= move->quantity >= 0;
    if (!move->settled)
        *(move->quantity < 0 ? &stock->wanted : &stock->coming) += ABS(move->quantity);
    if (!move->settled && move->quantity < 0)
        g_array_append_vals(
            stock->wants,
            &(struct want){-move->quantity, move->due == CG_NEVER ? 0 : move->due, WANTED_SURELY},
            1);
    if (move->quantity && (move->settled || (outside && move->time < CG_NEVER)))
        g_array_append_vals(move->settled ? stock->past : stock->moves, move, 1);
}

void stocks_take_inside(void *stocks, const struct move *move)
{
    take(stocks_open(stocks, move->material), move, false);
}

void stocks_take_outside(void *stocks, const struct move *move)
{
    struct stock *stock =
        g_hash_table_lookup(((struct stocks *)stocks)->by_material, move->material);
    if (stock)
        take(stock, move, true);
}

static const GPtrArray *supplies_of(const struct scenario *scenario, const char *material)
{
    return table_where(scenario->tables[TABLE_SUPPLIES], SUPPLIES_MATERIAL, material);
}

cg_time stock_last_count(const struct scenario *scenario, const char *material)
{
    const GPtrArray *supplies = supplies_of(scenario, material);
    cg_time last = -1;
    EACH_IN (const struct row, supply, supplies)
        if (row_number(supply, SUPPLIES_COUNT) && row_has(supply, SUPPLIES_ARRIVAL))
            last = MAX(last, row_number(supply, SUPPLIES_ARRIVAL));
    return last;
}

cg_time stock_counted_at(const struct scenario *scenario, const char *material, bool made)
{
    const GPtrArray *supplies = supplies_of(scenario, material);
    cg_time last = stock_last_count(scenario, material), first = CG_NEVER;
    EACH_IN (const struct row, supply, supplies)
        first = MIN(first, row_number(supply, SUPPLIES_ARRIVAL));
    return last >= 0 ? last : made ? 0 : first;
}

static int by_time(const void *a, const void *b)
{
    const struct move *first = a, *second = b;
    return first->time != second->time ? (first->time < second->time ? -1 : 1)
                                       : strcmp(first->order, second->order);
}

static void count(const struct scenario *scenario, struct stock *stock)
{
    cg_time counted = stock->counted = stock_counted_at(scenario, stock->material, stock->made);
    const GPtrArray *supplies = supplies_of(scenario, stock->material);
    EACH_IN (struct row, supply, supplies)
        if (row_number(supply, SUPPLIES_ARRIVAL) >= counted)
            g_ptr_array_add(stock->supplies, supply);
    for (guint i = stock->moves->len; i-- > 0;) {
        const struct move *move = &g_array_index(stock->moves, struct move, i);
        if (move->quantity > 0 && move->time < counted)
            g_array_remove_index_fast(stock->moves, i);
    }
    for (guint i = 0; i < stock->past->len; i++) {
        const struct move *move = &g_array_index(stock->past, struct move, i);
        if (move->time >= counted && move->quantity > 0 && move->time > scenario->settings.now) {
            g_array_append_vals(stock->moves, move, 1);
            stock->coming += move->quantity;
        } else if (move->time >= counted) {
            stock->settled += move->quantity;
        }
    }
    g_array_sort(stock->moves, by_time);
}

void stocks_count(struct stocks *stocks)
{
    EACH_IN (struct stock, stock, stocks->list)
        count(stocks->scenario, stock);
}

static cg_price supplied_by(const struct stock *stock, cg_time time)
{
    cg_price there = stock->settled;
    EACH_IN (const struct row, supply, stock->supplies)
        if (row_number(supply, SUPPLIES_ARRIVAL) <= time)
            there += stock_quantity(row_number(supply, SUPPLIES_QUANTITY));
    return there;
}

bool stock_is_ample(const struct stock *stock, cg_time now)
{
    return !stock->wanted || stock->aside || supplied_by(stock, now) >= stock->wanted;
}

cg_price stock_in_sight(const struct stock *stock)
{
    return supplied_by(stock, CG_NEVER - 1) + stock->coming;
}

bool stock_needs_count_if_made(const struct scenario *scenario, const struct stock *stock)
{
    if (stock->made || stock_last_count(scenario, stock->material) >= 0)
        return false;
    EACH_ELEMENT (const struct move, move, stock->past)
        if (move->time < stock->counted)
            return true;
    return false;
}

bool supply_can_be_rushed(const struct row *supply, cg_time now)
{
    cg_time rushed = row_number(supply, SUPPLIES_RUSH_ARRIVAL);
    return row_has(supply, SUPPLIES_RUSH_ARRIVAL) && rushed >= now &&
           rushed < row_number(supply, SUPPLIES_ARRIVAL);
}
