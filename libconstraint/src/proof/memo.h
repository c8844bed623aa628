/* The cost cache of the complete search (4.2.1). A partial schedule's context is which tasks it
 * holds and the times at which it lets the rest begin; one that an earlier one beats on cost and on
 * every time need not be finished. */
#pragma once

#include "constraint/schema.h"

/* A pool of more units is not listed unit by unit. */
enum { MEMO_MOST_UNITS = 16 };

struct memo;

struct memo *memo_new(void);
void memo_free(struct memo *memo);
void memo_clear(struct memo *memo);

struct memo_context {
    uint64_t placed;   /* a bit for each task */
    uint64_t features; /* a hash of all else that must be equal */
    cg_cost cost;
    const int32_t *times;   /* as they are */
    const int32_t *at_most; /* the latest that would be as good */
    int count;
};

/* Whether a remembered context is as good. If not, this one is remembered while there is room. */
bool memo_is_beaten(struct memo *memo, const struct memo_context *context, uint64_t *work);
