/* Searching between answers (section 6.2.1). Where all that is connected is too much to ask about,
 * a repair must fit round the work outside the region. If a deadline or a pin forbids that, the
 * region's work is pushed later as if nothing lay outside, the orders that it runs into are drawn
 * in, and the owners are asked again, until it runs into none. */
#include <constraint/solve.h>

#include "mediator/gather/gathering.h"
#include "mediator/gather/region.h"
#include "mediator/graph/restrictions.h"

enum {
    MOST_PROBES = 32,
    FOLLOWERS = 2, /* drawn in behind each one that is run into, which saves rounds */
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
};

static void draw_in(struct inquiry *inquiry, const char *resource, struct cg_span span)
{
    g_autoptr(GPtrArray) ahead = g_ptr_array_new();
    const GPtrArray *bookings = commitments_on(inquiry->mediator->plan, resource);
    EACH_IN (struct booking, booking, bookings)
        if (booking->end > span.from && !dossier_find_order(inquiry->dossier, booking->job->order))
            g_ptr_array_add(ahead, booking);
    g_ptr_array_sort(ahead, booking_compare);
    int followers = 0;
    EACH_IN (const struct booking, booking, ahead)
        if (booking->start < span.to || followers++ < FOLLOWERS)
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
    draw_in(trial->inquiry, network_resource(trial->network, breach->resource),
            (struct cg_span){from, placed[breach->activity].end});
}

static void find_collisions(struct inquiry *inquiry, const struct network *network,
                            struct cg_net_schedule *schedule)
{
    for (int a = 0; a < network->net.activity_count; a++)
        if (is_outsider(network, a))
            schedule->placements[a].end = network->net.activities[a].committed.end;
    cg_net_audit(&network->net, schedule, note_collision,
                 &(struct trial){inquiry, network, schedule});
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

static bool is_hemmed_in(const struct cg_net *net)
{
    bool binds = false;
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++)
        binds |= c->hard && ((c->primitive == CG_WINDOW && c->window.latest != CG_NEVER) ||
                             (c->primitive == CG_ARC && c->arc.most != CG_NEVER));
    if (!binds)
        return false;
    struct cg_solved *solved = cg_solve(net, &(struct cg_solve_options){0});
    bool hemmed_in = !solved->schedule_count;
    cg_solved_free(solved);
    return hemmed_in;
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
    if (inquiry->gathering->probes == 1 && !is_hemmed_in(&graph->network->net))
        return;
    struct cg_net alone = net_alone(arena, graph->network);
    struct cg_solved *solved = cg_solve(&alone, &(struct cg_solve_options){0});
    guint known = inquiry->dossier->orders->len;
    if (!solved->stuck)
        find_collisions(inquiry, graph->network,
                        solved->schedule_count ? solved->schedules[0] : solved->nearest);
    cg_solved_free(solved);
    if (inquiry->dossier->orders->len > known)
        inquiry_go_back(inquiry, &gather_phase);
}

const struct phase probe_phase = {probe, NULL};
