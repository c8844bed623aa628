#include "agents/protocol1/facts.h"

static void describe(const struct row *order, bool prices, Entente__OrderFacts *facts)
{
    facts->order = lent(row_text(order, ORDERS_ORDER));
    facts->product = lent(row_text(order, ORDERS_PRODUCT));
    facts->quantity = row_number(order, ORDERS_QUANTITY);
    facts->release = row_number(order, ORDERS_RELEASE);
    facts->due = row_number(order, ORDERS_DUE);
    facts->deadline = row_number(order, ORDERS_DEADLINE);
    facts->cancelled = row_number(order, ORDERS_STATUS) != STATUS_OPEN;
    facts->late_cost = price_if(prices, order, ORDERS_LATE_COST);
    facts->accepts_reduced = row_has(order, ORDERS_QUALITY_COST);
    facts->quality_cost = price_if(prices && facts->accepts_reduced, order, ORDERS_QUALITY_COST);
    facts->declinable = row_has(order, ORDERS_DECLINE_COST);
    facts->decline_cost = price_if(prices && facts->declinable, order, ORDERS_DECLINE_COST);
}

void orders_facts(const struct knowledge *knowledge, const Entente__Question *question,
                  Arena *arena, Entente__Answer *answer)
{
    if (question->all_orders) {
        TABLE_FOREACH (order, table_of(knowledge, TABLE_ORDERS))
            describe(order, question->prices, ADD(arena, answer, orders, order_facts));
        return;
    }
    EACH (const char, name, question, orders) {
        const struct row *order = table_get(table_of(knowledge, TABLE_ORDERS), name);
        if (order)
            describe(order, question->prices, ADD(arena, answer, orders, order_facts));
    }
}
