#include "proof/memo.h"

#include "memory.h"
#include "random.h"

enum { BUCKETS = 1 << 15, MOST_WORDS = 1 << 22 };

/* Entries lie one after another in a pool of words, and refer to each other by offset. */
struct entry {
    uint64_t placed, features;
    cg_cost cost;
    int32_t next;
    int32_t times[];
};

struct memo {
    int32_t buckets[BUCKETS]; /* 0 if empty */
    uint64_t *pool;
    int32_t used, room;
};

struct memo *memo_new(void)
{
    struct memo *memo = NEW(struct memo, 0);
    memo->used = 1;
    return memo;
}

void memo_free(struct memo *memo)
{
    free(memo->pool);
    free(memo);
}

void memo_clear(struct memo *memo)
{
    if (memo->used > 1)
        memset(memo->buckets, 0, sizeof memo->buckets);
    memo->used = 1;
}

static bool none_later(const int32_t *times, const int32_t *than, int count)
{
    bool later = false;
    for (int i = 0; i < count; i++)
        later |= times[i] > than[i];
    return !later;
}

static void remember(struct memo *memo, int32_t *bucket, const struct memo_context *context)
{
    size_t bytes = sizeof(struct entry) + (size_t)context->count * sizeof(int32_t);
    int32_t words = (int32_t)(bytes / sizeof *memo->pool + 1);
    if (memo->used + words > MOST_WORDS)
        return;
    if (memo->used + words > memo->room) {
        memo->room = 2 * (memo->used + words);
        RESIZE(memo->pool, memo->room);
    }
    struct entry *entry = (struct entry *)(memo->pool + memo->used);
    *entry = (struct entry){context->placed, context->features, context->cost, *bucket};
    COPY(entry->times, context->times, context->count);
    *bucket = memo->used;
    memo->used += words;
}

bool memo_is_beaten(struct memo *memo, const struct memo_context *context, uint64_t *work)
{
    uint64_t hash = random_next(&(struct random){context->placed ^ context->features});
    int32_t *bucket = &memo->buckets[hash % BUCKETS];
    for (int32_t *link = bucket; *link; ++*work) {
        struct entry *entry = (struct entry *)(memo->pool + *link);
        bool alike = entry->placed == context->placed && entry->features == context->features;
        if (alike && entry->cost <= context->cost &&
            none_later(entry->times, context->at_most, context->count))
            return true;
        if (alike && context->cost <= entry->cost &&
            none_later(context->times, entry->times, context->count))
            *link = entry->next;
        else
            link = &entry->next;
    }
    remember(memo, bucket, context);
    return false;
}
