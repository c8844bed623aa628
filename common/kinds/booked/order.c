/* Each step keeps the wait after the one before it that its window shows. */
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    for (int i = 1; i < c->job->count; i++) {
        const struct booking *before = &c->job->bookings[i - 1], *after = before + 1;
        if (before->latest_end <= after->start)
            arc_at_least(c, point_of_step(c, POINT_AT(END), before->step, false),
                         point_of_step(c, POINT_AT(START), after->step, false),
                         after->start - before->latest_end);
    }
}

const struct kind booked_order_kind = {
    .words = KIND(.name = "precedence", .binds = "{activity} must wait for {other}"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
