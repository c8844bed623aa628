/* Lower bounds for a small network, by Lagrangian relaxation. Queues, pools, stocks, and arcs
 * outside a job's chains are relaxed at a price for each grain of time; what is left is a shortest
 * path for each chain of tasks. Any prices give a true bound, and subgradient steps raise it.
 *
 * Time is cut into cells of one grain from `now`. The last cell stands for all later times. */
#pragma once

#include <math.h>

#include "flat/budget.h"
#include "proof/modes.h"

/* So much of what a row of prices is about. */
struct claim {
    int row;
    double amount;
};

/* From a mode to one of its heir's: a start in cell k leaves that no earlier than cells[k] + wait.
 */
struct handover {
    int *cells; /* its own ends, unless some arc between them is not simple */
    int wait;
    cg_cost cost;
};

struct dual {
    const struct conditions *conditions;
    struct modes *modes;
    struct arena arena;
    int last;      /* the last cell */
    double weight; /* of the network's costs: 1, or 0 to ask only whether any schedule is lawful */

    int *heir;   /* by task: the next in its chain, or CG_NONE */
    bool *leads; /* by task: it begins a chain */

    /* By mode. */
    struct claim *claims;
    struct range *claims_of;
    struct handover **handovers; /* and then by its heir's modes */

    /* Rows of cells, by mode. */
    int *ends;     /* of a start in the cell; CG_NONE if it may not start there */
    double *own;   /* what that start costs the task itself */
    double *exact; /* the least for the rest of its chain if it starts there, prices included */
    double *to_go; /* the least of `exact` from the cell on */

    /* The prices: rows by queue, then by pool, then by stock, and then one for each arc. */
    double *prices, *slopes, *best_prices;
    int row_count, price_count;
    double *unit;         /* by row: a typical claim */
    double *room;         /* by row: how much may be held in the cell, or drawn before it */
    double *beyond;       /* by row: the sum of its prices from the cell on */
    double *credit;       /* by row: the worth of its room from the cell on */
    double *pull_in;      /* by task: the prices of the arcs into it */
    double *pull_out;     /* and out of it */
    double *after;        /* one row of scratch */
    struct range *traced; /* by task: the start and end cell of the last shortest paths */
    cg_time *made_at;     /* by task: the earliest that its lot can come */
};

/* It declines what it does not know: overdrafts, and others' draws on what we make. */
bool dual_knows(const struct flat *flat);

/* Null if times up to `until` take too many cells. */
struct dual *dual_new(struct modes *modes, cg_time until);
void dual_free(struct dual *dual);

/* Reads the conditions afresh. It is in cells.c. */
void dual_tabulate(struct dual *dual);

/* Tabulates, and raises the bound toward `target` for at most so many steps and the budget. Returns
 * the bound on what the tasks cost. */
double dual_solve(struct dual *dual, double weight, double target, int steps, struct budget budget);

/* Costs are whole, so a bound rounds up, once its own rounding errors are allowed for. */
static inline cg_cost whole(double bound)
{
    return bound < 0x1p59 ? (cg_cost)ceil(bound - 1e-6 - 1e-10 * fabs(bound)) : CG_INFINITE;
}

static inline int dual_cell(const struct dual *dual, cg_time time)
{
    const struct flat *flat = dual->conditions->flat;
    cg_time ticks = past(time, flat->net->now);
    return (int)earlier(flat->grain == 1 ? ticks : ticks / flat->grain, dual->last);
}

static inline cg_time dual_time(const struct dual *dual, int cell)
{
    return dual->conditions->flat->net->now + cell * dual->conditions->flat->grain;
}

static inline size_t dual_at(const struct dual *dual, int row, int cell)
{
    return (size_t)row * (size_t)(dual->last + 1) + (size_t)cell;
}

/* As usage_fit, from the table where it can be. */
static inline struct cg_span dual_fit(const struct dual *dual, int mode, cg_time ready)
{
    int end = dual->ends[dual_at(dual, mode, dual_cell(dual, ready))];
    if (end == CG_NONE || end == dual->last)
        return usage_fit(dual->conditions->flat, &dual->modes->items[mode].usage, ready);
    return (struct cg_span){ready, dual_time(dual, end)};
}

static inline int dual_pool_row(const struct dual *dual, int pool)
{
    return dual->conditions->flat->queue_count + pool;
}

static inline int dual_stock_row(const struct dual *dual, int stock)
{
    return dual_pool_row(dual, dual->conditions->flat->pool_count) + stock;
}

/* The price of an arc; 0 within a chain. */
static inline double *dual_arc(const struct dual *dual, double *values, int arc)
{
    return &values[dual_at(dual, dual->row_count, arc)];
}

/* What a mode pays for its queue and pools over some cells. */
static inline double dual_rent(const struct dual *dual, int mode, int from, int to)
{
    double rent = 0;
    EACH (i, dual->claims_of[mode]) {
        const double *beyond = &dual->beyond[dual_at(dual, dual->claims[i].row, 0)];
        rent += dual->claims[i].amount * (beyond[from] - beyond[to]);
    }
    return rent;
}

/* What is left of a stock's room after a cell is worth, once so much has been drawn. */
static inline double dual_stock_credit(const struct dual *dual, int stock, int cell, double drawn)
{
    if (cell == dual->last)
        return 0;
    size_t next = dual_at(dual, dual_stock_row(dual, stock), cell + 1);
    return dual->credit[next] -
           dual->beyond[next] * drawn / dual->unit[dual_stock_row(dual, stock)];
}

/* Fixed work outside the queues is simply there, and no part of the search. */
static inline bool is_given(const struct flat *flat, int task)
{
    return flat->tasks[task].kind == TASK_FIXED && !flat->tasks[task].queues;
}

static inline bool is_searched(const struct conditions *conditions, int task)
{
    return !conditions->absent[task] && !is_given(conditions->flat, task);
}

static inline struct cg_span given_run(const struct conditions *conditions, int task)
{
    const struct task *t = &conditions->flat->tasks[task];
    return (struct cg_span){
        t->release, earlier(conditions->fixed_end[t->activity], flat_nowhere(conditions->flat))};
}
