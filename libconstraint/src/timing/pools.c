#include "timing/holders.h"

struct pools *pools_new(const struct flat *flat)
{
    struct pools *pools = NEW(struct pools, 0);
    int tasks = flat->pool_count ? flat->task_count : 0;
    *pools = (struct pools){flat->pool_count,
                            false,
                            NEW(struct holders, flat->pool_count),
                            NEW(struct posting, tasks),
                            NEW(struct share, flat->share_slots),
                            NEW(struct holder, tasks),
                            NEW(struct running, tasks)};
    for (int t = 0; t < tasks; t++)
        pools->postings[t].shares = pools->shares + flat->tasks[t].first_share;
    return pools;
}

void pools_free(struct pools *pools)
{
    for (int p = 0; p < pools->count; p++) {
        free(pools->holders[p].items);
        free(pools->holders[p].profile.levels);
    }
    free(pools->holders);
    free(pools->postings);
    free(pools->shares);
    free(pools->gathered);
    free(pools->running);
    free(pools);
}

static void forget_holders(struct pools *pools)
{
    for (struct holders *h = pools->holders; h < pools->holders + pools->count; h++)
        *h = (struct holders){.items = h->items, .room = h->room, .profile = h->profile};
}

void pools_clear(struct sequence *seq)
{
    forget_holders(seq->pools);
    for (int t = 0; seq->pools->count && t < seq->count; t++)
        seq->pools->postings[t].share_count = 0;
    pools_begin_pass(seq);
}

static void add_to_profiles(struct sequence *seq, int t, struct cg_span span, int sign)
{
    const struct posting *posting = &seq->pools->postings[t];
    for (int i = 0; i < posting->share_count; i++)
        profile_add(&seq->pools->holders[posting->shares[i].pool].profile, span,
                    sign * posting->shares[i].amount, t);
}

void pools_begin_pass(struct sequence *seq)
{
    struct pools *pools = seq->pools;
    pools->in_pass = seq->flat->has_wide_pools;
    for (int p = 0; pools->in_pass && p < pools->count; p++)
        profile_clear(&pools->holders[p].profile);
    for (int i = 0; pools->in_pass && i < seq->count; i++)
        add_to_profiles(seq, seq->order[i], early_run(seq, seq->order[i]), 1);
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

static int by_from(const void *left, const void *right)
{
    const struct holder *a = left, *b = right;
    return a->from != b->from ? three_way(a->from, b->from) : three_way(a->task, b->task);
}

void pools_end_pass(struct sequence *seq)
{
    struct pools *pools = seq->pools;
    if (!pools->in_pass)
        return;
    pools->in_pass = false;
    forget_holders(pools);
    for (struct posting *p = pools->postings; p < pools->postings + seq->count; p++) {
        for (int i = 0; i < p->share_count; i++) {
            struct holders *holders = &pools->holders[p->shares[i].pool];
            p->holder.amount = p->shares[i].amount;
            *new_holder(holders) = p->holder;
            stretch(holders, &p->holder);
        }
    }
    for (struct holders *h = pools->holders; h < pools->holders + pools->count; h++)
        if (h->count)
            qsort(h->items, (size_t)h->count, sizeof *h->items, by_from);
    seq->meter->visits += 4 * (uint64_t)seq->count;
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
    if (seq->pools->in_pass) {
        posting->share_count = usage->share_count;
        COPY(posting->shares, usage->shares, usage->share_count);
        posting->holder = now;
        add_to_profiles(seq, t, early_run(seq, t), 1);
        return;
    }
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
    if (seq->pools->in_pass) {
        posting->holder.late = late;
        posting->holder.reach = reach;
        add_to_profiles(seq, t, early_run(seq, t), -1);
        add_to_profiles(seq, t, late, 1);
        return;
    }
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
