/* Sending each change to the owner of its row. */
#include "common/model/first_release.h"
#include "common/tables/check/check.h"
#include "mediator/intake/intake.h"
#include "mediator/state/archive.h"
#include "mediator/state/status.h"

struct routing_desk {
    struct inquiry *inquiry;
    struct problems *problems;
};

static bool is_sender(const struct inquiry *inquiry, const struct member *member)
{
    const struct task *task = inquiry->task;
    return member && member->role == task->role && name_same(member->name, name_intern(task->who));
}

/* An agent speaks only for its own rows. `owner` is NULL for the mediator's. */
static void authorise(struct inquiry *inquiry, const struct member *owner,
                      const struct event *event)
{
    if (role_is_agent(inquiry->task->role) && !event->decided && !is_sender(inquiry, owner))
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(FORBIDDEN),
                                          "%s may not change a row of %s that is not its own",
                                          inquiry->task->who, table_spec(event->table)->name));
}

static void post(struct inquiry *inquiry, struct member *owner, const struct event *event)
{
    Entente__Row *change = event_to_message(inquiry->arena, event);
    const char *newer = owner->gives_facts ? row_newer_part(inquiry->arena, change) : NULL;
    if (newer)
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                          "%s speaks only protocol 1, which cannot express %s",
                                          owner->name, newer));
    struct share *share = inquiry_share(inquiry, owner);
    share->needed = true;
    share->reprices |= event->table == TABLE_CHANGEOVERS;
    g_ptr_array_add(share->changes, change);
    if (event->decided) {
        Entente__Decision *decision = NEW(inquiry->arena, decision);
        decision->change = change;
        g_ptr_array_add(inquiry->change.decisions, decision);
    }
}

static void need(struct inquiry *inquiry, struct member *member)
{
    inquiry_share(inquiry, member)->needed = true;
}

/* `from` may be NULL. */
static void post_to_factory(struct inquiry *inquiry, struct member *from, struct member *to,
                            const struct event *event)
{
    authorise(inquiry, to, event);
    post(inquiry, to, event);
    if (from && from != to) {
        authorise(inquiry, from, event);
        need(inquiry, from);
    }
    /* A factory with no resources has not been told of changes to the calendars. */
    inquiry->change.transfers |= (from && from != to) || !to->resource_count;
}

static struct member *factory_of_resource(struct routing_desk *desk, const struct event *event,
                                          int column)
{
    const char *resource = row_text(event->row, column);
    struct member *factory = inquiry_holder(desk->inquiry, LISTED_RESOURCES, resource);
    if (!factory && event->deletes)
        factory = directory_get(desk->inquiry->mediator, LISTED_RESOURCES, resource);
    if (!factory && directory_awaits(desk->inquiry->mediator, resource))
        inquiry_fail(desk->inquiry,
                     refusal_new(desk->inquiry->arena, REFUSAL(UNAVAILABLE),
                                 "the factory that has %s has not joined yet", resource));
    else if (!factory)
        problems_error(desk->problems, place_of(event->row, column),
                       "there is no resource \"%s\" in resources", resource);
    return factory;
}

static struct member *factory_named(struct routing_desk *desk, const struct event *event)
{
    struct mediator *mediator = desk->inquiry->mediator;
    const char *name = row_text(event->row, RESOURCES_FACTORY);
    struct member *factory = member_named(mediator, ROLE_FACTORY, name);
    if (factory)
        return factory;
    if (!peer_name_valid(ROLE_FACTORY, name) || mediator->members->len > MOST_MEMBERS) {
        problems_error(desk->problems, place_of(event->row, RESOURCES_FACTORY),
                       "the name is too long, or there are too many factories");
        return NULL;
    }
    factory = member_add(mediator, ROLE_FACTORY, name);
    factory->wanted = true;
    status_changed(mediator);
    return factory;
}

static void route_resource(struct routing_desk *desk, const struct event *event)
{
    struct inquiry *inquiry = desk->inquiry;
    const char *resource = row_text(event->row, RESOURCES_RESOURCE);
    struct member *from = inquiry_holder(inquiry, LISTED_RESOURCES, resource), *to = from;
    if (event->deletes)
        to = factory_of_resource(desk, event, RESOURCES_RESOURCE);
    else if (!from || row_has(event->row, RESOURCES_FACTORY) ||
             event->cleared & 1U << RESOURCES_FACTORY)
        to = factory_named(desk, event);
    if (!to)
        return;
    post_to_factory(inquiry, from, to, event);
    inquiry_relist(inquiry, LISTED_RESOURCES, resource, event->deletes ? NULL : to);
    if (event->deletes)
        need(inquiry, resources_member(inquiry->mediator));
}

/* NULL unless an outage is of a factory as a whole. */
static struct member *whole_factory(const struct inquiry *inquiry, const struct event *event)
{
    const char *name = row_text(event->row, OUTAGES_RESOURCE);
    struct member *factory =
        event->table == TABLE_OUTAGES && !inquiry_holder(inquiry, LISTED_RESOURCES, name)
            ? member_named(inquiry->mediator, ROLE_FACTORY, name)
            : NULL;
    return factory && factory->resource_count ? factory : NULL;
}

static struct member *factory_meant(struct routing_desk *desk, const struct event *event)
{
    struct member *factory = whole_factory(desk->inquiry, event);
    return factory ? factory : factory_of_resource(desk, event, OUTAGES_RESOURCE);
}

/* An outage or overtime row lies with the factory of its resource. */
static void route_window(struct routing_desk *desk, const struct event *event)
{
    enum listing listing = event->table == TABLE_OUTAGES ? LISTED_OUTAGES : LISTED_OVERTIME;
    const char *name = row_text(event->row, OUTAGES_OUTAGE);
    struct member *from = inquiry_holder(desk->inquiry, listing, name), *to = from;
    if (!event->deletes && row_has(event->row, OUTAGES_RESOURCE))
        to = factory_meant(desk, event);
    else if (!from)
        problems_error(desk->problems,
                       place_of(event->row, event->deletes ? OUTAGES_OUTAGE : OUTAGES_RESOURCE),
                       "%s there is no row \"%s\" in %s",
                       event->deletes ? "nothing to delete:" : "a new row needs this, and", name,
                       table_spec(event->table)->name);
    if (!to)
        return;
    post_to_factory(desk->inquiry, from, to, event);
    inquiry_relist(desk->inquiry, listing, name, event->deletes ? NULL : to);
}

static void route_changeover(struct routing_desk *desk, const struct event *event)
{
    struct member *factory = factory_of_resource(desk, event, CHANGEOVERS_RESOURCE);
    if (factory)
        post_to_factory(desk->inquiry, NULL, factory, event);
}

/* Every factory keeps all the calendars, so that any resource can be given any. */
static void route_calendar(struct routing_desk *desk, const struct event *event)
{
    struct inquiry *inquiry = desk->inquiry;
    if (inquiry->task->role != ROLE_FACTORY)
        authorise(inquiry, NULL, event);
    EACH_IN (struct member, member, inquiry->mediator->members)
        if (member->resource_count)
            post(inquiry, member, event);
}

/* Only the factories know the calendars, so any other name may be that of one. */
static bool names_a_holiday(const struct inquiry *inquiry, const struct event *event)
{
    const char *name = row_text(event->row, OUTAGES_RESOURCE);
    return name == name_any() ||
           (settings_have_dates(&inquiry->dossier->settings) &&
            !inquiry_holder(inquiry, LISTED_RESOURCES, name) && !whole_factory(inquiry, event) &&
            !directory_awaits(inquiry->mediator, name));
}

/* Gives one of the factories. */
static struct member *post_holiday(struct inquiry *inquiry, const struct event *event)
{
    struct member *any = NULL;
    authorise(inquiry, NULL, event);
    EACH_IN (struct member, member, inquiry->mediator->members)
        if (member->resource_count)
            post(inquiry, any = member, event);
    return any;
}

static void refuse_for_protocol_1(struct routing_desk *desk, const struct event *event)
{
    EACH_IN (const struct share, share, desk->inquiry->round.shares)
        if (share->member->gives_facts && share->member->role == ROLE_FACTORY &&
            share->changes->len)
            problems_error(desk->problems, place_of(event->row, -1),
                           "%s speaks only protocol 1, which cannot express an outage that has no "
                           "end, or is of more than one resource",
                           share->member->name);
}

/* A holiday, which is of all resources or of a calendar, lies with every factory. */
static void route_outage(struct routing_desk *desk, const struct event *event)
{
    struct inquiry *inquiry = desk->inquiry;
    const char *name = row_text(event->row, OUTAGES_OUTAGE);
    bool placed = !event->deletes && row_has(event->row, OUTAGES_RESOURCE);
    bool was_holiday = inquiry_holder(inquiry, LISTED_HOLIDAYS, name) != NULL;
    bool is_holiday = placed ? names_a_holiday(inquiry, event) : was_holiday;
    bool is_new = !was_holiday && !inquiry_holder(inquiry, LISTED_OUTAGES, name);
    struct member *holder = NULL;
    if (was_holiday || is_holiday) {
        holder = post_holiday(inquiry, event);
        inquiry->change.transfers |= !is_new && was_holiday != is_holiday;
        inquiry_relist(inquiry, LISTED_HOLIDAYS, name,
                       is_holiday && !event->deletes ? holder : NULL);
        inquiry_relist(inquiry, LISTED_OUTAGES, name,
                       is_holiday ? NULL : factory_meant(desk, event));
    } else {
        route_window(desk, event);
        holder = inquiry_holder(inquiry, LISTED_OUTAGES, name);
    }
    bool ends = event->deletes || row_has(event->row, OUTAGES_TO);
    bool is_endless = !ends && (is_new || event->cleared & COLUMN_BIT(OUTAGES_TO));
    if (ends || is_endless)
        inquiry_relist(inquiry, LISTED_ENDLESS, name, is_endless ? holder : NULL);
    if (is_endless || is_holiday || (placed && whole_factory(inquiry, event)))
        refuse_for_protocol_1(desk, event);
}

static void route_order(struct routing_desk *desk, const struct event *event)
{
    struct inquiry *inquiry = desk->inquiry;
    authorise(inquiry, orders_member(inquiry->mediator), event);
    post(inquiry, orders_member(inquiry->mediator), event);
    if (row_has(event->row, ORDERS_PRODUCT) || row_has(event->row, ORDERS_QUANTITY) ||
        row_has(event->row, ORDERS_MAKES) || event->cleared & 1U << ORDERS_QUANTITY)
        need(inquiry, resources_member(inquiry->mediator));
}

static void route_to_resources(struct routing_desk *desk, const struct event *event)
{
    struct member *manager = resources_member(desk->inquiry->mediator);
    authorise(desk->inquiry, manager, event);
    post(desk->inquiry, manager, event);
    const struct table_spec *spec = table_spec(event->table);
    for (int column = 0; column < spec->column_count && !event->deletes; column++)
        if (spec->columns[column].refers_to == REFERS_TO_RESOURCE && row_has(event->row, column))
            factory_of_resource(desk, event, column);
}

/* A factory reports on the work that is booked with it. */
static void route_plan(struct routing_desk *desk, const struct event *event)
{
    struct inquiry *inquiry = desk->inquiry;
    const struct job *job =
        commitments_job(inquiry->mediator->plan, row_text(event->row, PLAN_ORDER));
    const struct booking *booking = job_find(job, row_number(event->row, PLAN_STEP));
    authorise(inquiry,
              booking ? directory_get(inquiry->mediator, LISTED_RESOURCES, booking->resource)
                      : NULL,
              event);
    int column = column_named(event->table, "resource");
    if (!event->deletes && row_has(event->row, column)) {
        const struct member *factory = factory_of_resource(desk, event, column);
        if (event->table != TABLE_ASSIGNMENTS)
            authorise(inquiry, factory, event);
        need(inquiry, resources_member(inquiry->mediator));
    }
    if (!job)
        need(inquiry, orders_member(inquiry->mediator));
}

static void route_setting(struct routing_desk *desk, const struct event *event)
{
    authorise(desk->inquiry, NULL, event);
    struct event *const alone[] = {(struct event *)event};
    struct changes *changes = scenario_apply(desk->inquiry->change.own, alone, 1, desk->problems);
    if (changes)
        changes_keep(changes);
    inquiry_take_settings(desk->inquiry);
}

static void (*const routes[TABLE_COUNT])(struct routing_desk *, const struct event *) = {
    [TABLE_SETTINGS] = route_setting,
    [TABLE_CALENDARS] = route_calendar,
    [TABLE_RESOURCES] = route_resource,
    [TABLE_ROUTINGS] = route_to_resources,
    [TABLE_ORDERS] = route_order,
    [TABLE_SUPPLIES] = route_to_resources,
    [TABLE_MATERIALS] = route_to_resources,
    [TABLE_MAINTENANCE] = route_to_resources,
    [TABLE_LANES] = route_to_resources,
    [TABLE_OUTAGES] = route_outage,
    [TABLE_OVERTIME] = route_window,
    [TABLE_CHANGEOVERS] = route_changeover,
    [TABLE_SKILLS] = route_to_resources,
    [TABLE_NEEDS] = route_to_resources,
    [TABLE_PLAN] = route_plan,
    [TABLE_ASSIGNMENTS] = route_plan,
    [TABLE_SOURCES] = route_to_resources,
    [TABLE_PROGRESS] = route_plan,
};

/* Resources go first, so that a row may name one that comes later in the batch. */
static void route(struct inquiry *inquiry)
{
    g_autoptr(Problems) problems = problems_new();
    struct routing_desk desk = {inquiry, problems};
    EACH_IN (const struct event, event, inquiry->change.events)
        if (event->table == TABLE_RESOURCES)
            route_resource(&desk, event);
    EACH_IN (const struct event, event, inquiry->change.events)
        if (event->table != TABLE_RESOURCES)
            routes[event->table](&desk, event);
    inquiry_passes(inquiry, problems);
}

const struct phase route_phase = {route, NULL};
