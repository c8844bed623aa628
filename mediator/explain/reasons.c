/* A delay is measured against the booked times. Going back along an order's own steps, each passes
 * back as much as it was handed late, and keeps what arose there: while it waited, and while it
 * ran. So the shares add up to the delay, and slack is taken off the latest causes and not the
 * first. */
#include "mediator/explain/reasons.h"

#include "mediator/explain/news.h"

/* A share of less than a tenth is named only if it is the news. */
enum { CAUSES_NAMED = 3, LEAST_NAMED = 10 };

struct share {
    const char *kind, *subject, *text;
    const char *because; /* the news behind a wait for other work, or NULL */
    cg_time ticks;
    cg_time largest; /* of the parts that it is the sum of, whose text it has */
};

struct sharing {
    const struct reading *reading;
    GArray *shares;
};

/* Takes as much as it can of `*left`. */
static void give(const struct sharing *sharing, cg_time *left, struct share part)
{
    part.largest = part.ticks = MIN(part.ticks, *left);
    if (part.ticks <= 0)
        return;
    *left -= part.ticks;
    EACH_ELEMENT (struct share, known, sharing->shares) {
        if (!g_str_equal(known->kind, part.kind) || g_strcmp0(known->subject, part.subject))
            continue;
        part.ticks += known->ticks;
        *known = part.largest > known->largest ? part : *known;
        known->ticks = part.ticks;
        return;
    }
    g_array_append_val(sharing->shares, part);
}

#define SHARE(kind, subject, ticks, text) ((struct share){kind, subject, text, NULL, ticks, 0})

static struct share share_of(const struct reading *reading, int constraint, int a, cg_time ticks)
{
    struct origin origin = network_origin(reading->network, constraint, CG_NONE);
    return SHARE(origin.kind->name, origin.subject, ticks, binding_words(reading, constraint, a));
}

static cg_time now_of(const struct reading *reading)
{
    return reading->network->net.now;
}

/* Its booking before the event, or NULL. */
static const struct booking *booked_before(const struct reading *reading, int a)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(reading->network, a);
    int job = activity_at(reading, a)->job;
    return job == CG_NONE || !entry->booking
               ? NULL
               : job_find(augmented_file(reading->graph, job)->committed, entry->step);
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

/* When the steps before it could let it go. */
static cg_time handed_over(const struct reading *reading, int a)
{
    struct forerunner before = reading->forerunners[a];
    struct cg_net_cause cause = reading->causes[a];
    if (before.activity == CG_NONE)
        return 0;
    bool binds = cause.constraint != CG_NONE &&
                 constraint_at(reading, cause.constraint)->primitive == CG_ARC;
    cg_time ready = binds ? cause.ready : placed_at(reading, before.activity)->end + before.gap;
    return MIN(ready - dawdling(reading, before.activity, 0), placed_at(reading, a)->start);
}

static bool is_new(const struct reading *reading, int a)
{
    return activity_at(reading, a)->committed.resource == CG_NONE;
}

static cg_time start_delay(const struct reading *reading, int a, int links);

/* The part of its start's delay that the steps before it hand on. New work is measured against
 * work that never waits. */
static cg_time inherited(const struct reading *reading, int a, int links)
{
    int before = reading->forerunners[a].activity;
    if (before == CG_NONE || links == MOST_LINKS ||
        placed_at(reading, before)->end < now_of(reading))
        return 0;
    if (!is_new(reading, a))
        return MAX(0, handed_over(reading, a) - activity_at(reading, a)->committed.start);
    const struct cg_net_placement *placed = placed_at(reading, before);
    cg_time paused = placed->way == CG_NONE ? 0
                                            : placed->end - placed->start -
                                                  cg_net_work(activity_at(reading, before), placed);
    return start_delay(reading, before, links + 1) + MAX(paused, 0);
}

static cg_time start_delay(const struct reading *reading, int a, int links)
{
    cg_time start = placed_at(reading, a)->start;
    if (activity_at(reading, a)->fixed)
        return 0;
    if (!is_new(reading, a))
        return MAX(0, start - activity_at(reading, a)->committed.start);
    return start - MAX(handed_over(reading, a), now_of(reading)) + inherited(reading, a, links);
}

static void share_wait_for_work(const struct sharing *sharing, int a, cg_time ticks, cg_time *left)
{
    const struct reading *reading = sharing->reading;
    struct cg_net_cause cause = reading->causes[a];
    const struct cg_net_constraint *c = constraint_at(reading, cause.constraint);
    const char *ahead = order_of(reading, cause.other);
    int resource =
        c->primitive == CG_CAPACITY ? c->capacity.resource : placed_at(reading, a)->resource;
    const char *name = network_resource(reading->network, resource);
    struct share part =
        SHARE("queue", name, ticks, SAY(reading, "it waits behind %s on %s", ahead, name));
    if (c->primitive == CG_FLOW) {
        part = SHARE("part", ahead, ticks,
                     SAY(reading, "it waits for %s from %s, ready %s",
                         STOCK_ENTRY(reading->network, c->flow.stock)->material, ahead,
                         WHEN(reading, cause.ready)));
    } else if (resource != placed_at(reading, a)->resource) {
        struct telling telling = telling_of(
            reading,
            (struct cg_net_breach){cause.constraint, a, cause.other, resource, {0, 0}, 0, true, 0});
        part =
            SHARE("role", name, ticks,
                  sentence(&telling, "it waits for its {role}: {resource} is busy with {other}|it "
                                     "waits for {resource}, which {other} has"));
    }
    cg_time changeover =
        c->primitive == CG_SEQUENCE && !c->sequence.batch ? MIN(ticks, c->sequence.time) : 0;
    part.ticks -= changeover;
    part.because = news_ahead_of(reading, a);
    give(sharing, left, part);
    if (changeover)
        give(sharing, left, share_of(reading, cause.constraint, a, changeover));
}

/* The time until the last thing that it waited for let it go. */
static void share_blocked(const struct sharing *sharing, int a, cg_time ticks, cg_time *left)
{
    const struct reading *reading = sharing->reading;
    struct cg_net_cause cause = reading->causes[a];
    const struct cg_net_constraint *c = constraint_at(reading, cause.constraint);
    if (ticks <= 0 || !*left)
        return;
    if (c && c->primitive != CG_ARC && cause.other != CG_NONE &&
        placed_at(reading, cause.other)->end > now_of(reading))
        share_wait_for_work(sharing, a, ticks, left);
    else if (c && c->primitive != CG_ARC && cause.ready > now_of(reading))
        give(sharing, left, share_of(reading, cause.constraint, a, ticks));
    else if (cause.ready <= now_of(reading))
        give(sharing, left,
             SHARE("order", order_of(reading, a), ticks,
                   SAY(reading, "%s has not begun by now", label_of(reading, a))));
}

/* `span` is its wait, from when it could have started or was booked to. */
static void share_wait(const struct sharing *sharing, int a, struct cg_span span, cg_time left)
{
    const struct reading *reading = sharing->reading;
    const struct closure *displaced = displacer(reading, a);
    struct cg_net_cause cause = reading->causes[a];
    if (displaced && placed_at(reading, a)->resource != activity_at(reading, a)->committed.resource)
        give(sharing, &left, share_of(reading, displaced->constraint, a, left));
    cg_time overlap, let_go = CLAMP(cause.ready, span.from, span.to);
    const struct closure *closure = closure_of(reading, a, placed_at(reading, a), span, &overlap);
    cg_time closed_before =
        closure ? MAX(0, MIN(closure->span.to, let_go) - MAX(closure->span.from, span.from)) : 0;
    if (closure && left)
        give(sharing, &left, share_of(reading, closure->constraint, a, overlap));
    share_blocked(sharing, a, let_go - span.from - closed_before, &left);
    if (left && cause.kind == CG_WAITS_BY_CHOICE)
        give(sharing, &left,
             SHARE("order", order_of(reading, a), left,
                   SAY(reading, "it does not pay to start %s before %s", label_of(reading, a),
                       WHEN(reading, span.to))));
    else if (left)
        give(sharing, &left,
             SHARE("hours", NULL, left,
                   SAY(reading, "%s must wait for open hours, until %s", label_of(reading, a),
                       WHEN(reading, span.to))));
}

/* What has a time of its own, and would hold the activity back however soon it came, takes all the
 * delay that it would cause alone. A repair lets the steps before it wait, since they might as
 * well.
 */
static void share_fixed_times(const struct sharing *sharing, int a, cg_time *left)
{
    const struct reading *reading = sharing->reading;
    struct cg_net_cause cause = reading->causes[a];
    cg_time agreed = agreed_start(reading, a, MAX(handed_over(reading, a), now_of(reading)));
    const struct closure *met = displacer(reading, a);
    struct share part = {0};
    if (met && met->span.to <= placed_at(reading, a)->start)
        part = share_of(reading, met->constraint, a, met->span.to - agreed);
    if (awaited_supply(reading, a) != CG_NONE && reading->supplies[a].ready - agreed > part.ticks) {
        part =
            share_of(reading, awaited_supply(reading, a), a, reading->supplies[a].ready - agreed);
        part.text = supply_words(reading, a, "it");
    }
    if (waits_for_units(reading, a) && cause.ready - agreed > part.ticks)
        part = share_of(reading, cause.by, a, cause.ready - agreed);
    give(sharing, left, part);
}

/* What stopped or lengthened it once it had begun. */
static void share_run(const struct sharing *sharing, int a, cg_time left)
{
    const struct reading *reading = sharing->reading;
    const struct cg_net_placement *placed = placed_at(reading, a);
    const struct booking *before = booked_before(reading, a);
    const char *order = order_of(reading, a), *changed = why_changed(reading, a, "it");
    const struct closure *displaced = displacer(reading, a);
    cg_time overlap,
        work = placed->way == CG_NONE ? 0 : cg_net_work(activity_at(reading, a), placed);
    cg_time longer = before ? work - before->work : 0;
    const struct closure *closure =
        closure_of(reading, a, placed, (struct cg_span){placed->start, placed->end}, &overlap);
    if (why_overrun(reading, a))
        give(sharing, &left, SHARE("overrun", order, left, why_overrun(reading, a)));
    if (closure)
        give(sharing, &left, share_of(reading, closure->constraint, a, overlap));
    if (displaced)
        give(sharing, &left, share_of(reading, displaced->constraint, a, longer));
    else if (longer > 0)
        give(sharing, &left,
             changed ? SHARE("change", order, longer, changed)
                     : SHARE("work", order, longer,
                             SAY(reading, "%s takes %s longer", label_of(reading, a),
                                 HOW_LONG(reading, longer))));
    cg_time paused_before = before ? MAX(0, before->end - before->start - before->work) : 0;
    give(sharing, &left,
         SHARE("hours", NULL, placed->end - placed->start - work - overlap - paused_before,
               SAY(reading, "%s runs into closed hours", label_of(reading, a))));
    give(sharing, &left,
         changed ? SHARE("change", order, left, changed)
                 : SHARE("order", order, left,
                         SAY(reading, "%s takes until %s", label_of(reading, a),
                             WHEN(reading, placed->end))));
}

/* Whether it is something that has happened, and not just how the plant is. */
static bool is_mishap(const struct share *share)
{
    return !g_strv_contains(
        (const char *[]){"hours", "order", "queue", "role", "part", "changeover", NULL},
        share->kind);
}

static bool is_news(const struct share *share)
{
    return share->because || is_mishap(share);
}

static void share_end(const struct sharing *sharing, int a, cg_time left, int links);

/* If it has to wait a while once they are done, the steps before it are off the critical chain.
 * Then only a mishap there counts, which has cost it its turn: their own waits would gain nothing
 * if lifted. */
static void share_start(const struct sharing *sharing, int a, cg_time left, int links)
{
    const struct reading *reading = sharing->reading;
    share_fixed_times(sharing, a, &left);
    cg_time start = placed_at(reading, a)->start, ready = handed_over(reading, a), overlap;
    cg_time agreed = agreed_start(reading, a, now_of(reading));
    bool critical =
        is_new(reading, a) || (start - ready) * LEAST_NAMED < left ||
        (reading->causes[a].ready <= ready &&
         !closure_of(reading, a, placed_at(reading, a), (struct cg_span){ready, start}, &overlap));
    g_autoptr(GArray) before = g_array_new(FALSE, FALSE, sizeof(struct share));
    share_end(&(struct sharing){reading, before}, reading->forerunners[a].activity,
              MIN(left, inherited(reading, a, links)), links + 1);
    cg_time handed = left;
    EACH_ELEMENT (const struct share, share, before)
        if (critical || is_mishap(share))
            give(sharing, &left, *share);
    cg_time from = critical ? MAX(ready, agreed) : agreed + handed - left;
    if (left)
        share_wait(sharing, a, (struct cg_span){MIN(from, start), start}, left);
}

static void share_end(const struct sharing *sharing, int a, cg_time left, int links)
{
    if (left <= 0)
        return;
    cg_time at_start = MIN(left, start_delay(sharing->reading, a, links));
    if (left > at_start)
        share_run(sharing, a, left - at_start);
    if (at_start)
        share_start(sharing, a, at_start, links);
}

static int largest_first(const void *a, const void *b)
{
    const struct share *first = a, *second = b;
    if (first->ticks == second->ticks)
        return is_news(second) - is_news(first);
    return first->ticks < second->ticks ? 1 : -1;
}

static const char *in_words(const struct reading *reading, int a, const GArray *shares, cg_time all)
{
    const struct share *news = NULL;
    EACH_ELEMENT (const struct share, share, shares)
        news = !news && is_news(share) ? share : news;
    g_autoptr(GString) text = g_string_new(NULL);
    int room = CAUSES_NAMED - (news != NULL);
    EACH_ELEMENT (const struct share, share, shares) {
        if (strstr(text->str, share->text) ||
            (share != news && (share->ticks * LEAST_NAMED < all || room-- <= 0) && text->len))
            continue;
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", share->text);
        if (share->because && !strstr(text->str, share->because))
            g_string_append_printf(text, ", because %s", share->because);
    }
    const char *changed = why_changed(reading, a, "it");
    if (changed && !strstr(text->str, changed))
        return SAY(reading, "%s%s%s", changed, text->len ? ", and " : "", text->str);
    return text->len ? arena_strdup(reading->arena, text->str) : NULL;
}

const char *delay_explain(const struct reading *reading, int a, Entente__Point__At point,
                          Entente__Relaxation *relaxation)
{
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(struct share));
    (point == POINT_AT(START) ? share_start : share_end)(&(struct sharing){reading, shares}, a,
                                                         relaxation->amount, 0);
    g_array_sort(shares, largest_first);
    EACH_ELEMENT (const struct share, share, shares) {
        Entente__Cause *cause = ADD(reading->arena, relaxation, causes, cause);
        cause->kind = arena_strdup(reading->arena, share->kind);
        cause->subject = arena_strdup(reading->arena, lent(share->subject));
        cause->ticks = share->ticks;
        cause->text =
            lent(share->because ? SAY(reading, "%s, because %s", share->text, share->because)
                                : share->text);
    }
    return in_words(reading, a, shares, relaxation->amount);
}
