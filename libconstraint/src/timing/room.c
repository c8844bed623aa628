/* The questions of pools.h: where there is room. */
#include "timing/holders.h"

/* A walk forward in time over a pool's load. */
struct sweep {
    struct sequence *seq;
    int pool;
    struct viewpoint viewpoint;
    const struct holder *next, *end;
    int running;
    int64_t load, base_room;
    cg_time base_until;
    const struct level *level; /* in a pass; otherwise null */
};

static inline void run_on(struct sweep *sweep, struct running item)
{
    struct running *heap = sweep->seq->pools->running;
    int at = sweep->running++;
    for (; at && heap[(at - 1) / 2].to > item.to; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = item;
    sweep->load += item.amount;
}

static inline void end_first(struct sweep *sweep)
{
    struct running *heap = sweep->seq->pools->running, last = heap[--sweep->running];
    int at = 0;
    sweep->load -= heap[0].amount;
    for (int child; (child = 2 * at + 1) < sweep->running; at = child) {
        child += child + 1 < sweep->running && heap[child + 1].to < heap[child].to;
        if (heap[child].to >= last.to)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
}

/* The units that are free at `time`, which is no earlier than the last. */
static inline int64_t free_at(struct sweep *sweep, cg_time time)
{
    const int *position = sweep->seq->position;
    const struct holder *first = sweep->next;
    if (sweep->level) {
        while (sweep->level[1].from <= time)
            sweep->level++;
        sweep->load = sweep->level->load;
    }
    while (sweep->running && sweep->seq->pools->running[0].to <= time)
        end_first(sweep);
    for (; sweep->next < sweep->end && sweep->next->from <= time; sweep->next++) {
        const struct holder *holder = sweep->next;
        if (holder->to > time && position[holder->task] < sweep->viewpoint.position &&
            holder->task != sweep->viewpoint.task)
            run_on(sweep, (struct running){holder->to, holder->task, holder->amount});
    }
    if (time >= sweep->base_until)
        sweep->base_room = pool_room(sweep->seq->conditions, sweep->pool, time, &sweep->base_until);
    sweep->seq->meter->visits += 1 + (uint64_t)(sweep->next - first) / 8;
    return sweep->base_room - sweep->load;
}

/* When fewer units may be free, and when more. */
static inline cg_time next_rise(const struct sweep *sweep)
{
    if (sweep->level)
        return earlier(sweep->level[1].from, sweep->base_until);
    return sweep->next < sweep->end ? earlier(sweep->next->from, sweep->base_until)
                                    : sweep->base_until;
}

static inline cg_time next_fall(const struct sweep *sweep)
{
    if (sweep->level)
        return next_rise(sweep);
    return sweep->running ? earlier(sweep->seq->pools->running[0].to, sweep->base_until)
                          : sweep->base_until;
}

static inline struct sweep sweep_from(struct sequence *seq, int pool, struct viewpoint viewpoint,
                                      cg_time time)
{
    const struct holders *holders = &seq->pools->holders[pool];
    seq->meter->visits += 2;
    if (seq->pools->in_pass)
        return (struct sweep){seq, pool, viewpoint, .base_until = INT64_MIN,
                              .level = profile_at(&holders->profile, time)};
    return (struct sweep){seq,
                          pool,
                          viewpoint,
                          first_from(holders, time - holders->longest + 1),
                          past_last(holders),
                          .base_until = INT64_MIN};
}

/* The task that ends at the next fall, or `nil`. */
static inline int next_to_end(const struct sweep *sweep)
{
    int task = next_fall(sweep) == sweep->base_until ? CG_NONE
               : sweep->level                        ? sweep->level[1].ender
                                                     : sweep->seq->pools->running[0].task;
    return task == CG_NONE ? sweep->seq->nil : task;
}

static struct cg_span fit_share(struct sequence *seq, const struct usage *usage, struct share share,
                                struct viewpoint viewpoint, struct cg_span run,
                                struct blocker *blocker)
{
    const struct flat *flat = seq->flat;
    struct sweep sweep = sweep_from(seq, share.pool, viewpoint, run.from);
    for (cg_time time = run.from; time < run.to && run.from <= flat->horizon;) {
        if (free_at(&sweep, time) >= share.amount) {
            time = next_rise(&sweep);
            continue;
        }
        cg_time freed = next_fall(&sweep);
        *blocker = (struct blocker){next_to_end(&sweep), share.pool};
        run = usage_fit(flat, usage, freed <= flat->horizon ? freed : flat_nowhere(flat));
        time = run.from;
    }
    return run;
}

static inline bool is_soft(const struct sequence *seq, int pool)
{
    return seq->flat->pools[pool].rate < CG_INFINITE;
}

struct cg_span pools_fit(struct sequence *seq, const struct usage *usage,
                         struct viewpoint viewpoint, struct cg_span run, struct blocker *blocker)
{
    for (int i = 0, agreed = 0; agreed < usage->share_count;
         i = i + 1 < usage->share_count ? i + 1 : 0) {
        struct share share = usage->shares[i];
        cg_time from = run.from;
        if (!viewpoint.overdraws || !is_soft(seq, share.pool))
            run = fit_share(seq, usage, share, viewpoint, run, blocker);
        agreed = run.from == from ? agreed + 1 : 1;
    }
    return run;
}

cg_cost pools_overdraft(struct sequence *seq, int t, struct cg_span run)
{
    const struct usage *usage = &seq->usages[t];
    cg_cost cost = 0;
    for (const struct share *share = usage->shares; share < usage->shares + usage->share_count;
         share++) {
        struct sweep sweep = sweep_from(seq, share->pool, viewpoint_of(seq, t), run.from);
        for (cg_time time = run.from, until; is_soft(seq, share->pool) && time < run.to;
             time = until) {
            int64_t beyond = share->amount - later(free_at(&sweep, time), 0);
            until = earlier(run.to, earlier(next_rise(&sweep), next_fall(&sweep)));
            cost += seq->flat->pools[share->pool].rate * later(beyond, 0) * (until - time);
        }
    }
    return cost;
}

/* Over the early runs of those before a task, and the late runs of those after. */
static struct sweep sweep_round(struct sequence *seq, int t, struct share share,
                                struct cg_span span)
{
    const struct holders *holders = &seq->pools->holders[share.pool];
    struct holder *gathered = seq->pools->gathered;
    int count = 0;
    for (const struct holder *h = first_from(holders, span.from - holders->longest_late + 1);
         h < past_last(holders) && h->from < span.to; h++) {
        bool is_later = seq->position[h->task] > seq->position[t];
        struct cg_span held = is_later ? h->late : (struct cg_span){h->from, h->to};
        if (h->task == t || !spans_overlap(held, span))
            continue;
        int k = count++;
        for (; k > 0 && gathered[k - 1].from > held.from; k--)
            gathered[k] = gathered[k - 1];
        gathered[k] =
            (struct holder){.from = held.from, .to = held.to, .task = h->task, .amount = h->amount};
    }
    seq->meter->visits += 2 + (uint64_t)count;
    return (struct sweep){seq,      share.pool,       viewpoint_of_all_but(t),
                          gathered, gathered + count, .base_until = INT64_MIN};
}

static cg_time slide_share(struct sequence *seq, int t, struct share share, struct cg_span span)
{
    struct sweep sweep = seq->pools->in_pass
                             ? sweep_from(seq, share.pool, viewpoint_of_all_but(t), span.from)
                             : sweep_round(seq, t, share, span);
    cg_time time = span.from;
    while (time < span.to && free_at(&sweep, time) >= share.amount)
        time = next_rise(&sweep);
    return earlier(time, span.to);
}

cg_time pools_slide(struct sequence *seq, int t, cg_time end)
{
    const struct usage *usage = &seq->usages[t];
    for (int i = 0; i < usage->share_count && end > seq->nodes[t].end; i++)
        end = slide_share(seq, t, usage->shares[i], (struct cg_span){seq->nodes[t].end, end});
    return end;
}
