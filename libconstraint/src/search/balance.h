/* Offers that bring stock go together: one that is given back leaves a gap for another to fill, and
 * a job that is switched on draws on stocks of its own. */
#pragma once

#include "search/moves.h"

/* `taken` is what the sequence has taken, with the first `count` of `toggled` toggled. Toggles
 * more, until no stock that they have changed is short in all or has an offer to spare. Adds those
 * to `toggled`, which has room for every offer, and returns the new count. */
int balance_stocks(struct mover *mover, bool *taken, int *toggled, int count);
