/* It costs for each tick that a start which is booked on a resource moves. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    at_rate(c, window(c, point_at(c, POINT_AT(EACH_START), 0), 0, CG_NEVER),
            row_number(resource, RESOURCES_RETIME_COST))
        ->window->as_booked = true;
}

const struct kind retime_kind = {
    .words = KIND(.name = "retime", .side_effect = true,
                  .relaxed = "{several} starts planned on {resource} move by {amount} in all|"
                             "{activity} starts {amount} {direction}, at {start}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
