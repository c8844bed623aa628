#include "mediator/explain/news.h"

#include "common/tables/name.h"

const struct closure *closure_of(const struct reading *reading, int a,
                                 const struct cg_net_placement *placement, struct cg_span span,
                                 cg_time *overlap)
{
    const struct closure *most = NULL;
    *overlap = 0;
    for (int role = CG_NONE; placement->resource != CG_NONE &&
                             role < placement_roles(activity_at(reading, a), placement);
         role++) {
        int resource = role == CG_NONE ? placement->resource
                                       : placement_holder(activity_at(reading, a), placement, role);
        for (const struct closure *closure = NULL;
             resource != CG_NONE &&
             (closure = network_closure(reading->network, reading->schedule->taken, resource, span,
                                        closure));) {
            cg_time ticks = MIN(span.to, closure->span.to) - MAX(span.from, closure->span.from);
            most = ticks > *overlap ? closure : most;
            *overlap = MAX(*overlap, ticks);
        }
    }
    return most;
}

const struct closure *displacer(const struct reading *reading, int a)
{
    const struct booking *booking = ACTIVITY_ENTRY(reading->network, a)->booking;
    const struct cg_net_activity *activity = activity_at(reading, a);
    if (activity->guard > 0 && a > 0 && ACTIVITY_ENTRY(reading->network, a)->restart != CG_NONE)
        return displacer(reading, a - 1);
    cg_time overlap;
    bool kept = booking && placed_at(reading, a)->start == booking->start &&
                placed_at(reading, a)->resource == activity->committed.resource &&
                placement_is_staffed_as(reading->network, a, placed_at(reading, a), booking);
    return !booking || kept
               ? NULL
               : closure_of(
                     reading, a, &activity->committed,
                     (struct cg_span){MAX(booking->start, reading->network->net.now), booking->end},
                     &overlap);
}

const char *why_displaced(const struct reading *reading, int a)
{
    const struct booking *booking = ACTIVITY_ENTRY(reading->network, a)->booking;
    const struct closure *closure = displacer(reading, a);
    if (booking && booking->unrouted)
        return SAY(reading, "it can no longer be done on %s", booking->resource);
    return closure ? binding_words(reading, closure->constraint, a) : NULL;
}

const char *why_changed(const struct reading *reading, int a, const char *who)
{
    int job = activity_at(reading, a)->job;
    const struct order_file *order = job == CG_NONE ? NULL : augmented_file(reading->graph, job);
    const struct job *before = order ? order->committed : NULL;
    if (!before || !before->count)
        return order ? SAY(reading, "%s is a new order", who) : NULL;
    if (!name_same(before->product, order->job->product))
        return SAY(reading, "%s is now for %s", who, order->job->product);
    if (before->quantity < order->job->quantity)
        return SAY(reading, "%s has grown from %s to %s", who,
                   format_decimal(before->quantity).text,
                   format_decimal(order->job->quantity).text);
    if (order->job->due < before->due)
        return SAY(reading, "%s is now due %s", who, WHEN(reading, order->job->due));
    return NULL;
}

const char *why_overrun(const struct reading *reading, int a)
{
    const struct booking *booking = ACTIVITY_ENTRY(reading->network, a)->booking;
    bool overruns = booking && booking->ended && booking->end > booking->start + booking->work &&
                    booking->end >= reading->network->net.now;
    return overruns ? SAY(reading, "%s runs over until %s", label_of(reading, a),
                          WHEN(reading, booking->end))
                    : NULL;
}

int awaited_supply(const struct reading *reading, int a)
{
    const struct cg_net_cause *cause = reading->supplies ? &reading->supplies[a] : NULL;
    bool waits = cause && cause->by != CG_NONE && cause->other == CG_NONE &&
                 cause->ready > MAX(reading->network->net.now, agreed_start(reading, a, 0));
    return waits ? cause->by : CG_NONE;
}

bool waits_for_units(const struct reading *reading, int a)
{
    struct cg_net_cause cause = reading->causes[a];
    return cause.by != CG_NONE &&
           constraint_at(reading, cause.constraint)->primitive == CG_CAPACITY;
}

const char *supply_words(const struct reading *reading, int a, const char *who)
{
    int supply = awaited_supply(reading, a);
    struct origin origin = network_origin(reading->network, supply, CG_NONE);
    if (*origin.told->flow->order)
        return SAY(
            reading, "%s waits for %s from %s, ready %s", who,
            STOCK_ENTRY(reading->network, constraint_at(reading, supply)->flow.stock)->material,
            origin.told->flow->order, WHEN(reading, reading->supplies[a].ready));
    return SAY(reading, "%s waits for %s", who, binding_words(reading, supply, a));
}

cg_time agreed_start(const struct reading *reading, int a, cg_time ready)
{
    return activity_at(reading, a)->committed.resource == CG_NONE
               ? ready
               : activity_at(reading, a)->committed.start;
}

/* A mishap at an activity itself, or NULL. */
static const char *mishap_at(const struct reading *reading, int a)
{
    const struct cg_net_placement *placed = placed_at(reading, a);
    struct cg_net_cause cause = reading->causes[a];
    cg_time overlap, ready = MIN(cause.ready, agreed_start(reading, a, placed->start));
    const struct closure *closure = closure_of(
        reading, a, placed,
        (struct cg_span){activity_at(reading, a)->fixed ? placed->start : ready, placed->end},
        &overlap);
    const char *text = why_overrun(reading, a);
    if (ACTIVITY_ENTRY(reading->network, a)->unknown && !activity_at(reading, a)->fixed)
        return SAY(reading, "%s is held on %s, whose factory does not answer", label_of(reading, a),
                   network_resource(reading->network, placed->resource));
    text = text ? text : why_displaced(reading, a);
    text = text || !closure ? text : binding_words(reading, closure->constraint, a);
    if (!text && awaited_supply(reading, a) != CG_NONE)
        text = supply_words(reading, a, order_of(reading, a));
    if (!text && waits_for_units(reading, a) && cause.ready > agreed_start(reading, a, 0))
        text = binding_words(reading, cause.by, a);
    return text ? text : why_changed(reading, a, order_of(reading, a));
}

/* As waits_for_work, though it may then wait on by choice. */
static bool follows_work(const struct reading *reading, int a)
{
    int other = reading->causes[a].other;
    return other != CG_NONE && placed_at(reading, other)->end > reading->network->net.now;
}

/* A repair moves an order's other steps too, to make the best of a mishap at one. */
static const char *mishap_in_order(const struct reading *reading, int a)
{
    int job = activity_at(reading, a)->job;
    const struct order_entry *order = job == CG_NONE ? NULL : ORDER_ENTRY(reading->network, job);
    const char *text = NULL;
    for (int i = 0; order && !text && i < order->count; i++) {
        const struct cg_net_placement *placed = placed_at(reading, order->first + i);
        if (placed->resource != CG_NONE && placed->end > reading->network->net.now)
            text = mishap_at(reading, order->first + i);
    }
    return text;
}

/* Work that is as booked passes no news on. */
static const char *news_behind(const struct reading *reading, int a, int links)
{
    if (a == CG_NONE || links == MOST_LINKS ||
        placed_at(reading, a)->end <= reading->network->net.now)
        return NULL;
    if (!reading->news[a]) {
        const struct cg_net_placement *booked = &activity_at(reading, a)->committed;
        bool as_booked = placed_at(reading, a)->start == booked->start &&
                         placed_at(reading, a)->resource == booked->resource;
        const char *news = mishap_at(reading, a);
        reading->news[a] = "";
        if (!news && !as_booked && follows_work(reading, a))
            news = news_behind(reading, reading->causes[a].other, links + 1);
        if (!news && !as_booked)
            news = news_behind(reading, reading->forerunners[a].activity, links + 1);
        if (!news && !as_booked)
            news = mishap_in_order(reading, a);
        reading->news[a] = lent(news);
    }
    return *reading->news[a] ? reading->news[a] : NULL;
}

static const char *news_in_order(const struct reading *reading, int a)
{
    int job = activity_at(reading, a)->job;
    const struct order_entry *order = job == CG_NONE ? NULL : ORDER_ENTRY(reading->network, job);
    const char *news = NULL;
    for (int i = 0; order && !news && i < order->count; i++)
        if (placed_at(reading, order->first + i)->resource != CG_NONE)
            news = news_behind(reading, order->first + i, 0);
    return news;
}

/* The work just ahead may be as booked, and the news further up the line. Or else it was let past
 * because of what holds one of the two orders up elsewhere. */
const char *news_ahead_of(const struct reading *reading, int a)
{
    cg_time agreed = agreed_start(reading, a, reading->network->net.now);
    const char *news = NULL;
    for (int at = a, links = 0; !news && links < MOST_LINKS && follows_work(reading, at); links++) {
        at = reading->causes[at].other;
        if (placed_at(reading, at)->end <= agreed)
            break;
        news = news_behind(reading, at, 0);
    }
    if (news || activity_at(reading, a)->committed.resource == CG_NONE)
        return news;
    news = news_in_order(reading, a);
    return news ? news : news_in_order(reading, reading->causes[a].other);
}
