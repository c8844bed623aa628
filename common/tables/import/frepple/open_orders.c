/* The manufacturing, purchase and distribution orders that have been approved or confirmed. One
 * that is completed is not in the stock yet, and one that is closed is. */
#include "common/tables/check/bill.h"
#include "common/tables/import/frepple/supply.h"

static bool is_completed(struct data *data, struct entry *plan)
{
    return entry_says(data, plan, "status", "completed");
}

static const char *reference_of(struct plant *plant, struct entry *plan)
{
    const char *reference = entry_text(plant->data, plan, "reference"),
               *id = entry_text(plant->data, plan, "id");
    entry_text(plant->data, plan, "name"); /* frePPLe's description of it */
    return reference ? reference : id;
}

static const char *title_of(struct plant *plant, struct entry *plan, const char *kind)
{
    g_autofree char *numbered = g_strdup_printf("%s %u", kind, plan->place.row);
    return reference_of(plant, plan) ? reference_of(plant, plan) : name_intern(numbered);
}

static struct point *point_at(struct plant *plant, struct entry *plan, const char *field)
{
    const char *item = entry_text(plant->data, plan, "item"),
               *location = plant_location(plant, plan, field);
    if (!item || (!location && !plant->one_location)) {
        entry_fail(plant->data, plan, item ? field : "item",
                   "is blank; this kind of order needs it");
        return NULL;
    }
    return point_of(plant, plan, item, location, entry_text(plant->data, plan, "batch"));
}

static void add_receipt(struct plant *plant, struct entry *plan, const struct point *point,
                        const char *kind)
{
    struct data *data = plant->data;
    entry_text(data, plan, "startdate");
    if (!entry_field(plan, "enddate") && !is_completed(data, plan))
        entry_fail(data, plan, "enddate", "is blank; an open order needs a receipt date");
    int64_t arrival = entry_date(data, plan, "enddate", 0);
    add_supply(plant, plan, title_of(plant, plan, kind), point,
               entry_amount(data, plan, "quantity", 1),
               is_completed(data, plan) ? plant->now : arrival);
}

/* Of one step, or of all if `step` is 0. */
static void use_up(struct plant *plant, const struct product *product, int64_t step,
                   double quantity)
{
    struct data *data = plant->data;
    if (!entry_flag(data, data_parameter(data, "COMPLETED.consume_material"), "value", true))
        return;
    for (unsigned i = 0; i < product->draws->len; i++) {
        struct draw draw = g_array_index(product->draws, struct draw, i);
        if ((!step || draw.step == step) && draw.point->item)
            draw.point->on_hand -= draw.quantity * quantity;
    }
}

static struct row *add_work(struct plant *plant, struct entry *plan, const struct product *product,
                            const struct point *output, double quantity)
{
    struct data *data = plant->data;
    const char *kind = entry_says(data, plan, "type", "do") ? "DO" : "MO";
    struct row *order = plant_row(
        TABLE_ORDERS, plan, plant_name(plant, NAMES_ORDERS, "%s", title_of(plant, plan, kind)));
    int64_t start = entry_date(data, plan, "startdate", 0);
    row_set_text(order, ORDERS_PRODUCT, product->name);
    row_set_text(order, ORDERS_MAKES, output && !output->infinite ? output->name : NULL);
    plant_set(plant, order, ORDERS_QUANTITY, quantity);
    if (entry_field(plan, "enddate"))
        plant_set_time(plant, order, ORDERS_DUE, entry_date(data, plan, "enddate", 0));
    if (entry_says(data, plan, "status", "confirmed")) {
        data_note(data, plan, "confirmed manufacturing and distribution orders",
                  "not pinned: the start is their release, and the end their due time");
        if (start > plant->now)
            plant_set_time(plant, order, ORDERS_RELEASE, start);
    }
    add_sources_for(plant, product);
    return plant_put(plant, order);
}

static void add_finished_step(struct plant *plant, struct entry *plan, const struct row *order,
                              int64_t step)
{
    const GPtrArray *ways =
        table_group(plant->scenario->tables[TABLE_ROUTINGS], row_text(order, ORDERS_PRODUCT));
    unsigned way = 0;
    while (row_number(ways->pdata[way], ROUTINGS_STEP) != step)
        way++;
    int64_t end =
        CLAMP(entry_date(plant->data, plan, "enddate", plant->now), plant->epoch, plant->now);
    int64_t start = entry_date(plant->data, plan, "startdate", end);
    struct row *planned = plant_row(TABLE_PLAN, plan, row_text(order, ORDERS_ORDER));
    row_set_number(planned, PLAN_STEP, step);
    row_set_text(planned, PLAN_RESOURCE, row_text(ways->pdata[way], ROUTINGS_RESOURCE));
    plant_set_time(plant, planned, PLAN_START, MIN(MIN(start, end), plant->now - 1));
    plant_set_time(plant, planned, PLAN_ACTUAL_END, end);
    plant_put(plant, planned);
}

static void add_steps(struct plant *plant, struct entry *plan, const struct recipe *recipe,
                      const struct product *product, const struct row *order)
{
    struct data *data = plant->data;
    ENTRIES (child, data_where(data, MODEL_PLAN, "owner", reference_of(plant, plan))) {
        unsigned index;
        bool finished = is_completed(data, child) || entry_says(data, child, "status", "closed");
        if (!finished ||
            !g_ptr_array_find(recipe->steps, entry_link(data, child, "operation", MODEL_OPERATION),
                              &index))
            continue;
        add_finished_step(plant, child, order, step_number(index));
        if (is_completed(data, child))
            use_up(plant, product, step_number(index),
                   (double)row_number(order, ORDERS_QUANTITY) / DECIMAL_ONE);
        child->dropped = true;
        data_note(data, child, "finished steps of manufacturing orders",
                  "in the plan, on the step's first resource");
    }
}

/* The order of an alternate has one below it, for the choice that was made. */
static void add_manufacture(struct plant *plant, struct entry *plan)
{
    struct data *data = plant->data;
    struct entry *operation = entry_link(data, plan, "operation", MODEL_OPERATION);
    const GPtrArray *recipes = recipes_of(plant, operation);
    const struct recipe *recipe = recipes->len ? recipes->pdata[0] : NULL;
    if (!recipe || recipe->operation != operation)
        return;
    const char *batch = entry_text(data, plan, "batch");
    struct point *output =
        recipe->item ? point_of(plant, plan, recipe->item, recipe->location, batch) : NULL;
    if (!output &&
        data_where(data, MODEL_DEPENDENCY, "blockedby", entry_text(data, operation, "name"))->len)
        output = point_after(plant, operation, batch);
    const struct product *product = product_of(plant, recipe, output ? output->batch : batch);
    double quantity = entry_amount(data, plan, "quantity", 1) * recipe->yield;
    double done = entry_amount(data, plan, "quantitycompleted", 0) * recipe->yield;
    entry_text(data, plan, "item"); /* these follow from the operation */
    entry_text(data, plan, "location");
    if (!product) {
        data_drop(data, plan, "manufacturing orders that no resource can ever do");
    } else if (is_completed(data, plan)) {
        use_up(plant, product, 0, quantity);
        if (output)
            add_supply(plant, plan, title_of(plant, plan, "MO"), output, quantity, plant->now);
    } else if (quantity > done) {
        add_steps(plant, plan, recipe, product,
                  add_work(plant, plan, product, output, quantity - done));
    } else {
        data_drop(data, plan, "manufacturing orders with nothing left to make");
    }
}

/* What has left already is taken from the origin's stock, and arrives like a purchase. */
static void add_shipment(struct plant *plant, struct entry *plan)
{
    struct data *data = plant->data;
    struct point *from = entry_field(plan, "origin") ? point_at(plant, plan, "origin") : NULL;
    struct point *to =
        entry_field(plan, "destination") || !from ? point_at(plant, plan, "destination") : NULL;
    double quantity = entry_amount(data, plan, "quantity", 1);
    int64_t end = entry_date(data, plan, "enddate", 0),
            start = entry_date(data, plan, "startdate", end);
    if (!from || !to || start < plant->now || is_completed(data, plan)) {
        if (from)
            from->on_hand -= quantity;
        if (to)
            add_receipt(plant, plan, to, "DO");
        return;
    }
    struct entry *lane = distribution_between(plant, from, to);
    double duration =
        lane ? entry_duration(data, lane, "leadtime", 0) : (double)MAX(end - start, 0);
    const struct product *product = product_shipping(plant, plan, from, to, duration);
    if (product)
        add_work(plant, plan, product, to, quantity);
    else
        data_drop(data, plan, "distribution orders to a location that is never open");
}

static void add_open_order(struct plant *plant, struct entry *plan)
{
    struct data *data = plant->data;
    bool open = entry_says(data, plan, "status", "approved") ||
                entry_says(data, plan, "status", "confirmed") || is_completed(data, plan);
    struct point *point;
    if (entry_says(data, plan, "status", "closed"))
        data_drop(data, plan, "closed manufacturing, purchase and distribution orders");
    else if (!open)
        data_drop(data, plan, "orders that frePPLe only proposed, or that have no status");
    else if (entry_says(data, plan, "type", "stck") || entry_says(data, plan, "type", "dlvr"))
        data_drop(data, plan, "frePPLe's own records of stock and deliveries");
    else if (entry_amount(data, plan, "quantity", 1) == 0)
        data_drop(data, plan, "orders for nothing");
    else if (entry_says(data, plan, "type", "do"))
        add_shipment(plant, plan);
    else if (!entry_says(data, plan, "type", "po"))
        add_manufacture(plant, plan);
    else if ((point = point_at(plant, plan, "location")))
        add_receipt(plant, plan, point, "PO");
}

static bool is_part_of_another(struct plant *plant, struct entry *plan)
{
    struct data *data = plant->data;
    if (!entry_field(plan, "operation") || entry_says(data, plan, "type", "po") ||
        entry_says(data, plan, "type", "do"))
        return false;
    struct entry *operation =
        data_named(data, MODEL_OPERATION, entry_text(data, plan, "operation"));
    const GPtrArray *recipes = recipes_of(plant, operation);
    return operation &&
           (!recipes->len || ((const struct recipe *)recipes->pdata[0])->operation != operation);
}

void add_open_orders(struct plant *plant)
{
    struct data *data = plant->data;
    ENTRIES (plan, data->entries[MODEL_PLAN])
        if (!data_failed(data) && !is_part_of_another(plant, plan))
            add_open_order(plant, plan);
    ENTRIES (plan, data->entries[MODEL_PLAN])
        if (!plan->dropped && is_part_of_another(plant, plan))
            data_drop(data, plan,
                      "manufacturing orders for one step of a routing, or for an alternate");
}

/* An order that sends material back upstream delivers on its own date instead. */
void untie_open_orders(struct plant *plant)
{
    const struct entry *blamed = *entries_of(plant->data->entries[MODEL_PLAN]);
    while (blamed && plant_spend(plant, blamed, INT64_C(20) * plant->row_count)) {
        g_autoptr(GPtrArray) cycle = bill_cycle(plant->scenario);
        const struct row *found = NULL;
        for (unsigned i = 0; cycle && i < cycle->len; i++)
            if (((const struct row *)cycle->pdata[i])->table == TABLE_ORDERS)
                found = cycle->pdata[i];
        if (!found)
            return;
        struct row *order = row_copy(found);
        int64_t arrival =
            row_has(order, ORDERS_DUE) ? plant->epoch + row_number(order, ORDERS_DUE) : plant->now;
        add_supply(plant, blamed, row_text(order, ORDERS_ORDER),
                   &(struct point){.name = row_text(order, ORDERS_MAKES)},
                   (double)row_number(order, ORDERS_QUANTITY) / DECIMAL_ONE, arrival);
        data_note(plant->data, found, "open orders that would close a circle",
                  "their output arrives on their end date");
        row_clear(order, ORDERS_MAKES);
        plant_put(plant, order);
    }
}
