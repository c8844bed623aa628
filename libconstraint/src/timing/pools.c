#include "timing/pools.h"

struct holder {
    cg_time from, to;
    cg_time ready; /* it has waited for room since then */
    struct cg_span late;
    cg_time reach; /* where its next later run would end */
    int task, amount;
};

struct holders {
    struct holder *items; /* by `from` */
    int count, room;
    cg_time longest, longest_wait, longest_late; /* never less than they are, from `from` */
};

/* Where a task's holds stand among the holders. */
struct posting {
    struct holder holder;
    struct share *shares;
    int share_count;
};

struct pools {
    int count;
    struct holders *holders; /* by pool */
    struct posting *postings;
    struct share *shares;
    struct holder *gathered;
    struct running {
        cg_time to;
        int task, amount;
    } * running; /* a heap */
};

struct pools *pools_new(const struct flat *flat)
{
    struct pools *pools = NEW(struct pools, 0);
    int tasks = flat->pool_count ? flat->task_count : 0;
    *pools = (struct pools){flat->pool_count,           NEW(struct holders, flat->pool_count),
                            NEW(struct posting, tasks), NEW(struct share, flat->share_slots),
                            NEW(struct holder, tasks),  NEW(struct running, tasks)};
    for (int t = 0; t < tasks; t++)
        pools->postings[t].shares = pools->shares + flat->tasks[t].first_share;
    return pools;
}

void pools_free(struct pools *pools)
{
    for (int p = 0; p < pools->count; p++)
        free(pools->holders[p].items);
    free(pools->holders);
    free(pools->postings);
    free(pools->shares);
    free(pools->gathered);
    free(pools->running);
    free(pools);
}

void pools_clear(struct sequence *seq)
{
    struct pools *pools = seq->pools;
    for (struct holders *h = pools->holders; h < pools->holders + pools->count; h++)
        *h = (struct holders){.items = h->items, .room = h->room};
    for (int t = 0; pools->count && t < seq->count; t++)
        pools->postings[t].share_count = 0;
}

/* The first holder that begins at `time` or later. */
static inline struct holder *first_from(const struct holders *holders, cg_time time)
{
    struct holder *at = holders->items;
    for (int count = holders->count; count > 0;) {
        int half = count / 2;
        bool before = at[half].from < time;
        at += before ? half + 1 : 0;
        count = before ? count - half - 1 : half;
    }
    return at;
}

static inline struct holder *past_last(const struct holders *holders)
{
    return holders->count ? holders->items + holders->count : holders->items;
}

/* A walk forward in time over a pool's load. */
struct sweep {
    struct sequence *seq;
    int pool;
    struct viewpoint viewpoint;
    const struct holder *next, *end;
    int running;
    int64_t load, base_room;
    cg_time base_until;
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
    sweep->seq->meter->visits++;
    return sweep->base_room - sweep->load;
}

/* When fewer units may be free, and when more. */
static inline cg_time next_rise(const struct sweep *sweep)
{
    return sweep->next < sweep->end ? earlier(sweep->next->from, sweep->base_until)
                                    : sweep->base_until;
}

static inline cg_time next_fall(const struct sweep *sweep)
{
    return sweep->running ? earlier(sweep->seq->pools->running[0].to, sweep->base_until)
                          : sweep->base_until;
}

static inline struct sweep sweep_from(struct sequence *seq, int pool, struct viewpoint viewpoint,
                                      cg_time time)
{
    const struct holders *holders = &seq->pools->holders[pool];
    seq->meter->visits += 2;
    return (struct sweep){seq,
                          pool,
                          viewpoint,
                          first_from(holders, time - holders->longest + 1),
                          past_last(holders),
                          .base_until = INT64_MIN};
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
        *blocker = (struct blocker){
            freed < sweep.base_until ? seq->pools->running[0].task : seq->nil, share.pool};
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

static cg_time slide_share(struct sequence *seq, int t, struct share share, struct cg_span span)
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
    struct sweep sweep = {seq,      share.pool,       viewpoint_of_all_but(t),
                          gathered, gathered + count, .base_until = INT64_MIN};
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

/* Marks the holders within some positions whose early run, or wait for it, meets a span. */
static void mark_early(struct sequence *seq, int pool, struct cg_span span, struct range positions)
{
    const struct holders *holders = &seq->pools->holders[pool];
    const struct holder *first = first_from(holders, span.from - holders->longest + 1), *h = first;
    for (; h < past_last(holders) && h->from < span.to + holders->longest_wait; h++) {
        int position = seq->position[h->task];
        if (h->ready < span.to && span.from < h->to && position >= positions.first &&
            position < positions.end)
            mark_in(seq, seq->pending, h->task);
    }
    seq->meter->visits += 1 + (uint64_t)(h - first) / 8;
}

/* The same for those that have slid over a span, or up to it. */
static void mark_late(struct sequence *seq, int pool, struct cg_span span, struct range positions)
{
    const struct holders *holders = &seq->pools->holders[pool];
    const struct holder *first = first_from(holders, span.from - holders->longest_late), *h = first;
    for (; h < past_last(holders) && h->from < span.to; h++) {
        int position = seq->position[h->task];
        if (h->to < span.to && span.from <= later(h->to, h->reach) && position >= positions.first &&
            position < positions.end)
            mark_in(seq, seq->pending_late, h->task);
    }
    seq->meter->visits += 1 + (uint64_t)(h - first) / 8;
}

static struct holder *find_holder(const struct holders *holders, const struct holder *like)
{
    struct holder *holder = first_from(holders, like->from);
    while (holder->task != like->task)
        holder++;
    return holder;
}

static void stretch(struct holders *holders, const struct holder *holder)
{
    holders->longest = later(holders->longest, holder->to - holder->from);
    holders->longest_wait = later(holders->longest_wait, holder->from - holder->ready);
    holders->longest_late =
        later(holders->longest_late, later(holder->to, holder->reach) - holder->from);
}

/* Into the place of `at`, or wherever from there keeps the order. */
static void put_holder(struct holders *holders, struct holder *at, struct holder holder)
{
    for (; at > holders->items && at[-1].from > holder.from; at--)
        *at = at[-1];
    for (; at + 1 < past_last(holders) && at[1].from < holder.from; at++)
        *at = at[1];
    *at = holder;
    stretch(holders, at);
}

static void withdraw(struct pools *pools, struct posting *posting)
{
    for (int i = 0; i < posting->share_count; i++) {
        struct holders *holders = &pools->holders[posting->shares[i].pool];
        struct holder *holder = find_holder(holders, &posting->holder);
        holders->count--;
        memmove(holder, holder + 1,
                (size_t)(holders->items + holders->count - holder) * sizeof *holder);
    }
}

static struct holder *new_holder(struct holders *holders)
{
    if (holders->count == holders->room)
        RESIZE(holders->items, holders->room = 2 * holders->room + 8);
    return &holders->items[holders->count++];
}

static void mark_round(struct sequence *seq, const struct posting *posting, struct range positions)
{
    struct cg_span early = {posting->holder.from, posting->holder.to};
    for (int i = 0; i < posting->share_count; i++) {
        mark_early(seq, posting->shares[i].pool, early, positions);
        if (seq->two_starts)
            mark_late(seq, posting->shares[i].pool, early, positions);
    }
}

static void mark_round_late(struct sequence *seq, const struct posting *posting,
                            struct range positions)
{
    for (int i = 0; seq->two_starts && i < posting->share_count; i++)
        mark_late(seq, posting->shares[i].pool, posting->holder.late, positions);
}

void pools_post(struct sequence *seq, int t, bool marking)
{
    const struct usage *usage = &seq->usages[t];
    struct posting *posting = &seq->pools->postings[t];
    struct holder now = {seq->nodes[t].early,
                         seq->nodes[t].end,
                         seq->details[t].ready,
                         posting->holder.late,
                         posting->holder.reach,
                         t,
                         0};
    bool same_shares = usage->share_count == posting->share_count;
    for (int i = 0; same_shares && i < usage->share_count; i++)
        same_shares = usage->shares[i].pool == posting->shares[i].pool &&
                      usage->shares[i].amount == posting->shares[i].amount;
    bool moved = !same_shares || now.from != posting->holder.from || now.to != posting->holder.to;
    if (!moved && now.ready == posting->holder.ready)
        return;
    struct range after = {seq->position[t] + 1, seq->count};
    if (marking && moved)
        mark_round(seq, posting, after);
    if (marking && !same_shares)
        mark_round_late(seq, posting, (struct range){0, seq->position[t]});
    if (!same_shares) {
        withdraw(seq->pools, posting);
        now.late = (struct cg_span){0, 0};
        now.reach = 0;
    }
    for (int i = 0; i < usage->share_count; i++) {
        struct holders *holders = &seq->pools->holders[usage->shares[i].pool];
        now.amount = usage->shares[i].amount;
        put_holder(holders,
                   same_shares ? find_holder(holders, &posting->holder) : new_holder(holders), now);
        posting->shares[i] = usage->shares[i];
    }
    posting->share_count = usage->share_count;
    posting->holder = now;
    seq->meter->visits += 2 * (uint64_t)usage->share_count;
    if (marking && moved)
        mark_round(seq, posting, after);
}

void pools_post_late(struct sequence *seq, int t, bool marking)
{
    struct posting *posting = &seq->pools->postings[t];
    struct cg_span late = late_run(seq, t);
    struct range before = {0, seq->position[t]};
    cg_time reach = run_from(seq, t, late.from + 1).to;
    reach = reach > seq->flat->horizon ? late.to : reach;
    if (late.from == posting->holder.late.from && late.to == posting->holder.late.to &&
        reach == posting->holder.reach)
        return;
    if (marking)
        mark_round_late(seq, posting, before);
    posting->holder.late = late;
    posting->holder.reach = reach;
    for (int i = 0; i < posting->share_count; i++) {
        struct holders *holders = &seq->pools->holders[posting->shares[i].pool];
        struct holder *holder = find_holder(holders, &posting->holder);
        holder->late = late;
        holder->reach = reach;
        stretch(holders, holder);
    }
    if (marking)
        mark_round_late(seq, posting, before);
}

void pools_mark_passed(struct sequence *seq, int t, struct range positions)
{
    mark_round(seq, &seq->pools->postings[t], positions);
    mark_round_late(seq, &seq->pools->postings[t], positions);
}

int pools_rival(const struct sequence *seq, int pool, int t, struct cg_span span, uint32_t random)
{
    const struct holders *holders = &seq->pools->holders[pool];
    const struct holder *first = first_from(holders, span.from - holders->longest + 1);
    size_t count = (size_t)(first_from(holders, span.to) - first);
    for (size_t i = 0; i < count; i++) {
        const struct holder *holder = &first[(random + i) % count];
        if (holder->task != t && holder->to > span.from)
            return holder->task;
    }
    return CG_NONE;
}
