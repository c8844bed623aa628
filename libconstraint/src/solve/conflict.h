/* What to say when no schedule is lawful: what has to give, and what forces it. */
#pragma once

#include "constraint/solve.h"

/* Fills the result's conflict from the least unlawful schedule found, which it takes over. */
void explain_conflict(const struct cg_net *net, const struct cg_solve_options *options,
                      struct cg_net_schedule *nearest, struct cg_solved *solved);
