/* An oven takes work of one family together, from one start to one end. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    if (row_number(resource, RESOURCES_BATCH))
        sequence(c)->sequence->batch = true;
}

const struct kind batch_kind = {
    .words =
        KIND(.name = "batch",
             .broken =
                 "{activity}, on {placed} at {start}, overlaps {other} and is not of its load",
             .binds =
                 "{resource} takes one load at a time, and {activity} goes with or after {other}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
