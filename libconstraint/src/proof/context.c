/* All that the rest of a schedule depends on in a partial one, as the memo compares it. */
#include "proof/partial.h"
#include "random.h"

/* Exact, as far as 32 bits of grains reach; the search gives up beyond. */
static int32_t grains(const struct partial *partial, cg_time time)
{
    const struct flat *flat = partial->conditions->flat;
    cg_time ticks = time - flat->net->now;
    return (int32_t)later(flat->grain == 1 ? ticks : ticks / flat->grain, INT32_MIN);
}

static void add_feature(struct memo_context *context, int64_t feature)
{
    context->features = random_next(&(struct random){context->features + (uint64_t)feature});
}

/* A time that makes no difference up to `harmless`. */
static void add_time(struct partial *partial, struct memo_context *context, cg_time time,
                     cg_time harmless)
{
    partial->times[context->count] = grains(partial, time);
    partial->at_most[context->count++] = grains(partial, later(time, harmless));
}

static void add_queue(struct partial *partial, struct memo_context *context, int q)
{
    const struct queue *given = &partial->conditions->flat->queues[q];
    const struct partial_queue *queue = &partial->queues[q];
    bool open_batch = given->batch_units && queue->run.from == partial->now.clock;
    add_time(partial, context, queue->run.to, given->sets_up ? 0 : partial->now.clock);
    if (given->sets_up)
        add_feature(context, 2 * queue->family + queue->fixed);
    if (open_batch) {
        const int64_t batch[] = {q, queue->run.from, queue->run.to, queue->family, queue->load};
        for (size_t i = 0; i < sizeof batch / sizeof *batch; i++)
            add_feature(context, batch[i]);
    }
}

/* When each unit is free for good, latest first. Of a large pool, just what is running must match.
 */
static void add_pool(struct partial *partial, struct memo_context *context, int pool)
{
    int units = partial->conditions->flat->pools[pool].units, count = 0;
    cg_time ends[MEMO_MOST_UNITS + 1];
    for (uint64_t tasks = partial->sharers & partial->now.placed; tasks; tasks &= tasks - 1) {
        int t = __builtin_ctzll(tasks), amount = 0;
        const struct usage *usage = &partial->modes->items[partial->chosen[t]].usage;
        cg_time end = partial->runs[t].to;
        for (int i = 0; i < usage->share_count; i++)
            amount += usage->shares[i].pool == pool ? usage->shares[i].amount : 0;
        if (units > MEMO_MOST_UNITS && amount && end > partial->now.clock) {
            add_feature(context, end);
            add_feature(context, amount);
        }
        for (; units <= MEMO_MOST_UNITS && amount > 0; amount--) {
            int k = count;
            for (count += count<units; k> 0 && ends[k - 1] < end; k--)
                ends[k] = ends[k - 1];
            ends[k] = end;
        }
    }
    if (units > MEMO_MOST_UNITS)
        add_feature(context, partial->now.clock);
    for (int k = 0; k < units && units <= MEMO_MOST_UNITS; k++)
        add_time(partial, context, k < count ? ends[k] : 0, partial->now.clock);
}

static void add_arcs_from(struct partial *partial, struct memo_context *context, int t)
{
    const struct flat *flat = partial->conditions->flat;
    const struct mode *mode = &partial->modes->items[partial->chosen[t]];
    EACH (k, flat->tasks[t].arcs_out) {
        int i = flat->arcs_out[k];
        const struct arc *arc = &flat->arcs[i];
        if (partial->now.placed & bit(arc->to) || partial->conditions->arc_off[i])
            continue;
        add_time(partial, context,
                 arc_departure(partial->conditions, arc, mode->way, &mode->usage, partial->runs[t]),
                 partial->now.clock - partial->longest[i]);
        if (arc->travels)
            add_feature(context, flat->net->sites[flat->ways[mode->way].resource]);
    }
}

struct memo_context partial_context(struct partial *partial)
{
    const struct flat *flat = partial->conditions->flat;
    uint64_t placed = partial->now.placed;
    struct memo_context context = {.placed = placed,
                                   .cost = partial->dual->weight > 0 ? partial->now.cost : 0,
                                   .times = partial->times,
                                   .at_most = partial->at_most};
    for (int q = 0; q < flat->queue_count; q++)
        add_queue(partial, &context, q);
    for (int p = 0; p < flat->pool_count; p++)
        add_pool(partial, &context, p);
    for (uint64_t tasks = placed; tasks; tasks &= tasks - 1) {
        int t = __builtin_ctzll(tasks);
        if (!is_searched(partial->conditions, t))
            continue;
        if (partial->feeds[t] & ~placed)
            add_arcs_from(partial, &context, t);
        if (flat->tasks[t].lot != CG_NONE)
            add_time(partial, &context, partial->runs[t].to, partial->now.clock);
    }
    for (int w = 0; w < flat->wait_count; w++)
        if (placed & bit(flat->waits[w].from) && !(placed & bit(flat->waits[w].to)))
            add_feature(&context, partial->runs[flat->waits[w].from].to);
    return context;
}
