/* Putting what was found in several subgraphs into one sequence. */
#pragma once

#include "timing/sequence.h"

/* A subgraph, and the whole sequence as its search left it. */
struct graft {
    struct scope *scope;
    struct checkpoint *result;
    struct stamp {
        cg_time early;
        int position, task;
    } * stamps; /* by task */
};

struct graft graft_new(const struct flat *flat);
void graft_free(struct graft *graft);

/* Notes the times of a sequence that has the result loaded. */
void graft_stamp(struct graft *graft, const struct sequence *seq);

/* `base` with the changes of each of the grafts, which share no task, and in the order of time. */
void graft_all(const struct flat *flat, const struct checkpoint *base,
               const struct graft *const *grafts, int count, struct checkpoint *joined);
