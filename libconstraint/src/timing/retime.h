/* Value and cost propagation through a sequence. */
#pragma once

#include "timing/sequence.h"

/* Times and prices everything. */
void retime_all(struct sequence *seq);

/* Sets the penalty for excess, and with it every pressure. */
void retime_set_penalty(struct sequence *seq, double penalty);

/* Propagates the edit in hand as far as it reaches, and returns the change in cost and penalty.
 * Gives up and returns INFINITY once the early starts alone seem to add more than `hopeless`; the
 * edit must then be undone. */
double retime_edit(struct sequence *seq, double hopeless);

/* Brings the pressures up to date with an edit that is kept. */
void retime_pressures(struct sequence *seq);

/* When a task could start if the one before it in its queue were out of the way. */
cg_time retime_job_ready(const struct sequence *seq, int task);
