/* Takes frePPLe's trees of operations apart: each way to make something, with its steps, what it
 * draws and what it yields. */
#include <math.h>
#include <string.h>

#include "common/tables/import/frepple/supply.h"

struct child {
    struct entry *operation, *link;
    double priority;
};

static bool is_choice(struct data *data, struct entry *operation)
{
    return entry_says(data, operation, "type", "alternate") ||
           entry_says(data, operation, "type", "split");
}

static int by_priority(gconstpointer a, gconstpointer b)
{
    double x = ((const struct child *)a)->priority, y = ((const struct child *)b)->priority;
    return (x > y) - (x < y);
}

/* Old versions have a table of suboperations, and some have both that and `owner`. */
static GArray *children_of(struct data *data, struct entry *operation)
{
    const char *name = entry_text(data, operation, "name");
    GArray *children = g_array_new(FALSE, FALSE, sizeof(struct child));
    const GPtrArray *lists[] = {data_where(data, MODEL_OPERATION, "owner", name),
                                data_where(data, MODEL_SUBOPERATION, "operation", name)};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        ENTRIES (link, lists[i]) {
            struct child child = {i ? entry_link(data, link, "suboperation", MODEL_OPERATION)
                                    : link,
                                  link, entry_number(data, link, "priority", 1)};
            if (child.operation && !(i && entry_text(data, child.operation, "owner") == name))
                g_array_append_val(children, child);
        }
    }
    g_array_sort(children, by_priority);
    return children;
}

static bool gather_steps(struct plant *plant, struct recipe *recipe)
{
    struct data *data = plant->data;
    if (!entry_says(data, recipe->operation, "type", "routing")) {
        g_ptr_array_add(recipe->steps, recipe->operation);
        return !is_choice(data, recipe->operation);
    }
    g_autoptr(GArray) children = children_of(data, recipe->operation);
    for (unsigned i = 0; i < children->len && plant_spend(plant, recipe->operation, 100); i++) {
        struct child child = g_array_index(children, struct child, i);
        if (is_choice(data, child.operation) ||
            entry_says(data, child.operation, "type", "routing"))
            return false;
        if (child.priority < 0)
            data_drop(data, child.link, "steps with a negative priority");
        else if (plant_in_effect(plant, child.link))
            g_ptr_array_add(recipe->steps, child.operation);
    }
    if (!recipe->steps->len)
        g_ptr_array_add(recipe->steps, recipe->operation);
    return true;
}

static bool is_tool(struct data *data, const char *item)
{
    ENTRIES (buffer, data_where(data, MODEL_BUFFER, "item", item)) {
        const struct field *subcategory = entry_field(buffer, "subcategory");
        if (subcategory && strcmp(subcategory->cell.text, "tool") == 0)
            return true;
    }
    return false;
}

/* Old versions name a buffer in place of an item, and have types for a fixed quantity. */
static void add_flow(struct plant *plant, struct flow flow, GArray *flows)
{
    struct data *data = plant->data;
    struct entry *entry = flow.entry, *buffer = entry_link(data, entry, "buffer", MODEL_BUFFER);
    flow.item = buffer ? buffer_item(data, buffer) : entry_text(data, entry, "item");
    if (buffer || entry_field(entry, "location"))
        flow.location = plant_location(plant, buffer ? buffer : entry, "location");
    bool fixed = entry_number(data, entry, "quantityfixed", 0) != 0;
    flow.quantity = entry_number(data, entry, "quantity", fixed ? 0 : 1);
    if (entry_says(data, entry, "type", "fixed"))
        fixed = true, flow.quantity = 0;
    if (!flow.item) {
        entry_fail(data, entry, "item", "is blank");
    } else if (is_tool(data, flow.item)) {
        data_drop(data, entry, "operation materials that take or return a tool");
    } else if (plant_in_effect(plant, entry) &&
               (!entry_group(data, entry) || plant_may_choose(plant, entry))) {
        if (fixed)
            data_note(data, entry, "fixed quantities of operation materials", "left out");
        if (flow.quantity != 0)
            g_array_append_val(flows, flow);
    }
}

static GArray *flows_of(struct plant *plant, const struct recipe *recipe)
{
    GArray *flows = g_array_new(FALSE, FALSE, sizeof(struct flow));
    struct entry *above[] = {
        recipe->parent, recipe->steps->pdata[0] == recipe->operation ? NULL : recipe->operation};
    for (unsigned i = 0; i < G_N_ELEMENTS(above) + recipe->steps->len; i++) {
        unsigned step = i < G_N_ELEMENTS(above) ? 0 : i - (unsigned)G_N_ELEMENTS(above);
        struct entry *operation = i < G_N_ELEMENTS(above) ? above[i] : recipe->steps->pdata[step];
        const char *location = plant_location(plant, operation, "location");
        ENTRIES (entry, data_where(plant->data, MODEL_FLOW, "operation",
                                   entry_text(plant->data, operation, "name")))
            if (plant_spend(plant, entry, 100))
                add_flow(plant,
                         (struct flow){entry, .location = location ? location : recipe->location,
                                       .step = step},
                         flows);
    }
    return flows;
}

/* What one step yields and a later one draws never leaves the order. */
static void cancel_out(struct plant *plant, GArray *flows, const char *output)
{
    struct flow *all = (struct flow *)flows->data;
    for (unsigned i = 0; i < flows->len && plant_spend(plant, all[i].entry, flows->len); i++) {
        for (unsigned k = 0; k < flows->len && all[i].quantity > 0 && all[i].item != output; k++) {
            if (all[k].quantity >= 0 || all[k].item != all[i].item ||
                all[k].location != all[i].location)
                continue;
            double both = MIN(all[i].quantity, -all[k].quantity);
            all[i].quantity -= both;
            all[k].quantity += both;
        }
    }
}

static void note_timing(struct data *data, const struct flow *flow)
{
    if (entry_says(data, flow->entry, "type", "transfer")) {
        entry_text(data, flow->entry, "transferbatch");
        data_note(data, flow->entry, "transfer batches between operations",
                  "the whole lot is drawn at the start, or delivered at the end");
    } else if (flow->quantity < 0 && entry_says(data, flow->entry, "type", "end")) {
        data_note(data, flow->entry, "materials drawn at the end",
                  "drawn at the start of that step");
    } else if (flow->quantity > 0 && entry_says(data, flow->entry, "type", "start")) {
        data_note(data, flow->entry, "materials yielded at the start", "delivered at the end");
    }
}

static void sort_flows(struct plant *plant, struct recipe *recipe)
{
    struct data *data = plant->data;
    g_autoptr(GArray) flows = flows_of(plant, recipe);
    cancel_out(plant, flows, recipe->item);
    for (unsigned i = 0; i < flows->len; i++) {
        struct flow flow = g_array_index(flows, struct flow, i);
        if (flow.quantity > 0 && recipe->item && flow.item != recipe->item) {
            data_drop(data, flow.entry, "by-products");
            continue;
        }
        note_timing(data, &flow);
        if (flow.quantity < 0)
            g_array_append_val(recipe->draws, flow);
        if (flow.quantity <= 0)
            continue;
        recipe->item = flow.item;
        recipe->location = flow.location;
        recipe->yield += flow.quantity;
        recipe->lag = MAX(recipe->lag, entry_duration(data, flow.entry, "offset", 0));
        if (entry_duration(data, flow.entry, "offset", 0) < 0)
            data_note(data, flow.entry, "materials yielded before the end", "delivered at the end");
    }
    if (recipe->yield == 0)
        recipe->yield = 1;
}

static void list_under(struct plant *plant, const char *key, struct recipe *recipe)
{
    GPtrArray *list = plant_recall(plant, key);
    if (!list)
        plant_remember(plant, key, list = plant_list(plant));
    if (!list->len || list->pdata[list->len - 1] != recipe)
        g_ptr_array_add(list, recipe);
}

static const char *key_of(struct plant *plant, struct entry *operation)
{
    return plant_key("recipes of", entry_text(plant->data, operation, "name"), NULL, NULL);
}

static void add_recipe(struct plant *plant, struct entry *parent, struct child child)
{
    struct data *data = plant->data;
    struct recipe *recipe = plant_memory(plant, sizeof *recipe);
    *recipe = (struct recipe){child.operation,
                              parent,
                              child.link,
                              plant_list(plant),
                              plant_array(plant, sizeof(struct flow)),
                              .item = entry_text(data, child.operation, "item")};
    recipe->location = plant_location(plant, child.operation, "location");
    if (!recipe->item)
        recipe->item = entry_text(data, parent, "item");
    if (!recipe->location)
        recipe->location = plant_location(plant, parent, "location");
    if (!gather_steps(plant, recipe)) {
        data_drop(data, child.operation,
                  "operations with an alternate or a routing nested in them");
        return;
    }
    sort_flows(plant, recipe);
    if (recipe->item)
        list_under(plant, plant_key("recipes making", recipe->item, recipe->location, NULL),
                   recipe);
    list_under(plant, key_of(plant, child.operation), recipe);
    if (parent)
        list_under(plant, key_of(plant, parent), recipe);
    ENTRIES (step, recipe->steps)
        list_under(plant, key_of(plant, step), recipe);
    g_ptr_array_add(plant->recipes, recipe);
}

static bool has_parent(struct data *data, struct entry *operation)
{
    struct entry *owner = entry_link(data, operation, "owner", MODEL_OPERATION);
    return is_choice(data, owner) || entry_says(data, owner, "type", "routing") ||
           data_where(data, MODEL_SUBOPERATION, "suboperation", entry_text(data, operation, "name"))
               ->len;
}

static void check_type(struct data *data, struct entry *operation)
{
    static const char *const types[] = {"fixedtime", "timeper", "routing", "alternate", "split"};
    bool known = !entry_field(operation, "type");
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        known |= entry_says(data, operation, "type", types[i]);
    if (!known)
        entry_fail(data, operation, "type",
                   "is not one of: fixed_time, time_per, routing, alternate, split");
    if (!entry_text(data, operation, "name"))
        entry_fail(data, operation, "name", "is blank");
}

void gather_recipes(struct plant *plant)
{
    struct data *data = plant->data;
    ENTRIES (operation, data->entries[MODEL_OPERATION]) {
        check_type(data, operation);
        if (has_parent(data, operation) || data_failed(data))
            continue;
        if (!is_choice(data, operation)) {
            add_recipe(plant, NULL, (struct child){operation, operation, 1});
            continue;
        }
        if (entry_says(data, operation, "type", "split"))
            data_note(data, operation, "operations split by shares",
                      "the search chooses one of the parts");
        g_autoptr(GArray) children = children_of(data, operation);
        for (unsigned i = 0; i < children->len; i++)
            add_recipe(plant, operation, g_array_index(children, struct child, i));
    }
}

static const GPtrArray *listed_under(struct plant *plant, const char *key)
{
    const GPtrArray *list = plant_recall(plant, key);
    return list ? list : data_where(plant->data, MODEL_OPERATION, "name", NULL);
}

const GPtrArray *recipes_making(struct plant *plant, const char *item, const char *location)
{
    return listed_under(plant, plant_key("recipes making", item, location, NULL));
}

const GPtrArray *recipes_of(struct plant *plant, struct entry *operation)
{
    return listed_under(plant, key_of(plant, operation));
}
