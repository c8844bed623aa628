/* A pinned activity keeps its resource and its start. */
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    JOB_FOREACH (booking, c->job) {
        if (!booking->pinned || booking_is_waiting(booking) ||
            booking_started(booking, c->settings->now))
            continue;
        Entente__Window *pin =
            window(c, point_of_step(c, POINT_AT(START), booking->step, false), 0, CG_NEVER)->window;
        pin->as_booked = pin->stays = true;
    }
}

const struct kind pin_kind = {
    .words = KIND(.name = "pin", .per_activity = true,
                  .binds = "{activity} is pinned on {booked} at {limit}[; it would have to start "
                           "{amount} {direction}][, on {elsewhere}]"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
