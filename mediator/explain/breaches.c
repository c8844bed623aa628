#include "mediator/explain/breaches.h"

#include "mediator/explain/reading.h"
#include "mediator/explain/tally.h"

enum { MOST_BREACHES = 500 };

struct listing_of_breaches {
    struct telling telling;
    Entente__Mediation *mediation;
    bool *told; /* by activity; the last is for what is about none */
};

static void note_breach(void *context, const struct cg_net_breach *breach)
{
    struct listing_of_breaches *list = context;
    int count = list->telling.network->net.activity_count;
    bool *told = &list->told[breach->activity == CG_NONE ? count : breach->activity];
    if (!breach->hard || *told || list->mediation->n_breaches == MOST_BREACHES)
        return;
    *told = true;
    list->telling.breach = *breach;
    APPEND(list->telling.arena, list->mediation, breaches, lent(sentence_broken(&list->telling)));
}

static void note_surplus(void *context, const struct booking *booking)
{
    const struct listing_of_breaches *list = context;
    Arena *arena = list->telling.arena;
    if (list->mediation->n_breaches < MOST_BREACHES)
        APPEND(arena, list->mediation, breaches,
               arena_printf(arena, "%s is no longer wanted as it is booked",
                            booking_label(arena, booking)));
}

void breaches_list(Arena *arena, const struct augmented *graph, Entente__Mediation *mediation)
{
    struct cg_net_schedule *committed = cg_net_committed(&graph->plain);
    struct listing_of_breaches list = {
        {arena, graph->network, committed, .count = 1},
        mediation,
        ARENA_ARRAY(arena, bool, graph->network->net.activity_count + 1)};
    cg_net_audit(&graph->plain, committed, note_breach, &list);
    each_surplus_booking(graph, note_surplus, &list);
    cg_net_schedule_free(committed);
}
