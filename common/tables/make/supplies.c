/* A generated scenario's supplies, sized and timed from what its plan draws. */
#include "common/tables/make/generator.h"

enum { DELIVERIES = 3, PART_LOT = 12 };

struct use {
    int64_t time, quantity;
};

static int by_time(gconstpointer a, gconstpointer b)
{
    int64_t x = ((const struct use *)a)->time, y = ((const struct use *)b)->time;
    return (x > y) - (x < y);
}

static struct row *add_supply(struct generator *generator, const char *prefix, const char *material,
                              int64_t quantity)
{
    struct scenario *scenario = generator->scenario;
    struct row *supply =
        row_numbered(TABLE_SUPPLIES, prefix, table_size(scenario->tables[TABLE_SUPPLIES]) + 1);
    row_set_text(supply, SUPPLIES_MATERIAL, material);
    row_set_number(supply, SUPPLIES_QUANTITY, MIN(quantity, LIMIT_DECIMAL));
    return scenario_put(scenario, supply);
}

int64_t drawn_by(const struct row *order, const struct row *material)
{
    return row_number(material, MATERIALS_QUANTITY) * row_number(order, ORDERS_QUANTITY) /
           DECIMAL_ONE;
}

/* Returns how much there is in all. */
static int64_t deliver(struct generator *generator, const char *material, GArray *uses)
{
    g_array_sort(uses, by_time);
    const struct use *use = (const struct use *)uses->data;
    unsigned share = uses->len / DELIVERIES + 1;
    int64_t total = 0;
    for (unsigned first = 0; first < uses->len; first += share) {
        int64_t quantity = 0, needed = use[first].time / generator->hour;
        for (unsigned i = first; i < MIN(first + share, uses->len); i++)
            quantity += use[i].quantity;
        struct row *supply = add_supply(generator, first ? "PO-" : "stock-", material, quantity);
        draw_hours(generator, supply, SUPPLIES_ARRIVAL, first ? MAX(needed - 6, 0) : 0,
                   first ? needed : 0);
        if (!first && generator->recipe.flows)
            row_set_number(supply, SUPPLIES_COUNT, true);
        total += quantity;
    }
    return total;
}

/* Work orders cover what the plan draws of a part, so a few on the shelf are to spare. */
static void count_shelf(struct generator *generator, const char *part)
{
    struct row *shelf = add_supply(generator, "stock-", part, draw(generator, 0, 3) * DECIMAL_ONE);
    row_set_number(shelf, SUPPLIES_ARRIVAL, 0);
    row_set_number(shelf, SUPPLIES_COUNT, true);
}

static void buy(struct generator *generator, const char *material, GArray *uses)
{
    int64_t total = PART_LOT * DECIMAL_ONE;
    if (table_group(generator->scenario->tables[TABLE_ROUTINGS], material)->len)
        count_shelf(generator, material);
    else
        total = deliver(generator, material, uses);
    struct row *spot = add_supply(generator, "spot-", material, total / DELIVERIES + DECIMAL_ONE);
    draw_hours(generator, spot, SUPPLIES_RUSH_ARRIVAL, generator->horizon / 4,
               generator->horizon / 2);
    draw_amount(generator, spot, SUPPLIES_RUSH_COST, 20, 120);
    /* Enough, in the end, for whatever the disruptions add. */
    int64_t reserve = INT64_C(20) * (generator->recipe.disruptions + 1) * DECIMAL_ONE;
    struct row *last = add_supply(generator, "PO-", material, reserve);
    draw_hours(generator, last, SUPPLIES_ARRIVAL, generator->horizon * 2 / 3, generator->horizon);
}

void buy_materials(struct generator *generator)
{
    struct table *const *tables = generator->scenario->tables;
    g_autoptr(GHashTable) uses = name_map_new((GDestroyNotify)g_array_unref);
    g_autoptr(GPtrArray) materials = g_ptr_array_new();
    TABLE_FOREACH (need, tables[TABLE_MATERIALS]) {
        char *material = (char *)row_text(need, MATERIALS_MATERIAL);
        if (!g_hash_table_contains(uses, material)) {
            g_hash_table_insert(uses, material, g_array_new(FALSE, FALSE, sizeof(struct use)));
            g_ptr_array_add(materials, material);
        }
    }
    TABLE_FOREACH (order, tables[TABLE_ORDERS]) {
        const GPtrArray *needs =
            table_group(tables[TABLE_MATERIALS], row_text(order, ORDERS_PRODUCT));
        for (unsigned i = 0; i < needs->len; i++) {
            const struct row *need = needs->pdata[i];
            const struct row *planned = table_get_step(tables[TABLE_PLAN], row_text(order, 0),
                                                       row_number(need, MATERIALS_STEP), NULL);
            struct use use = {row_number(planned, PLAN_START), drawn_by(order, need)};
            g_array_append_val(g_hash_table_lookup(uses, row_text(need, MATERIALS_MATERIAL)), use);
        }
    }
    for (unsigned i = 0; i < materials->len; i++)
        buy(generator, materials->pdata[i], g_hash_table_lookup(uses, materials->pdata[i]));
}
