/* When news speaks of the past, or the clock passes over a broken plan, the owners are asked about
 * that stretch as if it were still to come. assumptions.h has the rule. */
#include "mediator/floor/assumptions.h"
#include "mediator/floor/floor.h"
#include "mediator/floor/implied.h"
#include "mediator/gather/gather.h"
#include "mediator/graph/augmented.h"

/* The inquiry's own, while it works with those of the past. */
struct hindsight {
    struct name_set *touched;
    bool searches;
};

/* A job as the inquiry would leave it, which is not thereby brought into the region. */
static const struct job *present_job(struct inquiry *inquiry, const struct dossier *present,
                                     const char *order)
{
    const struct order_file *file = dossier_find_order(present, order);
    const struct job *job = commitments_job(inquiry->mediator->plan, order);
    return file  ? file->job
           : job ? job_as_of(inquiry->arena, job, present->events, present->settings.now)
                 : NULL;
}

/* In a script, only what a row calls assumed is. */
static bool is_open_to_doubt(const struct booking *booking, const struct settings *settings)
{
    return !settings->scripted || booking->said_assumed;
}

static bool is_in_question(const struct booking *booking, const struct dossier *present,
                           cg_time since)
{
    return booking->start < present->settings.now &&
           (booking->end > since || booking->start >= since) &&
           is_open_to_doubt(booking, &present->settings);
}

/* The job with all that is only assumed since then taken back. */
static void rewind_job(struct dossier *past, const struct dossier *present, const struct job *job)
{
    struct order_file *order = dossier_find_order(past, job->order);
    const struct job *told = order->job;
    order->job = job_copy(past->arena, job, 0);
    order->room = 0;
    if (order->terms)
        job_take_terms(order->job, job_to_message(past->arena, told));
    JOB_FOREACH (booking, order->job) {
        if (!is_open_to_doubt(booking, &present->settings) &&
            booking_started(booking, present->settings.now))
            booking->begun = BEGUN(IMPLIED);
        if (!is_in_question(booking, present, past->settings.now))
            continue;
        booking->ended = booking->end_reported;
        if (booking->begun == BEGUN(WITHDRAWN) && booking->start >= past->settings.now)
            booking->begun = BEGUN(AS_PLANNED);
    }
}

/* Work that was running on a resource when the news begins may have to give way to it. */
static cg_time horizon_of(const struct inquiry *inquiry, cg_time since)
{
    cg_time horizon = since;
    EACH_IN (const char, resource, inquiry->change.touched->names) {
        const GPtrArray *bookings = commitments_on(inquiry->mediator->plan, resource);
        EACH_IN (const struct booking, booking, bookings)
            if (booking->end > since && booking->begun == BEGUN(AS_PLANNED))
                horizon = MIN(horizon, booking->start);
    }
    return horizon;
}

static void bring_in(struct inquiry *inquiry, struct dossier *past, const struct job *job)
{
    const struct dossier *present = inquiry->dossier;
    bool any = false;
    JOB_FOREACH (booking, job)
        any |= is_in_question(booking, present, past->settings.now) ||
               (booking_surely_started(booking) && booking->start >= past->settings.now &&
                !present->settings.scripted);
    if (!any || dossier_find_order(past, job->order))
        return;
    struct order_file *order = dossier_order(past, inquiry->mediator->plan, job->order);
    rewind_job(past, present, present_job(inquiry, present, job->order));
    order->job->all_steps = order->job->partial;
    order->disturbed = dossier_find_order(present, job->order) != NULL;
}

/* False if nothing is in question. */
static bool look_back(struct inquiry *inquiry)
{
    struct dossier *present = inquiry->dossier;
    cg_time since = MIN(inquiry->change.since, inquiry->change.doubted_since);
    if (since > present->settings.now)
        return false;
    struct dossier *past = dossier_of_past(present, horizon_of(inquiry, since));
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    EACH_IN (const struct order_file, order, present->orders)
        bring_in(inquiry, past, order->job);
    EACH_IN (const struct job, job, jobs)
        if (!dossier_find_order(present, job->order))
            bring_in(inquiry, past, job);
    if (!past->orders->len)
        return false;
    inquiry->hindsight = ARENA_ARRAY(inquiry->arena, struct hindsight, 1);
    *inquiry->hindsight = (struct hindsight){inquiry->change.touched, inquiry->wish.searches};
    inquiry->dossier = past;
    inquiry->change.touched = name_set_new(inquiry->arena);
    inquiry->wish.searches = false;
    return true;
}

static struct dossier *come_back(struct inquiry *inquiry)
{
    struct dossier *past = inquiry->dossier;
    inquiry->dossier = past->present;
    inquiry->change.touched = inquiry->hindsight->touched;
    inquiry->wish.searches = inquiry->hindsight->searches;
    inquiry->hindsight = NULL;
    inquiry->gathering = NULL;
    return past;
}

static void take_implications(struct inquiry *inquiry, struct dossier *past)
{
    EACH_IN (const struct order_file, then, past->orders) {
        struct order_file *order = dossier_find_order(inquiry->dossier, then->name);
        if (order && then->routing && !past->settings.scripted &&
            imply_earlier_steps(inquiry->dossier, order, then->routing))
            rewind_job(past, inquiry->dossier, order->job);
    }
}

static bool is_doubted(const struct inquiry *inquiry, const struct booking *booking)
{
    return booking->begun == BEGUN(WITHDRAWN) || booking->start >= inquiry->change.doubted_since;
}

static bool is_news(const struct inquiry *inquiry, const struct booking *booking)
{
    const struct order_file *order = dossier_find_order(inquiry->dossier, booking->job->order);
    const struct booking *was = order ? job_find(order->committed, booking->step) : booking;
    return !was || was->start != booking->start || was->end != booking->end ||
           was->begun != booking->begun || was->ended != booking->ended ||
           was->end_reported != booking->end_reported || was->resource != booking->resource ||
           was->counts.counted_at != booking->counts.counted_at;
}

/* A step that is new to the routing has no booking, and was no reason to wait. */
static struct standing standing_of(struct inquiry *inquiry, const struct augmented *graph, int a,
                                   const struct job *job)
{
    const struct activity_entry *entry = ACTIVITY_ENTRY(graph->network, a);
    const struct booking *booking = job_find(job, entry->step);
    cg_time now = inquiry->dossier->settings.now;
    if (!booking || !entry->booking)
        return (struct standing){.put_off = !job || job->partial};
    bool news = is_news(inquiry, booking), waits = booking_is_waiting(entry->booking);
    return (struct standing){
        .assumed = !graph->plain.activities[a].fixed && !waits && booking->start < now,
        .doubted = is_doubted(inquiry, booking),
        .moved = news,
        .reported = news && (booking_surely_started(booking) || booking->begun == BEGUN(DENIED)),
        .put_off = waits,
        .end = booking->ended ? booking->end : CG_NEVER,
        .latest_end = entry->from && entry->told && booking_surely_started(booking)
                          ? implied_end(job, entry->from, entry->step, now)
                          : CG_NEVER,
    };
}

/* Then it may have drawn what other work was assumed to have. */
static bool began_sooner_than_thought(const struct inquiry *inquiry)
{
    EACH_IN (const struct order_file, order, inquiry->dossier->orders) {
        JOB_FOREACH (booking, order->job) {
            const struct booking *was = job_find(order->committed, booking->step);
            if (booking_surely_started(booking) &&
                (!was || booking_is_waiting(was) || booking->start < was->start))
                return true;
        }
    }
    return false;
}

static struct review review_of(struct inquiry *inquiry, const struct augmented *graph)
{
    const struct network *network = graph->network;
    Arena *arena = inquiry->arena;
    struct review review = {network,
                            inquiry->dossier->settings.now,
                            ARENA_ARRAY(arena, struct standing, network->net.activity_count),
                            ARENA_ARRAY(arena, bool, network->net.resource_count),
                            ARENA_ARRAY(arena, bool, network->net.stock_count),
                            NULL};
    for (int j = 0; j < network->net.job_count; j++) {
        const struct order_entry *order = ORDER_ENTRY(network, j);
        const struct job *job = present_job(inquiry, inquiry->dossier, order->job->order);
        for (int a = order->first; a < order->first + order->count; a++)
            review.activities[a] = standing_of(inquiry, graph, a, job);
    }
    for (int r = 0; r < network->net.resource_count; r++)
        review.resources[r] = name_set_has(inquiry->change.touched, network_resource(network, r));
    bool redrawn = began_sooner_than_thought(inquiry);
    for (int s = 0; s < network->net.stock_count; s++)
        review.stocks[s] =
            redrawn || name_set_has(inquiry->dossier->materials, STOCK_ENTRY(network, s)->material);
    return review;
}

/* Work that no repair would keep, as of an order that was cancelled, was not done either. */
static bool was_dropped(const struct inquiry *inquiry, const struct booking *booking)
{
    const struct job *committed = commitments_job(inquiry->mediator->plan, booking->job->order);
    return booking->begun == BEGUN(AS_PLANNED) && booking->start < inquiry->dossier->settings.now &&
           is_doubted(inquiry, booking) && committed && (committed->cancelled || booking->unrouted);
}

static struct booking verdict_on(const struct inquiry *inquiry, const struct review *review, int j,
                                 const struct booking *booking)
{
    struct booking found = *booking;
    int a = network_find_activity(review->network, j, booking->step, false);
    const struct standing *standing = a == CG_NONE ? NULL : &review->activities[a];
    if (standing ? standing->assumed && standing->put_off : was_dropped(inquiry, booking)) {
        booking_unstart(&found, BEGUN(WITHDRAWN));
    } else if (standing && !standing->put_off && ACTIVITY_ENTRY(review->network, a)->booking) {
        found.begun = standing->assumed ? BEGUN(AS_PLANNED) : found.begun;
        found.counts = ACTIVITY_ENTRY(review->network, a)->booking->counts;
        found.end = MIN(review->schedule->placements[a].end, CG_NEVER);
        if (found.end != booking->end || found.begun != booking->begun)
            found.ended = found.end <= review->now;
    }
    return found;
}

static void take_verdicts(struct inquiry *inquiry, const struct review *review)
{
    for (int j = 0; j < review->network->net.job_count; j++) {
        const char *order = ORDER_ENTRY(review->network, j)->job->order;
        const struct job *job = present_job(inquiry, inquiry->dossier, order);
        for (int i = 0; job && i < job->count; i++) {
            struct booking found = verdict_on(inquiry, review, j, &job->bookings[i]);
            if (booking_equal(&found, &job->bookings[i]))
                continue;
            struct job *changed = inquiry_disturb(inquiry, order)->job;
            found.job = changed;
            changed->bookings[i] = found;
            EACH_HELD (resource, &found)
                inquiry_touch(inquiry, resource, false);
        }
    }
}

static void mark_reopened(struct order_file *order, cg_time now)
{
    JOB_FOREACH (booking, order->job) {
        const struct booking *was = job_find(order->committed, booking->step);
        bool lost_start = was && booking_started(was, now) && !booking_started(booking, now);
        bool lost_end = was && !booking_is_open(was, now);
        booking->reopened =
            booking_is_open(booking, now) && (booking->reopened || lost_start || lost_end);
    }
    job_tidy(order->job);
}

static void conclude(struct inquiry *inquiry)
{
    settle_downtime(inquiry);
    struct dossier *past = come_back(inquiry);
    take_implications(inquiry, past);
    EACH_IN (struct order_file, order, past->orders)
        order->job->count = order->exists ? order->job->count : 0;
    dossier_measure_paces(past);
    const struct augmented *graph = augmented_new(inquiry->arena, past, inquiry->mediator->plan, 0);
    if (cg_net_has_cycle(&graph->plain))
        return;
    struct review review = review_of(inquiry, graph);
    review_assumptions(inquiry->arena, &review);
    GPtrArray *contradictions = arena_list(inquiry->arena);
    if (!past->settings.scripted)
        review_facts(inquiry->arena, &review, contradictions);
    EACH_IN (const char, sentence, contradictions)
        inquiry_warn(inquiry, "%s", sentence);
    take_verdicts(inquiry, &review);
    EACH_IN (struct order_file, order, inquiry->dossier->orders)
        mark_reopened(order, review.now);
}

static void reconsider(struct inquiry *inquiry)
{
    if (!inquiry->hindsight && !look_back(inquiry))
        return;
    gather_phase.act(inquiry);
    if (!inquiry->course.repeats)
        conclude(inquiry);
}

static void hear(struct inquiry *inquiry, struct call *call)
{
    gather_phase.hear(inquiry, call);
}

const struct phase hindsight_phase = {reconsider, hear};

static void imply_all(struct inquiry *inquiry)
{
    EACH_IN (struct order_file, order, inquiry->dossier->orders)
        if (order->job->all_steps && order->routing)
            imply_earlier_steps(inquiry->dossier, order, order->routing);
}

const struct phase implication_phase = {imply_all, NULL};
