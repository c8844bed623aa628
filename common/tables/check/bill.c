#include "common/tables/check/bill.h"

#include "common/tables/check/cycle.h"
#include "common/tables/near.h"

/* An edge leads from a material to a product that makes it, and on to each material drawn. */
struct bill {
    GHashTable *materials, *products; /* from a name to its node, plus one */
    int node_count;
    GArray *edges;
};

static int node_of(struct bill *bill, GHashTable *nodes, const char *name)
{
    if (!g_hash_table_contains(nodes, name))
        g_hash_table_insert(nodes, (char *)name, GINT_TO_POINTER(++bill->node_count));
    return GPOINTER_TO_INT(g_hash_table_lookup(nodes, name)) - 1;
}

static const char *made_by(const struct row *maker)
{
    return row_text(maker, maker->table == TABLE_ORDERS ? ORDERS_MAKES : SOURCES_MATERIAL);
}

static void add_maker(struct bill *bill, const struct row *maker, const char *product)
{
    if (!product || !made_by(maker))
        return;
    int material = node_of(bill, bill->materials, made_by(maker));
    struct cycle_edge edge = {material, node_of(bill, bill->products, product), maker};
    g_array_append_val(bill->edges, edge);
}

static void add_draw(struct bill *bill, const struct row *draw)
{
    int from =
        GPOINTER_TO_INT(g_hash_table_lookup(bill->products, row_text(draw, MATERIALS_PRODUCT)));
    int to =
        GPOINTER_TO_INT(g_hash_table_lookup(bill->materials, row_text(draw, MATERIALS_MATERIAL)));
    struct cycle_edge edge = {from - 1, to - 1, draw};
    if (from && to)
        g_array_append_val(bill->edges, edge);
}

GPtrArray *bill_cycle(const struct scenario *scenario)
{
    g_autoptr(GHashTable) materials = name_map_new(NULL), products = name_map_new(NULL);
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(struct cycle_edge));
    struct bill bill = {materials, products, 0, edges};
    TABLE_FOREACH (source, scenario->tables[TABLE_SOURCES])
        add_maker(&bill, source, row_text(source, SOURCES_PRODUCT));
    TABLE_FOREACH (order, scenario->tables[TABLE_ORDERS])
        if (row_number(order, ORDERS_STATUS) == STATUS_OPEN)
            add_maker(&bill, order, row_text(order, ORDERS_PRODUCT));
    if (!edges->len)
        return NULL;
    TABLE_FOREACH (draw, scenario->tables[TABLE_MATERIALS])
        add_draw(&bill, draw);
    g_autoptr(GArray) cycle = cycle_find(bill.node_count, edges);
    if (!cycle)
        return NULL;
    const struct cycle_edge *path = (const struct cycle_edge *)cycle->data;
    unsigned first = path[0].row->table == TABLE_MATERIALS;
    GPtrArray *rows = g_ptr_array_new();
    for (unsigned i = 0; i < cycle->len; i++)
        g_ptr_array_add(rows, (void *)path[(first + i) % cycle->len].row);
    return rows;
}

char *bill_cycle_text(const GPtrArray *cycle)
{
    enum { ROWS_SHOWN = 20 };
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < MIN(cycle->len, ROWS_SHOWN); i += 2) {
        const struct row *maker = cycle->pdata[i];
        bool order = maker->table == TABLE_ORDERS;
        g_string_append_printf(text, "%s%s is made from %s by %s %s", i ? "; " : "",
                               quote(made_by(maker)).text,
                               quote(row_text(cycle->pdata[i + 1], MATERIALS_MATERIAL)).text,
                               order ? "order" : "source",
                               quote(row_text(maker, order ? ORDERS_ORDER : SOURCES_SOURCE)).text);
    }
    if (cycle->len > ROWS_SHOWN)
        g_string_append_printf(text, "; and so on, through %u levels", cycle->len / 2);
    return g_string_free(text, FALSE);
}
