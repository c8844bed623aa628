/* The second start of each task: as near to its goal as those after it allow. */
#pragma once

#include "timing/sequence.h"

/* Sets every `start`, whether or not the sequence keeps them up to date. */
void delay_all(struct sequence *seq);

/* What all the starts and waits cost, into the sequence's totals. */
void delay_price_all(struct sequence *seq);

/* Follows the early starts of the edit in hand, and prices the change. False if it gave up, when
 * the meter read `until`. */
bool delay_edit(struct sequence *seq, uint64_t until);

/* The successor that keeps a task's `start` from being later, or `nil`. */
int delay_blocker(const struct sequence *seq, int task);

static inline cg_cost start_cost(const struct node *node, cg_time start)
{
    return node->early_rate * past(node->pivot, start) +
           node->later_rate * past(start, node->pivot) - node->holding_rate * start +
           (start != node->pivot ? node->change_price : 0);
}

/* Sets the ticks by which a wait is too long, and the totals with them. */
static inline void set_over(struct sequence *seq, int w, cg_time over)
{
    const struct wait *wait = &seq->flat->waits[w];
    cg_time more = over - seq->over[w];
    seq->over[w] = over;
    seq->wait_excess += wait->hard ? more : 0;
    seq->wait_cost += wait->hard ? 0 : wait->rate * more;
}

/* Unmarks the last marked position in `*word` or below it, and returns its task or CG_NONE. */
static inline int take_last(const struct sequence *seq, uint64_t *pending, int *word)
{
    while (*word >= 0 && !pending[*word])
        --*word;
    if (*word < 0)
        return CG_NONE;
    int bit = 63 - __builtin_clzll(pending[*word]);
    pending[*word] ^= (uint64_t)1 << bit;
    return seq->order[*word * 64 + bit];
}

static inline int last_word(const struct sequence *seq)
{
    return (seq->count - 1) / 64;
}
