/* A chart's time scale, on which the stretches when nothing drawn is open are folded narrow. */
#pragma once

#include "common/model/message.h"

struct scale {
    int64_t from, to;
    GArray *folds; /* of Entente__Span, in order */
};

/* Folds what is closed for all `resources`, unless the proposal opens it. The arena owns `folds`.
 */
void scale_fold(struct scale *scale, Arena *arena, const GPtrArray *resources,
                const Entente__Proposal *proposal);

/* How far along a time is drawn, from 0 to 1. */
double scale_part(const struct scale *scale, int64_t time);

/* The end of the fold that hides a time, or else the time itself. */
int64_t scale_unfold(const struct scale *scale, int64_t time);
