/* Runs of indexes, and items grouped into such runs by a key. */
#pragma once

#include "memory.h"

/* Indexes from `first` up to but not including `end`. */
struct range {
    int first, end;
};

// NOLINTNEXTLINE(bugprone-macro-parentheses): a declared name takes none.
#define EACH(index, range) for (int index = (range).first; index < (range).end; index++)

static inline int range_size(struct range range)
{
    return range.end - range.first;
}

struct groups {
    struct range *of; /* by key, into `items` */
    int *items;
};

/* Groups the numbers from 0 to `count`, in order. One whose key is negative is left out. */
static inline struct groups groups_by(struct arena *arena, const int *keys, int count,
                                      int key_count)
{
    struct groups groups = {ARENA_NEW(arena, struct range, key_count), NULL};
    int used = 0;
    for (int i = 0; i < count; i++)
        if (keys[i] >= 0)
            groups.of[keys[i]].end++;
    for (int key = 0; key < key_count; key++) {
        int size = groups.of[key].end;
        groups.of[key] = (struct range){used, used};
        used += size;
    }
    groups.items = ARENA_NEW(arena, int, used);
    for (int i = 0; i < count; i++)
        if (keys[i] >= 0)
            groups.items[groups.of[keys[i]].end++] = i;
    return groups;
}

// NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes none.
#define EACH_MEMBER(item, groups, key)                                                             \
    for (int item##_at = (groups).of[key].first, item = 0;                                         \
         item##_at < (groups).of[key].end && (item = (groups).items[item##_at], 1); item##_at++)
// NOLINTEND(bugprone-macro-parentheses)
