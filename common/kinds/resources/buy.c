/* A material that is short may be bought from a source. It arrives after the lead time. */
#include "common/kinds/resources/netting.h"
#include "common/kinds/say.h"

static void compile_purchase(struct compiler *c, const struct sourcing *purchase)
{
    const char *quantity = decimal_cell(c, purchase->quantity);
    cg_time arrival = MAX(c->settings->now + row_number(purchase->source, SOURCES_LEAD_TIME),
                          stock_last_count(c->scenario, c->name));
    Constraint *buy = about(offer(c, 1), purchase->name);
    at_price(c, buy, row_number(purchase->source, SOURCES_COST))->times = purchase->quantity;
    buy->offer->needed = purchase->first_choice;
    buy->note = arena_printf(c->arena, "%s %s from %s, due %s", quantity, c->name,
                             row_text(purchase->source, SOURCES_SOURCE), time_in_words(c, arrival));
    ON_ACCEPTING(c, buy, TABLE_SUPPLIES, "supply", purchase->name, "material", c->name, "quantity",
                 quantity, "arrival", ticks_cell(c, arrival));
    Point *arrives = point_at(c, POINT_AT(TIME), arrival);
    only_if(about(flow(c, stock_quantity(purchase->quantity), arrives), purchase->name), buy);
}

static void compile_stock(struct compiler *c)
{
    const struct stock *stock = c->given;
    EACH_IN (const struct sourcing, sourcing, stock->offers)
        if (!sourcing->job)
            compile_purchase(c, sourcing);
}

const struct kind buy_kind = {
    .words = KIND(.name = "purchase", .relaxation = "buy", .relaxed = "{subject} buys {note}",
                  .because = "what is in stock and on order falls short",
                  .binds = "{material} from the new purchase {subject}, due {time}"),
    .of = PART_OF(MATERIAL),
    .table = TABLE_SOURCES,
    .column = SOURCES_MATERIAL,
    .part = compile_stock,
};
