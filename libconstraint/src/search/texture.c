/* Each measure is sampled by tournament: a few tasks at random, of which the highest wins. That
 * needs no table to keep up to date as the sequence changes. */
#include "search/texture.h"

#include "search/moves.h"
#include "timing/delay.h"

enum { RIVALS = 3, MOST_TRIES = 24 };

static bool queues(const struct node *node)
{
    return node->parent == node->prev && node->queue != CG_NONE;
}

/* A delay that a task passes on can only be cured where it queues, or by another way. */
static double pressure(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    const struct task *task = &seq->flat->tasks[t];
    if (queues(node) || waits_for_pool(seq, t))
        return node->pressure;
    bool has_choice = range_size(task->ways) > 1 || range_size(seq->flat->ways[node->way].roles);
    return has_choice || range_size(task->draws) ? node->pressure / 4 : 0;
}

/* The relaxations of a task and of its job's due time (5.4.3). */
static double top_cost(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    int job = seq->flat->tasks[t].job;
    const struct node *end =
        &seq->nodes[job == CG_NONE ? seq->nil : seq->flat->jobs[job].marks.first];
    return (double)(node->price + node->rate * past(node->early, node->pivot) +
                    end->rate * past(end->early, end->pivot));
}

/* How much of the time around a task its queue is busy, times its reliance on that queue (5.4.4).
 */
static double contention(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t], *prev = &seq->nodes[node->prev];
    if (!is_task(seq, node->prev))
        return 0;
    const struct node *next = is_task(seq, node->next) ? &seq->nodes[node->next] : node;
    double demand = (double)(prev->work + node->work + (next == node ? 0 : next->work));
    return demand / (double)(next->end - prev->early) / range_size(seq->flat->tasks[t].ways);
}

static double measure(const struct sequence *seq, enum cg_texture texture, int t)
{
    if (!is_free(seq, t))
        return 0;
    switch (texture) {
    case CG_TEXTURE_PRESSURE:
        return pressure(seq, t);
    case CG_TEXTURE_TOP_COST:
        return top_cost(seq, t);
    case CG_TEXTURE_CONTENTION:
        return contention(seq, t);
    default:
        return 1;
    }
}

static int any_task(const struct sequence *seq, struct random *random)
{
    const struct scope *scope = seq->scope;
    return scope ? scope->tasks[random_below(random, scope->count)]
                 : random_below(random, seq->count);
}

int texture_source(struct sequence *seq, enum cg_texture texture, struct random *random)
{
    int source = CG_NONE, rivals = texture == CG_TEXTURE_UNIFORM ? 1 : RIVALS, tries = 0;
    double highest = 0;
    for (; rivals && tries < MOST_TRIES; tries++) {
        int t = any_task(seq, random);
        if (texture == CG_TEXTURE_PRESSURE && seq->nodes[t].pressure <= 0)
            continue;
        double value = measure(seq, texture, t);
        rivals -= value > 0;
        source = value > highest ? t : source;
        highest = value > highest ? value : highest;
    }
    seq->meter->visits += (uint64_t)tries;
    return source;
}

int texture_blocked_source(struct sequence *seq, struct random *random)
{
    int first = any_task(seq, random), job = seq->flat->tasks[first].job;
    if (job == CG_NONE)
        return CG_NONE;
    struct range tasks = seq->flat->jobs[job].tasks;
    if (range_size(tasks) > MOST_TRIES && first < tasks.end)
        tasks = (struct range){first, (int)earlier(first + MOST_TRIES, tasks.end)};
    int t = CG_NONE, source = CG_NONE, seen = 0;
    EACH (other, tasks) {
        const struct node *node = &seq->nodes[other];
        bool hurts = node->start < node->goal &&
                     (node->holding_rate || node->early_rate || node->change_price);
        t = hurts && random_below(random, ++seen) == 0 ? other : t;
    }
    seen = 0;
    for (int steps = 0; t != CG_NONE && is_task(seq, t) && steps < 24; steps++) {
        int blocker = delay_blocker(seq, t);
        if (is_work(seq, blocker) && blocker == seq->nodes[t].next &&
            random_below(random, ++seen) == 0)
            source = blocker;
        t = blocker;
        seq->meter->visits++;
    }
    return source;
}

int texture_long_wait(struct sequence *seq, struct random *random)
{
    const struct flat *flat = seq->flat;
    for (int tries = 0; tries < MOST_TRIES && (seq->wait_cost || seq->wait_excess); tries++) {
        int w = random_below(random, flat->wait_count);
        if (!seq->over[w] || (seq->wait_excess && !flat->waits[w].hard && tries < MOST_TRIES / 2))
            continue;
        return w;
    }
    return CG_NONE;
}
