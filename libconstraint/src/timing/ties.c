#include "timing/ties.h"

#include "timing/dealing.h"

static void add(struct ties *ties, struct tie tie)
{
    PUSH(ties->items, ties->count, tie);
}

struct ties ties_new(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct ties ties = {.room = NEW(struct cg_span, seq->count)};
    for (int t = 0; t < seq->count; t++) {
        int prev = seq->nodes[t].prev;
        ties.room[t] = (struct cg_span){0, INT64_MAX};
        EACH (i, flat->tasks[t].arcs_in)
            if (!seq->conditions->arc_off[i])
                add(&ties, (struct tie){TIE_ARC, flat->arcs[i].from, t, i});
        for (int i = dealing_neighbours(seq, t, false, seq->neighbours); i-- > 0;)
            add(&ties, (struct tie){TIE_AFTER, seq->neighbours[i], t, 0});
        if (is_task(seq, prev))
            add(&ties, (struct tie){seq->details[t].joined ? TIE_BATCH : TIE_QUEUE, prev, t, 0});
    }
    for (int w = 0; w < flat->wait_count; w++)
        if (!seq->conditions->wait_off[w])
            add(&ties, (struct tie){TIE_WAIT, flat->waits[w].from, flat->waits[w].to, w});
    ties.lasting = ties.count;
    return ties;
}

void ties_free(struct ties *ties)
{
    free(ties->items);
    free(ties->room);
}

/* Units that are taken or given back at a time, by a task or, with CG_NONE, by what is fixed. */
struct handover {
    cg_time time;
    int task;
    int64_t units; /* negative if taken */
};

struct handovers {
    struct handover *items;
    int count;
};

static int by_time(const void *left, const void *right)
{
    const struct handover *a = left, *b = right;
    return a->time != b->time                 ? three_way(a->time, b->time)
           : (a->units < 0) != (b->units < 0) ? three_way(b->units, a->units)
                                              : three_way(a->task, b->task);
}

static void add_room(struct handovers *list, const struct sequence *seq, int pool,
                     struct cg_span span)
{
    int64_t before = 0;
    for (cg_time time = span.from, until; time < span.to; time = until) {
        int64_t room = later(pool_room(seq->conditions, pool, time, &until), 0);
        if (room != before)
            PUSH(list->items, list->count, (struct handover){time, CG_NONE, room - before});
        before = room;
    }
}

/* A task that overdraws finds too few, and gives back only what it took. */
static void chain(struct ties *ties, struct handovers *list, int64_t *taken)
{
    struct handover *items = list->items;
    qsort(items, (size_t)list->count, sizeof *items, by_time);
    for (int i = 0, oldest = 0; i < list->count; i++) {
        int t = items[i].task;
        if (items[i].units > 0 && t != CG_NONE)
            items[i].units = taken[t];
        int64_t wanted = -items[i].units;
        for (; wanted > 0 && oldest < i; oldest += items[oldest].units <= 0) {
            struct handover *giver = &items[oldest];
            int64_t units = earlier(later(giver->units, 0), wanted);
            wanted -= units;
            giver->units -= units;
            if (units && giver->task != CG_NONE && t != CG_NONE)
                add(ties, (struct tie){TIE_AFTER, giver->task, t, 0});
            else if (units && t != CG_NONE)
                ties->room[t].from = later(ties->room[t].from, giver->time);
            else if (units && giver->task != CG_NONE)
                ties->room[giver->task].to = earlier(ties->room[giver->task].to, items[i].time);
        }
        if (items[i].units < 0 && t != CG_NONE)
            taken[t] = -items[i].units - wanted;
    }
}

void ties_chain_pools(struct ties *ties, const struct sequence *seq, const struct cg_span *runs,
                      cg_time reach)
{
    const struct flat *flat = seq->flat;
    if (!flat->pool_count)
        return;
    struct handovers *lists = NEW(struct handovers, flat->pool_count);
    struct cg_span all = {flat->net->now, flat->net->now};
    int64_t *taken = NEW(int64_t, seq->count);
    ties->count = ties->lasting;
    for (int t = 0; t < seq->count; t++)
        all.to = later(all.to, seq->usages[t].share_count ? runs[t].to + reach : 0);
    for (int t = 0; t < seq->count; t++) {
        const struct usage *usage = &seq->usages[t];
        ties->room[t] = usage->share_count ? all : (struct cg_span){0, INT64_MAX};
        for (const struct share *share = usage->shares; share < usage->shares + usage->share_count;
             share++) {
            struct handovers *list = &lists[share->pool];
            PUSH(list->items, list->count, (struct handover){runs[t].from, t, -share->amount});
            PUSH(list->items, list->count, (struct handover){runs[t].to, t, share->amount});
        }
    }
    for (int p = 0; p < flat->pool_count; p++) {
        if (lists[p].count) {
            add_room(&lists[p], seq, p, all);
            chain(ties, &lists[p], taken);
        }
        seq->meter->visits += 4 * (uint64_t)lists[p].count;
        free(lists[p].items);
    }
    free(taken);
    free(lists);
}

cg_time tie_ready(const struct sequence *seq, struct tie tie, struct cg_span from)
{
    const struct node *node = &seq->nodes[tie.to];
    if (tie.kind == TIE_ARC)
        return arc_ready(seq, &seq->flat->arcs[tie.index], from, node->way, &seq->usages[tie.to]);
    return conditions_set_up(seq->conditions, node->resource, from.to,
                             tie.kind == TIE_QUEUE ? node->setup : 0);
}

cg_cost tie_cost(const struct sequence *seq, struct tie tie, struct cg_span from, struct cg_span to)
{
    if (tie.kind == TIE_BATCH)
        return from.from == to.from && from.to == to.to ? 0 : CG_INFINITE;
    if (tie.kind != TIE_WAIT)
        return tie_ready(seq, tie, from) <= to.from ? 0 : CG_INFINITE;
    const struct wait *wait = &seq->flat->waits[tie.index];
    cg_time over = past(to.from, from.to + wait->most);
    return wait->hard && over ? CG_INFINITE : wait->rate * over;
}
