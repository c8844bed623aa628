#include "agents/protocol1/facts.h"
#include "common/tables/hours.h"

static void describe_resource(const struct knowledge *knowledge, const struct row *row, bool prices,
                              Arena *arena, Entente__ResourceFacts *facts)
{
    facts->resource = lent(row_text(row, RESOURCES_RESOURCE));
    facts->capacity = row_number(row, RESOURCES_CAPACITY);
    facts->move_cost = price_if(prices, row, RESOURCES_MOVE_COST);
    facts->retime_cost = price_if(prices, row, RESOURCES_RETIME_COST);

    g_autoptr(GArray) shifts =
        hours_pattern(knowledge->scenario, row_text(row, RESOURCES_CALENDAR), &facts->period);
    for (guint i = 0; i < shifts->len; i++) {
        Entente__Span *shift = ADD(arena, facts, shifts, span);
        shift->from = g_array_index(shifts, struct cg_span, i).from;
        shift->to = g_array_index(shifts, struct cg_span, i).to;
    }

    const GPtrArray *changeovers =
        table_group(table_of(knowledge, TABLE_CHANGEOVERS), facts->resource);
    EACH_IN (const struct row, changeover, changeovers) {
        Entente__ResourceFacts__Changeover *told =
            ADD(arena, facts, changeovers, resource_facts__changeover);
        told->from = lent(row_text(changeover, CHANGEOVERS_FROM));
        told->to = lent(row_text(changeover, CHANGEOVERS_TO));
        told->time = row_number(changeover, CHANGEOVERS_TIME);
        told->cost = price_if(prices, changeover, CHANGEOVERS_COST);
    }
}

/* Outages and overtime both begin with a name, a resource, from and to. */
static void describe_window(const struct row *row, bool prices,
                            Entente__ResourceFacts__Window *window)
{
    window->name = lent(row_text(row, OUTAGES_OUTAGE));
    window->from = row_number(row, OUTAGES_FROM);
    window->to = row_number(row, OUTAGES_TO);
    window->for_sale = row->table == TABLE_OVERTIME && row_number(row, OVERTIME_COST);
    window->cost = price_if(prices && window->for_sale, row, OVERTIME_COST);
}

void factory_facts(const struct knowledge *knowledge, const Entente__Question *question,
                   Arena *arena, Entente__Answer *answer)
{
    const struct name_set *resources = NAME_SET_OF(arena, question, resources);
    bool prices = question->prices;
    if (!resources->names->len)
        return;
    GHashTable *described = arena_name_map(arena);
    Entente__ResourceFacts *facts;
    EACH_IN (const char, name, resources->names) {
        const struct row *row = table_get(table_of(knowledge, TABLE_RESOURCES), name);
        if (!row)
            continue;
        facts = ADD(arena, answer, resources, resource_facts);
        describe_resource(knowledge, row, prices, arena, facts);
        g_hash_table_insert(described, lent(name), facts);
    }
    TABLE_FOREACH (row, table_of(knowledge, TABLE_OUTAGES))
        if ((facts = g_hash_table_lookup(described, row_text(row, OUTAGES_RESOURCE))))
            describe_window(row, prices, ADD(arena, facts, outages, resource_facts__window));
    TABLE_FOREACH (row, table_of(knowledge, TABLE_OVERTIME))
        if ((facts = g_hash_table_lookup(described, row_text(row, OVERTIME_RESOURCE))))
            describe_window(row, prices, ADD(arena, facts, overtime, resource_facts__window));
}
