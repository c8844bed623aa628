#include "mediator/search/search.h"

#include <inttypes.h>

#include "mediator/explain/appraisal.h"
#include "mediator/explain/breaches.h"
#include "mediator/explain/conflict.h"
#include "mediator/explain/notes.h"
#include "mediator/explain/proposal.h"
#include "mediator/graph/resorts.h"
#include "mediator/state/mediation.h"

/* Wording a proposal takes time from the search, so better ones are shown ever less often. */
#define FIRST_PAUSE_US (60 * MILLISECOND)
#define LONGEST_PAUSE_US (500 * MILLISECOND)

/* Kept back from the time limit, to stop the threads and to word the proposals. */
#define RESERVE_US (3 * MILLISECOND)
#define RESERVE_SHARE 0.01
enum { RESERVE_US_PER_ACTIVITY = 1 };

/* If the dialogue has used the limit up, a search still gets this share of it. */
#define OVERTIME_SHARE 0.1
/* And so do last resorts, if the search for a lawful plan has. */
#define RESORT_SHARE 0.05

struct search {
    struct mediator *mediator;
    struct dossier *dossier; /* its arena holds the search */
    struct baseline baseline;
    Entente__Mediation *outline; /* all that does not depend on the result */
    int64_t since_us;
    uint64_t peer, request; /* of a what-if */

    /* The thread's, while there is `work`. */
    struct work *work;
    struct cg_solve_options options;
    struct cg_solved *solved;

    struct cg_net_schedule *best; /* if it has yet to be shown */
    int64_t show_after_us, pause_us;
    bool adopted, abandoned, appraised;
    bool resorting; /* it has found no lawful plan, and now looks for last resorts */
};

static void search_free(struct search *search)
{
    cg_net_schedule_free(search->best);
    cg_solved_free(search->solved);
    dossier_unref(search->dossier);
}

static double seconds_taken(const struct search *search)
{
    return (double)(clock_us(search->mediator) - search->since_us) / SECOND;
}

static Entente__Mediation *mediation_with(struct search *search, Arena *arena,
                                          struct cg_net_schedule *const *schedules, int count)
{
    Entente__Mediation *mediation = message_copy(arena, search->outline);
    for (int i = 0; i < count; i++) {
        Entente__Proposal *proposal =
            proposal_new(arena, &search->baseline, schedules[i], !search->work);
        proposal->id = arena_printf(arena, "%" PRIu64 ".%d", mediation->number, i + 1);
        if (search->resorting)
            APPEND(arena, mediation, last_resorts, proposal);
        else
            APPEND(arena, mediation, proposals, proposal);
    }
    mediation->seconds = seconds_taken(search);
    if (search->resorting)
        return mediation;
    mediation->status = lent(count ? "feasible" : "unknown");
    if (count && search->outline->first_proposal_seconds == 0)
        search->outline->first_proposal_seconds = mediation->seconds;
    mediation->first_proposal_seconds = search->outline->first_proposal_seconds;
    return mediation;
}

/* A proof about the region holds of the plant only if nothing that bears on it was left out. */
static void add_claims(const struct search *search, Entente__Mediation *mediation)
{
    const struct dossier *dossier = search->dossier;
    const struct cg_solved *solved = search->solved;
    if (dossier->missing->names->len || dossier_withholds(dossier))
        return;
    if (solved->verdict == CG_INFEASIBLE && !dossier->bounded)
        mediation->status = lent("infeasible");
    if (!solved->schedule_count || mediation->proposals[0]->n_held ||
        mediation->proposals[0]->n_breaks)
        return;
    double best = mediation->proposals[0]->cost;
    if (dossier->whole)
        mediation->lower_bound = price_to_money(
            solved->lower_bound + dossier_standing_cost(dossier), dossier->settings.rate_per);
    mediation->has_lower_bound = dossier->whole || best == 0;
    if ((solved->verdict == CG_OPTIMAL && dossier->whole) || best == 0)
        mediation->status = lent("optimal");
}

static bool resort(struct search *search);

/* While the search runs, but not before its first proposal is shown. */
static void appraise(struct search *search)
{
    if (!search->appraised)
        appraisal_unrepaired(search->baseline.graph, search->outline);
    search->appraised = true;
}

static void finish(struct search *search)
{
    appraise(search);
    struct mediator *mediator = search->mediator;
    const struct cg_solved *solved = search->solved;
    if (!solved->schedule_count && !search->resorting && resort(search))
        return;
    Arena *arena = arena_new();
    Entente__Mediation *mediation =
        mediation_with(search, arena, solved->schedules, solved->schedule_count);
    if (!search->resorting && !solved->schedule_count)
        conflict_describe(arena, search->baseline.graph, solved, mediation);
    if (solved->smallest != CG_NONE)
        mediation->proposals[solved->smallest]->smallest = true;
    if (!search->resorting)
        add_claims(search, mediation);
    appraisal_price(search->dossier, mediation);
    mediation->iterations = solved->iterations;
    if (search->baseline.what_if) {
        mediator->what_if = NULL;
        envelope_send(mediator->host, search->peer, 0, search->request, mediation);
        arena_free(arena);
        queue_wake(mediator);
    } else {
        mediator->search = NULL;
        host_cancel_timer(mediator->host, TIMER_PROGRESS);
        mediation_finish(mediator, arena, mediation);
    }
    search_free(search);
}

static void show(struct search *search)
{
    Arena *arena = arena_new();
    mediation_publish(search->mediator, arena,
                      mediation_with(search, arena, &search->best, search->best != NULL));
    if (!search->best)
        return;
    appraise(search);
    g_clear_pointer(&search->best, cg_net_schedule_free);
    search->show_after_us = clock_us(search->mediator) + search->pause_us;
    search->pause_us = MIN(2 * search->pause_us, LONGEST_PAUSE_US);
}

void search_timer(struct mediator *mediator)
{
    if (mediator->search && mediator->search->best)
        show(mediator->search);
}

struct courier {
    struct work *work;
    const struct cg_net *net;
};

static void post_schedule(void *context, const struct cg_net_schedule *schedule)
{
    const struct courier *courier = context;
    work_post(courier->work, cg_net_schedule_copy(courier->net, schedule));
}

static void run(struct work *work, void *job)
{
    struct search *search = job;
    struct courier courier = {work, &search->baseline.graph->network->net};
    search->options.stop = work_stop_flag(work);
    search->options.improved = search->resorting ? NULL : post_schedule;
    search->options.context = &courier;
    search->solved = cg_solve(courier.net, &search->options);
}

static void progress(void *node, void *job, void *schedule)
{
    struct search *search = job;
    cg_net_schedule_free(search->best);
    search->best = schedule;
    if (search->baseline.what_if && search->outline->first_proposal_seconds == 0)
        search->outline->first_proposal_seconds = seconds_taken(search);
    if (!search->adopted || search->abandoned || search->baseline.what_if)
        return;
    if (clock_us(node) >= search->show_after_us)
        show(search);
    else
        set_timer_at(node, TIMER_PROGRESS, search->show_after_us);
}

static void done(void *node G_GNUC_UNUSED, void *job)
{
    struct search *search = job;
    search->work = NULL;
    if (search->abandoned)
        search_free(search);
    else if (search->adopted)
        finish(search);
}

static void tell_story(struct search *search, const GPtrArray *events, const GPtrArray *broken)
{
    Arena *arena = search->dossier->arena;
    Entente__Mediation *outline = search->outline;
    outline->revision = search->mediator->state->revision;
    outline->plan_version = search->mediator->state->plan_version;
    EACH_IN (const char, line, events)
        APPEND(arena, outline, events, arena_strdup(arena, line));
    EACH_IN (const char, line, broken)
        APPEND(arena, outline, broken, arena_strdup(arena, line));
    NAME_SET_LEND(search->dossier->missing, outline, missing);
    outline->broken_count = search_broken_count(search);
    outline->event_count =
        MAX(events->len, search->baseline.what_if ? 0 : search->mediator->state->events_unsettled);
    appraisal_before(search->dossier, outline);
    search->adopted = true;
}

void search_adopt(struct search *search)
{
    struct mediator *mediator = search->mediator;
    mediator->search = search;
    search->outline->number = mediator->state->mediation;
    tell_story(search, mediator->events_told, mediator->broken_told);
    if (search->work)
        show(search);
    else
        finish(search);
}

void search_adopt_what_if(struct search *search, const struct task *task, const GPtrArray *events,
                          const GPtrArray *broken)
{
    search->peer = task->peer;
    search->request = task->request;
    tell_story(search, events, broken);
    appraise(search);
    search->mediator->what_if = search;
}

unsigned search_broken_count(const struct search *search)
{
    return search->baseline.committed->broken;
}

void search_stop(struct search *search)
{
    if (search->work)
        work_stop(search->work);
}

void search_abandon(struct search *search)
{
    search->abandoned = true;
    if (search->work)
        work_stop(search->work);
    else
        search_free(search);
}

bool search_is_for(const struct search *search, uint64_t peer)
{
    return search->peer == peer;
}

static Entente__Mediation *outline_of(const struct commission *commission)
{
    struct dossier *dossier = commission->dossier;
    Entente__Mediation *outline = NEW(dossier->arena, mediation);
    outline->state = commission->what_if ? MEDIATION(WHAT_IF) : MEDIATION(SEARCHING);
    outline->settings = settings_to_message(dossier->arena, &dossier->settings);
    outline->time_limit = commission->options.time_limit;
    outline->restrictions = (Entente__Restriction **)commission->restrictions->pdata;
    outline->n_restrictions = commission->restrictions->len;
    outline->asked = &dossier->asked;
    notes_add(dossier, outline);
    dossier->asked.orders = dossier->orders->len;
    dossier->asked.activities = dossier->activity_count;
    EACH_IN (const struct resource_file, resource, dossier->resources)
        dossier->asked.resources += resource->asked;
    return outline;
}

static double seconds_left(const struct search *search, const Entente__SearchOptions *wish)
{
    size_t activities = (size_t)search->baseline.graph->network->net.activity_count;
    int64_t reserve_us =
        RESERVE_US + (int64_t)(activities * (wish->proposals + 1) * RESERVE_US_PER_ACTIVITY);
    double left = wish->time_limit - seconds_taken(search);
    if (left <= 0)
        return wish->time_limit * OVERTIME_SHARE;
    return MAX(left / 4, left - wish->time_limit * RESERVE_SHARE - (double)reserve_us / SECOND);
}

static bool needs_offers(const struct network *network)
{
    for (int offer = 0; offer < network->net.offer_count; offer++)
        if (offer_is_needed(network, offer))
            return true;
    return false;
}

static void add_hints(struct search *search, const GPtrArray *proposals)
{
    Arena *arena = search->dossier->arena;
    const struct augmented *graph = search->baseline.graph;
    guint count = proposals->len ? proposals->len : needs_offers(graph->network);
    const struct cg_net_schedule **hints =
        ARENA_ARRAY(arena, const struct cg_net_schedule *, count);
    for (guint i = 0; i < count; i++)
        hints[i] =
            arena_own(arena, proposal_as_hint(graph, proposals->len ? proposals->pdata[i] : NULL),
                      (GDestroyNotify)cg_net_schedule_free);
    search->options.hints = hints;
    search->options.hint_count = (int)count;
}

static const struct work_class searching = {run, progress, done};

/* A planner's own conditions are for the planner to give up. False if no search has begun. */
static bool resort(struct search *search)
{
    Entente__Mediation *outline = search->outline;
    EACH (const Entente__Restriction, restriction, outline, restrictions)
        if (!restriction->lasting)
            return false;
    if (search->baseline.what_if || outline->n_missing || search->options.most_changes)
        return false;
    struct augmented *graph = (struct augmented *)search->baseline.graph;
    outline->status = lent("unknown");
    conflict_describe(search->dossier->arena, graph, search->solved, outline);
    add_claims(search, outline);
    resorts_offer(graph, search->solved->nearest);
    g_clear_pointer(&search->solved, cg_solved_free);
    add_hints(search, arena_list(search->dossier->arena));
    double left = outline->time_limit * (1 - OVERTIME_SHARE) - seconds_taken(search);
    search->options.seconds = MAX(left, outline->time_limit * RESORT_SHARE);
    search->resorting = true;
    search->options.offers_smallest = false;
    search->work = host_start_work(search->mediator->host, &searching, search);
    show(search);
    return true;
}

struct search *search_begin(struct mediator *mediator, const struct commission *commission)
{
    const Entente__SearchOptions *wish = &commission->options;
    Arena *arena = commission->dossier->arena;
    struct search *search = ARENA_ARRAY(arena, struct search, 1);
    *search = (struct search){
        .mediator = mediator,
        .dossier = dossier_ref(commission->dossier),
        .baseline = {.graph = commission->graph, .what_if = commission->what_if},
        .outline = outline_of(commission),
        .since_us = commission->since_us,
        .options = {.iterations = wish->iterations,
                    .seed = wish->seed,
                    .threads = (int)wish->threads,
                    .alternatives = (int)wish->proposals,
                    .texture = mediator->defaults.texture,
                    .offers_smallest = true,
                    .most_changes = (int)MIN(wish->most_changes, INT32_MAX)},
        .pause_us = FIRST_PAUSE_US,
    };
    add_hints(search, commission->hints);
    search->options.seconds = seconds_left(search, wish);
    search->work = host_start_work(mediator->host, &searching, search);
    search->baseline.committed = tally_of_commitments(arena, commission->graph);
    if (search_broken_count(search))
        breaches_list(arena, commission->graph, search->outline);
    return search;
}
