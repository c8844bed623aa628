/* The plant: its resources, products and orders. */
#include "common/tables/civil.h"
#include "common/tables/format.h"
#include "common/tables/make/generator.h"

/* A workshop is a run of resources that can stand in for one another. */
enum { WORKSHOP = 3, MONDAY_TO_FRIDAY = 0x1F, MONDAY_TO_SATURDAY = 0x3F };

int64_t draw(struct generator *generator, int64_t least, int64_t most)
{
    return least + g_rand_int_range(generator->random, 0, (gint32)(MAX(most - least, 0) + 1));
}

bool chance(struct generator *generator, int percent)
{
    return draw(generator, 1, 100) <= percent;
}

const struct row *draw_row(struct generator *generator, enum table_id table)
{
    const struct table *rows = generator->scenario->tables[table];
    return table_row(rows, (unsigned)draw(generator, 0, table_size(rows) - 1));
}

void draw_amount(struct generator *generator, struct row *row, int column, int least, int most)
{
    row_set_number(row, column, draw(generator, least, most) * DECIMAL_ONE);
}

void draw_hours(struct generator *generator, struct row *row, int column, int64_t least,
                int64_t most)
{
    row_set_number(row, column, draw(generator, least, most) * generator->hour);
}

static bool plant_chance(struct generator *generator, int percent)
{
    return !generator->recipe.core && chance(generator, percent);
}

struct row *add_shift(struct generator *generator, const char *calendar, int days, int from, int to)
{
    struct row *shift = row_new(TABLE_CALENDARS);
    row_set_text(shift, CALENDARS_CALENDAR, calendar);
    row_set_number(shift, CALENDARS_DAYS, days);
    row_set_number(shift, CALENDARS_FROM, from * HOUR);
    row_set_number(shift, CALENDARS_TO, to * HOUR);
    return scenario_put(generator->scenario, shift);
}

void add_changeover(struct generator *generator, const char *resource)
{
    struct row *changeover = row_new(TABLE_CHANGEOVERS);
    row_set_text(changeover, CHANGEOVERS_RESOURCE, resource);
    row_set_text(changeover, CHANGEOVERS_FROM, "*");
    row_set_text(changeover, CHANGEOVERS_TO, "*");
    draw_hours(generator, changeover, CHANGEOVERS_TIME, 1, 1);
    draw_amount(generator, changeover, CHANGEOVERS_COST, 1, 5);
    scenario_put(generator->scenario, changeover);
}

/* Overtime and maintenance have the same columns. */
static void add_offer(struct generator *generator, enum table_id table, const char *resource,
                      int64_t from, int64_t hours)
{
    struct row *offer = row_numbered(table, table == TABLE_OVERTIME ? "OT" : "service-",
                                     table_size(generator->scenario->tables[table]) + 1);
    row_set_text(offer, OVERTIME_RESOURCE, resource);
    row_set_number(offer, OVERTIME_FROM, from * generator->hour);
    row_set_number(offer, OVERTIME_TO, (from + hours) * generator->hour);
    draw_amount(generator, offer, OVERTIME_COST, 10, 60);
    scenario_put(generator->scenario, offer);
}

static void add_resource(struct generator *generator, int index)
{
    const struct recipe *recipe = &generator->recipe;
    struct row *resource = row_numbered(TABLE_RESOURCES, "M", index + 1);
    const char *name = row_text(resource, RESOURCES_RESOURCE);
    row_set_numbered(resource, RESOURCES_FACTORY, "F",
                     (int64_t)index * recipe->factories / recipe->resources + 1);
    draw_amount(generator, resource, RESOURCES_MOVE_COST, 1, 6);
    if (chance(generator, 50))
        row_set_number(resource, RESOURCES_RETIME_COST, draw(generator, 1, 5) * DECIMAL_ONE / 10);
    if (plant_chance(generator, 20))
        row_set_number(resource, RESOURCES_CAPACITY, 2);
    else if (plant_chance(generator, 25))
        add_changeover(generator, name);
    if (plant_chance(generator, 50)) {
        row_set_text(resource, RESOURCES_CALENDAR, "days");
        for (int day = 0; day < 5; day++)
            add_offer(generator, TABLE_OVERTIME, name, day * 24 + 22, 4);
    } else if (plant_chance(generator, 40)) {
        row_set_text(resource, RESOURCES_CALENDAR, "late");
    }
    if (plant_chance(generator, 25))
        add_offer(generator, TABLE_MAINTENANCE, name, draw(generator, 24, 96), 4);
    scenario_put(generator->scenario, resource);
}

static void add_lanes(struct generator *generator)
{
    for (int from = 1; from <= generator->recipe.factories; from++) {
        for (int to = 1; to <= generator->recipe.factories; to++) {
            if (from == to)
                continue;
            struct row *lane = row_numbered(TABLE_LANES, "F", from);
            row_set_numbered(lane, LANES_TO, "F", to);
            draw_hours(generator, lane, LANES_TIME, 1, 3);
            draw_amount(generator, lane, LANES_COST, 0, 3);
            scenario_put(generator->scenario, lane);
        }
    }
}

/* Work that may not pause has no part per unit, so that it fits a shift at any quantity. */
static struct row *add_way(struct generator *generator, int product, int step, int64_t resource)
{
    struct row *way = row_numbered(TABLE_ROUTINGS, "P", product);
    row_set_number(way, ROUTINGS_STEP, step * INT64_C(10));
    row_set_numbered(way, ROUTINGS_RESOURCE, "M", resource % generator->recipe.resources + 1);
    draw_hours(generator, way, ROUTINGS_DURATION, 1, 3);
    if (plant_chance(generator, 15))
        row_set_number(way, ROUTINGS_PAUSABLE, false);
    else if (chance(generator, 60))
        row_set_number(way, ROUTINGS_PER_UNIT, generator->hour * DECIMAL_ONE);
    return scenario_put(generator->scenario, way);
}

static void add_step(struct generator *generator, int product, int step, bool forks)
{
    int64_t workshop = draw(generator, 0, generator->recipe.resources - 1);
    struct row *way = add_way(generator, product, step, workshop);
    if (forks && (step == 2 || step == 3))
        row_set_text(way, ROUTINGS_AFTER, step == 2 ? "none" : "10 20");
    if (chance(generator, 15))
        draw_hours(generator, way, ROUTINGS_LAG, 1, 4);
    if (step == 1 && chance(generator, 40))
        row_set_number(way, ROUTINGS_HOLDING_COST, DECIMAL_ONE / 20);
    int64_t ways = draw(generator, 1, MIN(WORKSHOP, generator->recipe.resources));
    for (int64_t i = 1; i < ways; i++) {
        way = add_way(generator, product, step, workshop + i);
        if (chance(generator, 50))
            draw_amount(generator, way, ROUTINGS_COST, 1, 8);
        if (chance(generator, 25))
            row_set_number(way, ROUTINGS_QUALITY, QUALITY_REDUCED);
    }
}

static void add_product(struct generator *generator, int product)
{
    int steps = (int)draw(generator, (generator->recipe.steps + 1) / 2, generator->recipe.steps);
    bool forks = chance(generator, 30) && steps >= 3;
    for (int step = 1; step <= steps; step++)
        add_step(generator, product, step, forks);
    if (!plant_chance(generator, 70))
        return;
    struct row *material = row_numbered(TABLE_MATERIALS, "P", product);
    row_set_number(material, MATERIALS_STEP, 10 * draw(generator, 1, steps));
    row_set_numbered(material, MATERIALS_MATERIAL, "material-",
                     draw(generator, 1, 2 + generator->recipe.products / 10));
    draw_amount(generator, material, MATERIALS_QUANTITY, 1, 3);
    scenario_put(generator->scenario, material);
}

static void add_order(struct generator *generator, int number)
{
    const struct recipe *recipe = &generator->recipe;
    /* Releases are spread over about two thirds of the time that the work needs. */
    int64_t spread = INT64_C(2) * recipe->orders * recipe->steps / recipe->resources;
    struct row *order = row_numbered(TABLE_ORDERS, "O", number);
    row_set_numbered(order, ORDERS_CUSTOMER, "C", draw(generator, 1, 3 + recipe->orders / 10));
    row_set_numbered(order, ORDERS_PRODUCT, "P", draw(generator, 1, recipe->products));
    draw_amount(generator, order, ORDERS_QUANTITY, 1, 3);
    draw_hours(generator, order, ORDERS_RELEASE, 0, spread);
    draw_amount(generator, order, ORDERS_LATE_COST, 1, 9);
    if (chance(generator, 50))
        draw_amount(generator, order, ORDERS_QUALITY_COST, 2, 20);
    if (plant_chance(generator, 30))
        draw_amount(generator, order, ORDERS_DECLINE_COST, 100, 600);
    scenario_put(generator->scenario, order);
}

static void add_settings(struct generator *generator)
{
    struct scenario *scenario = generator->scenario;
    g_autofree char *name = g_strdup_printf("Generated from seed %u", generator->recipe.seed);
    scenario_put_setting(scenario, "name", name);
    scenario_put_setting(scenario, "unit",
                         generator->recipe.unit ? generator->recipe.unit : "hour");
    generator->hour = HOUR / scenario->settings.unit;
    scenario_put_setting(scenario, "rate_per", format_decimal(generator->hour * DECIMAL_ONE).text);
    if (!generator->recipe.core)
        scenario_put_setting(scenario, "epoch", "2027-01-04 00:00"); /* a Monday */
}

static struct recipe filled_in(struct recipe recipe)
{
    if (!recipe.resources)
        recipe.resources = MAX(MAX(4, recipe.factories), recipe.orders / 8);
    if (!recipe.products)
        recipe.products = MAX(3, recipe.orders / 3);
    recipe.factories = MIN(recipe.factories, recipe.resources);
    return recipe;
}

struct scenario *generate_scenario(const struct recipe *recipe)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(recipe->seed);
    g_autoptr(GHashTable) feeds =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    struct generator generator = {
        filled_in(*recipe), scenario_new(TABLES_ALL), random, 1, 0, feeds};
    recipe = &generator.recipe;
    add_settings(&generator);
    if (!recipe->core) {
        add_shift(&generator, "days", MONDAY_TO_FRIDAY, 6, 22);
        add_shift(&generator, "late", MONDAY_TO_SATURDAY, 12, 4);
        add_lanes(&generator);
    }
    for (int i = 0; i < recipe->resources; i++)
        add_resource(&generator, i);
    for (int i = 1; i <= recipe->products; i++)
        add_product(&generator, i);
    for (int i = 1; i <= recipe->orders; i++)
        add_order(&generator, i);
    if (recipe->flows)
        add_parts(&generator);
    if (recipe->crews)
        add_crews(&generator);
    if (recipe->flows)
        add_flows(&generator);
    commit_plan(&generator);
    if (recipe->flows)
        fit_waits(&generator);
    buy_materials(&generator);
    add_disruptions(&generator);
    return generator.scenario;
}
