/* A resource is closed for as long as others have booked it. */
#include "common/kinds/say.h"

static void compile_resource(struct compiler *c)
{
    const Entente__Downtime *downtime = c->given;
    EACH (const Entente__Span, span, downtime, spans)
        hours(c, EFFECT(CLOSES), (struct cg_span){span->from, span->to}, 0);
}

const struct kind downtime_kind = {
    .words = KIND(.name = "maintenance", .clash = "open",
                  .broken = "{activity}, on {placed} at {start}, meets closed time",
                  .binds = "{resource} is in maintenance until {to}"),
    .of = PART_OF(RESOURCE),
    .part = compile_resource,
};
