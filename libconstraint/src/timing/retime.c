/* Tasks to retime are marked by their position in `order`, so a pass visits each once, after all
 * that it depends on, and skips the rest 64 at a time.
 *
 * Most edits are bad, and the pressures tell so early. They are the dual prices of the timing: the
 * changes made so far, plus each delay still on its way times the pressure behind it, never exceed
 * the final change in cost, and close in on it as the pass goes on. (Pauses in a calendar and room
 * in a pool make that a guess, which at worst loses a good edit.) */
#include "timing/retime.h"

#include <math.h>

#include "timing/dealing.h"
#include "timing/delay.h"
#include "timing/pools.h"

/* In a wide pool one edit can mark thousands, each of which then walks past all the others. Such an
 * edit is given up. */
enum { MOST_VISITS = 30000 };

struct timing {
    cg_time early, end;
    int parent;
};

static inline void mark(struct sequence *seq, int node)
{
    mark_in(seq, seq->pending, node);
}

/* Only a stock that is made of itself can have a successor lie before. */
static inline void mark_successors(struct sequence *seq, int t)
{
    mark(seq, seq->nodes[t].next);
    if (!seq->nodes[t].forks) {
        mark(seq, seq->nodes[t].succ);
        return;
    }
    for (int i = sequence_neighbours(seq, t, true); i-- > 0;)
        if (seq->position[seq->neighbours[i]] > seq->position[t])
            mark(seq, seq->neighbours[i]);
}

static inline void wait_for(struct timing *timing, int node, cg_time ready)
{
    timing->parent = ready > timing->early ? node : timing->parent;
    timing->early = later(timing->early, ready);
}

static void wait_for_arcs(const struct sequence *seq, int t, struct timing *timing)
{
    const struct flat *flat = seq->flat;
    EACH (i, flat->tasks[t].arcs_in) {
        const struct arc *arc = &flat->arcs[i];
        if (flat->has_guards && seq->conditions->arc_off[i])
            continue;
        wait_for(timing, arc->from,
                 arc->simple && !arc->travels ? seq->nodes[arc->from].end + arc->least
                                              : arc_ready(seq, arc, early_run(seq, arc->from),
                                                          seq->nodes[t].way, &seq->usages[t]));
    }
    if (flat->has_made)
        for (int i = dealing_neighbours(seq, t, false, seq->neighbours); i-- > 0;)
            if (seq->position[seq->neighbours[i]] < seq->position[t])
                wait_for(timing, seq->neighbours[i], seq->nodes[seq->neighbours[i]].end);
}

static inline struct timing wait_for_job(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    struct timing timing = {node->release, 0, seq->nil};
    if (node->forks)
        wait_for_arcs(seq, t, &timing);
    else
        wait_for(&timing, node->pred, seq->nodes[node->pred].end + node->wait);
    return timing;
}

cg_time retime_job_ready(const struct sequence *seq, int task)
{
    return wait_for_job(seq, task).early;
}

static inline struct timing in_queue(const struct sequence *seq, int t, struct timing timing)
{
    const struct node *node = &seq->nodes[t];
    wait_for(&timing, node->prev,
             conditions_set_up(seq->conditions, node->resource, seq->nodes[node->prev].end,
                               node->setup));
    if (timing.early >= node->steady) {
        timing.end = timing.early + node->work;
    } else {
        struct cg_span run = usage_fit(seq->flat, &seq->usages[t], timing.early);
        timing.early = run.from;
        timing.end = run.to;
        seq->meter->visits += 4;
    }
    return timing;
}

/* A task joins the batch before it whenever it can. So the one that is ready last leads a batch. */
static bool can_join(struct sequence *seq, int t, cg_time ready)
{
    const struct node *node = &seq->nodes[t], *prev = &seq->nodes[node->prev];
    int load = seq->details[node->prev].load, amount = seq->flat->ways[node->way].amount;
    if (!load || prev->family != node->family || ready > prev->early ||
        amount > batch_units(seq, node->queue) - load)
        return false;
    struct cg_span run = run_from(seq, t, prev->early);
    return run.from == prev->early && run.to == prev->end &&
           pools_fit(seq, &seq->usages[t], viewpoint_of(seq, t), run, &(struct blocker){0}).from ==
               run.from;
}

static struct timing earliest_special(struct sequence *seq, int t, struct detail *detail)
{
    const struct node *node = &seq->nodes[t], *prev = &seq->nodes[node->prev];
    struct timing timing = wait_for_job(seq, t);
    bool batches = batch_units(seq, node->queue) > 0;
    *detail = (struct detail){.load = batches ? seq->flat->ways[node->way].amount : 0};
    if (batches && can_join(seq, t, timing.early)) {
        timing = (struct timing){prev->early, prev->end, node->prev};
        detail->ready = timing.early;
        detail->load += seq->details[node->prev].load;
        detail->joined = true;
    } else {
        cg_time could_join = later(timing.early, prev->early);
        struct blocker blocker = {CG_NONE, CG_NONE};
        timing = in_queue(seq, t, timing);
        detail->ready = batches ? earlier(could_join, timing.early) : timing.early;
        struct cg_span run = pools_fit(seq, &seq->usages[t], viewpoint_of(seq, t),
                                       (struct cg_span){timing.early, timing.end}, &blocker);
        timing = (struct timing){run.from, run.to,
                                 blocker.task == CG_NONE ? timing.parent : blocker.task};
    }
    if (node->overdraws)
        detail->surcharge = pools_overdraft(seq, t, (struct cg_span){timing.early, timing.end});
    if (seq->flat->tasks[t].kind == TASK_MARK && timing.early > node->pivot)
        detail->surcharge = seq->flat->tasks[t].change_price;
    return timing;
}

/* What a tick's delay adds at the node itself. */
static inline double slope(const struct sequence *seq, const struct node *node, cg_time early)
{
    return (early > node->pivot ? (double)node->rate : 0) +
           (early > node->limit ? seq->penalty : 0);
}

void retime_set_penalty(struct sequence *seq, double penalty)
{
    seq->penalty = penalty;
    for (int i = 0; i <= seq->nil; i++)
        seq->nodes[i].pressure = 0;
    for (int i = seq->count - 1; i >= 0; i--) {
        struct node *node = &seq->nodes[seq->order[i]];
        node->pressure += slope(seq, node, node->early);
        seq->nodes[node->parent].pressure += node->pressure;
    }
    seq->meter->visits += (uint64_t)seq->count / 2;
}

void retime_all(struct sequence *seq)
{
    seq->cost = seq->conditions->offer_cost;
    seq->excess = 0;
    pools_clear(seq);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i];
        struct node *node = &seq->nodes[t];
        struct timing timing = node->special ? earliest_special(seq, t, &seq->details[t])
                                             : in_queue(seq, t, wait_for_job(seq, t));
        node->early = timing.early;
        node->end = timing.end;
        node->parent = timing.parent;
        if (seq->usages[t].share_count)
            pools_post(seq, t, false);
        seq->cost += node->price + node->rate * past(node->early, node->pivot);
        seq->cost += node->special ? seq->details[t].surcharge : 0;
        seq->excess += past(node->early, node->limit);
    }
    if (seq->two_starts) {
        delay_all(seq);
        delay_price_all(seq);
    }
    pools_end_pass(seq);
    seq->sorted = false;
    seq->meter->visits += 2 * (uint64_t)seq->count;
    retime_set_penalty(seq, seq->penalty);
}

static double change_so_far(const struct sequence *seq)
{
    return (double)(seq->cost - seq->journal.cost) +
           seq->penalty * (double)(seq->excess - seq->journal.excess);
}

/* Gives a task its new times, and returns the cost that this sends on its way. */
static inline double set_timing(struct sequence *seq, int t, struct timing now)
{
    struct node *node = &seq->nodes[t];
    seq->journal.timings[seq->journal.timing_count++] =
        (struct saved_timing){t, node->parent, node->early, node->end};
    seq->cost += node->rate * (past(now.early, node->pivot) - past(node->early, node->pivot));
    seq->excess += past(now.early, node->limit) - past(node->early, node->limit);
    double behind = node->pressure - slope(seq, node, node->early);
    node->shift = now.end - node->end;
    node->early = now.early;
    node->end = now.end;
    node->parent = now.parent;
    return behind * (double)node->shift;
}

static inline bool is_timed_so(const struct node *node, struct timing timing)
{
    return timing.end == node->end && timing.early == node->early && timing.parent == node->parent;
}

static double retime_special(struct sequence *seq, int t)
{
    struct detail detail, *was = &seq->details[t];
    struct timing now = earliest_special(seq, t, &detail);
    double sent = 0;
    if (!is_timed_so(&seq->nodes[t], now) || detail.ready != was->ready ||
        detail.load != was->load || detail.joined != was->joined ||
        detail.surcharge != was->surcharge) {
        bool passes_on = now.early != seq->nodes[t].early || now.end != seq->nodes[t].end ||
                         detail.load != was->load;
        seq->journal.details[t] = *was;
        seq->cost += detail.surcharge - was->surcharge;
        *was = detail;
        sent = set_timing(seq, t, now);
        if (passes_on)
            mark_successors(seq, t);
    }
    if (seq->flat->tasks[t].share_room)
        pools_post(seq, t, true);
    return sent;
}

/* Retimes one task, and returns how that changes the cost that is still on its way. */
static inline double retime_early(struct sequence *seq, int t)
{
    struct node *node = &seq->nodes[t];
    double arrived = node->saved ? 0 : node->pressure * (double)seq->nodes[node->parent].shift;
    if (node->special)
        return retime_special(seq, t) - arrived;
    struct timing now = in_queue(seq, t, wait_for_job(seq, t));
    if (is_timed_so(node, now))
        return -arrived;
    double sent = set_timing(seq, t, now);
    if (node->shift || node->forks)
        mark_successors(seq, t);
    return sent - arrived;
}

/* An edited task may now come before its old parent, so what it was to pass on is settled only
 * when all of them have been retimed. */
static double arrived_at_edited(const struct sequence *seq)
{
    double arrived = 0;
    for (int i = 0; i < seq->journal.node_count; i++) {
        const struct saved_node *saved = &seq->journal.nodes[i];
        if (is_task(seq, saved->index))
            arrived += saved->node.pressure * (double)seq->nodes[saved->node.parent].shift;
    }
    return arrived;
}

/* A task's new way may have another price and limit, and its arcs out other lengths. */
static void refresh_edited(struct sequence *seq, const struct saved_node *saved)
{
    const struct node *node = &seq->nodes[saved->index], *was = &saved->node;
    sequence_refresh(seq, saved->index);
    seq->cost += node->price - was->price;
    seq->cost += was->start != was->pivot ? node->change_price - was->change_price : 0;
    seq->excess += past(was->early, node->limit) - past(was->early, was->limit);
    mark(seq, saved->index);
    if (node->forks && node->work != was->work)
        mark_successors(seq, saved->index);
    if (saved->overtook && seq->flat->tasks[saved->index].share_room)
        pools_mark_passed(seq, saved->index, seq->journal.reordered);
}

/* Refreshes and marks the edited tasks, and returns the range of their positions. */
static struct range mark_edited(struct sequence *seq)
{
    struct range edited = {seq->count, 0};
    if (seq->flat->pool_count && range_size(seq->journal.reordered))
        edited.first = seq->journal.reordered.first;
    for (int i = 0; i < seq->journal.node_count; i++) {
        int t = seq->journal.nodes[i].index;
        if (!is_task(seq, t))
            continue;
        refresh_edited(seq, &seq->journal.nodes[i]);
        edited.first = (int)earlier(edited.first, seq->position[t]);
        edited.end = (int)later(edited.end, seq->position[t] + 1);
    }
    return edited;
}

static bool propagate_forward(struct sequence *seq, double hopeless, uint64_t until)
{
    struct range edited = mark_edited(seq);
    uint64_t *pending = seq->pending, visits = 0;
    double on_its_way = 0;
    bool hopeful = true;
    int word = edited.first / 64, last = last_word(seq);
    for (; hopeful && word <= last; word++) {
        while (hopeful && pending[word]) {
            int position = word * 64 + __builtin_ctzll(pending[word]);
            pending[word] &= pending[word] - 1;
            on_its_way += retime_early(seq, seq->order[position]);
            visits++;
            if (position + 1 == edited.end)
                on_its_way -= arrived_at_edited(seq);
            hopeful = (position + 1 < edited.end || change_so_far(seq) + on_its_way <= hopeless) &&
                      seq->meter->visits < until;
        }
    }
    if (!hopeful)
        memset(pending + word - 1, 0, (size_t)(last - word + 2) * sizeof *pending);
    if (!hopeful && seq->flat->pool_count && seq->two_starts)
        memset(seq->pending_late, 0, (size_t)(last + 1) * sizeof *pending);
    seq->meter->visits += visits;
    return hopeful;
}

double retime_edit(struct sequence *seq, double hopeless)
{
    uint64_t until = seq->flat->has_wide_pools ? seq->meter->visits + MOST_VISITS : UINT64_MAX;
    if (!propagate_forward(seq, hopeless, until))
        return INFINITY;
    return !seq->two_starts || delay_edit(seq, until) ? change_so_far(seq) : INFINITY;
}

static inline void send_pressure(struct sequence *seq, int node, double pressure)
{
    seq->carry[node] += pressure;
    mark(seq, node);
}

void retime_pressures(struct sequence *seq)
{
    for (int i = 0; i < seq->journal.timing_count; i++) {
        const struct saved_timing *was = &seq->journal.timings[i];
        const struct node *node = &seq->nodes[was->index];
        double steeper = slope(seq, node, node->early) - slope(seq, node, was->early);
        if (steeper != 0)
            send_pressure(seq, was->index, steeper);
        if (node->parent != was->parent && node->pressure != 0) {
            send_pressure(seq, was->parent, -node->pressure);
            send_pressure(seq, node->parent, node->pressure);
        }
    }
    for (int word = last_word(seq), t; (t = take_last(seq, seq->pending, &word)) != CG_NONE;) {
        double carry = seq->carry[t];
        seq->meter->visits++;
        if (carry == 0)
            continue;
        seq->carry[t] = 0;
        seq->nodes[t].pressure += carry;
        send_pressure(seq, seq->nodes[t].parent, carry);
    }
}
