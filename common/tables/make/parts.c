/* A generated plant's own parts. Products draw parts, some parts draw blanks, and work orders make
 * both in lots, each lot for the next few orders that want it. */
#include "common/tables/make/generator.h"

/* Parts are made in whole pallets, which take an hour each. */
enum { PALLET = 4, SMALLEST_LOT = 2 * PALLET, LEAD_HOURS = 12 };

static void add_draw(struct generator *generator, const char *product, const char *prefix,
                     int64_t number, int most)
{
    struct row *material = row_new(TABLE_MATERIALS);
    row_set_text(material, MATERIALS_PRODUCT, product);
    row_set_number(material, MATERIALS_STEP, 10);
    row_set_numbered(material, MATERIALS_MATERIAL, prefix, number);
    draw_amount(generator, material, MATERIALS_QUANTITY, 1, most);
    scenario_put(generator->scenario, material);
}

/* Returns its name, which is that of the material too. */
static const char *add_part(struct generator *generator, const char *prefix, int number)
{
    const char *name = NULL;
    for (int64_t step = 10; step <= 20; step += 10) {
        int64_t workshop = draw(generator, 0, generator->recipe.resources - 1);
        for (int64_t i = draw(generator, 0, 1); i >= 0; i--) {
            struct row *way = row_numbered(TABLE_ROUTINGS, prefix, number);
            row_set_number(way, ROUTINGS_STEP, step);
            row_set_numbered(way, ROUTINGS_RESOURCE, "M",
                             (workshop + i) % generator->recipe.resources + 1);
            draw_hours(generator, way, ROUTINGS_DURATION, 0, 1);
            row_set_number(way, ROUTINGS_PER_UNIT, generator->hour * DECIMAL_ONE / PALLET);
            if (step == 10)
                row_set_number(way, ROUTINGS_TRANSFER, PALLET * DECIMAL_ONE);
            name = row_text(scenario_put(generator->scenario, way), ROUTINGS_PRODUCT);
        }
    }
    return name;
}

struct use {
    const struct row *order;
    int64_t quantity;
};

static int by_release(gconstpointer a, gconstpointer b)
{
    int64_t x = row_number(((const struct use *)a)->order, ORDERS_RELEASE);
    int64_t y = row_number(((const struct use *)b)->order, ORDERS_RELEASE);
    return (x > y) - (x < y);
}

static GArray *uses_of(const struct scenario *scenario, const char *part)
{
    GArray *uses = g_array_new(FALSE, FALSE, sizeof(struct use));
    const GPtrArray *draws =
        table_where(scenario->tables[TABLE_MATERIALS], MATERIALS_MATERIAL, part);
    for (unsigned i = 0; i < draws->len; i++) {
        const GPtrArray *orders = table_where(scenario->tables[TABLE_ORDERS], ORDERS_PRODUCT,
                                              row_text(draws->pdata[i], MATERIALS_PRODUCT));
        for (unsigned k = 0; k < orders->len; k++) {
            struct use use = {orders->pdata[k], drawn_by(orders->pdata[k], draws->pdata[i])};
            g_array_append_val(uses, use);
        }
    }
    g_array_sort(uses, by_release); /* stable */
    return uses;
}

static void add_lots(struct generator *generator, const char *part)
{
    const int64_t pallet = PALLET * DECIMAL_ONE;
    g_autoptr(GArray) uses = uses_of(generator->scenario, part);
    const struct use *use = (const struct use *)uses->data;
    for (unsigned i = 0; i < uses->len;) {
        struct row *lot = row_numbered(TABLE_ORDERS, "WO", g_hash_table_size(generator->feeds) + 1);
        GPtrArray *fed = g_ptr_array_new();
        int64_t quantity = 0, wanted = row_number(use[i].order, ORDERS_RELEASE);
        for (; i < uses->len && quantity < SMALLEST_LOT * DECIMAL_ONE; i++) {
            quantity += use[i].quantity;
            g_ptr_array_add(fed, (void *)use[i].order);
        }
        row_set_text(lot, ORDERS_PRODUCT, part);
        row_set_text(lot, ORDERS_MAKES, part);
        row_set_number(lot, ORDERS_QUANTITY, (quantity + pallet - 1) / pallet * pallet);
        row_set_number(lot, ORDERS_RELEASE, MAX(wanted - LEAD_HOURS * generator->hour, 0));
        g_hash_table_insert(generator->feeds, scenario_put(generator->scenario, lot), fed);
    }
}

/* The first order always goes down through all three levels. */
void add_parts(struct generator *generator)
{
    int products = generator->recipe.products, parts = MAX(2, products / 4), blanks = parts / 2;
    const struct row *first = table_row(generator->scenario->tables[TABLE_ORDERS], 0);
    g_autoptr(GPtrArray) made = g_ptr_array_new();
    for (int i = 1; i <= products; i++) {
        g_autofree char *product = g_strdup_printf("P%d", i);
        if (g_str_equal(product, row_text(first, ORDERS_PRODUCT)))
            add_draw(generator, product, "part-", 1, 2);
        else if (chance(generator, 50))
            add_draw(generator, product, "part-", draw(generator, 1, parts), 2);
    }
    for (int i = 1; i <= parts + blanks; i++) {
        const char *name =
            i <= parts ? add_part(generator, "part-", i) : add_part(generator, "blank-", i - parts);
        if (i == 1 || (i <= parts && chance(generator, 50)))
            add_draw(generator, name, "blank-", draw(generator, 1, blanks), 1);
        else
            add_draw(generator, name, "material-", draw(generator, 1, 2 + products / 10), 1);
        g_ptr_array_add(made, (char *)name);
    }
    for (unsigned i = 0; i < made->len; i++)
        add_lots(generator, made->pdata[i]);
}
