/* A price on every change to a commitment, which is no part of any cost: it steers a search toward
 * few changes. */
#pragma once

#include "flat/flat.h"

/* Sets the toll, which is at least 1. The first call comes before any sequence is made, and after
 * any other each sequence must be loaded anew. */
void flat_set_toll(struct flat *flat, cg_cost toll);

/* Adds to the toll of one task. With `first`, it had none. */
void add_toll(struct flat *flat, struct task *task, cg_cost more, bool first);

/* How many times a task pays it. */
int tolls_paid(const struct flat *flat, int task, int way, const int *fillers, cg_time start);
