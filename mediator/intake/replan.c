/* Changes to the plan itself: by events on its rows, and by accepting a proposal. */
#include "mediator/intake/intake.h"

static bool is_the_plans(const struct event *event)
{
    return event->table == TABLE_PLAN || event->table == TABLE_ASSIGNMENTS;
}

static void lay_out_rows(struct inquiry *inquiry, const struct job *job, bool with_roles)
{
    JOB_FOREACH (booking, job) {
        scenario_put(inquiry->change.own, booking_to_row(booking));
        for (int role = 0; with_roles && role < booking->with_count; role++)
            scenario_put(inquiry->change.own, assignment_to_row(booking, role));
    }
}

/* Work that comes or goes changes the changeover that follows it, so its resources are touched. */
static void touch_held(struct inquiry *inquiry, const struct booking *booking)
{
    for (int role = -1; booking && role < booking->with_count; role++)
        inquiry_touch(inquiry, booking_holds(booking, role), false);
}

/* Until the last event of the batch, a new row may lack cells. Both tables begin with the order and
 * the step. */
static void take_change(struct inquiry *inquiry, const struct change *change)
{
    const struct row *row = change->after ? change->after : change->before;
    struct order_file *order = inquiry_disturb(inquiry, row_text(row, PLAN_ORDER));
    int64_t step = row_number(row, PLAN_STEP);
    struct booking *booking = job_find(order->job, step);
    touch_held(inquiry, booking);
    if (row->table == TABLE_ASSIGNMENTS && booking)
        booking_assign(inquiry->arena, booking, row_text(row, ASSIGNMENTS_ROLE),
                       change->after ? row_text(row, ASSIGNMENTS_RESOURCE) : NULL);
    else if (row->table == TABLE_PLAN && change->after && row_has(row, PLAN_RESOURCE))
        booking_from_row(order_booking(inquiry->dossier, order, step), row);
    else if (row->table == TABLE_PLAN)
        order_unbook(order, step);
    touch_held(inquiry, job_find(order->job, step));
}

/* A step's roles go with it, unless events speak of them. Its own row is taken first. */
static void replan(struct inquiry *inquiry)
{
    GPtrArray *events = arena_list(inquiry->arena);
    struct name_set *orders = name_set_new(inquiry->arena), *staffed = name_set_new(inquiry->arena);
    EACH_IN (struct event, event, inquiry->change.events) {
        if (!is_the_plans(event))
            continue;
        g_ptr_array_add(events, event);
        name_set_add(orders, row_text(event->row, PLAN_ORDER));
        name_set_add(staffed, event->table == TABLE_ASSIGNMENTS
                                  ? row_text(event->row, ASSIGNMENTS_ORDER)
                                  : NULL);
    }
    if (!events->len)
        return;
    EACH_IN (const char, order, orders->names)
        lay_out_rows(inquiry, inquiry_disturb(inquiry, order)->job, name_set_has(staffed, order));
    g_autoptr(Problems) problems = problems_new();
    struct changes *changes = events_apply(inquiry->change.own, events, problems);
    if (!changes) {
        inquiry_passes(inquiry, problems);
        return;
    }
    for (enum table_id table = TABLE_PLAN; table <= TABLE_ASSIGNMENTS; table++)
        for (unsigned i = 0; i < events->len; i++)
            if (changes_get(changes, i)->table == table &&
                (changes_get(changes, i)->after || changes_get(changes, i)->before))
                take_change(inquiry, changes_get(changes, i));
    changes_keep(changes);
}

const struct phase replan_phase = {replan, NULL};

/* Whoever is told of a booking votes on it. */
static void need_holders_of(struct inquiry *inquiry, const struct booking *booking)
{
    for (int role = -1; booking && booking->resource && role < booking->with_count; role++) {
        struct member *factory =
            directory_get(inquiry->mediator, LISTED_RESOURCES, booking_holds(booking, role));
        if (factory)
            inquiry_share(inquiry, factory)->needed = true;
        EACH_IN (struct member, manager, inquiry->mediator->managers)
            if (member_watches(manager, booking_holds(booking, role)))
                inquiry_share(inquiry, manager)->needed = true;
    }
}

static void adopt(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const Entente__Proposal *proposal = inquiry->task->proposal;
    if (proposal->n_placed || proposal->n_removed || proposal->n_changes) {
        inquiry_share(inquiry, orders_member(mediator))->needed = true;
        inquiry_share(inquiry, resources_member(mediator))->needed = true;
    }
    EACH (const char, order, mediator->state, orders)
        inquiry_disturb(inquiry, name_intern(order));
    EACH (const Entente__Placement, placement, proposal, removed) {
        struct order_file *order = inquiry_disturb(inquiry, name_intern(placement->order));
        need_holders_of(inquiry, job_find(order->job, placement->step));
        order_unbook(order, placement->step);
    }
    EACH (const Entente__Placement, placement, proposal, placed) {
        struct order_file *order = inquiry_disturb(inquiry, name_intern(placement->order));
        struct booking *booking = order_booking(inquiry->dossier, order, placement->step);
        need_holders_of(inquiry, booking);
        booking->resource = name_intern(placement->resource);
        booking->start = placement->start;
        booking->end = placement->end;
        booking_assign_all(inquiry->arena, booking, placement->with, placement->n_with);
        need_holders_of(inquiry, booking);
    }
}

const struct phase adopt_phase = {adopt, NULL};
