/* The checks that no one owner can make: between orders, routings and the plan. */
#include <inttypes.h>

#include "common/tables/name.h"
#include "mediator/gather/gathering.h"

/* The last event on a table whose first cell is `name`, or NULL. */
static const struct event *event_on(const struct inquiry *inquiry, enum table_id table,
                                    const char *name)
{
    for (guint i = inquiry->change.events->len; i-- > 0;) {
        const struct event *event = inquiry->change.events->pdata[i];
        if (event->table == table && name_same(row_text(event->row, 0), name))
            return event;
    }
    return NULL;
}

/* The cell most likely to be at fault. `plan_column` is that of a plan row. */
static struct place blame(const struct inquiry *inquiry, const struct order_file *order,
                          int plan_column)
{
    const struct event *on_order = event_on(inquiry, TABLE_ORDERS, order->name);
    const struct event *on_plan = event_on(inquiry, TABLE_PLAN, order->name);
    const struct event *on_routing =
        order->exists ? event_on(inquiry, TABLE_ROUTINGS, order->job->product) : NULL;
    if (on_order && on_order->deletes)
        return place_of(on_order->row, ORDERS_ORDER);
    if (on_order && row_has(on_order->row, ORDERS_PRODUCT))
        return place_of(on_order->row, ORDERS_PRODUCT);
    if (on_routing)
        return place_of(on_routing->row,
                        on_routing->deletes ? ROUTINGS_PRODUCT : ROUTINGS_PER_UNIT);
    if (on_plan)
        return place_of(on_plan->row, plan_column);
    return on_order ? place_of(on_order->row, ORDERS_QUANTITY) : (struct place){0};
}

/* An order may go before its work begins, or after all of it has ended. */
static void check_absent(const struct inquiry *inquiry, const struct order_file *order,
                         struct problems *problems)
{
    cg_time now = inquiry->dossier->settings.now;
    bool started = false, ended = true;
    JOB_FOREACH (booking, order->job) {
        started |= booking_started(booking, now);
        ended &= booking->ended && booking->end <= now;
    }
    if (!event_on(inquiry, TABLE_ORDERS, order->name) && order->job->count)
        problems_error(problems, blame(inquiry, order, PLAN_ORDER),
                       "the plan names the order \"%s\", which is not in orders", order->name);
    else if (started && !ended)
        problems_error(problems, blame(inquiry, order, PLAN_ORDER),
                       "work on order \"%s\" has started, so it cannot be deleted; set its status "
                       "to cancelled",
                       order->name);
}

/* Work yet to start may be misplaced, and the mediation mends it. Started work may not. */
static void check_booking(const struct inquiry *inquiry, const struct order_file *order,
                          const struct booking *booking, struct problems *problems)
{
    const struct booking *before = job_find(order->committed, booking->step);
    const Entente__Activity *step = order_activity(order, booking->step);
    bool was_so = before && before->unrouted && before->start == booking->start;
    if (!booking_started(booking, inquiry->dossier->settings.now) || was_so ||
        told_way(step, booking->resource))
        return;
    /* A routing may lose a step that has been done, or it could never lose one. */
    if (booking->ended && booking->end <= inquiry->dossier->settings.now && before &&
        name_same(order->committed->product, order->job->product))
        return;
    if (!step)
        problems_error(problems, blame(inquiry, order, PLAN_STEP),
                       "step %" PRId64 " of order \"%s\" has started, but product \"%s\" has no "
                       "such step",
                       booking->step, order->name, order->job->product);
    else if (!booking->ended)
        problems_error(problems, blame(inquiry, order, PLAN_RESOURCE),
                       "step %" PRId64 " of order \"%s\" has started, but product \"%s\" has no "
                       "way to do it on \"%s\"",
                       booking->step, order->name, order->job->product, booking->resource);
}

static void check_work(const struct inquiry *inquiry, const struct order_file *order,
                       struct problems *problems)
{
    EACH (const Entente__Constraint, told, order->routing->part, constraints)
        if (price_times(told->rate, told) > MOST_RATE)
            problems_error(
                problems, blame(inquiry, order, PLAN_STEP),
                "%s of order \"%s\" would cost more than the limit of 1,000,000,000,000 per time",
                order->routing->subgraph->kinds[told->kind]->name, order->name);
    EACH (const Entente__Activity, step, order->routing->part, activities) {
        EACH (const Entente__Way, way, step, ways) {
            if (way->work <= LIMIT_TICKS)
                continue;
            problems_error(problems, blame(inquiry, order, PLAN_STEP),
                           "step %" PRId64 " of order \"%s\" would take longer than the limit of "
                           "10,000,000,000 ticks",
                           step->step, order->name);
            return;
        }
    }
}

void check_order_file(const struct inquiry *inquiry, const struct order_file *order,
                      struct problems *problems)
{
    if (problems_errors(problems) >= PROBLEMS_KEPT || order->routing_asked == ASKED)
        return;
    if (!order->exists) {
        check_absent(inquiry, order, problems);
    } else if (!order->routing || !(order->routing->part->n_activities || order->job->count)) {
        problems_error(problems, blame(inquiry, order, PLAN_ORDER),
                       "there is no product \"%s\" in routings, for order \"%s\"",
                       order->job->product, order->name);
    } else {
        check_work(inquiry, order, problems);
        JOB_FOREACH (booking, order->job)
            check_booking(inquiry, order, booking, problems);
    }
}

static void refuse_for(const struct member *member, const struct order_file *order,
                       const char *what, struct problems *problems)
{
    if (member && member->gives_facts && !problems_errors(problems))
        problems_error(problems, (struct place){0},
                       "%s speaks only protocol 1, which cannot express %s of order \"%s\"",
                       member->name, what, order->name);
}

static void check_way(const struct inquiry *inquiry, const struct order_file *order,
                      const Entente__Activity *activity, const Entente__Way *way,
                      struct problems *problems)
{
    const struct member *factory =
        inquiry_holder(inquiry, LISTED_RESOURCES, name_intern(way->resource));
    if (way->amount > 1 || way->n_roles)
        refuse_for(factory, order, "the roles and amounts", problems);
    if (*activity->family && factory && !factory->no_standing_cost)
        refuse_for(factory, order, "the families", problems);
    for (size_t i = 0; i < way->n_roles; i++)
        EACH (const Entente__Role__Filler, filler, order->routing->subgraph->roles[way->roles[i]],
              fillers)
            refuse_for(inquiry_holder(inquiry, LISTED_RESOURCES, name_intern(filler->resource)),
                       order, "the roles and amounts", problems);
}

void check_expressible(const struct inquiry *inquiry, const struct order_file *order,
                       struct problems *problems)
{
    const struct member *manager = resources_member(inquiry->mediator);
    if (order->job->makes)
        refuse_for(manager, order, "the made part", problems);
    JOB_FOREACH (booking, order->job) {
        if (booking->with_count)
            refuse_for(manager, order, "the roles", problems);
        if (booking->may_restart || booking->began != CG_NEVER)
            refuse_for(manager, order, "an interruption", problems);
    }
    EACH (const Entente__Activity, activity, order->routing->part, activities)
        EACH (const Entente__Way, way, activity, ways)
            check_way(inquiry, order, activity, way, problems);
}
