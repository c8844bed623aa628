#include "timing/dealing.h"

void dealing_begin(struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct dealing *dealing = &seq->dealing;
    dealing->draw_queue = ARENA_NEW(&seq->arena, int, flat->draw_count);
    dealing->lot_queue = ARENA_NEW(&seq->arena, int, flat->lot_count);
    dealing->supplied = ARENA_NEW(&seq->arena, cg_time, flat->draw_count);
    dealing->pegs = ARENA_NEW(&seq->arena, struct range, flat->draw_count);
    dealing->feeds = ARENA_NEW(&seq->arena, struct range, flat->lot_count);
    COPY(dealing->draw_queue, flat->draws_by_stock, flat->draw_count);
    for (int l = 0; l < flat->lot_count; l++)
        dealing->lot_queue[l] = l;
}

void dealing_load(struct sequence *seq, const int *draw_queue, const int *lot_queue)
{
    COPY(seq->dealing.draw_queue, draw_queue, seq->flat->draw_count);
    COPY(seq->dealing.lot_queue, lot_queue, seq->flat->lot_count);
    for (int s = 0; s < seq->flat->net->stock_count; s++)
        deal(seq, s, NULL);
}

static bool same_range(struct range a, struct range b)
{
    return a.first == b.first && a.end == b.end;
}

/* Pegs rise with the place in the queue, so the draws of each lot are a run too. */
static void find_feeds(struct sequence *seq, const struct stock *stock,
                       void (*touch)(struct sequence *seq, int task))
{
    struct dealing *dealing = &seq->dealing;
    struct range feeds = {stock->draws.first, stock->draws.first};
    EACH (place, stock->lots) {
        while (feeds.first < stock->draws.end &&
               dealing->pegs[dealing->draw_queue[feeds.first]].end <= place)
            feeds.first++;
        for (feeds.end = (int)later(feeds.end, feeds.first);
             feeds.end < stock->draws.end &&
             dealing->pegs[dealing->draw_queue[feeds.end]].first <= place;)
            feeds.end++;
        int l = dealing->lot_queue[place];
        if (touch && seq->flat->lots[l].task != CG_NONE)
            touch(seq, seq->flat->lots[l].task);
        dealing->feeds[l] = feeds;
    }
}

/* What others have overdrawn must have come in before any draw of ours, so then every draw waits
 * for all the lots up to its own. */
void deal(struct sequence *seq, int s, void (*touch)(struct sequence *seq, int task))
{
    const struct flat *flat = seq->flat;
    const struct stock *stock = &flat->stocks[s];
    const int64_t *quantity = seq->conditions->lot_quantity;
    struct dealing *dealing = &seq->dealing;
    cg_price left = -seq->conditions->owed[s];
    bool all = left < 0 || !stock->made;
    struct range pegs = {stock->lots.first, stock->lots.first};
    cg_time supplied = 0;
    EACH (i, stock->draws) {
        int d = dealing->draw_queue[i];
        if (is_absent(seq, flat->draws[d].task)) {
            dealing->pegs[d] = pegs;
            continue;
        }
        if (!all) {
            pegs.first = left > 0 ? pegs.end - 1 : pegs.end;
            supplied = left > 0 ? flat->lots[dealing->lot_queue[pegs.first]].time : 0;
        }
        for (left -= flat->draws[d].quantity; left < 0 && pegs.end < stock->lots.end; pegs.end++) {
            int l = dealing->lot_queue[pegs.end];
            left += quantity[l];
            supplied = quantity[l] ? later(supplied, flat->lots[l].time) : supplied;
        }
        supplied = left < 0 ? flat_nowhere(flat) : supplied;
        if (touch && (supplied != dealing->supplied[d] ||
                      (stock->made && !same_range(pegs, dealing->pegs[d]))))
            touch(seq, flat->draws[d].task);
        dealing->supplied[d] = supplied;
        dealing->pegs[d] = pegs;
    }
    if (stock->made)
        find_feeds(seq, stock, touch);
    seq->meter->visits += (uint64_t)(range_size(stock->draws) + range_size(stock->lots));
}

struct sorting {
    const struct sequence *seq;
    const struct turn *turns;
    int turn_count;
    bool lots;
};

static cg_time turn_of(const struct sorting *sorting, int item)
{
    const struct flat *flat = sorting->seq->flat;
    int task = sorting->lots ? flat->lots[item].task : flat->draws[item].task;
    if (task == CG_NONE)
        return flat->lots[item].time;
    for (int i = 0; i < sorting->turn_count; i++)
        if (sorting->turns[i].task == task)
            return sorting->turns[i].time;
    return sorting->lots ? sorting->seq->nodes[task].early : start_of(sorting->seq, task);
}

static bool sort_queue(const struct sorting *sorting, int *queue, struct range range)
{
    bool changed = false;
    for (int i = range.first + 1; i < range.end; i++) {
        int item = queue[i], k = i;
        cg_time turn = turn_of(sorting, item);
        for (; k > range.first && turn_of(sorting, queue[k - 1]) > turn; k--)
            queue[k] = queue[k - 1];
        queue[k] = item;
        changed |= k != i;
    }
    sorting->seq->meter->visits += (uint64_t)range_size(range);
    return changed;
}

bool dealing_sort(const struct sequence *seq, int s, const struct turn *turns, int turn_count,
                  int *draw_queue, int *lot_queue)
{
    const struct stock *stock = &seq->flat->stocks[s];
    sort_queue(&(struct sorting){seq, turns, turn_count, false}, draw_queue, stock->draws);
    return stock->made &&
           sort_queue(&(struct sorting){seq, turns, turn_count, true}, lot_queue, stock->lots);
}

int dealing_neighbours(const struct sequence *seq, int t, bool after, int *neighbours)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    const struct dealing *dealing = &seq->dealing;
    const int64_t *quantity = seq->conditions->lot_quantity;
    int count = 0;
    if (is_absent(seq, t))
        return 0;
    if (after && task->lot != CG_NONE && quantity[task->lot]) {
        EACH (i, dealing->feeds[task->lot]) {
            int user = flat->draws[dealing->draw_queue[i]].task;
            if (!is_absent(seq, user))
                neighbours[count++] = user;
        }
    }
    for (int d = task->draws.first; !after && d < task->draws.end; d++) {
        if (!flat->stocks[flat->draws[d].stock].made)
            continue;
        EACH (i, dealing->pegs[d]) {
            int l = dealing->lot_queue[i];
            if (quantity[l] && flat->lots[l].task != CG_NONE)
                neighbours[count++] = flat->lots[l].task;
        }
    }
    return count;
}
