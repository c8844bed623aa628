/* Order acquisition. Its commitments are the deliveries that it has promised. */
#include "agents/subgraph/role.h"
#include "common/kinds/booked/list.h"
#include "common/kinds/orders/list.h"
#include "common/tables/name.h"

/* NULL if it has been deleted, or is no longer wanted. */
static const struct row *open_order(const struct outlook *outlook, const char *name)
{
    const struct row *order = table_get(table_of(outlook->knowledge, TABLE_ORDERS), name);
    return order && row_number(order, ORDERS_STATUS) == STATUS_OPEN ? order : NULL;
}

static bool is_planned_as_ordered(const struct job *job, const struct row *order)
{
    return name_same(job->product, row_text(order, ORDERS_PRODUCT)) &&
           job->quantity == row_number(order, ORDERS_QUANTITY);
}

static bool has_work_to_start(const struct job *job, cg_time now)
{
    JOB_FOREACH (booking, job)
        if (!booking_started(booking, now))
            return true;
    return false;
}

static void check(const struct outlook *outlook, const char *name, struct findings *findings)
{
    const struct row *order = open_order(outlook, name);
    const struct row *any = table_get(table_of(outlook->knowledge, TABLE_ORDERS), name);
    const struct job *job = outlook_job(outlook, name),
                     *old = commitments_job(outlook->knowledge->commitments, name);
    if (any && old && job && job->cancelled && !old->cancelled &&
        (!row_has(any, ORDERS_DECLINE_COST) || job->count))
        findings_add(findings, "%s cannot be declined", name);
    else if (!order && job && has_work_to_start(job, now_of(outlook->knowledge)))
        findings_add(findings, "%s is no longer wanted, but work on it is planned", name);
    else if (order && (!job || (!job->count && !job->held)))
        findings_add(findings, "%s has no plan", name);
    else if (order && !is_planned_as_ordered(job, order))
        findings_add(findings, "%s is planned as %s of %s, but is now %s of %s", name,
                     format_decimal(job->quantity).text, lent(job->product),
                     format_decimal(row_number(order, ORDERS_QUANTITY)).text,
                     row_text(order, ORDERS_PRODUCT));
}

static void gather(const struct outlook *outlook, const struct touched *touched,
                   enum purpose purpose G_GNUC_UNUSED, struct joining *joining)
{
    struct compiler *own = own_compiler(outlook, orders_kinds),
                    *booked = own_compiler(outlook, booked_work_kinds);
    EACH_IN (const char, name, touched->orders->names) {
        const struct job *job = outlook_job(outlook, name);
        const struct row *order = open_order(outlook, name);
        if (!job || !order || !is_planned_as_ordered(job, order))
            continue;
        g_ptr_array_add(joining->jobs, (void *)job);
        compile(own, PART_OF(ORDER), name, NULL);
        compile_job(booked, job);
    }
    joining_add(outlook->arena, joining, outlook->knowledge->name, own->subgraph);
    joining_add(outlook->arena, joining, outlook->knowledge->name, booked->subgraph);
}

static void describe(const struct outlook *outlook, const Entente__Question *question,
                     struct compiler *compiler, struct problems *problems G_GNUC_UNUSED)
{
    if (question->all_orders) {
        TABLE_FOREACH (order, table_of(outlook->knowledge, TABLE_ORDERS))
            compile(compiler, PART_OF(ORDER), row_text(order, ORDERS_ORDER), NULL);
        return;
    }
    const struct name_set *orders = NAME_SET_OF(outlook->arena, question, orders);
    EACH_IN (const char, order, orders->names)
        compile(compiler, PART_OF(ORDER), order, NULL);
}

const struct agent_role orders_role = {
    .owner = OWNED_BY_ORDERS,
    .kinds = orders_kinds,
    .accounts_by = PART_OF(ORDER),
    .gather = gather,
    .check = check,
    .describe = describe,
};
