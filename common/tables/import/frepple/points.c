/* The places where something is kept, each of which becomes a material with a stock count. */
#include "common/tables/import/frepple/supply.h"

struct point *point_new(struct plant *plant, struct entry *user, const char *name)
{
    struct point *point = plant_memory(plant, sizeof *point);
    point->name = plant_name(plant, NAMES_MATERIALS, "%s", name);
    point->entry = user;
    g_ptr_array_add(plant->points, point);
    plant_spend(plant, user, 250);
    return point;
}

struct point *point_of(struct plant *plant, struct entry *user, const char *item,
                       const char *location, const char *batch)
{
    struct data *data = plant->data;
    if (!entry_says(data, data_named(data, MODEL_ITEM, item), "type", "toorder"))
        batch = NULL;
    const char *key = plant_key("point", item, location, batch);
    struct point *point = plant_recall(plant, key);
    if (point)
        return point;
    bool located = location && !plant->one_location;
    g_autofree char *name = g_strconcat(item, located ? " @ " : "", located ? location : "",
                                        batch ? " for " : "", batch, NULL);
    plant_remember(plant, key, point = point_new(plant, user, name));
    point->item = item;
    point->location = location;
    point->batch = batch;
    return point;
}

struct point *point_after(struct plant *plant, struct entry *operation, const char *batch)
{
    const char *title = entry_text(plant->data, operation, "name"),
               *key = plant_key("after", title, batch, NULL);
    struct point *point = plant_recall(plant, key);
    if (point)
        return point;
    g_autofree char *name = g_strconcat(title, " done", batch ? " for " : "", batch, NULL);
    plant_remember(plant, key, point = point_new(plant, operation, name));
    point->operation = operation;
    point->batch = batch;
    return point;
}

const char *buffer_item(struct data *data, struct entry *buffer)
{
    const char *name = entry_text(data, buffer, "name"), *item = entry_text(data, buffer, "item");
    return item ? item : name;
}

void add_buffers(struct plant *plant)
{
    struct data *data = plant->data;
    ENTRIES (buffer, data->entries[MODEL_BUFFER]) {
        const char *item = buffer_item(data, buffer), *batch = entry_text(data, buffer, "batch");
        if (!item) {
            entry_fail(data, buffer, "item", "is blank");
            continue;
        }
        struct point *point =
            point_of(plant, buffer, item, plant_location(plant, buffer, "location"), batch);
        double on_hand = entry_number(data, buffer, "onhand", 0);
        point->buffer = buffer;
        point->on_hand += on_hand;
        point->infinite |= entry_says(data, buffer, "type", "infinite");
        if (on_hand > 0 && !batch &&
            entry_says(data, data_named(data, MODEL_ITEM, item), "type", "toorder"))
            data_note(data, buffer, "stocks with no batch of items made to order",
                      "they serve only orders with no batch");
    }
}

static struct row *supply_of(struct plant *plant, const struct entry *entry, const char *name,
                             const struct point *point, double quantity)
{
    struct row *supply =
        plant_row(TABLE_SUPPLIES, entry, plant_name(plant, NAMES_SUPPLIES, "%s", name));
    row_set_text(supply, SUPPLIES_MATERIAL, point->name);
    plant_set(plant, supply, SUPPLIES_QUANTITY, quantity);
    return supply;
}

void add_supply(struct plant *plant, const struct entry *entry, const char *name,
                const struct point *point, double quantity, int64_t arrival)
{
    struct row *supply = supply_of(plant, entry, name, point, quantity);
    plant_set_time(plant, supply, SUPPLIES_ARRIVAL, MAX(arrival, plant->now));
    plant_put(plant, supply);
}

void add_counts(struct plant *plant)
{
    for (unsigned i = 0; i < plant->points->len; i++) {
        const struct point *point = plant->points->pdata[i];
        if (point->infinite)
            continue;
        if (point->on_hand < -1e-6)
            data_note(plant->data, point, "stocks below zero", "counted as 0");
        g_autofree char *name = g_strconcat("stock of ", point->name, NULL);
        struct row *count = supply_of(plant, point->entry, name, point, point->on_hand);
        plant_set_time(plant, count, SUPPLIES_ARRIVAL, plant->now);
        row_set_number(count, SUPPLIES_COUNT, true);
        plant_put(plant, count);
    }
}
