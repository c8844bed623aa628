#include "console/api/rights.h"

#include "common/model/rows.h"
#include "console/api/relay.h"

#define KEEP(message, field, test)                                                                 \
    do {                                                                                           \
        size_t kept_ = 0;                                                                          \
        for (size_t i = 0; i < (message)->n_##field; i++)                                          \
            if (test)                                                                              \
                (message)->field[kept_++] = (message)->field[i];                                   \
        (message)->n_##field = kept_;                                                              \
    } while (0)

static bool is_own(const struct call *call, const char *factory)
{
    const char *own = call->account->factory;
    return !own || name_same(name_intern(own), name_intern(factory));
}

static bool holds_own(const struct call *call, const Entente__Booking *booking)
{
    EACH (const Entente__Assignment, held, booking, with)
        if (is_own(call, held->factory))
            return true;
    return is_own(call, booking->factory);
}

void rights_trim_plan(const struct call *call, Entente__Plan *plan)
{
    if (!call->account->factory)
        return;
    EACH (Entente__Job, job, plan, jobs)
        KEEP(job, bookings, holds_own(call, job->bookings[i]));
    KEEP(plan, jobs, plan->jobs[i]->n_bookings);
}

void rights_trim_plant(const struct call *call, Entente__Plant *plant)
{
    KEEP(plant, resources, is_own(call, plant->resources[i]->factory));
}

void rights_trim_list(const struct call *call, json_t *list)
{
    for (size_t i = json_array_size(list); call->account->factory && i-- > 0;)
        if (!is_own(call, json_string_value(json_object_get(json_array_get(list, i), "factory"))))
            json_array_remove(list, i);
}

static bool same_name(const char *first, const char *second)
{
    return first && second && name_same(name_intern(first), name_intern(second));
}

static Entente__Tables *rows_of(struct call *call, enum table_id table)
{
    Entente__GetTables *request = NEW(call->arena, get_tables);
    APPEND(call->arena, request, tables, lent(table_spec(table)->name));
    return relay_ask(call, request);
}

/* Not from the table, whose every owner would have to answer. NULL after replying. */
static const Entente__Plant *own_plant(struct call *call)
{
    Entente__Plant *plant = relay_ask(call, NEW(call->arena, get_plant));
    if (plant)
        rights_trim_plant(call, plant);
    return plant;
}

static bool has_resource(const Entente__Plant *plant, const char *name)
{
    EACH (const Entente__Plant__Resource, resource, plant, resources)
        if (same_name(resource->resource, name))
            return true;
    return false;
}

bool rights_trim_rows(struct call *call, enum table_id table, Entente__Tables *tables)
{
    enum account_role role = call->account->role;
    if (role == ACCOUNT_FLOOR) {
        if (table != TABLE_RESOURCES && table != TABLE_OUTAGES)
            return call_fail(call, FAILURE_FORBIDDEN,
                             "a floor account may read only resources and outages");
        const Entente__Plant *plant = own_plant(call);
        if (!plant)
            return false;
        KEEP(tables, rows, has_resource(plant, row_message_cell(tables->rows[i], "resource")));
    }
    if (role != ACCOUNT_PLANNER && (role != ACCOUNT_SALES || table != TABLE_ORDERS))
        KEEP(tables, rows, row_hide_prices(tables->rows[i]));
    return true;
}

bool rights_check_resource(struct call *call, const char *resource)
{
    if (!call->account->factory)
        return true;
    const Entente__Plant *plant = own_plant(call);
    return plant && (has_resource(plant, resource) ||
                     call_fail(call, FAILURE_FORBIDDEN, "factory %s has no resource \"%s\"",
                               call->account->factory, resource));
}

bool rights_check_step(struct call *call, const char *order, int64_t step)
{
    if (!call->account->factory)
        return true;
    const Entente__Plan *plan = relay_ask(call, NEW(call->arena, get_plan));
    if (!plan)
        return false;
    EACH (const Entente__Job, job, plan, jobs)
        EACH (const Entente__Booking, booking, job, bookings)
            if (booking->step == step && same_name(job->order, order) && holds_own(call, booking))
                return true;
    return call_fail(call, FAILURE_FORBIDDEN, "that step is not planned in factory %s",
                     call->account->factory);
}

/* An outage that is there may be another factory's, whatever resource the change names. */
static bool check_outage(struct call *call, const Entente__Row *change)
{
    if (change->intent == ENTENTE__ROW__INTENT__CREATE && !change->deletes)
        return true;
    const Entente__Tables *outages = rows_of(call, TABLE_OUTAGES);
    if (!outages)
        return false;
    EACH (const Entente__Row, row, outages, rows)
        if (same_name(row_message_cell(row, "outage"), row_message_cell(change, "outage")))
            return rights_check_resource(call, lent(row_message_cell(row, "resource")));
    return true;
}

/* The cells are as typed, so this takes nothing that another reader might take otherwise. */
static bool is_spelled_plainly(const Entente__Row *change, enum table_id table)
{
    for (size_t i = 0; i < change->n_cells; i += 2) {
        int column = column_named(table, change->cells[i]);
        if (column < 0 || strcmp(table_spec(table)->columns[column].name, change->cells[i]) != 0)
            return false;
        g_autofree char *bare = g_strstrip(g_strdup(change->cells[i + 1]));
        if (strcmp(bare, change->cells[i + 1]) != 0 || *bare == '\'')
            return false;
    }
    return true;
}

static bool check_report(struct call *call, const Entente__Row *change)
{
    int table = table_named(change->table);
    if (table != TABLE_OUTAGES && table != TABLE_PROGRESS)
        return call_fail(call, FAILURE_FORBIDDEN,
                         "a floor account may report only outages and progress");
    if (!is_spelled_plainly(change, (enum table_id)table))
        return call_fail(call, FAILURE_FORBIDDEN,
                         "a floor account must give the table's own columns, and plain cells");
    const char *resource = row_message_cell(change, "resource");
    if (resource && !rights_check_resource(call, resource))
        return false;
    if (table == TABLE_OUTAGES)
        return check_outage(call, change);
    gint64 step = 0;
    return g_ascii_string_to_signed(lent(row_message_cell(change, "step")), 10, 0, LIMIT_WHOLE,
                                    &step, NULL)
               ? rights_check_step(call, row_message_cell(change, "order"), step)
               : call_fail_field(call, "step", "must be a whole number");
}

bool rights_check_submit(struct call *call, const Entente__Submit *submit)
{
    enum account_role role = call->account->role;
    if (role == ACCOUNT_PLANNER)
        return true;
    if (submit->has_at || submit->n_restrictions || submit->options)
        return call_fail(call, FAILURE_FORBIDDEN,
                         "only a planner may move the clock, or set the terms of a search");
    if (submit->n_lots || submit->deliver_short)
        return call_fail(call, FAILURE_FORBIDDEN, "only a planner may make lots, or deliver short");
    EACH (const Entente__Row, change, submit, changes) {
        if (role == ACCOUNT_FLOOR && !check_report(call, change))
            return false;
        if (role != ACCOUNT_FLOOR && table_named(change->table) != TABLE_ORDERS)
            return call_fail(call, FAILURE_FORBIDDEN, "a sales account may change only orders");
    }
    return true;
}
