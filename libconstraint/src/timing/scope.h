/* Narrowing a sequence to one subgraph, with the rest held. */
#pragma once

#include "timing/sequence.h"

struct scope *scope_new(const struct flat *flat);
void scope_free(struct scope *scope);

void scope_clear(const struct flat *flat, struct scope *scope);

/* False if the task was inside already. */
bool scope_add(struct scope *scope, int task);

/* A move costs as much as the stretch of `order` that it crosses. So this puts all that it can
 * before the subgraph or after it, which changes no time, and returns the positions in between. */
struct range scope_gather(struct sequence *seq, const struct scope *scope);

/* The rest keeps its ways and its order, and may be pushed later at what that costs. */
void scope_hold_in_order(struct sequence *seq, struct scope *scope);

/* The rest keeps its commitments, and to push it is excess. Takes effect with the next load. */
void scope_hold_in_time(struct sequence *seq, struct scope *scope);
