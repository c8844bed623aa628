/* Each way to replenish a point becomes a source: an operation, a supplier, or a shipment from
 * another location. Points are followed upstream from the demands, since frePPLe lets two places
 * supply each other and a bill of material here has no cycle. */
#include "common/tables/import/frepple/supply.h"

struct offer {
    struct entry *entry;
    const char *name;
    const struct product *product; /* NULL for a purchase */
    double yield, lead_time;
    bool circular;
};

static void add_offer(GArray *offers, struct offer offer)
{
    g_array_append_val(offers, offer);
}

static bool has_expired(struct plant *plant, struct entry *entry)
{
    return entry_end(plant->data, entry, "effectiveend") <= plant->now &&
           !plant_in_effect(plant, entry);
}

/* The priorities of a split are its shares. */
static void offer_recipes(struct plant *plant, const struct point *point, const GPtrArray *recipes,
                          GArray *offers)
{
    for (unsigned i = 0; i < recipes->len; i++) {
        const struct recipe *recipe = recipes->pdata[i];
        bool named = point->operation && point->operation != recipe->parent;
        if (!named && (has_expired(plant, recipe->link) || !plant_may_choose(plant, recipe->link) ||
                       (recipe->parent && (has_expired(plant, recipe->parent) ||
                                           !plant_may_choose(plant, recipe->parent)))))
            continue;
        const struct product *product = product_of(plant, recipe, point->batch);
        if (product)
            add_offer(offers, (struct offer){recipe->operation, product->name, product,
                                             .yield = recipe->yield});
    }
}

static const char *owner_of(struct data *data, enum model model, const char *name)
{
    return entry_text(data, data_named(data, model, name), "owner");
}

/* The rows for a point's item and location, or for groups that those belong to. */
static GPtrArray *rows_for(struct plant *plant, enum model model, const struct point *point)
{
    struct data *data = plant->data;
    GPtrArray *rows = entries_new();
    for (const char *item = point->item; item; item = owner_of(data, MODEL_ITEM, item)) {
        ENTRIES (row, data_where(data, model, "item", item)) {
            const char *wanted = plant_location(plant, row, "location"),
                       *location = point->location;
            while (wanted && location && location != wanted)
                location = owner_of(data, MODEL_LOCATION, location);
            if (plant_spend(plant, row, 20) && (!wanted || location))
                g_ptr_array_add(rows, row);
        }
    }
    return rows;
}

/* A fence keeps an order from being placed at once, so it adds to the wait. */
static struct offer purchase(struct data *data, struct entry *entry, const char *supplier)
{
    double lead_time = entry_duration(data, entry, "leadtime", 0);
    lead_time += entry_duration(data, entry, "hardsafetyleadtime", 0);
    lead_time += entry_duration(data, entry, "fence", 0);
    return (struct offer){entry, supplier ? supplier : name_intern("supplier"), .yield = 1,
                          .lead_time = lead_time};
}

const struct product *product_shipping(struct plant *plant, struct entry *entry, struct point *from,
                                       const struct point *to, double duration)
{
    g_autofree char *title = g_strconcat("Ship ", from->name, " to ", to->location, NULL);
    return product_moving(plant, entry, title, (struct draw){from, 1, 0}, to->location, duration);
}

struct entry *distribution_between(struct plant *plant, const struct point *from,
                                   const struct point *to)
{
    g_autoptr(GPtrArray) rows = rows_for(plant, MODEL_DISTRIBUTION, to);
    ENTRIES (row, rows)
        if (entry_text(plant->data, row, "origin") == from->location)
            return row;
    return NULL;
}

static void offer_trade(struct plant *plant, const struct point *point, GArray *offers)
{
    struct data *data = plant->data;
    g_autoptr(GPtrArray) suppliers = rows_for(plant, MODEL_ITEM_SUPPLIER, point);
    g_autoptr(GPtrArray) shipments = rows_for(plant, MODEL_DISTRIBUTION, point);
    ENTRIES (row, suppliers)
        if (plant_in_effect(plant, row) && plant_may_choose(plant, row))
            add_offer(offers, purchase(data, row, entry_text(data, row, "supplier")));
    ENTRIES (row, shipments) {
        const char *origin = entry_text(data, row, "origin");
        if (!origin || origin == point->location || !plant_in_effect(plant, row) ||
            !plant_may_choose(plant, row))
            continue;
        struct point *from = point_of(plant, row, point->item, origin, point->batch);
        const struct product *product =
            product_shipping(plant, row, from, point, entry_duration(data, row, "leadtime", 0));
        if (product)
            add_offer(offers, (struct offer){row, origin, product, .yield = 1});
    }
}

/* In old versions a buffer names its operation, or buys by itself. */
static GArray *offers_for(struct plant *plant, const struct point *point)
{
    struct data *data = plant->data;
    GArray *offers = g_array_new(FALSE, FALSE, sizeof(struct offer));
    struct entry *producing = point->operation
                                  ? point->operation
                                  : entry_link(data, point->buffer, "producing", MODEL_OPERATION);
    for (unsigned i = 0; point->substitutes && i < point->substitutes->len; i++) {
        const struct product *use = point->substitutes->pdata[i];
        add_offer(offers, (struct offer){use->entry, use->name, use, .yield = 1});
    }
    if (producing) {
        offer_recipes(plant, point, recipes_of(plant, producing), offers);
    } else if (entry_says(data, point->buffer, "type", "procure")) {
        add_offer(offers, purchase(data, point->buffer, NULL));
    } else if (point->item) {
        offer_recipes(plant, point, recipes_making(plant, point->item, point->location), offers);
        offer_trade(plant, point, offers);
    }
    return offers;
}

static void add_source(struct plant *plant, const struct point *point, const struct offer *offer,
                       GHashTable *names)
{
    struct data *data = plant->data;
    struct row *source = plant_row(TABLE_SOURCES, offer->entry, point->name);
    row_set_text(source, SOURCES_SOURCE, name_apart(names, offer->name));
    double minimum =
        entry_amount(data, offer->entry, "sizeminimum", offer->entry->model != MODEL_FLOW);
    double multiple = entry_amount(data, offer->entry, "sizemultiple", 0);
    if (offer->product) {
        row_set_text(source, SOURCES_PRODUCT, offer->product->name);
    } else {
        plant_set(plant, source, SOURCES_LEAD_TIME, offer->lead_time);
        if (entry_field(offer->entry, "cost"))
            plant_set(plant, source, SOURCES_COST, entry_amount(data, offer->entry, "cost", 0));
    }
    if (minimum > 0)
        plant_set(plant, source, SOURCES_MINIMUM, minimum * offer->yield);
    if (multiple * offer->yield > 1e-9)
        plant_set(plant, source, SOURCES_MULTIPLE, multiple * offer->yield);
    plant_put(plant, source);
}

static void mend_path(struct plant *plant, const struct point *point, GHashTable *names)
{
    struct data *data = plant->data;
    struct entry *mends = data_parameter(data, "plan.fixBrokenSupplyPath");
    if (point->item && entry_flag(data, mends, "value", false)) {
        data_note(data, point, "materials with no way to be replenished",
                  "bought at once from an unknown supplier, as plan.fixBrokenSupplyPath says");
        add_source(plant, point,
                   &(struct offer){mends, name_intern("Unknown supplier"), .yield = 1}, names);
    } else {
        data_note(data, point, "materials with no way to be replenished",
                  "only their stock and open orders can serve");
    }
}

static bool source_point(struct plant *plant, struct point *point, int depth);

static bool source_draws(struct plant *plant, const struct product *product, int depth)
{
    bool sourced = true;
    for (unsigned i = 0; product && i < product->draws->len; i++)
        sourced &= source_point(plant, g_array_index(product->draws, struct draw, i).point, depth);
    return sourced;
}

/* False if it cannot be drawn on from here. A point whose every source leads back downstream is
 * left for later, when it may be supplied from there. */
static bool source_point(struct plant *plant, struct point *point, int depth)
{
    if (point->state != UNSOURCED || point->infinite)
        return point->state != SOURCING;
    if (depth && point->tried_at == plant->sourced_count + 1)
        return false;
    if (depth > FREPPLE_MOST_LEVELS && !data_failed(plant->data))
        problems_error(plant->data->problems, point->entry->place,
                       "lies past the limit of 100 levels in a supply path");
    if (!plant_spend(plant, point->entry, 100))
        return false;
    point->state = SOURCING;
    g_autoptr(GArray) offers = offers_for(plant, point);
    struct offer *offer = (struct offer *)offers->data;
    unsigned straight = 0;
    for (unsigned i = 0; i < offers->len; i++)
        straight += !(offer[i].circular = !source_draws(plant, offer[i].product, depth + 1));
    if (offers->len && !straight && depth) {
        point->tried_at = plant->sourced_count + 1;
        point->state = UNSOURCED;
        return false;
    }
    g_autoptr(GHashTable) names = names_new();
    for (unsigned i = 0; i < offers->len; i++) {
        if (offer[i].circular)
            data_note(plant->data, offer[i].product, "ways to replenish that would close a circle",
                      "left out");
        else
            add_source(plant, point, &offer[i], names);
    }
    if (!straight &&
        table_where(plant->scenario->tables[TABLE_MATERIALS], MATERIALS_MATERIAL, point->name)->len)
        mend_path(plant, point, names);
    point->state = SOURCED;
    plant->sourced_count++;
    return true;
}

void add_sources_for(struct plant *plant, const struct product *product)
{
    source_draws(plant, product, 0);
}

/* Also for what no order wants today, so that it can be quoted. */
void add_all_sources(struct plant *plant)
{
    for (unsigned i = 0; i < plant->recipes->len; i++) {
        const struct recipe *recipe = plant->recipes->pdata[i];
        if (recipe->item)
            point_of(plant, recipe->operation, recipe->item, recipe->location, NULL);
        else if (!data_where(plant->data, MODEL_DEPENDENCY, "blockedby",
                             entry_text(plant->data, recipe->operation, "name"))
                      ->len)
            product_of(plant, recipe, NULL);
    }
    for (unsigned i = 0; i < plant->points->len; i++)
        source_point(plant, plant->points->pdata[i], 0);
}
