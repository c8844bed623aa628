/* An order starts no earlier, and is delivered no later and at no lower quality, than has been
 * agreed. */
#include "common/kinds/say.h"

static void compile_order(struct compiler *c)
{
    const struct job *job = c->job;
    cg_time first = job->count ? CG_NEVER : 0, last = job->count ? job->last_end : CG_NEVER;
    bool reduced = false;
    JOB_FOREACH (booking, job) {
        first = MIN(first, booking->start);
        reduced |= booking->reduced;
    }
    window(c, point_at(c, POINT_AT(ORDER_START), 0), first, CG_NEVER);
    window(c, point_at(c, POINT_AT(ORDER_END), 0), 0,
           job->due == CG_NEVER ? last : job->due + job->agreed_late);
    if (!reduced)
        choice(c, CHOICE(AVOID))->choice->label = REDUCED;
}

const struct kind agreed_kind = {
    .words =
        KIND(.name = "held",
             .binds =
                 "{order} is held to {limit}, as agreed[; that would have to give by {amount}]|"
                 "{activity} is held to the quality that was agreed"),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
