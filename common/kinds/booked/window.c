/* Work starts no sooner than it is booked to, and ends within the window that it was given. */
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    JOB_FOREACH (booking, c->job) {
        window(c, point_of_step(c, POINT_AT(START), booking->step, false), booking->start,
               booking->pinned ? booking->start : CG_NEVER)
            ->window->place = lent(booking->pinned ? booking->resource : NULL);
        window(c, point_of_step(c, POINT_AT(END), booking->step, false), 0,
               booking_promised(booking));
    }
}

const struct kind booked_window_kind = {
    .words = KIND(.name = "window"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
