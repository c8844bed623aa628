/* A sales order becomes an order for its delivery: a step that draws the item where it is wanted.
 */
#include "common/tables/civil.h"
#include "common/tables/import/frepple/supply.h"

/* frePPLe ranks its demands and puts no price on them. These are for an hour. */
enum { LATE_COST_PER_RANK = 100, DECLINED_AS_HOURS_LATE = 365 * 24 };

bool demand_is_open(struct data *data, struct entry *demand)
{
    static const char *const idle[][2] = {{"closed", "closed sales orders"},
                                          {"cancel", "cancelled sales orders"},
                                          {"inquiry", "inquiries"}};
    for (size_t i = 0; i < G_N_ELEMENTS(idle); i++) {
        if (entry_says(data, demand, "status", idle[i][0])) {
            data_drop(data, demand, idle[i][1]);
            return false;
        }
    }
    if (entry_field(demand, "status") && !entry_says(data, demand, "status", "open") &&
        !entry_says(data, demand, "status", "quote"))
        entry_fail(data, demand, "status", "is not one of: inquiry, quote, open, closed, canceled");
    static const char *const required[] = {"name", "item", "due", "quantity"};
    for (size_t i = 0; i < G_N_ELEMENTS(required); i++) {
        if (!entry_text(data, demand, required[i])) {
            entry_fail(data, demand, required[i], "is blank; every open sales order needs this");
            return false;
        }
    }
    if (entry_amount(data, demand, "quantity", 0) > 0)
        return true;
    data_drop(data, demand, "sales orders for nothing");
    return false;
}

/* `scale` is the product's units for one of the demand's. */
static const struct product *delivery_of(struct plant *plant, struct entry *demand, double *scale)
{
    struct data *data = plant->data;
    const char *item = entry_text(data, demand, "item"), *batch = entry_text(data, demand, "batch");
    const char *location = plant_location(plant, demand, "location");
    struct entry *operation = entry_link(data, demand, "operation", MODEL_OPERATION);
    struct entry *usual =
        entry_link(data, data_named(data, MODEL_ITEM, item), "operation", MODEL_OPERATION);
    operation = operation ? operation : usual;
    const GPtrArray *recipes = recipes_of(plant, operation);
    const struct recipe *first = recipes->len ? recipes->pdata[0] : NULL;
    *scale = first ? first->yield : 1;
    if (first && first->operation == operation)
        return product_of(plant, first, batch);
    if (!location && !operation && !plant->one_location)
        entry_fail(data, demand, "location", "is blank, and the plant has several locations");
    struct point *point = operation ? point_after(plant, operation, batch)
                                    : point_of(plant, demand, item, location, batch);
    double hours =
        operation ? 0
                  : entry_amount(data, data_parameter(data, "plan.deliveryDuration"), "value", 0);
    g_autofree char *title = g_strconcat("Deliver ", point->name, NULL);
    return product_moving(plant, demand, title, (struct draw){point, 1, 0}, location, hours * HOUR);
}

static void set_terms(struct plant *plant, struct entry *demand, struct row *order,
                      double late_cost)
{
    const double five_years = 5.0 * 365 * (double)DAY; /* frePPLe's own limit */
    struct data *data = plant->data;
    int64_t due = entry_date(data, demand, "due", 0);
    double patience = entry_duration(data, demand, "maxlateness", five_years);
    plant_set_time(plant, order, ORDERS_DUE, due);
    plant_set(plant, order, ORDERS_LATE_COST, late_cost);
    data_note(
        data, demand, "sales orders, whose lateness has no price in frePPLe",
        "late_cost is 100 an hour for the last priority, and 100 more for each one ahead of it");
    if (patience < five_years) {
        plant_set_time(plant, order, ORDERS_DEADLINE, due + (int64_t)patience);
        plant_set(plant, order, ORDERS_DECLINE_COST,
                  MIN(late_cost * (DECLINED_AS_HOURS_LATE + patience / HOUR), LIMIT_WHOLE));
        data_note(data, demand, "sales orders with a maximum lateness",
                  "that is their deadline, and declining costs a year of lateness more");
    }
    if (entry_amount(data, demand, "minshipment", 0) < entry_amount(data, demand, "quantity", 0))
        data_note(data, demand, "sales orders that may be shipped in parts",
                  "each is shipped whole");
}

static void add_demand(struct plant *plant, struct entry *demand, double late_cost)
{
    struct data *data = plant->data;
    double scale;
    const struct product *product = delivery_of(plant, demand, &scale);
    if (!product) {
        data_drop(data, demand, "sales orders that no resource can ever deliver");
        return;
    }
    struct row *order =
        plant_row(TABLE_ORDERS, demand,
                  plant_name(plant, NAMES_ORDERS, "%s", entry_text(data, demand, "name")));
    row_set_text(order, ORDERS_CUSTOMER, entry_text(data, demand, "customer"));
    row_set_text(order, ORDERS_PRODUCT, product->name);
    plant_set(plant, order, ORDERS_QUANTITY, entry_amount(data, demand, "quantity", 0) * scale);
    set_terms(plant, demand, order, late_cost);
    plant_put(plant, order);
    add_sources_for(plant, product);
}

static double priority_of(struct data *data, struct entry *demand)
{
    return entry_number(data, demand, "priority", 10);
}

static int last_first(gconstpointer a, gconstpointer b, gpointer data)
{
    double x = priority_of(data, *(struct entry *const *)a),
           y = priority_of(data, *(struct entry *const *)b);
    return (x < y) - (x > y);
}

void add_demands(struct plant *plant)
{
    struct data *data = plant->data;
    g_autoptr(GPtrArray) open = entries_new(), ranked = entries_new();
    g_autoptr(GHashTable) ranks = g_hash_table_new(NULL, NULL);
    ENTRIES (demand, data->entries[MODEL_DEMAND])
        if (demand_is_open(data, demand))
            g_ptr_array_add(open, demand);
    ENTRIES (demand, open)
        priority_of(data, demand); /* a single one is never compared */
    g_ptr_array_extend(ranked, open, NULL, NULL);
    g_ptr_array_sort_with_data(ranked, last_first, data);
    for (unsigned i = 0, rank = 0; i < ranked->len; i++) {
        rank += !i || last_first(&ranked->pdata[i - 1], &ranked->pdata[i], data);
        g_hash_table_insert(ranks, ranked->pdata[i], GUINT_TO_POINTER(rank));
    }
    ENTRIES (demand, open)
        if (!data_failed(data))
            add_demand(plant, demand,
                       (double)LATE_COST_PER_RANK *
                           GPOINTER_TO_UINT(g_hash_table_lookup(ranks, demand)));
}
