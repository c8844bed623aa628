/* Searching between answers (section 6.2.1). Where all that is connected is too much to ask about,
 * a repair must fit round the work outside the region. If a deadline or a pin forbids that, the
 * region's work is pushed later as if nothing lay outside, the orders that it runs into are drawn
 * in, and the owners are asked again, until it runs into none. If it is only much dearer to fit
 * round them, that is done once, on every resource that could do the work. */
#include <constraint/solve.h>

#include "mediator/gather/gathering.h"
#include "mediator/gather/region.h"
#include "mediator/graph/restrictions.h"

enum {
    MOST_PROBES = 32,
    FOLLOWERS = 2, /* drawn in behind each one that is run into, which saves rounds */
    FOLLOWERS_IF_ONCE = 8,
    MUCH_DEARER = 2,
};

#define TIME_SHARE 0.3

static bool is_outsider(const struct network *network, int a)
{
    return !ACTIVITY_ENTRY(network, a)->told && !ACTIVITY_ENTRY(network, a)->booking &&
           network->net.activities[a].committed.start >= network->net.now;
}

/* The work outside takes no time. */
static struct cg_net net_alone(Arena *arena, const struct network *network)
{
    struct cg_net net = network->net;
    struct cg_net_activity *activities = ARENA_COPY(arena, net.activities, net.activity_count);
    for (int a = 0; a < net.activity_count; a++)
        if (is_outsider(network, a))
            activities[a].committed.end = activities[a].committed.start;
    net.activities = activities;
    return net;
}

struct trial {
    struct inquiry *inquiry;
    const struct network *network;
    const struct cg_net_schedule *schedule;
    bool once;
};

static void draw_in(const struct trial *trial, int r, struct cg_span span)
{
    struct inquiry *inquiry = trial->inquiry;
    const char *resource = network_resource(trial->network, r);
    g_autoptr(GPtrArray) ahead = g_ptr_array_new();
    const GPtrArray *bookings = commitments_on(inquiry->mediator->plan, resource);
    EACH_IN (struct booking, booking, bookings)
        if (booking->end > span.from &&
            (trial->once || !dossier_find_order(inquiry->dossier, booking->job->order)))
            g_ptr_array_add(ahead, booking);
    g_ptr_array_sort(ahead, booking_compare);
    int followers = 0;
    EACH_IN (const struct booking, booking, ahead)
        if (booking->start < span.to || followers++ < (trial->once ? FOLLOWERS_IF_ONCE : FOLLOWERS))
            region_include_if_room(inquiry, booking->job->order);
}

static void note_collision(void *context, const struct cg_net_breach *breach)
{
    const struct trial *trial = context;
    const struct cg_net_constraint *c =
        breach->constraint == CG_NONE ? NULL : &trial->network->net.constraints[breach->constraint];
    if (!breach->hard || !c || (c->primitive != CG_CAPACITY && c->primitive != CG_SEQUENCE) ||
        !region_has_room(trial->inquiry))
        return;
    const struct cg_net_placement *placed = trial->schedule->placements;
    cg_time from = placed[c->primitive == CG_CAPACITY ? breach->activity : breach->other].start;
    struct cg_span span = {from, placed[breach->activity].end};
    draw_in(trial, breach->resource, span);
    const struct cg_net_activity *activity = &trial->network->net.activities[breach->activity];
    for (int w = 0; trial->once && w < activity->way_count; w++)
        if (activity->ways[w].resource != breach->resource)
            draw_in(trial, activity->ways[w].resource, span);
}

static void find_collisions(struct inquiry *inquiry, const struct network *network,
                            struct cg_net_schedule *schedule, bool once)
{
    for (int a = 0; a < network->net.activity_count; a++)
        if (is_outsider(network, a))
            schedule->placements[a].end = network->net.activities[a].committed.end;
    cg_net_audit(&network->net, schedule, note_collision,
                 &(struct trial){inquiry, network, schedule, once});
}

/* Under a work limit the clock must play no part. */
static bool may_probe(struct inquiry *inquiry)
{
    Entente__SearchOptions options = inquiry_options(inquiry);
    double seconds = (double)(clock_us(inquiry->mediator) - inquiry->since_us) / SECOND;
    return inquiry->dossier->bounded && region_has_room(inquiry) &&
           inquiry->gathering->probes++ < MOST_PROBES &&
           (options.iterations || seconds < TIME_SHARE * options.time_limit);
}

/* What it costs to push work later, or -1 if that breaks a rule. */
static cg_price cost_of_pushing(const struct cg_net *net)
{
    struct cg_solved *solved = cg_solve(net, &(struct cg_solve_options){0});
    cg_price cost = solved->schedule_count ? solved->schedules[0]->cost : -1;
    cg_solved_free(solved);
    return cost;
}

static void probe(struct inquiry *inquiry)
{
    if (!may_probe(inquiry))
        return;
    g_autoptr(Arena) arena = arena_new();
    struct augmented *graph = inquiry->gathering->graph;
    if (inquiry->wish.restrictions->len) {
        graph = augmented_new(arena, inquiry->dossier, inquiry->mediator->plan, WITH_SURROUNDINGS);
        restrictions_impose(graph, inquiry->wish.restrictions);
    }
    cg_price round_them =
        inquiry->gathering->probes == 1 ? cost_of_pushing(&graph->network->net) : -1;
    bool once = round_them >= 0;
    if (once)
        inquiry->gathering->probes = MOST_PROBES;
    struct cg_net alone = net_alone(arena, graph->network);
    struct cg_solved *solved = cg_solve(&alone, &(struct cg_solve_options){0});
    struct cg_net_schedule *pushed =
        solved->schedule_count ? solved->schedules[0] : solved->nearest;
    guint known = inquiry->dossier->orders->len;
    if (!solved->stuck && (!once || round_them > MUCH_DEARER * pushed->cost))
        find_collisions(inquiry, graph->network, pushed, once);
    cg_solved_free(solved);
    if (inquiry->dossier->orders->len > known)
        inquiry_go_back(inquiry, &gather_phase);
}

const struct phase probe_phase = {probe, NULL};
