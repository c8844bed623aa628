#include "mediator/floor/assumptions.h"

#include "common/network/sentence.h"
#include "common/tables/format.h"

/* Drawing less may leave enough for the next, so a stock's draws are put off one a round. After so
 * many rounds, all that are short go at once. */
enum { CAREFUL_ROUNDS = 50 };

/* A dated closure of something that an activity holds and that the news is of; or NULL. */
static const struct closure *closure_in(const struct review *review, int a, struct cg_span span)
{
    const struct network *network = review->network;
    EACH_HELD (name, ACTIVITY_ENTRY(network, a)->booking) {
        int resource = network_find_resource(network, name);
        const struct closure *closure =
            review->resources[resource] || review->activities[a].reported
                ? network_closure(network, review->schedule->taken, resource, span, NULL)
                : NULL;
        if (closure)
            return closure;
    }
    return NULL;
}

/* Work that has not started takes no time, at the present. */
static void put_off(struct review *review, int a)
{
    struct cg_net_placement *placed = &review->schedule->placements[a];
    placed->start = placed->end = review->now;
    review->activities[a].put_off = review->activities[a].moved = true;
}

static bool could_not_begin(const struct review *review, int a)
{
    const struct cg_net_placement *placed = &review->schedule->placements[a];
    if (placed->way == CG_NONE)
        return review->activities[a].doubted;
    return placed->end > placed->start &&
           closure_in(review, a, (struct cg_span){placed->start, placed->start + 1});
}

static void lay_out(struct review *review, int a)
{
    struct standing *standing = &review->activities[a];
    struct cg_net_placement *placed = &review->schedule->placements[a];
    const struct booking *booking = ACTIVITY_ENTRY(review->network, a)->booking;
    if (standing->put_off || (standing->assumed && could_not_begin(review, a)))
        put_off(review, a);
    if (standing->put_off || !booking)
        return;
    bool stands = standing->end != CG_NEVER &&
                  !closure_in(review, a, (struct cg_span){placed->start, standing->end});
    if (stands || placed->way == CG_NONE)
        placed->end = booking->end;
    if (!booking->end_reported)
        placed->end = MAX(MIN(placed->end, standing->latest_end), placed->start);
    standing->moved |= placed->end != booking->end;
}

struct round {
    const struct review *review;
    bool *crowded;    /* by resource: work on it has moved */
    bool remade;      /* so has work that makes something */
    GArray *certain;  /* of activities, which cannot have started whatever else did */
    GArray *rivals;   /* which might have, if another has not */
    int *first_short; /* by stock */
    bool careful;
};

static void note_shortage(struct round *round, int stock, int a)
{
    const struct cg_net_placement *placed = round->review->schedule->placements;
    int *first = &round->first_short[stock];
    if (!round->careful)
        g_array_append_val(round->rivals, a);
    else if (*first == CG_NONE || placed[a].start < placed[*first].start)
        *first = a;
}

/* A limit that is overrun, such as a deadline, keeps no work from being done. */
static void note_breach(void *context, const struct cg_net_breach *breach)
{
    struct round *round = context;
    const struct review *review = round->review;
    int a = breach->activity;
    if (!breach->hard || breach->constraint == CG_NONE || a == CG_NONE ||
        !review->activities[a].assumed || review->activities[a].put_off)
        return;
    const struct cg_net_constraint *c = &review->network->net.constraints[breach->constraint];
    bool doubted = review->activities[a].doubted;
    bool too_soon =
        breach->amount < 0 && c->primitive == CG_ARC &&
        (doubted || (breach->other != CG_NONE && review->activities[breach->other].moved));
    bool not_open = doubted && ((c->primitive == CG_WINDOW && breach->amount < 0) ||
                                (c->primitive == CG_HOURS && !breach->amount));
    if (too_soon || not_open)
        g_array_append_val(round->certain, a);
    if ((c->primitive == CG_CAPACITY || c->primitive == CG_SEQUENCE) &&
        (doubted || round->crowded[breach->resource]))
        g_array_append_val(round->rivals, a);
    if (c->primitive == CG_FLOW && (doubted || round->remade || review->stocks[c->flow.stock]))
        note_shortage(round, c->flow.stock, a);
}

static struct round round_new(Arena *arena, const struct review *review, bool careful)
{
    const struct network *network = review->network;
    struct round round = {review,
                          ARENA_COPY(arena, review->resources, network->net.resource_count),
                          false,
                          arena_vector(arena, sizeof(int)),
                          arena_vector(arena, sizeof(int)),
                          ARENA_ARRAY(arena, int, network->net.stock_count),
                          careful};
    for (int s = 0; s < network->net.stock_count; s++)
        round.first_short[s] = CG_NONE;
    for (int a = 0; a < network->net.activity_count; a++) {
        const struct booking *booking = ACTIVITY_ENTRY(network, a)->booking;
        if (!review->activities[a].moved || !booking)
            continue;
        round.remade |= booking->job->makes != NULL;
        EACH_HELD (name, booking)
            round.crowded[network_find_resource(network, name)] |= !review->activities[a].put_off;
    }
    return round;
}

/* No audit looks at the arcs of work that has no place at all. */
static void note_unplanned(const struct round *round)
{
    const struct review *review = round->review;
    const struct cg_net *net = &review->network->net;
    for (const struct cg_net_constraint *c = net->constraints;
         c < net->constraints + net->constraint_count; c++) {
        if (c->primitive != CG_ARC || c->arc.least == CG_NO_LEAST || c->arc.from.at != CG_AT_END ||
            c->arc.to.at != CG_AT_START || !review->activities[c->arc.from.of].put_off)
            continue;
        const struct standing *after = &review->activities[c->arc.to.of];
        if (after->assumed && !after->put_off &&
            (after->doubted || review->schedule->placements[c->arc.from.of].resource != CG_NONE))
            g_array_append_val(round->certain, c->arc.to.of);
    }
}

/* False if all that is still assumed can have happened. */
static bool put_off_some(struct review *review, bool careful)
{
    g_autoptr(Arena) arena = arena_new();
    struct round round = round_new(arena, review, careful);
    cg_net_audit(&review->network->net, review->schedule, note_breach, &round);
    note_unplanned(&round);
    GArray *impossible = round.certain->len ? round.certain : round.rivals;
    for (int s = 0, count = (int)impossible->len; !count && s < review->network->net.stock_count;
         s++)
        if (round.first_short[s] != CG_NONE)
            g_array_append_val(impossible, round.first_short[s]);
    EACH_ELEMENT (const int, a, impossible)
        put_off(review, *a);
    return impossible->len > 0;
}

void review_assumptions(Arena *arena, struct review *review)
{
    review->schedule = network_committed(arena, review->network);
    for (int a = 0; a < review->network->net.activity_count; a++)
        lay_out(review, a);
    for (int round = 0; put_off_some(review, round < CAREFUL_ROUNDS); round++)
        continue;
}

struct hearing {
    const struct review *review;
    struct telling telling;
    GPtrArray *sentences;
    bool *news_on; /* by resource */
};

static void note_contradiction(void *context, const struct cg_net_breach *breach)
{
    struct hearing *hearing = context;
    const struct review *review = hearing->review;
    if (!breach->hard || breach->constraint == CG_NONE || breach->activity == CG_NONE ||
        review->activities[breach->activity].put_off)
        return;
    enum cg_primitive primitive = review->network->net.constraints[breach->constraint].primitive;
    const struct cg_net_placement *placed = hearing->telling.schedule->placements;
    bool too_soon = primitive == CG_ARC && breach->amount < 0 && breach->other != CG_NONE &&
                    (review->activities[breach->other].put_off ||
                     placed[breach->other].end > placed[breach->activity].end ||
                     (placed[breach->other].end > placed[breach->activity].start &&
                      !review->network->net.constraints[breach->constraint].arc.ahead &&
                      !review->network->net.constraints[breach->constraint].arc.extra)) &&
                    (review->activities[breach->activity].reported ||
                     review->activities[breach->other].reported);
    hearing->telling.breach = *breach;
    if (too_soon || (primitive == CG_CAPACITY && hearing->news_on[breach->resource]))
        g_ptr_array_add(hearing->sentences, arena_printf(hearing->telling.arena,
                                                         "the reports contradict each other: %s",
                                                         sentence_broken(&hearing->telling)));
}

/* The part of its span that reports vouch for; empty if there is none. */
static struct cg_span reported_span(const struct booking *booking)
{
    bool started = booking->begun == BEGUN(REPORTED);
    if (!booking->end_reported)
        return (struct cg_span){booking->start, booking->start + (started && booking->work)};
    return (struct cg_span){started ? booking->start : MAX(booking->start, booking->end - 1),
                            booking->end};
}

static void check_open(const struct hearing *hearing, int a, struct cg_span span)
{
    const struct network *network = hearing->review->network;
    const struct closure *at_start =
        closure_in(hearing->review, a, (struct cg_span){span.from, span.from + 1});
    const struct closure *closure =
        at_start ? at_start
                 : closure_in(hearing->review, a, (struct cg_span){span.to - 1, span.to});
    if (!closure)
        return;
    struct origin origin = network_origin(network, closure->constraint, CG_NONE);
    Arena *arena = hearing->telling.arena;
    g_ptr_array_add(
        hearing->sentences,
        arena_printf(arena, "%s is reported to %s at %s, when %s was closed (%s)",
                     network_label(arena, network, a), at_start ? "run" : "end",
                     format_time(&network->settings, at_start ? span.from : span.to).text,
                     network_resource(network, origin.resource), origin.subject));
}

/* No constraint binds work that has started, so for this audit none has. */
void review_facts(Arena *arena, const struct review *review, GPtrArray *sentences)
{
    const struct network *network = review->network;
    struct cg_net net = network->net;
    struct cg_net_activity *activities = ARENA_COPY(arena, net.activities, net.activity_count);
    struct cg_net_schedule *facts = arena_own(arena, cg_net_schedule_copy(&net, review->schedule),
                                              (GDestroyNotify)cg_net_schedule_free);
    struct hearing hearing = {review,
                              {arena, network, facts, .count = 1},
                              sentences,
                              ARENA_ARRAY(arena, bool, net.resource_count)};
    for (int a = 0; a < net.activity_count; a++) {
        const struct booking *booking = ACTIVITY_ENTRY(network, a)->booking;
        struct cg_net_placement *placed = &facts->placements[a];
        struct cg_span span = booking ? reported_span(booking) : (struct cg_span){0, 0};
        activities[a].fixed = false;
        if (span.from < span.to && span.to > net.now) {
            *placed = (struct cg_net_placement){placed->resource, placed->way, span.from, span.to,
                                                placed->fillers};
            hearing.news_on[placed->resource] |= review->activities[a].reported;
            check_open(&hearing, a, span);
        } else if (!booking || booking->begun != BEGUN(DENIED)) {
            placed->resource = placed->way = CG_NONE;
        }
    }
    net.activities = activities;
    net.now = 0;
    cg_net_audit(&net, facts, note_contradiction, &hearing);
}
