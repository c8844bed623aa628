#include "agents/protocol1/facts.h"
#include "common/tables/routing.h"

static void describe_step(const struct routing_step *step, bool prices, Arena *arena,
                          Entente__ProductFacts__Step *facts)
{
    facts->step = step->number;
    facts->name = lent(step->name);
    facts->lag = step->lag;
    facts->holding_cost = prices ? step->holding_cost : 0;
    for (int i = 0; i < step->after_count; i++)
        APPEND(arena, facts, after, (uint32_t)step->after[i]);
    EACH_OF (const struct row, row, step->ways, (size_t)step->way_count) {
        Entente__ProductFacts__Way *way = ADD(arena, facts, ways, product_facts__way);
        way->resource = lent(row_text(row, ROUTINGS_RESOURCE));
        way->duration = row_number(row, ROUTINGS_DURATION);
        way->per_unit = row_number(row, ROUTINGS_PER_UNIT);
        way->cost = price_if(prices, row, ROUTINGS_COST);
        way->reduced = row_number(row, ROUTINGS_QUALITY) == QUALITY_REDUCED;
        way->unpausable = !row_number(row, ROUTINGS_PAUSABLE);
    }
}

static void describe_product(const struct knowledge *knowledge, const char *product, bool prices,
                             Arena *arena, Entente__Answer *answer)
{
    g_autoptr(Routing) routing = routing_new(table_of(knowledge, TABLE_ROUTINGS), product);
    if (!routing->step_count)
        return;
    Entente__ProductFacts *facts = ADD(arena, answer, products, product_facts);
    facts->product = lent(row_text(routing->steps[0].ways[0], ROUTINGS_PRODUCT));
    for (int i = 0; i < routing->step_count; i++)
        describe_step(&routing->steps[i], prices, arena,
                      ADD(arena, facts, steps, product_facts__step));
    const GPtrArray *needs = table_group(table_of(knowledge, TABLE_MATERIALS), product);
    EACH_IN (const struct row, row, needs) {
        int step = routing_find(routing, row_number(row, MATERIALS_STEP));
        if (step < 0)
            continue;
        Entente__ProductFacts__Need *need =
            ADD(arena, facts->steps[step], needs, product_facts__need);
        need->material = lent(row_text(row, MATERIALS_MATERIAL));
        need->quantity = row_number(row, MATERIALS_QUANTITY);
    }
}

static void describe_maintenance(const struct knowledge *knowledge,
                                 const struct name_set *resources, bool prices, Arena *arena,
                                 Entente__Answer *answer)
{
    TABLE_FOREACH (row, table_of(knowledge, TABLE_MAINTENANCE)) {
        if (!name_set_has(resources, row_text(row, MAINTENANCE_RESOURCE)))
            continue;
        Entente__Maintenance *facts = ADD(arena, answer, maintenance, maintenance);
        facts->maintenance = lent(row_text(row, MAINTENANCE_MAINTENANCE));
        facts->resource = lent(row_text(row, MAINTENANCE_RESOURCE));
        facts->from = row_number(row, MAINTENANCE_FROM);
        facts->to = row_number(row, MAINTENANCE_TO);
        facts->waivable = row_has(row, MAINTENANCE_WAIVE_COST);
        facts->waive_cost = price_if(prices && facts->waivable, row, MAINTENANCE_WAIVE_COST);
    }
}

static void describe_lanes(const struct knowledge *knowledge, bool prices, Arena *arena,
                           Entente__Answer *answer)
{
    TABLE_FOREACH (row, table_of(knowledge, TABLE_LANES)) {
        Entente__Lane *lane = ADD(arena, answer, lanes, lane);
        lane->from = lent(row_text(row, LANES_FROM));
        lane->to = lent(row_text(row, LANES_TO));
        lane->time = row_number(row, LANES_TIME);
        lane->cost = price_if(prices, row, LANES_COST);
    }
}

static void describe_stock(const struct stock *stock, const Entente__Question *question,
                           Arena *arena, Entente__Stock *message)
{
    message->material = lent(stock->material);
    message->ample = stock_is_ample(stock, question->settings->now);
    if (message->ample)
        return;
    message->drawn = exact_to_message(arena, -stock->settled);
    EACH_IN (const struct row, row, stock->supplies) {
        Entente__Stock__Supply *supply = ADD(arena, message, supplies, stock__supply);
        supply->supply = lent(row_text(row, SUPPLIES_SUPPLY));
        supply->quantity = row_number(row, SUPPLIES_QUANTITY);
        supply->arrival = row_number(row, SUPPLIES_ARRIVAL);
        supply->rush_arrival =
            row_has(row, SUPPLIES_RUSH_ARRIVAL) ? row_number(row, SUPPLIES_RUSH_ARRIVAL) : CG_NEVER;
        supply->rush_cost = price_if(question->prices, row, SUPPLIES_RUSH_COST);
    }
    for (guint i = 0; i < stock->moves->len; i++) {
        const struct move *move = &g_array_index(stock->moves, struct move, i);
        Entente__Stock__Draw *told = ADD(arena, message, draws, stock__draw);
        told->order = lent(move->order);
        told->time = move->time;
        told->quantity = exact_to_message(arena, -move->quantity);
    }
}

static void describe_stocks(const struct knowledge *knowledge, const Entente__Question *question,
                            Arena *arena, Entente__Answer *answer)
{
    struct stocks *stocks = stocks_new(arena, knowledge->scenario);
    EACH (const Entente__Standing__Demand, demand, question->standing, demands)
        stocks_open(stocks, name_intern(demand->material))->wanted +=
            exact_from_message(demand->quantity);
    ledger_each_move(knowledge->ledger, NAME_SET_OF(arena, question->standing, orders),
                     now_of(knowledge), stocks_take_outside, stocks);
    stocks_count(stocks);
    EACH_IN (const struct stock, stock, stocks->list)
        describe_stock(stock, question, arena, ADD(arena, answer, stocks, stock));
}

void resources_facts(const struct knowledge *knowledge, const Entente__Question *question,
                     Arena *arena, Entente__Answer *answer)
{
    const struct name_set *products = NAME_SET_OF(arena, question, products);
    EACH_IN (const char, product, products->names)
        describe_product(knowledge, product, question->prices, arena, answer);
    if (question->n_resources)
        describe_maintenance(knowledge, NAME_SET_OF(arena, question, resources), question->prices,
                             arena, answer);
    if (question->lanes)
        describe_lanes(knowledge, question->prices, arena, answer);
    if (question->standing)
        describe_stocks(knowledge, question, arena, answer);
}
