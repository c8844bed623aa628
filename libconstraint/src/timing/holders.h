/* How pools.c keeps the holds, for room.c to ask about. */
#pragma once

#include "timing/pools.h"
#include "timing/profile.h"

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
    struct profile profile;
};

/* Where a task's holds stand among the holders. */
struct posting {
    struct holder holder;
    struct share *shares;
    int share_count;
};

struct pools {
    int count;
    bool in_pass;            /* the profiles are kept, and the holders are not */
    struct holders *holders; /* by pool */
    struct posting *postings;
    struct share *shares;
    struct holder *gathered;
    struct running {
        cg_time to;
        int task, amount;
    } * running; /* a heap */
};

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
