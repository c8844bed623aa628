/* To the ERP, an order and the lots that were made of it here are one. */
#include "common/erp/rules.h"
#include "common/model/each.h"
#include "common/tables/format.h"

static bool has_started(const struct row *planned, cg_time now)
{
    return row_number(planned, PLAN_START) < now && !row_number(planned, PLAN_WAITING);
}

/* Whether any of its work has started, or with `ended` has ended: by the plan, or by the export. */
static bool has_work(const struct reconciliation *r, const char *order, bool ended)
{
    cg_time now = r->present->settings.now;
    const GPtrArray *plan = table_group(r->present->tables[TABLE_PLAN], order);
    const GPtrArray *listed = table_group(r->export->tables[TABLE_PLAN], order);
    const GPtrArray *reports = table_group(r->export->tables[TABLE_PROGRESS], order);
    bool any = false;
    EACH_IN (const struct row, planned, plan)
        any |= ended ? row_number(planned, PLAN_ACTUAL_END) <= now : has_started(planned, now);
    EACH_IN (const struct row, planned, listed)
        any |= row_has(planned, PLAN_ACTUAL_END) && !row_number(planned, PLAN_ASSUMED);
    EACH_IN (const struct row, report, reports)
        any |= !ended || row_has(report, PROGRESS_FINISHED);
    return any;
}

static bool is_listed(const struct reconciliation *r, const char *order)
{
    return order && table_get(r->export->tables[TABLE_ORDERS], order);
}

/* One that has left the export is done if its work had started, and is removed if not. */
static bool take_departure(struct reconciliation *r, struct event *event, const struct row *order)
{
    if (is_listed(r, row_text(order, ORDERS_LOT_OF)))
        return false;
    if (!has_work(r, row_text(order, ORDERS_ORDER), false))
        return true;
    event->deletes = false;
    row_set_number(event->row, ORDERS_STATUS, STATUS_DONE);
    return row_number(order, ORDERS_STATUS) == STATUS_OPEN;
}

static void pass_on(struct reconciliation *r, const struct event *event, const struct row *order,
                    const struct row *lot)
{
    static const int columns[] = {ORDERS_DUE, ORDERS_DEADLINE, ORDERS_LATE_COST, ORDERS_STATUS};
    struct event *same = arena_own(r->arena, event_deleting(lot), (GDestroyNotify)event_free);
    same->deletes = false;
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        if (row_number(lot, columns[i]) != row_number(order, columns[i]))
            continue;
        if (row_has(event->row, columns[i]))
            row_set_number(same->row, columns[i], row_number(event->row, columns[i]));
        same->cleared |= event->cleared & COLUMN_BIT(columns[i]);
    }
    if (cells_set_by(same))
        g_ptr_array_add(r->events, same);
}

/* More that is ordered after a step has ended is a lot of its own. */
static void take_quantity(struct reconciliation *r, struct event *event, const struct row *order,
                          int64_t in_lots)
{
    const char *name = row_text(order, ORDERS_ORDER);
    int64_t own = row_number(order, ORDERS_QUANTITY);
    int64_t more = row_number(event->row, ORDERS_QUANTITY) - own - in_lots;
    bool makes_lot =
        more > 0 && has_work(r, name, true) && row_number(order, ORDERS_STATUS) == STATUS_OPEN;
    if (own + more < 0)
        warn_planner(r, "%s is now for less than the %s in its lots; lower or cancel those", name,
                     format_decimal(in_lots).text);
    if (!in_lots && !makes_lot)
        return;
    leave_cell(event, ORDERS_QUANTITY);
    if (makes_lot) {
        Entente__Lot *lot = ADD(r->arena, r->submit, lots, lot);
        lot->purpose = ENTENTE__LOT__PURPOSE__MORE;
        lot->order = lent(name);
        lot->quantity = more;
        lot->has_due = row_has(event->row, ORDERS_DUE);
        lot->due = lot->has_due ? row_number(event->row, ORDERS_DUE) : 0;
        warn_planner(
            r, "%s is raised by %s after a step has ended, so those are made as a lot of their own",
            name, format_decimal(more).text);
    } else if (more && own + more >= 0) {
        row_set_number(event->row, ORDERS_QUANTITY, own + more);
    }
}

bool take_order(struct reconciliation *r, struct event *event)
{
    const struct table *orders = r->present->tables[TABLE_ORDERS];
    const struct row *order = event->table == TABLE_ORDERS ? table_find(orders, event->row) : NULL;
    if (!order)
        return true;
    if (event->deletes)
        return take_departure(r, event, order);
    const GPtrArray *lots = table_where(orders, ORDERS_LOT_OF, row_text(order, ORDERS_ORDER));
    int64_t in_lots = 0;
    EACH_IN (const struct row, lot, lots) {
        if (is_listed(r, row_text(lot, ORDERS_ORDER)))
            continue;
        in_lots += row_number(lot, ORDERS_QUANTITY);
        pass_on(r, event, order, lot);
    }
    if (cells_set_by(event) & COLUMN_BIT(ORDERS_QUANTITY))
        take_quantity(r, event, order, in_lots);
    return says_anything(event);
}
