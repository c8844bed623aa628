/* Changes to the plan itself: by events on its rows, and by accepting a proposal. */
#include "mediator/intake/intake.h"

static bool is_the_plans(const struct event *event)
{
    return event->table == TABLE_PLAN || event->table == TABLE_ASSIGNMENTS;
}

static void lay_out_rows(struct inquiry *inquiry, const struct job *job, bool with_roles)
{
    JOB_FOREACH (booking, job) {
        scenario_put(inquiry->change.own, booking_to_row(booking, inquiry->dossier->settings.now));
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

static bool tells(const struct event *event, int column)
{
    return (event->row->given | event->cleared) & COLUMN_BIT(column);
}

/* Whether it says where and when work is done, and does not only pin it, say. */
static bool tells_of_work(const struct event *event)
{
    return event->table == TABLE_PLAN &&
           (event->deletes || tells(event, PLAN_RESOURCE) || tells(event, PLAN_START) ||
            tells(event, PLAN_ACTUAL_END) || tells(event, PLAN_ASSUMED) ||
            tells(event, PLAN_WAITING));
}

/* What an event says of the past is fact, unless it says that it is not. An end that was only
 * assumed does not outlast the start that it rested on. */
static void make_way_for(struct inquiry *inquiry, const struct event *event)
{
    struct row *row = scenario_planned(inquiry->change.own, event->row);
    if (!row || !tells_of_work(event))
        return;
    if (row_number(row, PLAN_ASSUMED) && !inquiry->dossier->settings.scripted &&
        (tells(event, PLAN_START) || tells(event, PLAN_RESOURCE)))
        row_clear(row, PLAN_ACTUAL_END);
    row_clear(row, PLAN_WAITING);
}

static void take_row(struct inquiry *inquiry, struct booking *booking, const struct event *event,
                     const struct row *after)
{
    const struct booking before = *booking;
    g_autoptr(Row) row = row_copy(after);
    if (!tells(event, PLAN_ASSUMED))
        row_clear(row, PLAN_ASSUMED);
    booking_from_row(booking, row, inquiry->dossier->settings.now);
    if (!tells_of_work(event)) {
        struct booking terms = *booking;
        *booking = before;
        booking->pinned = terms.pinned;
        booking->done = terms.done;
        booking->began = terms.began;
        booking->drawn = row_number(row, PLAN_DRAWN);
        return;
    }
    if (booking->begun == BEGUN(REPORTED) && !tells(event, PLAN_START) &&
        before.begun != BEGUN(REPORTED))
        booking->begun = BEGUN(IMPLIED);
    if (!tells(event, PLAN_ACTUAL_END) && !tells(event, PLAN_ASSUMED))
        booking->end_reported &= before.end_reported;
    inquiry_tell_of_work(inquiry, before.resource ? &before : NULL, booking);
}

/* Until the last event of the batch, a new row may lack cells. Both tables begin with the order and
 * the step. */
static void take_change(struct inquiry *inquiry, const struct event *event,
                        const struct change *change)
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
        take_row(inquiry, order_booking(inquiry->dossier, order, step), event, row);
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
    EACH_IN (const struct event, event, events)
        make_way_for(inquiry, event);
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
                take_change(inquiry, events->pdata[i], changes_get(changes, i));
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

/* Work that is interrupted has drawn its material, and a pin that is moved has given way. */
static void begin_afresh(struct booking *booking)
{
    int64_t drawn = booking->drawn;
    booking_unstart(booking, BEGUN(AS_PLANNED));
    booking->drawn = drawn;
    booking->pinned = booking->said_assumed = false;
}

static void adopt(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const Entente__Proposal *proposal = inquiry->task->proposal;
    if (proposal->n_placed || proposal->n_removed || proposal->n_changes) {
        inquiry_share(inquiry, orders_member(mediator))->needed = true;
        inquiry_share(inquiry, resources_member(mediator))->needed = true;
    }
    EACH (const char, order, mediator->state, orders) {
        struct job *job = inquiry_disturb(inquiry, name_intern(order))->job;
        job->held = job->excused = false;
        JOB_FOREACH (booking, job)
            booking->reopened = false;
    }
    EACH (const char, order, proposal, held)
        inquiry_disturb(inquiry, name_intern(order))->job->held = true;
    EACH (const Entente__Clash, broken, proposal, breaks)
        inquiry_disturb(inquiry, name_intern(broken->subject))->job->excused = true;
    EACH (const Entente__Placement, placement, proposal, removed) {
        struct order_file *order = inquiry_disturb(inquiry, name_intern(placement->order));
        need_holders_of(inquiry, job_find(order->job, placement->step));
        order_unbook(order, placement->step);
    }
    EACH (const Entente__Placement, placement, proposal, placed) {
        struct order_file *order = inquiry_disturb(inquiry, name_intern(placement->order));
        struct booking *booking = order_booking(inquiry->dossier, order, placement->step);
        need_holders_of(inquiry, booking);
        if (booking->start != placement->start || booking_is_waiting(booking) ||
            !name_same(booking->resource, name_intern(placement->resource)))
            begin_afresh(booking);
        booking->resource = name_intern(placement->resource);
        booking->start = placement->start;
        booking->end = placement->end;
        booking_assign_all(inquiry->arena, booking, placement->with, placement->n_with);
        need_holders_of(inquiry, booking);
    }
}

const struct phase adopt_phase = {adopt, NULL};
