/* The first decision point of the repair search: where in the graph to relax next. */
#pragma once

#include "constraint/solve.h"
#include "random.h"
#include "timing/sequence.h"

/* A task of work, chosen by a texture measure; CG_NONE if a few tries find none. */
int texture_source(struct sequence *seq, enum cg_texture texture, struct random *random);

/* A task whose successor on its queue keeps costly work from starting later, or CG_NONE. */
int texture_blocked_source(struct sequence *seq, struct random *random);

/* A wait that is too long, or CG_NONE. */
int texture_long_wait(struct sequence *seq, struct random *random);
