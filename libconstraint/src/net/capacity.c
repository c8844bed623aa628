/* Capacities, and the demands on them. `value` is the load during the tuple's span. */
#include "net/reading.h"

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    return tuple->value <= constraint->capacity.units;
}

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    cg_price excess = (tuple->value - constraint->capacity.units) *
                      (constraint->hard ? 1 : tuple->span.to - tuple->span.from);
    return excess < INT64_MAX ? (int64_t)excess : INT64_MAX;
}

/* The price is paid once, by the tuple whose `bound` is 1. */
static cg_price relaxation_cost(const struct cg_net_constraint *constraint,
                                const struct tuple *tuple, int64_t amount)
{
    return constraint->hard ? FORBIDDEN
                            : constraint->price * tuple->bound + constraint->rate * amount;
}

static const struct constraint_type capacity_type = {satisfied, generate_relaxation,
                                                     relaxation_cost};

/* Where a hold begins or ends. */
struct edge {
    cg_time time;
    int change;
    int activity, demand;
    int rank; /* at one time: ends, then what is not bound, then the rest */
};

/* A load that has not been reached since the edge that ended it. */
struct peak {
    int64_t load;
    struct edge ended;
};

struct sweep {
    struct reading *reading;
    int constraint;
    struct edge *edges;
    struct peak *peaks; /* ever lower, and ever later */
    int *holders;       /* the bound activities that have begun, latest last */
    int edge_count, peak_count, holder_count;
    int64_t load;
    bool charged;
};

static void add_edges(struct sweep *sweep, struct cg_span span, int amount, int activity,
                      int demand)
{
    int rank = 1 + is_bound(sweep->reading, activity);
    PUSH(sweep->edges, sweep->edge_count, (struct edge){span.from, amount, activity, demand, rank});
    PUSH(sweep->edges, sweep->edge_count,
         (struct edge){span.to, -amount, activity, demand, amount ? 0 : rank});
}

/* Only the repeats near some hold can matter. */
static void add_repeats(struct sweep *sweep, int c)
{
    const struct reading *reading = sweep->reading;
    const struct cg_demand *demand = &reading->net->constraints[c].demand;
    cg_time done = INT64_MIN;
    EACH_MEMBER (h, reading->holds_on, demand->resource) {
        struct cg_span near = reading->holds[h].span;
        struct cg_span repeat =
            span_repeated(demand->span, demand->period, later(done, near.from - demand->period));
        for (; repeat.from < near.to && near.to < CG_NEVER; repeat.from += demand->period) {
            add_edges(sweep, repeat, demand->amount, CG_NONE, c);
            done = repeat.to;
            repeat.to += demand->period;
        }
    }
}

static int edge_order(const void *left, const void *right)
{
    const struct edge *a = left, *b = right;
    return a->time != b->time           ? three_way(a->time, b->time)
           : a->rank != b->rank         ? three_way(a->rank, b->rank)
           : a->activity != b->activity ? three_way(a->activity, b->activity)
                                        : three_way(a->demand, b->demand);
}

/* Where one holds at a time, they are in order already. */
static void sort_edges(struct sweep *sweep)
{
    int sorted = 1;
    while (sorted < sweep->edge_count &&
           edge_order(&sweep->edges[sorted - 1], &sweep->edges[sorted]) <= 0)
        sorted++;
    if (sorted < sweep->edge_count)
        qsort(sweep->edges, (size_t)sweep->edge_count, sizeof *sweep->edges, edge_order);
}

static void list_edges(struct sweep *sweep, int resource)
{
    struct reading *reading = sweep->reading;
    EACH_MEMBER (h, reading->holds_on, resource) {
        const struct hold *hold = &reading->holds[h];
        add_edges(sweep, hold->span, hold->amount, hold->activity, CG_NONE);
    }
    EACH_MEMBER (c, reading->index->losses, resource) {
        const struct cg_demand *demand = &reading->net->constraints[c].demand;
        if (!counts(reading, c) || demand->span.from >= demand->span.to)
            continue;
        if (demand->period)
            add_repeats(sweep, c);
        else
            add_edges(sweep, demand->span, demand->amount, CG_NONE, c);
    }
    sort_edges(sweep);
}

/* A bound activity that holds the resource at `time`, or CG_NONE. */
static int holder_at(struct sweep *sweep, cg_time time)
{
    while (sweep->holder_count &&
           run_of(sweep->reading, sweep->holders[sweep->holder_count - 1]).to <= time)
        sweep->holder_count--;
    return sweep->holder_count ? sweep->holders[sweep->holder_count - 1] : CG_NONE;
}

/* The last edge before which there was no room for an amount. */
static void find_delay(const struct sweep *sweep, int amount, struct tuple *tuple)
{
    int units = sweep->reading->net->constraints[sweep->constraint].capacity.units;
    struct range peaks = {0, sweep->peak_count};
    while (range_size(peaks)) {
        int middle = peaks.first + range_size(peaks) / 2;
        if (sweep->peaks[middle].load + amount > units)
            peaks.first = middle + 1;
        else
            peaks.end = middle;
    }
    if (!peaks.first)
        return;
    struct edge ended = sweep->peaks[peaks.first - 1].ended;
    tuple->delays = true;
    tuple->ready = ended.time;
    tuple->other = ended.activity;
    tuple->by = ended.demand;
}

static void take_edge(struct sweep *sweep, struct edge edge, cg_time until)
{
    struct reading *reading = sweep->reading;
    const struct cg_net_constraint *constraint = &reading->net->constraints[sweep->constraint];
    bool begins = edge.change > 0 && is_bound(reading, edge.activity);
    if (edge.change < 0) {
        while (sweep->peak_count && sweep->peaks[sweep->peak_count - 1].load <= sweep->load)
            sweep->peak_count--;
        sweep->peaks[sweep->peak_count++] = (struct peak){sweep->load, edge};
    }
    if (begins)
        sweep->holders[sweep->holder_count++] = edge.activity;
    sweep->load += edge.change;

    struct tuple tuple = tuple_of(&capacity_type, sweep->constraint, holder_at(sweep, edge.time));
    tuple.resource = constraint->capacity.resource;
    tuple.span = (struct cg_span){later(edge.time, reading->net->now), until};
    bool binds =
        constraint->hard ? edge.change > 0 && tuple.activity != CG_NONE : tuple.span.from < until;
    tuple.value = binds ? sweep->load : 0;
    tuple.bound = !sweep->charged;
    sweep->charged |= !satisfied(constraint, &tuple);
    if (begins)
        find_delay(sweep, edge.change, &tuple);
    if (binds || begins)
        reading->take(reading, &tuple);
}

void read_capacity(struct reading *reading, int c)
{
    struct sweep sweep = {.reading = reading, .constraint = c};
    list_edges(&sweep, reading->net->constraints[c].capacity.resource);
    sweep.peaks = NEW(struct peak, sweep.edge_count / 2);
    sweep.holders = NEW(int, sweep.edge_count / 2);
    for (int i = 0; i < sweep.edge_count; i++)
        take_edge(&sweep, sweep.edges[i], sweep.edges[i + (i + 1 < sweep.edge_count)].time);
    free(sweep.edges);
    free(sweep.peaks);
    free(sweep.holders);
}
