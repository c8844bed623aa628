/* An agent of protocol 1 gives facts. They are put back into the rows that they came from, and the
 * same kinds compile those that the agent would have had. */
#include "common/kinds/factory/list.h"
#include "common/kinds/orders/list.h"
#include "common/kinds/resources/list.h"
#include "common/kinds/resources/stock.h"
#include "common/kinds/say.h"
#include "mediator/gather/gathering.h"
#include "mediator/inquiry/calls.h"

static struct scenario *told_rows(struct inquiry *inquiry)
{
    struct gathering *gathering = inquiry->gathering;
    if (!gathering->told_rows)
        gathering->told_rows =
            arena_own(inquiry->arena, scenario_new(TABLES_STATE), (GDestroyNotify)scenario_free);
    gathering->told_rows->settings = inquiry->dossier->settings;
    return gathering->told_rows;
}

/* A row from its first column, which is a name. The caller sets the rest and puts it. */
static struct row *row_of(enum table_id table, const char *name)
{
    struct row *row = row_new(table);
    row_set_text(row, 0, name);
    return row;
}

static void set_if(struct row *row, int column, bool given, int64_t number)
{
    if (given)
        row_set_number(row, column, number);
}

static void put_order(struct scenario *rows, const Entente__OrderFacts *facts)
{
    struct row *row = row_of(TABLE_ORDERS, facts->order);
    row_set_text(row, ORDERS_PRODUCT, facts->product);
    row_set_number(row, ORDERS_QUANTITY, facts->quantity);
    row_set_number(row, ORDERS_RELEASE, facts->release);
    row_set_number(row, ORDERS_LATE_COST, facts->late_cost);
    set_if(row, ORDERS_DUE, facts->due != CG_NEVER, facts->due);
    set_if(row, ORDERS_DEADLINE, facts->deadline != CG_NEVER, facts->deadline);
    set_if(row, ORDERS_STATUS, facts->cancelled, STATUS_CANCELLED);
    set_if(row, ORDERS_QUALITY_COST, facts->accepts_reduced, facts->quality_cost);
    set_if(row, ORDERS_DECLINE_COST, facts->declinable, facts->decline_cost);
    scenario_put(rows, row);
}

static void put_step(struct scenario *rows, const Entente__ProductFacts *product,
                     const Entente__ProductFacts__Step *step)
{
    g_autoptr(GString) after = g_string_new(step->n_after ? NULL : "none");
    for (size_t i = 0; i < step->n_after; i++)
        g_string_append_printf(after, "%s%" G_GINT64_FORMAT, i ? " " : "",
                               product->steps[step->after[i]]->step);
    EACH (const Entente__ProductFacts__Way, way, step, ways) {
        struct row *row = row_of(TABLE_ROUTINGS, product->product);
        row_set_number(row, ROUTINGS_STEP, step->step);
        row_set_text(row, ROUTINGS_RESOURCE, way->resource);
        row_set_text(row, ROUTINGS_AFTER, after->str);
        if (*step->name)
            row_set_text(row, ROUTINGS_NAME, step->name);
        row_set_number(row, ROUTINGS_LAG, step->lag);
        row_set_number(row, ROUTINGS_HOLDING_COST, step->holding_cost);
        row_set_number(row, ROUTINGS_DURATION, way->duration);
        row_set_number(row, ROUTINGS_PER_UNIT, way->per_unit);
        row_set_number(row, ROUTINGS_COST, way->cost);
        row_set_number(row, ROUTINGS_PAUSABLE, !way->unpausable);
        set_if(row, ROUTINGS_QUALITY, way->reduced, QUALITY_REDUCED);
        scenario_put(rows, row);
    }
    EACH (const Entente__ProductFacts__Need, need, step, needs) {
        struct row *row = row_of(TABLE_MATERIALS, product->product);
        row_set_number(row, MATERIALS_STEP, step->step);
        row_set_text(row, MATERIALS_MATERIAL, need->material);
        row_set_number(row, MATERIALS_QUANTITY, need->quantity);
        scenario_put(rows, row);
    }
}

/* Outages, overtime and maintenance begin with the same four columns. */
static struct row *window_row(enum table_id table, const char *name, const char *resource,
                              struct cg_span span)
{
    struct row *row = row_of(table, name);
    row_set_text(row, OUTAGES_RESOURCE, resource);
    row_set_number(row, OUTAGES_FROM, span.from);
    row_set_number(row, OUTAGES_TO, span.to);
    return row;
}

static void put_resource(struct scenario *rows, const Entente__ResourceFacts *facts)
{
    struct row *row = row_of(TABLE_RESOURCES, facts->resource);
    row_set_number(row, RESOURCES_CAPACITY, facts->capacity);
    row_set_number(row, RESOURCES_MOVE_COST, facts->move_cost);
    row_set_number(row, RESOURCES_RETIME_COST, facts->retime_cost);
    scenario_put(rows, row);
    EACH (const Entente__ResourceFacts__Window, outage, facts, outages)
        scenario_put(rows, window_row(TABLE_OUTAGES, outage->name, facts->resource,
                                      (struct cg_span){outage->from, outage->to}));
    EACH (const Entente__ResourceFacts__Window, overtime, facts, overtime) {
        row = window_row(TABLE_OVERTIME, overtime->name, facts->resource,
                         (struct cg_span){overtime->from, overtime->to});
        set_if(row, OVERTIME_COST, overtime->for_sale, MAX(overtime->cost, 1)); /* 0 is bought */
        scenario_put(rows, row);
    }
    EACH (const Entente__ResourceFacts__Changeover, changeover, facts, changeovers) {
        row = row_of(TABLE_CHANGEOVERS, facts->resource);
        row_set_text(row, CHANGEOVERS_FROM, changeover->from);
        row_set_text(row, CHANGEOVERS_TO, changeover->to);
        row_set_number(row, CHANGEOVERS_TIME, changeover->time);
        row_set_number(row, CHANGEOVERS_COST, changeover->cost);
        scenario_put(rows, row);
    }
}

/* A calendar comes as its shifts in ticks, which are no rows. */
static void compile_resource(struct compiler *c, const Entente__ResourceFacts *facts)
{
    extern const struct kind calendar_kind;
    compile(c, PART_OF(RESOURCE), name_intern(facts->resource), NULL);
    c->kind = &calendar_kind;
    for (size_t i = 0; facts->period && i < facts->n_shifts; i++)
        hours(c, EFFECT(SHIFT), (struct cg_span){facts->shifts[i]->from, facts->shifts[i]->to},
              facts->period);
    if (facts->period && !facts->n_shifts)
        hours(c, EFFECT(SHIFT), (struct cg_span){0, 0}, facts->period);
}

static void put_routing_facts(struct scenario *rows, const Entente__Answer *answer)
{
    EACH (const Entente__ProductFacts, product, answer, products)
        for (size_t i = 0, known = table_group(rows->tables[TABLE_ROUTINGS], product->product)->len;
             !known && i < product->n_steps; i++)
            put_step(rows, product, product->steps[i]);
    EACH (const Entente__Maintenance, work, answer, maintenance) {
        struct row *row = window_row(TABLE_MAINTENANCE, work->maintenance, work->resource,
                                     (struct cg_span){work->from, work->to});
        set_if(row, MAINTENANCE_WAIVE_COST, work->waivable, work->waive_cost);
        scenario_put(rows, row);
    }
    EACH (const Entente__Lane, lane, answer, lanes) {
        struct row *row = row_of(TABLE_LANES, lane->from);
        row_set_text(row, LANES_TO, lane->to);
        row_set_number(row, LANES_TIME, lane->time);
        row_set_number(row, LANES_COST, lane->cost);
        scenario_put(rows, row);
    }
}

static void put_supplies(struct scenario *rows, const Entente__Stock *stock)
{
    EACH (const Entente__Stock__Supply, supply, stock, supplies) {
        struct row *row = row_of(TABLE_SUPPLIES, supply->supply);
        row_set_text(row, SUPPLIES_MATERIAL, stock->material);
        row_set_number(row, SUPPLIES_QUANTITY, supply->quantity);
        set_if(row, SUPPLIES_ARRIVAL, supply->arrival != CG_NEVER, supply->arrival);
        set_if(row, SUPPLIES_RUSH_ARRIVAL, supply->rush_arrival != CG_NEVER, supply->rush_arrival);
        row_set_number(row, SUPPLIES_RUSH_COST, supply->rush_cost);
        scenario_put(rows, row);
    }
}

/* What the region draws. */
static struct stocks *stocks_of_region(struct inquiry *inquiry)
{
    struct compiler *c = compiler_new(inquiry->arena, resources_kinds, told_rows(inquiry), false);
    struct stocks *stocks = stocks_new(inquiry->arena, c->scenario);
    EACH_IN (const char, material, inquiry->dossier->materials->names)
        stocks_open(stocks, material);
    EACH_IN (const struct order_file, order, inquiry->dossier->orders)
        if (order->exists)
            moves_of_job(c, order->job, stocks_take_inside, stocks);
    return stocks;
}

static void compile_stocks(struct inquiry *inquiry, struct compiler *c,
                           const Entente__Answer *answer)
{
    struct stocks *stocks = stocks_of_region(inquiry);
    struct name_set *tight = name_set_new(inquiry->arena);
    EACH (const Entente__Stock, told, answer, stocks) {
        const char *material = name_intern(told->material);
        if (told->ample || !*material || !name_set_add(tight, material))
            continue;
        put_supplies(told_rows(inquiry), told);
        stocks_open(stocks, material)->settled -= exact_from_message(told->drawn);
        EACH (const Entente__Stock__Draw, draw, told, draws)
            stocks_take_outside(stocks, &(struct move){name_intern(draw->order), material,
                                                       -exact_from_message(draw->quantity),
                                                       draw->time, 0, false, CG_NEVER});
    }
    stocks_count(stocks);
    EACH_IN (const char, material, tight->names)
        compile(c, PART_OF(MATERIAL), material, stocks_open(stocks, material));
}

static Entente__Subgraph *routings_of(struct inquiry *inquiry, const Entente__Question *question,
                                      const Entente__Answer *answer)
{
    struct compiler *c =
        compiler_new(inquiry->arena, resources_kinds, told_rows(inquiry), question->prices);
    c->present += question->hindsight;
    put_routing_facts(told_rows(inquiry), answer);
    EACH (const char, order, question, orders)
        if (dossier_find_order(inquiry->dossier, order)->routing_asked)
            compile_job(c, dossier_find_order(inquiry->dossier, order)->job);
    EACH (const char, resource, question, resources)
        compile(c, PART_OF(RESOURCE), resource, NULL);
    if (question->lanes)
        compile(c, PART_OF(PLANT), NULL, NULL);
    if (question->standing)
        compile_stocks(inquiry, c, answer);
    return c->subgraph;
}

Entente__Subgraph *facts_as_subgraph(struct inquiry *inquiry, const struct call *call)
{
    const Entente__Question *question = call->request;
    const Entente__Answer *answer = call->reply->answer;
    enum role role = call->share->member->role;
    if (role == ROLE_RESOURCES)
        return routings_of(inquiry, question, answer);
    struct compiler *c =
        compiler_new(inquiry->arena, role == ROLE_ORDERS ? orders_kinds : factory_kinds,
                     told_rows(inquiry), question->prices);
    for (size_t i = 0; role == ROLE_ORDERS && i < answer->n_orders; i++) {
        put_order(told_rows(inquiry), answer->orders[i]);
        compile(c, PART_OF(ORDER), name_intern(answer->orders[i]->order), NULL);
    }
    for (size_t i = 0; role == ROLE_FACTORY && i < answer->n_resources; i++) {
        const struct resource_file *file =
            dossier_find_resource(inquiry->dossier, name_intern(answer->resources[i]->resource));
        if (!file || file->factory != call->share->member)
            continue;
        put_resource(told_rows(inquiry), answer->resources[i]);
        compile_resource(c, answer->resources[i]);
    }
    return c->subgraph;
}

void facts_ask(struct inquiry *inquiry, const struct member *member, Entente__Question *question)
{
    if (member->role != ROLE_RESOURCES)
        return;
    struct name_set *products = name_set_new(inquiry->arena);
    EACH (const char, order, question, orders)
        name_set_add(products, dossier_find_order(inquiry->dossier, order)->job->product);
    NAME_SET_LEND(products, question, products);
    if (!question->standing)
        return;
    const struct stocks *stocks = stocks_of_region(inquiry);
    question->standing->n_demands = 0;
    EACH_IN (const struct stock, stock, stocks->list) {
        Entente__Standing__Demand *demand =
            ADD(inquiry->arena, question->standing, demands, standing__demand);
        cg_price all = stock->wanted;
        for (guint i = 0; i < stock->past->len; i++)
            all -= g_array_index(stock->past, struct move, i).quantity;
        demand->material = lent(stock->material);
        demand->quantity = exact_to_message(inquiry->arena, all);
    }
}
