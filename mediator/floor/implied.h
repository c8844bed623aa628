/* A step that has surely started implies that the steps before it are done. */
#pragma once

#include "mediator/graph/dossier.h"

/* Brings the bookings of an order in line with its facts, by the arcs of `routing`. True if it has
 * changed any. */
bool imply_earlier_steps(struct dossier *dossier, struct order_file *order,
                         const struct owned_part *routing);

/* The time by which the facts of its successors say that a step had ended, or CG_NEVER. */
cg_time implied_end(const struct job *job, const struct owned_part *routing, int64_t step,
                    cg_time now);
