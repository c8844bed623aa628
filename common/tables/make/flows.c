/* How work flows through a generated plant: families, transfer lots, longest waits, ovens, and the
 * prices of changing and interrupting it. */
#include "common/tables/format.h"
#include "common/tables/make/generator.h"
#include "common/tables/routing.h"
#include "common/tables/timetable.h"

enum { OVEN_MACHINES = 8, OVEN_LOAD = 4, FIRM_HOURS = 8, SPARE_HOURS = 48 };

static bool has_changeovers(const struct scenario *scenario, const struct routing_step *step)
{
    for (int i = 0; i < step->way_count; i++)
        if (table_group(scenario->tables[TABLE_CHANGEOVERS],
                        row_text(step->ways[i], ROUTINGS_RESOURCE))
                ->len)
            return true;
    return false;
}

/* A name in a row that is in a table changes only by table_put. */
static void set_family(struct generator *generator, const struct row *way, const char *family)
{
    struct row *named = row_copy(way);
    row_set_text(named, ROUTINGS_FAMILY, family);
    scenario_put(generator->scenario, named);
}

static void add_step_rules(struct generator *generator, const struct routing_step *step, bool last)
{
    static const char *const shades[] = {"white", "grey", "black"};
    struct row *way = step->ways[0];
    if (has_changeovers(generator->scenario, step))
        set_family(generator, way, shades[draw(generator, 0, G_N_ELEMENTS(shades) - 1)]);
    if (last || step->transfer)
        return;
    if (row_has(way, ROUTINGS_PER_UNIT) && chance(generator, 30)) {
        row_set_number(way, ROUTINGS_TRANSFER, DECIMAL_ONE);
    } else if (chance(generator, 25)) {
        int64_t lag = step->lag / generator->hour;
        draw_hours(generator, way, ROUTINGS_MAX_WAIT, lag + 4, lag + 12);
        draw_amount(generator, way, ROUTINGS_WAIT_COST, 1, 3);
    }
}

static void add_baking(struct generator *generator, const struct routing_step *before, int ovens)
{
    bool hot = chance(generator, 50);
    struct row *way = row_new(TABLE_ROUTINGS);
    row_set_text(way, ROUTINGS_PRODUCT, row_text(before->ways[0], ROUTINGS_PRODUCT));
    row_set_number(way, ROUTINGS_STEP, before->number + 10);
    row_set_numbered(way, ROUTINGS_RESOURCE, "oven-", draw(generator, 1, ovens));
    row_set_text(way, ROUTINGS_FAMILY, hot ? "harden" : "cure");
    row_set_number(way, ROUTINGS_DURATION, (hot ? 4 : 6) * generator->hour);
    scenario_put(generator->scenario, way);
}

static void add_oven(struct generator *generator, int number)
{
    struct scenario *scenario = generator->scenario;
    const struct row *machine =
        table_row(scenario->tables[TABLE_RESOURCES], (unsigned)(number - 1) * OVEN_MACHINES);
    struct row *oven = row_numbered(TABLE_RESOURCES, "oven-", number);
    row_set_text(oven, RESOURCES_FACTORY, row_text(machine, RESOURCES_FACTORY));
    row_set_number(oven, RESOURCES_CAPACITY, OVEN_LOAD);
    row_set_number(oven, RESOURCES_BATCH, true);
    scenario_put(scenario, oven);
}

/* Going from black to white takes a thorough wash. */
static void add_washes(struct generator *generator)
{
    struct table *const *tables = generator->scenario->tables;
    if (!table_where(tables[TABLE_ROUTINGS], ROUTINGS_FAMILY, "black")->len ||
        !table_where(tables[TABLE_ROUTINGS], ROUTINGS_FAMILY, "white")->len)
        return;
    for (unsigned i = 0, count = table_size(tables[TABLE_CHANGEOVERS]); i < count; i++) {
        struct row *wash = row_copy(table_row(tables[TABLE_CHANGEOVERS], i));
        row_set_text(wash, CHANGEOVERS_FROM, "black");
        row_set_text(wash, CHANGEOVERS_TO, "white");
        draw_hours(generator, wash, CHANGEOVERS_TIME, 2, 3);
        draw_amount(generator, wash, CHANGEOVERS_COST, 6, 12);
        scenario_put(generator->scenario, wash);
    }
}

static void add_prices(struct generator *generator)
{
    struct scenario *scenario = generator->scenario;
    scenario_put_setting(scenario, "change_cost", "0.5");
    scenario_put_setting(scenario, "firm",
                         format_decimal(FIRM_HOURS * generator->hour * DECIMAL_ONE).text);
    scenario_put_setting(scenario, "firm_cost", "3");
    for (int i = 0; i < generator->recipe.resources; i++) {
        struct row *machine = table_row(scenario->tables[TABLE_RESOURCES], (unsigned)i);
        if (!i || chance(generator, 50))
            draw_amount(generator, machine, RESOURCES_INTERRUPT_COST, 5, 25);
        if (row_number(machine, RESOURCES_CAPACITY) == 1 &&
            !table_size(scenario->tables[TABLE_CHANGEOVERS]))
            add_changeover(generator, row_text(machine, RESOURCES_RESOURCE));
    }
}

void add_flows(struct generator *generator)
{
    const struct table *routings = generator->scenario->tables[TABLE_ROUTINGS];
    int ovens = (generator->recipe.resources + OVEN_MACHINES - 1) / OVEN_MACHINES;
    add_prices(generator);
    for (int i = 1; i <= ovens; i++)
        add_oven(generator, i);
    for (unsigned i = 0, count = table_size(routings); i < count;) {
        const char *product = row_text(table_row(routings, i), ROUTINGS_PRODUCT);
        g_autoptr(Routing) routing = routing_new(routings, product);
        i += table_group(routings, product)->len;
        for (int k = 0; k < routing->step_count; k++)
            add_step_rules(generator, &routing->steps[k], k == routing->step_count - 1);
        if (g_str_equal(product, "part-1") || chance(generator, 25))
            add_baking(generator, &routing->steps[routing->step_count - 1], ovens);
    }
    add_washes(generator);
}

static void fit_waits_of(struct generator *generator, struct timetable *timetable,
                         const struct row *order)
{
    struct table *const *tables = generator->scenario->tables;
    g_autoptr(Routing) routing =
        routing_new(tables[TABLE_ROUTINGS], row_text(order, ORDERS_PRODUCT));
    const GPtrArray *plan = table_group(tables[TABLE_PLAN], row_text(order, ORDERS_ORDER));
    for (int i = 0; i < routing->step_count; i++) {
        bool hard = is_baked(generator, plan->pdata[i]);
        for (int k = 0; k < routing->steps[i].after_count; k++) {
            int before = routing->steps[i].after[k];
            struct row *way = routing->steps[before].ways[0];
            cg_time wait = row_number(plan->pdata[i], PLAN_START) -
                           timetable_end(timetable, plan->pdata[before]) +
                           (hard ? SPARE_HOURS * generator->hour : 0);
            if (row_has(way, ROUTINGS_MAX_WAIT) ? row_number(way, ROUTINGS_MAX_WAIT) < wait : hard)
                row_set_number(way, ROUTINGS_MAX_WAIT, wait);
        }
    }
}

void fit_waits(struct generator *generator)
{
    g_autoptr(Timetable) timetable = timetable_new(generator->scenario);
    TABLE_FOREACH (order, generator->scenario->tables[TABLE_ORDERS])
        fit_waits_of(generator, timetable, order);
}

bool is_baked(const struct generator *generator, const struct row *planned)
{
    const struct table *resources = generator->scenario->tables[TABLE_RESOURCES];
    return row_number(table_get(resources, row_text(planned, PLAN_RESOURCE)), RESOURCES_BATCH);
}
