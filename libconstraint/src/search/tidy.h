/* Undoing the changes that gain nothing. Where moving work is free, a search wanders among equally
 * cheap sequences, but a planner wants the one that is most like the commitments. */
#pragma once

#include "timing/sequence.h"

/* Gives back offers, and puts tasks back on their resources and in their order, wherever that adds
 * nothing to the cost. */
void tidy(struct sequence *seq, struct budget budget);
