/* A generated scenario's events. Each kind makes the row of one, or NULL if it finds no subject. */
#include "common/tables/make/generator.h"

enum { TRIES = 100 };

/* A row whose time in `column` lies ahead; of those tried, the one that comes soonest. */
static const struct row *draw_coming(struct generator *generator, enum table_id table, int column,
                                     int64_t hour)
{
    const struct row *soonest = NULL;
    for (int i = 0; i < TRIES && table_size(generator->scenario->tables[table]); i++) {
        const struct row *row = draw_row(generator, table);
        if (row_has(row, column) && row_number(row, column) > hour * generator->hour &&
            (!soonest || row_number(row, column) < row_number(soonest, column)))
            soonest = row;
    }
    return soonest;
}

static struct row *key_of(const struct row *row)
{
    struct row *key = row_new(row->table);
    row_set_text(key, 0, row_text(row, 0));
    return key;
}

static struct row *breakdown(struct generator *generator, int64_t hour, int number)
{
    const struct row *victim = draw_coming(generator, TABLE_PLAN, PLAN_START, hour);
    if (!victim)
        victim = draw_row(generator, TABLE_PLAN);
    if (is_baked(generator, victim))
        victim = table_group(generator->scenario->tables[TABLE_PLAN], row_text(victim, PLAN_ORDER))
                     ->pdata[0];
    int64_t needed = MAX(hour, row_number(victim, PLAN_START) / generator->hour);
    struct row *outage = row_numbered(TABLE_OUTAGES, "breakdown-", number);
    row_set_text(outage, OUTAGES_RESOURCE, row_text(victim, PLAN_RESOURCE));
    row_set_number(outage, OUTAGES_FROM, hour * generator->hour);
    draw_hours(generator, outage, OUTAGES_TO, needed + 6, needed + 20);
    return outage;
}

/* One operator, or one of a pool, is off when the plan next wants them. */
static struct row *absence(struct generator *generator, int64_t hour, int number)
{
    const struct scenario *scenario = generator->scenario;
    const char *absent = "W1";
    int64_t needed = INT64_MAX;
    for (int i = 0; i < TRIES && table_size(scenario->tables[TABLE_ASSIGNMENTS]); i++) {
        const struct row *assignment = draw_row(generator, TABLE_ASSIGNMENTS);
        int64_t start =
            row_number(scenario_planned(scenario, assignment), PLAN_START) / generator->hour;
        if (start > hour && start < needed &&
            !g_str_equal(row_text(assignment, ASSIGNMENTS_ROLE), "tool")) {
            absent = row_text(assignment, ASSIGNMENTS_RESOURCE);
            needed = start;
        }
    }
    needed = needed == INT64_MAX ? hour : needed;
    struct row *outage = row_numbered(TABLE_OUTAGES, "absence-", number);
    row_set_text(outage, OUTAGES_RESOURCE, absent);
    row_set_number(outage, OUTAGES_FROM, hour * generator->hour);
    draw_hours(generator, outage, OUTAGES_TO, needed + 8, needed + 48);
    if (row_number(table_get(scenario->tables[TABLE_RESOURCES], absent), RESOURCES_CAPACITY) > 1)
        row_set_number(outage, OUTAGES_AMOUNT, 1);
    return outage;
}

static struct row *rush_order(struct generator *generator, int64_t hour, int number)
{
    struct row *order = row_numbered(TABLE_ORDERS, "rush-", number);
    int64_t steps = generator->recipe.steps;
    /* The customers' orders come before the work orders. */
    unsigned like = (unsigned)draw(generator, 0, generator->recipe.orders - 1);
    row_set_text(
        order, ORDERS_PRODUCT,
        row_text(table_row(generator->scenario->tables[TABLE_ORDERS], like), ORDERS_PRODUCT));
    draw_amount(generator, order, ORDERS_QUANTITY, 1, 3);
    row_set_number(order, ORDERS_RELEASE, hour * generator->hour);
    draw_hours(generator, order, ORDERS_DUE, hour + 4 * steps, hour + 6 * steps);
    draw_amount(generator, order, ORDERS_LATE_COST, 15, 30);
    return order;
}

static struct row *late_supply(struct generator *generator, int64_t hour, int number)
{
    const struct row *supply = draw_coming(generator, TABLE_SUPPLIES, SUPPLIES_ARRIVAL, hour);
    (void)number;
    if (!supply)
        return NULL;
    int64_t promised = row_number(supply, SUPPLIES_ARRIVAL) / generator->hour;
    struct row *change = key_of(supply);
    draw_hours(generator, change, SUPPLIES_ARRIVAL, promised + 18, promised + 48);
    draw_hours(generator, change, SUPPLIES_RUSH_ARRIVAL, promised + 2, promised + 8);
    draw_amount(generator, change, SUPPLIES_RUSH_COST, 20, 120);
    return change;
}

static struct row *changed_order(struct generator *generator, int64_t hour, int number)
{
    const struct row *order = draw_coming(generator, TABLE_ORDERS, ORDERS_RELEASE, hour);
    (void)number;
    if (!order || row_has(order, ORDERS_MAKES))
        return NULL;
    struct row *change = key_of(order);
    if (chance(generator, 25))
        row_set_number(change, ORDERS_STATUS, STATUS_CANCELLED);
    else
        row_set_number(change, ORDERS_QUANTITY, 2 * row_number(order, ORDERS_QUANTITY));
    return change;
}

/* Spread over the first half of the plan, with a breakdown first. */
void add_disruptions(struct generator *generator)
{
    typedef struct row *kind(struct generator *, int64_t, int);
    static kind *const plain[] = {breakdown, late_supply, rush_order, changed_order};
    static kind *const crewed[] = {breakdown, absence, late_supply, rush_order, changed_order};
    kind *const *kinds = generator->recipe.crews ? crewed : plain;
    size_t kind_count = generator->recipe.crews ? G_N_ELEMENTS(crewed) : G_N_ELEMENTS(plain);
    int count = generator->recipe.disruptions;
    for (int i = 0; i < count; i++) {
        int64_t hour = 1 + i + generator->horizon * (2 * i + 1) / (INT64_C(4) * count + 4);
        struct row *row = kinds[(size_t)i % kind_count](generator, hour, i + 1);
        if (!row)
            row = rush_order(generator, hour, i + 1);
        g_ptr_array_add(generator->scenario->events, event_new(hour * generator->hour, row));
    }
}
