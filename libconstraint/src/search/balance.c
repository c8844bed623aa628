#include "search/balance.h"

static bool is_there(const struct flat *flat, int t, const bool *taken)
{
    const cg_guard *guards = flat->tasks[t].guards;
    return cg_guard_holds(guards[0], taken) && cg_guard_holds(guards[1], taken) &&
           cg_guard_holds(guards[2], taken);
}

/* What is left of a stock in the end. */
static cg_price level_of(const struct flat *flat, const struct stock *stock, const bool *taken)
{
    cg_price level = 0;
    EACH (l, stock->lots) {
        const struct lot *lot = &flat->lots[l];
        if (cg_guard_holds(lot->guard, taken) &&
            (lot->task == CG_NONE || is_there(flat, lot->task, taken)))
            level += lot->quantity;
    }
    EACH (i, stock->draws) {
        const struct draw *draw = &flat->draws[flat->draws_by_stock[i]];
        level -= is_there(flat, draw->task, taken) ? draw->quantity : 0;
    }
    return level;
}

static void add_gain(cg_price *gains, cg_guard guard, int64_t quantity)
{
    if (guard)
        gains[abs(guard) - 1] += guard > 0 ? quantity : -quantity;
}

/* What each offer of the network adds to a stock. The caller frees it. */
static cg_price *gains_of(const struct flat *flat, const struct stock *stock)
{
    cg_price *gains = NEW(cg_price, flat->net->offer_count);
    EACH (l, stock->lots) {
        const struct lot *lot = &flat->lots[l];
        add_gain(gains, lot->guard, lot->quantity);
        for (int g = 0; lot->task != CG_NONE && g < 3; g++)
            add_gain(gains, flat->tasks[lot->task].guards[g], lot->quantity);
    }
    return gains;
}

/* An offer that has not been toggled yet, and that would fill a gap or is to spare; or CG_NONE. */
static int counterweight(struct mover *mover, const struct stock *stock, const bool *taken)
{
    const struct flat *flat = mover->seq->flat;
    const bool *before = mover->seq->conditions->taken;
    cg_price level = level_of(flat, stock, taken), was = level_of(flat, stock, before);
    bool lacks = level < 0 && level < was;
    if (!lacks && (level <= was || level <= 0))
        return CG_NONE;
    cg_price *gains = gains_of(flat, stock);
    int chosen = CG_NONE, found = 0;
    for (int k = 0; k < flat->offer_count; k++) {
        int offer = flat->offers[k].index;
        bool helps = lacks ? !taken[offer] : taken[offer] && gains[offer] <= level;
        if (gains[offer] > 0 && taken[offer] == before[offer] && helps &&
            !random_below(&mover->random, ++found))
            chosen = k;
    }
    free(gains);
    return chosen;
}

int balance_stocks(struct mover *mover, bool *taken, int *toggled, int count)
{
    const struct flat *flat = mover->seq->flat;
    for (int balanced = 0; balanced < count;) {
        balanced = count;
        for (int s = 0; s < flat->net->stock_count; s++) {
            for (int k; (k = counterweight(mover, &flat->stocks[s], taken)) != CG_NONE;) {
                taken[flat->offers[k].index] ^= true;
                toggled[count++] = k;
            }
        }
    }
    return count;
}
