/* Other ways out: for each of the things that the best schedule gives up, the best that keeps it.
 */
#pragma once

#include "constraint/solve.h"

/* Adds to a result that has its one best schedule, within the options' limits, and leaves the
 * schedules cheapest first. Takes `smallest`, which may be null. */
void find_alternatives(const struct cg_net *net, const struct cg_solve_options *options,
                       struct cg_net_schedule *smallest, struct cg_solved *solved);
