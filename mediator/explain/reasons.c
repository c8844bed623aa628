/* A delay is measured against the booked starts. Going back along an order's own steps, each takes
 * the part of it that arose there: while it was stopped, and while it waited for something other
 * than the step before it. A wait for other work is then traced to the news that delayed that. */
#include "mediator/explain/reasons.h"

#include "common/tables/name.h"

/* A cause further back than this tells a planner nothing, and nor does a long list. */
enum { MOST_LINKS = 60, CAUSES_NAMED = 3 };

struct sharing {
    const struct reading *reading;
    GPtrArray *causes;
    cg_time most;
};

static void share(const struct sharing *sharing, const char *kind, const char *subject,
                  cg_time ticks, const char *text)
{
    if (ticks <= 0)
        return;
    EACH_IN (Entente__Cause, known, sharing->causes) {
        if (g_str_equal(known->kind, kind) && g_str_equal(known->subject, lent(subject))) {
            known->ticks = MIN(known->ticks + ticks, sharing->most);
            return;
        }
    }
    Entente__Cause *cause = NEW(sharing->reading->arena, cause);
    cause->kind = arena_strdup(sharing->reading->arena, kind);
    cause->subject = lent(subject);
    cause->ticks = MIN(ticks, sharing->most);
    cause->text = lent(text);
    g_ptr_array_add(sharing->causes, cause);
}

static void blame(const struct sharing *sharing, int constraint, cg_time ticks, const char *text)
{
    struct origin origin = network_origin(sharing->reading->network, constraint, CG_NONE);
    share(sharing, origin.kind->name, origin.subject, ticks, text);
}

static const struct cg_net_activity *activity_at(const struct reading *reading, int a)
{
    return &reading->network->net.activities[a];
}

static const char *order_of(const struct reading *reading, int a)
{
    return ACTIVITY_ENTRY(reading->network, a)->order;
}

/* The closure that overlaps a span most, of all that a placement holds. */
static const struct closure *closure_of(const struct reading *reading, int a,
                                        const struct cg_net_placement *placement,
                                        struct cg_span span, cg_time *overlap)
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

/* The closure that its booking meets, if it has left that booking. */
static const struct closure *displacer(const struct reading *reading, int a)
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

/* How the event changed an activity's order, or NULL. `who` names the order. */
static const char *why_changed(const struct reading *reading, int a, const char *who)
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

static const char *why_overrun(const struct reading *reading, int a)
{
    const struct booking *booking = ACTIVITY_ENTRY(reading->network, a)->booking;
    bool overruns = booking && booking->ended && booking->end > booking->start + booking->work &&
                    booking->end >= reading->network->net.now;
    return overruns ? SAY(reading, "%s runs over until %s", label_of(reading, a),
                          WHEN(reading, booking->end))
                    : NULL;
}

/* The flow with a time of its own that an activity waits for, or CG_NONE. */
static int awaited_supply(const struct reading *reading, int a)
{
    struct cg_net_cause cause = reading->causes[a];
    bool waits = cause.by != CG_NONE && constraint_at(reading, cause.by)->primitive == CG_FLOW &&
                 cause.other == CG_NONE && cause.ready > reading->network->net.now;
    return waits ? cause.by : CG_NONE;
}

static const char *supply_words(const struct reading *reading, int a, const char *who)
{
    int supply = awaited_supply(reading, a);
    struct origin origin = network_origin(reading->network, supply, CG_NONE);
    if (*origin.told->flow->order)
        return SAY(
            reading, "%s waits for %s from %s, ready %s", who,
            STOCK_ENTRY(reading->network, constraint_at(reading, supply)->flow.stock)->material,
            origin.told->flow->order, WHEN(reading, reading->causes[a].ready));
    return SAY(reading, "%s waits for %s", who, binding_words(reading, supply, a));
}

/* Its booked start; or for new work, `ready`. */
static cg_time agreed_start(const struct reading *reading, int a, cg_time ready)
{
    return activity_at(reading, a)->committed.resource == CG_NONE
               ? ready
               : activity_at(reading, a)->committed.start;
}

/* A mishap at an activity itself, or NULL. */
static const char *mishap_at(const struct reading *reading, int a)
{
    const struct cg_net_placement *placed = placed_at(reading, a);
    cg_time overlap, ready = MIN(reading->causes[a].ready, agreed_start(reading, a, placed->start));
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
    text = text || awaited_supply(reading, a) == CG_NONE
               ? text
               : supply_words(reading, a, order_of(reading, a));
    return text ? text : why_changed(reading, a, order_of(reading, a));
}

/* The news that has an activity where it is, or NULL. Work that is as booked passes none on. */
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
        if (!news && !as_booked && waits_for_work(reading, a))
            news = news_behind(reading, reading->causes[a].other, links + 1);
        if (!news && !as_booked)
            news = news_behind(reading, reading->forerunners[a].activity, links + 1);
        reading->news[a] = lent(news);
    }
    return *reading->news[a] ? reading->news[a] : NULL;
}

/* How much sooner an activity could be, were it not held back to save a cost. */
static cg_time dawdling(const struct reading *reading, int a, int links)
{
    struct cg_net_cause cause = reading->causes[a];
    bool follows = cause.other != CG_NONE && cause.other == reading->forerunners[a].activity;
    cg_time own = cause.kind == CG_WAITS_BY_CHOICE ? placed_at(reading, a)->start - cause.ready : 0;
    bool tight = own || cause.ready == placed_at(reading, a)->start;
    return own +
           (follows && tight && links < MOST_LINKS ? dawdling(reading, cause.other, links + 1) : 0);
}

static void share_wait_for_work(const struct sharing *sharing, int a, cg_time ticks)
{
    const struct reading *reading = sharing->reading;
    struct cg_net_cause cause = reading->causes[a];
    const struct cg_net_constraint *c = constraint_at(reading, cause.constraint);
    const char *ahead = order_of(reading, cause.other),
               *news = news_behind(reading, cause.other, 0);
    const char *because = news ? SAY(reading, ", because %s", news) : "";
    int resource =
        c->primitive == CG_CAPACITY ? c->capacity.resource : placed_at(reading, a)->resource;
    const char *name = network_resource(reading->network, resource);
    if (c->primitive == CG_FLOW) {
        share(sharing, "part", ahead, ticks,
              SAY(reading, "it waits for %s from %s, ready %s%s",
                  STOCK_ENTRY(reading->network, c->flow.stock)->material, ahead,
                  WHEN(reading, cause.ready), because));
    } else if (resource != placed_at(reading, a)->resource) {
        struct telling telling = telling_of(
            reading,
            (struct cg_net_breach){cause.constraint, a, cause.other, resource, {0, 0}, 0, true, 0});
        share(sharing, "role", name, ticks,
              SAY(reading, "%s%s",
                  sentence(&telling, "it waits for its {role}: {resource} is busy with {other}|it "
                                     "waits for {resource}, which {other} has"),
                  because));
    } else {
        cg_time changeover =
            c->primitive == CG_SEQUENCE && !c->sequence.batch ? MIN(ticks, c->sequence.time) : 0;
        if (changeover)
            blame(sharing, cause.constraint, changeover,
                  binding_words(reading, cause.constraint, a));
        share(sharing, "queue", name, ticks - changeover,
              SAY(reading, "it waits behind %s on %s%s", ahead, name, because));
    }
}

/* The time until the last thing that it waited for let it go. */
static void share_wait(const struct sharing *sharing, int a, cg_time ticks)
{
    const struct reading *reading = sharing->reading;
    struct cg_net_cause cause = reading->causes[a];
    const struct cg_net_constraint *c = constraint_at(reading, cause.constraint);
    if (awaited_supply(reading, a) != CG_NONE)
        blame(sharing, cause.by, ticks, supply_words(reading, a, "it"));
    else if (cause.by != CG_NONE && c->primitive == CG_CAPACITY)
        blame(sharing, cause.by, ticks, binding_words(reading, cause.by, a));
    else if (c && c->primitive != CG_ARC && cause.other != CG_NONE &&
             placed_at(reading, cause.other)->end > reading->network->net.now)
        share_wait_for_work(sharing, a, ticks);
    else if (c && cause.ready > reading->network->net.now)
        blame(sharing, cause.constraint, ticks, binding_words(reading, cause.constraint, a));
    else
        share(sharing, "order", order_of(reading, a), ticks,
              SAY(reading, "%s has not begun by now", label_of(reading, a)));
}

/* The span is the end of its wait, as much as is news. */
static void share_start(const struct sharing *sharing, int a, struct cg_span span)
{
    const struct reading *reading = sharing->reading;
    const struct closure *displaced = displacer(reading, a);
    cg_time overlap, left = span.to - span.from;
    const struct closure *closure = closure_of(reading, a, placed_at(reading, a), span, &overlap);
    if (displaced &&
        placed_at(reading, a)->resource != activity_at(reading, a)->committed.resource) {
        blame(sharing, displaced->constraint, left,
              binding_words(reading, displaced->constraint, a));
        return;
    }
    if (closure)
        blame(sharing, closure->constraint, overlap,
              binding_words(reading, closure->constraint, a));
    struct cg_net_cause cause = reading->causes[a];
    cg_time let_go = CLAMP(cause.ready, span.from, span.to);
    cg_time closed_after =
        closure ? MAX(0, MIN(closure->span.to, span.to) - MAX(closure->span.from, let_go)) : 0;
    cg_time idle = span.to - let_go - closed_after;
    share_wait(sharing, a, left - overlap - idle);
    if (cause.kind == CG_WAITS_BY_CHOICE)
        share(sharing, "order", order_of(reading, a), idle,
              SAY(reading, "it does not pay to start %s before %s", label_of(reading, a),
                  WHEN(reading, span.to)));
    else
        share(sharing, "hours", NULL, idle,
              SAY(reading, "%s must wait for open hours, until %s", label_of(reading, a),
                  WHEN(reading, span.to)));
}

/* What stopped or lengthened it once it had begun. */
static void share_run(const struct sharing *sharing, int a)
{
    const struct reading *reading = sharing->reading;
    const struct cg_net_placement *placed = placed_at(reading, a);
    const struct booking *booking = ACTIVITY_ENTRY(reading->network, a)->booking;
    int job = activity_at(reading, a)->job;
    const struct booking *before =
        job == CG_NONE || !booking
            ? NULL
            : job_find(augmented_file(reading->graph, job)->committed, booking->step);
    const struct closure *displaced = displacer(reading, a);
    cg_time overlap,
        longer = before && placed->way != CG_NONE
                     ? MAX(0, cg_net_work(activity_at(reading, a), placed) - before->work)
                     : 0;
    const struct closure *closure =
        closure_of(reading, a, placed, (struct cg_span){placed->start, placed->end}, &overlap);
    if (why_overrun(reading, a)) {
        share(sharing, "overrun", order_of(reading, a), placed->end - placed->start - booking->work,
              why_overrun(reading, a));
        return;
    }
    if (closure)
        blame(sharing, closure->constraint, overlap,
              binding_words(reading, closure->constraint, a));
    if (displaced)
        blame(sharing, displaced->constraint, longer,
              binding_words(reading, displaced->constraint, a));
    else if (!why_changed(reading, a, ""))
        share(sharing, "work", order_of(reading, a), longer,
              SAY(reading, "%s takes %s longer", label_of(reading, a), HOW_LONG(reading, longer)));
    cg_time paused =
        before ? placed->end - placed->start - (before->end - before->start) - longer - overlap : 0;
    share(sharing, "hours", NULL, paused,
          SAY(reading, "%s runs into closed hours", label_of(reading, a)));
}

static bool is_news(const Entente__Cause *cause)
{
    return !g_str_equal(cause->kind, "hours") && !g_str_equal(cause->kind, "order");
}

/* Closed hours lengthen a delay that news began, so of two equal shares the news comes first. */
static int largest_first(const void *a, const void *b)
{
    const Entente__Cause *first = *(const Entente__Cause *const *)a,
                         *second = *(const Entente__Cause *const *)b;
    if (first->ticks == second->ticks)
        return is_news(second) - is_news(first);
    return first->ticks < second->ticks ? 1 : -1;
}

GPtrArray *delay_causes(const struct reading *reading, int a, cg_time ticks)
{
    struct sharing sharing = {reading, arena_list(reading->arena), ticks};
    cg_time now = reading->network->net.now;
    for (int links = 0; a != CG_NONE && links < MOST_LINKS && placed_at(reading, a)->end >= now;
         links++) {
        struct forerunner before = reading->forerunners[a];
        cg_time start = placed_at(reading, a)->start;
        cg_time ready = before.activity == CG_NONE
                            ? 0
                            : placed_at(reading, before.activity)->end + before.gap -
                                  dawdling(reading, before.activity, 0);
        ready = MIN(ready, start);
        cg_time agreed = agreed_start(reading, a, MAX(ready, now));
        share_run(&sharing, a);
        if (activity_at(reading, a)->fixed)
            break;
        if (start > MAX(ready, agreed))
            share_start(&sharing, a, (struct cg_span){MAX(ready, agreed), start});
        a = ready >= agreed ? before.activity : CG_NONE;
    }
    g_ptr_array_sort(sharing.causes, largest_first);
    return sharing.causes;
}

const char *delay_in_words(const struct reading *reading, int a, const GPtrArray *causes)
{
    g_autoptr(GString) text = g_string_new(why_changed(reading, a, "it"));
    guint named = 0;
    EACH_IN (const Entente__Cause, cause, causes) {
        const char *because = strstr(cause->text, ", because ");
        size_t length = because && strstr(text->str, because + strlen(", because "))
                            ? (size_t)(because - cause->text)
                            : strlen(cause->text);
        if (named == CAUSES_NAMED || (named && !is_news(cause)) || strstr(text->str, cause->text))
            continue;
        g_string_append(text, !text->len ? "" : named ? "; " : ", and ");
        g_string_append_len(text, cause->text, (gssize)length);
        named++;
    }
    if (!text->len)
        g_string_printf(text, "the work that is left takes until %s",
                        WHEN(reading, placed_at(reading, a)->end));
    return arena_strdup(reading->arena, text->str);
}
