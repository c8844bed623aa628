/* The cheapest start times for a sequence. */
#pragma once

#include "timing/sequence.h"

/* A schedule of the sequence, not yet audited. Until the budget is spent, its timing is improved
 * on the sequence's own; without calendars, pools and change prices it then is the cheapest there
 * is. A task whose start costs nothing stays as near to its commitment, or else as early, as it
 * can.
 */
struct cg_net_schedule *starts_schedule(struct sequence *seq, struct budget budget);
