/* What a resource holds at once comes to no more than its capacity. */
#include "common/kinds/say.h"
#include "common/tables/hours.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    capacity(c, hours_capacity(c->scenario, resource));
    this_part(c)->name = lent(row_text(resource, RESOURCES_RESOURCE));
}

const struct kind capacity_kind = {
    .words =
        KIND(.name = "capacity",
             .broken =
                 "{activity}, on {placed} at {start}, finds no room[ with its {role} {resource}]",
             .binds = "{resource} has a capacity of {units}, and no room for {activity}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
