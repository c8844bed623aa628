#include "proof/dual.h"

#include <math.h>

static inline double least(double a, double b)
{
    return a < b ? a : b;
}

static bool is_priced(const struct dual *dual, int i)
{
    const struct arc *arc = &dual->conditions->flat->arcs[i];
    return dual->heir[arc->from] != arc->to && arc->simple && !dual->conditions->arc_off[i] &&
           !is_given(dual->conditions->flat, arc->from);
}

/* Sums the prices, and returns what all the room on offer is worth at them. */
static double sum_prices(struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    double worth = 0;
    for (int row = 0; row < dual->row_count; row++) {
        double sum = 0, credit = 0;
        for (size_t i = dual_at(dual, row + 1, 0); i-- > dual_at(dual, row, 0);) {
            dual->beyond[i] = sum += dual->prices[i];
            dual->credit[i] = credit += dual->prices[i] * dual->room[i];
        }
        worth += credit;
    }
    for (int t = 0; t < flat->task_count; t++)
        dual->pull_in[t] = dual->pull_out[t] = 0;
    for (int i = 0; i < flat->arc_count; i++) {
        double *price = dual_arc(dual, dual->prices, i);
        *price = is_priced(dual, i) ? *price : 0;
        dual->pull_in[flat->arcs[i].to] += *price;
        dual->pull_out[flat->arcs[i].from] += *price;
    }
    return worth;
}

static inline int cell_after(const struct dual *dual, const struct handover *handover, int start)
{
    int cell = handover->cells[start] + handover->wait;
    return cell < 0 || cell > dual->last ? dual->last : cell;
}

/* Fills `after`: the least for the rest of the chain, by the cell in which the mode starts. */
static void look_ahead(struct dual *dual, int t, int m)
{
    int heir = dual->heir[t];
    double *after = dual->after;
    for (int k = 0; k <= dual->last; k++)
        after[k] = heir == CG_NONE ? 0 : INFINITY;
    if (heir == CG_NONE)
        return;
    EACH (next, dual->modes->of[heir]) {
        const struct handover *handover = &dual->handovers[m][next - dual->modes->of[heir].first];
        const double *to_go = &dual->to_go[dual_at(dual, next, 0)];
        double cost = dual->weight * (double)handover->cost;
        for (int k = 0; k <= dual->last; k++)
            after[k] = least(after[k], cost + to_go[cell_after(dual, handover, k)]);
    }
}

static double price_of_draws(const struct dual *dual, int t, int cell)
{
    const struct flat *flat = dual->conditions->flat;
    double price = 0;
    for (int d = flat->tasks[t].draws.first; d < flat->tasks[t].draws.end && cell < dual->last;
         d++) {
        int row = dual_stock_row(dual, flat->draws[d].stock);
        price += dual->beyond[dual_at(dual, row, cell + 1)] * (double)flat->draws[d].quantity /
                 dual->unit[row];
    }
    return price;
}

static void price_mode(struct dual *dual, int t, int m)
{
    size_t row = dual_at(dual, m, 0);
    double in = dual->pull_in[t], out = dual->pull_out[t], best = INFINITY;
    look_ahead(dual, t, m);
    for (int k = dual->last; k >= 0; k--) {
        int end = dual->ends[row + (size_t)k];
        double cost = INFINITY;
        if (end != CG_NONE)
            cost = dual->own[row + (size_t)k] + dual->after[k] + out * end - in * k +
                   dual_rent(dual, m, k, end) + price_of_draws(dual, t, k);
        dual->exact[row + (size_t)k] = cost;
        dual->to_go[row + (size_t)k] = best = least(best, cost);
    }
}

static void use(struct dual *dual, int t, int m, struct range cells)
{
    const struct flat *flat = dual->conditions->flat;
    dual->traced[t] = cells;
    EACH (i, dual->claims_of[m])
        EACH (k, cells)
            dual->slopes[dual_at(dual, dual->claims[i].row, k)] += dual->claims[i].amount;
    EACH (d, flat->tasks[t].draws) {
        int row = dual_stock_row(dual, flat->draws[d].stock);
        for (int k = cells.first + 1; k <= dual->last; k++)
            dual->slopes[dual_at(dual, row, k)] +=
                (double)flat->draws[d].quantity / dual->unit[row];
    }
}

/* Follows a chain's shortest path, adds what it uses to the slopes, and returns its length. */
static double trace(struct dual *dual, int t)
{
    double length = 0;
    for (int was = CG_NONE, began = 0; t != CG_NONE; t = dual->heir[t]) {
        double best = INFINITY;
        int mode = CG_NONE, start = 0;
        EACH (m, dual->modes->of[t]) {
            const struct handover *handover =
                was == CG_NONE ? NULL : &dual->handovers[was][m - dual->modes->of[t].first];
            int ready = handover ? cell_after(dual, handover, began) : 0;
            double cost = (handover ? dual->weight * (double)handover->cost : 0) +
                          dual->to_go[dual_at(dual, m, ready)];
            if (cost < best) {
                best = cost;
                mode = m;
                start = ready;
            }
        }
        if (mode == CG_NONE)
            return INFINITY;
        length = was == CG_NONE ? best : length;
        while (dual->exact[dual_at(dual, mode, start)] > dual->to_go[dual_at(dual, mode, start)])
            start++;
        use(dual, t, was = mode,
            (struct range){began = start, dual->ends[dual_at(dual, mode, start)]});
    }
    return length;
}

static double evaluate(struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    double bound = -sum_prices(dual);
    memset(dual->slopes, 0, (size_t)dual->price_count * sizeof *dual->slopes);
    for (int i = flat->task_count - 1; i >= 0; i--) {
        int t = flat->order[i];
        if (!is_searched(dual->conditions, t))
            continue;
        EACH (m, dual->modes->of[t])
            price_mode(dual, t, m);
        bound += dual->leads[t] ? trace(dual, t) : 0;
    }
    return bound;
}

/* Turns use into use less room: how far each relaxed constraint is broken. A stock's room matters
 * only just before it grows. */
static void subtract_room(struct dual *dual)
{
    const struct flat *flat = dual->conditions->flat;
    for (int row = 0; row < dual->row_count; row++) {
        const double *room = &dual->room[dual_at(dual, row, 0)];
        double *slopes = &dual->slopes[dual_at(dual, row, 0)];
        bool is_stock = row >= dual_stock_row(dual, 0);
        for (int k = is_stock; k < dual->last + is_stock; k++) {
            slopes[k] -= room[k];
            if (is_stock && k < dual->last && room[k + 1] <= room[k])
                slopes[k] = least(slopes[k], 0);
        }
    }
    for (int i = 0; i < flat->arc_count; i++)
        if (is_priced(dual, i))
            *dual_arc(dual, dual->slopes, i) =
                (dual->traced[flat->arcs[i].from].end - dual->traced[flat->arcs[i].to].first) / 8.0;
}

/* Polyak's step. False if no constraint is broken or overpriced. */
static bool climb(struct dual *dual, double rise)
{
    subtract_room(dual);
    double norm = 0;
    for (int i = 0; i < dual->price_count; i++)
        norm += dual->prices[i] > 0 || dual->slopes[i] > 0 ? dual->slopes[i] * dual->slopes[i] : 0;
    const double *arcs = dual_arc(dual, dual->prices, 0);
    for (int i = 0; norm > 1e-12 && i < dual->price_count; i++) {
        double price =
            dual->prices[i] + rise / norm * dual->slopes[i] / (&dual->prices[i] < arcs ? 1 : 8);
        dual->prices[i] = price > 0 ? price : 0;
    }
    return norm > 1e-12;
}

double dual_solve(struct dual *dual, double weight, double target, int steps, struct budget budget)
{
    struct meter *meter = budget.meter;
    uint64_t entries = (uint64_t)dual->modes->count * (uint64_t)(dual->last + 1);
    if (weight != dual->weight)
        memset(dual->prices, 0, (size_t)dual->price_count * sizeof *dual->prices);
    dual->weight = weight;
    dual_tabulate(dual);
    meter->visits += 2 * entries;

    double best = -INFINITY, boldness = 1;
    for (int step = 0, stalled = 0; step < steps; step++) {
        double bound = evaluate(dual);
        meter->visits += entries / 2;
        if (bound > best) {
            best = bound;
            stalled = 0;
            COPY(dual->best_prices, dual->prices, dual->price_count);
        } else if (++stalled > steps / 16) {
            stalled = 0;
            boldness /= 2;
        }
        if (best > target || budget_spent(budget) || !climb(dual, boldness * (target + 1 - bound)))
            break;
    }
    COPY(dual->prices, dual->best_prices, dual->price_count);
    return best > target ? best : evaluate(dual);
}
