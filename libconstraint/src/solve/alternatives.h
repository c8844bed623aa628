/* Other ways out: for each of the things that the best schedule gives up, the best that keeps it.
 */
#pragma once

#include "constraint/solve.h"

/* Adds to a result that has its one best schedule, within the options' limits, and leaves the
 * schedules cheapest first. */
void find_alternatives(const struct cg_net *net, const struct cg_solve_options *options,
                       struct cg_solved *solved);
