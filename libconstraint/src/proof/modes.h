/* Every way to do each task of a small network, with each choice of its fillers. */
#pragma once

#include "flat/conditions.h"

struct mode {
    int task, way;
    int *fillers;
    struct usage usage; /* under the conditions last read */
    cg_time release, limit;
};

struct modes {
    const struct conditions *conditions;
    struct arena arena;
    struct mode *items;
    struct range *of; /* by task */
    int count;
};

/* Null if there are more than `most`. */
struct modes *modes_new(const struct conditions *conditions, int most);
void modes_free(struct modes *modes);

/* Reads the conditions afresh. */
void modes_use(struct modes *modes);

/* The earliest start that an arc leaves one mode, if another has `run`. */
static inline cg_time mode_ready(const struct modes *modes, const struct arc *arc,
                                 const struct mode *from, struct cg_span run, const struct mode *to,
                                 cg_time passage)
{
    cg_time departure = arc_departure(modes->conditions, arc, from->way, &from->usage, run);
    return arc_start(arc, &to->usage, departure + passage);
}
