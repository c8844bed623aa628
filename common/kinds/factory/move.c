/* It costs to take booked work off a resource, or to relieve one of its role. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    at_price(c, choice(c, CHOICE(KEEP)), row_number(resource, RESOURCES_MOVE_COST));
}

const struct kind move_kind = {
    .words = KIND(.name = "move", .per_activity = true,
                  .relaxed = "{holder} takes over from {resource} as {role} of {activity}|"
                             "{resource} is no longer {role} of {activity}|"
                             "{activity} moves from {booked} to {placed}"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
