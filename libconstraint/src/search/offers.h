/* The moves that take offers or give them back. They change the conditions, and so retime
 * everything. */
#pragma once

#include "search/moves.h"

/* Takes each of these offers that is not taken, and gives back each that is, with any that must go
 * along to balance the stocks. They are counted among the flat network's. `trial` is scratch. */
void offers_toggle(struct mover *mover, const int *offers, int count, struct checkpoint *trial);

/* Puts a job in its best slots under the offers now taken, whatever that costs. */
void offers_requeue(struct mover *mover, int job);

static inline bool offer_is_taken(const struct sequence *seq, int offer)
{
    return seq->conditions->taken[seq->flat->offers[offer].index];
}
