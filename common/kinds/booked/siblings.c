/* A step may be done on a sibling of its resource, with the same roles. */
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    JOB_FOREACH (booking, c->job) {
        Entente__Activity *activity = this_part(c)->activities[booking - c->job->bookings];
        for (int i = 0; i < booking->sibling_count; i++) {
            Entente__Way *way = ADD(c->arena, activity, ways, way);
            *way = *activity->ways[0];
            way->resource = lent(booking->siblings[i].resource);
            way->work = booking->siblings[i].work;
        }
    }
}

const struct kind siblings_kind = {
    .words = KIND(.name = "routing"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
