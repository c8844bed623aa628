#include "timing/delay.h"

#include "timing/dealing.h"
#include "timing/pools.h"

/* The latest that a task may start and end, and the successor that bounds its end. */
struct bounds {
    cg_time start, end;
    int by;
};

static inline void end_by(struct bounds *bounds, cg_time end, int node)
{
    bounds->by = end < bounds->end ? node : bounds->by;
    bounds->end = earlier(bounds->end, end);
}

static struct bounds bounds_of_arcs(const struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct node *nodes = seq->nodes;
    const struct usage *usage = &seq->usages[t];
    struct bounds bounds = {CG_NEVER, CG_NEVER, seq->nil};
    EACH (i, flat->tasks[t].arcs_out) {
        const struct arc *arc = &flat->arcs[flat->arcs_out[i]];
        if (seq->conditions->arc_off[flat->arcs_out[i]])
            continue;
        cg_time point = (arc->to_end ? late_run(seq, arc->to).to : nodes[arc->to].start) -
                        arc_passage(flat, arc, nodes[t].way, nodes[arc->to].way).time;
        if (arc->from_start || arc->ahead) {
            cg_time work = arc->from_start ? 0 : arc_work(flat, arc, nodes[t].way, usage);
            bounds.start = earlier(bounds.start, usage_latest_start(usage, point, work));
        } else {
            end_by(&bounds, point, arc->to);
        }
    }
    if (flat->tasks[t].lot != CG_NONE)
        for (int i = dealing_neighbours(seq, t, true, seq->neighbours); i-- > 0;)
            end_by(&bounds, nodes[seq->neighbours[i]].start, seq->neighbours[i]);
    return bounds;
}

static inline struct bounds bounds_of(const struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    const struct node *succ = &seq->nodes[node->succ], *next = &seq->nodes[node->next];
    struct bounds bounds = {CG_NEVER, succ->start - succ->wait, node->succ};
    if (node->forks || (succ->pred != t && node->succ != seq->nil))
        bounds = bounds_of_arcs(seq, t);
    cg_time end = next->start;
    if (next->setup)
        end = calendar_fit_back(calendar_of(seq->conditions->calendars, node->resource), 0, end,
                                next->setup, true);
    end_by(&bounds, end, node->next);
    return bounds;
}

/* A task drifts no further than its waits allow for free, and is pulled to shorten those that
 * follow it, unless that costs more. */
static cg_time goal_with_waits(const struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct node *node = &seq->nodes[t];
    cg_time goal = node->goal;
    if (flat->tasks[t].kind != TASK_WORK)
        return goal;
    EACH_MEMBER (w, flat->waits_to, t)
        if (!seq->conditions->wait_off[w])
            goal = earlier(goal, seq->nodes[flat->waits[w].from].end + flat->waits[w].most);
    EACH_MEMBER (w, flat->waits_from, t) {
        const struct wait *wait = &flat->waits[w];
        cg_time end = seq->nodes[wait->to].start - wait->most;
        if (seq->conditions->wait_off[w] || end <= node->end)
            continue;
        cg_time start = run_from(seq, t, usage_start_for(&seq->usages[t], end, node->work)).from;
        bool pays = wait->hard || wait->rate + node->holding_rate > node->later_rate;
        goal = later(goal, pays ? start : earlier(start, node->pivot));
    }
    return earlier(goal, node->limit);
}

static cg_time latest_by_calendar(const struct sequence *seq, int t, cg_time goal, cg_time end)
{
    const struct node *node = &seq->nodes[t];
    const struct usage *usage = &seq->usages[t];
    if (usage->least_span)
        return node->early;
    if (goal < end)
        end = earlier(end, cg_calendar_finish(usage->calendar, goal, node->work));
    cg_time start =
        calendar_fit_back(usage->calendar, node->early, end, node->work, usage->pausable);
    if (start > goal) /* the goal is a closed tick */
        start = calendar_fit_back(usage->calendar, node->early,
                                  cg_calendar_finish(usage->calendar, start, node->work) - 1,
                                  node->work, usage->pausable);
    seq->meter->visits += 6;
    return later(node->early, start);
}

static inline cg_time latest_within(const struct sequence *seq, int t, cg_time goal, cg_time end)
{
    const struct node *node = &seq->nodes[t];
    return node->early >= node->steady ? later(node->early, earlier(goal, end - node->work))
                                       : latest_by_calendar(seq, t, goal, end);
}

/* Those in a batch stay together. */
static cg_time latest_special(struct sequence *seq, int t, cg_time start)
{
    if (seq->details[t].joined || seq->details[seq->nodes[t].next].joined)
        return seq->nodes[t].early;
    if (!seq->usages[t].share_count || start == seq->nodes[t].early)
        return start;
    cg_time end = run_from(seq, t, start).to, room = pools_slide(seq, t, end);
    return room == end ? start : latest_within(seq, t, start, room);
}

static inline cg_time latest(struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    cg_time goal =
        node->forks && seq->flat->tasks[t].has_waits ? goal_with_waits(seq, t) : node->goal;
    if (goal <= node->early)
        return node->early;
    struct bounds bounds = bounds_of(seq, t);
    cg_time start = latest_within(seq, t, earlier(goal, bounds.start), bounds.end);
    return node->special ? latest_special(seq, t, start) : start;
}

int delay_blocker(const struct sequence *seq, int task)
{
    const struct node *node = &seq->nodes[task];
    return node->start >= node->goal ? seq->nil : bounds_of(seq, task).by;
}

void delay_all(struct sequence *seq)
{
    for (int i = seq->count - 1; i >= 0; i--) {
        int t = seq->order[i];
        seq->nodes[t].start = is_absent(seq, t) ? 0 : latest(seq, t);
        if (seq->usages[t].share_count)
            pools_post_late(seq, t, false);
    }
}

static cg_time ticks_over(const struct sequence *seq, int w)
{
    const struct wait *wait = &seq->flat->waits[w];
    if (seq->conditions->wait_off[w])
        return 0;
    return past(seq->nodes[wait->to].start, late_run(seq, wait->from).to + wait->most);
}

void delay_price_all(struct sequence *seq)
{
    for (int t = 0; t < seq->count; t++)
        seq->cost += start_cost(&seq->nodes[t], seq->nodes[t].start);
    for (int w = 0; w < seq->flat->wait_count; w++)
        set_over(seq, w, ticks_over(seq, w));
    seq->cost += seq->wait_cost;
    seq->excess += seq->wait_excess;
}

static inline void mark(struct sequence *seq, int node)
{
    mark_in(seq, seq->pending_late, node);
}

static inline void mark_predecessors(struct sequence *seq, int t)
{
    const struct node *node = &seq->nodes[t];
    mark(seq, node->pred);
    mark(seq, node->prev);
    if (!node->forks)
        return;
    for (int i = sequence_neighbours(seq, t, false); i-- > 0;)
        mark(seq, seq->neighbours[i]);
    EACH_MEMBER (w, seq->flat->waits_to, t)
        if (seq->position[seq->flat->waits[w].from] < seq->position[t])
            mark(seq, seq->flat->waits[w].from);
}

static void mark_after_early_change(struct sequence *seq, const struct saved_timing *was)
{
    const struct node *node = &seq->nodes[was->index];
    if (node->early > node->start || node->start == was->early || node->special || node->forks)
        mark(seq, was->index);
    if (node->special)
        mark(seq, node->prev);
    if (node->forks)
        EACH_MEMBER (w, seq->flat->waits_from, was->index)
            mark(seq, seq->flat->waits[w].to);
}

static void reprice_wait(struct sequence *seq, int w)
{
    cg_time over = ticks_over(seq, w);
    if (over == seq->over[w])
        return;
    seq->journal.overs[seq->journal.over_count++] = (struct saved_value){w, seq->over[w]};
    set_over(seq, w, over);
}

static void reprice_waits_of(struct sequence *seq, int t)
{
    if (!is_task(seq, t) || !seq->nodes[t].forks)
        return;
    EACH_MEMBER (w, seq->flat->waits_from, t)
        reprice_wait(seq, w);
    EACH_MEMBER (w, seq->flat->waits_to, t)
        reprice_wait(seq, w);
}

static void reprice_waits(struct sequence *seq)
{
    const struct journal *journal = &seq->journal;
    seq->cost -= seq->wait_cost;
    seq->excess -= seq->wait_excess;
    for (int i = 0; i < journal->node_count; i++)
        reprice_waits_of(seq, journal->nodes[i].index);
    for (int i = 0; i < journal->timing_count; i++)
        reprice_waits_of(seq, journal->timings[i].index);
    for (int i = 0; i < journal->start_count; i++)
        reprice_waits_of(seq, journal->starts[i].index);
    seq->cost += seq->wait_cost;
    seq->excess += seq->wait_excess;
}

bool delay_edit(struct sequence *seq, uint64_t until)
{
    struct journal *journal = &seq->journal;
    for (int i = 0; i < journal->node_count; i++) {
        if (is_task(seq, journal->nodes[i].index)) {
            mark(seq, journal->nodes[i].index);
            mark_predecessors(seq, journal->nodes[i].index);
        }
    }
    for (int i = 0; i < journal->timing_count; i++)
        mark_after_early_change(seq, &journal->timings[i]);
    for (int word = last_word(seq), t; (t = take_last(seq, seq->pending_late, &word)) != CG_NONE;) {
        if (seq->meter->visits >= until) {
            memset(seq->pending_late, 0, (size_t)(word + 1) * sizeof *seq->pending_late);
            return false;
        }
        struct node *node = &seq->nodes[t];
        cg_time start = latest(seq, t), was = node->start;
        seq->meter->visits++;
        if (start != was) {
            journal->starts[journal->start_count++] = (struct saved_value){t, was};
            seq->cost += start_cost(node, start) - start_cost(node, was);
            node->start = start;
            mark_predecessors(seq, t);
        }
        if (node->special && seq->usages[t].share_count)
            pools_post_late(seq, t, true);
    }
    if (seq->flat->wait_count)
        reprice_waits(seq);
    return true;
}
