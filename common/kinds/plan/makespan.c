/* The latest end of all the work that is left costs so much for each tick. */
#include "common/kinds/say.h"

static void compile_plant(struct compiler *c)
{
    const cg_time *outside = c->given;
    if (c->settings->makespan_cost)
        about(at_rate(c, window(c, point_at(c, POINT_AT(PLAN_END), *outside), 0, 0),
                      c->settings->makespan_cost),
              "plan");
}

const struct kind makespan_kind = {
    .words = KIND(.name = "makespan", .relaxed = "the plan ends at {time}[, {more} later]"),
    .of = PART_OF(PLANT),
    .part = compile_plant,
};
