/* A shift may have fewer units than its resource has at best. */
#include "common/kinds/say.h"
#include "common/tables/hours.h"

static void compile_row(struct compiler *c, const struct row *resource)
{
    if (!row_has(resource, RESOURCES_CALENDAR))
        return;
    cg_time period;
    int64_t most = hours_capacity(c->scenario, resource);
    g_autoptr(GArray) shifts = hours_shifts(c->scenario, resource, &period);
    for (guint i = 0; i < shifts->len; i++) {
        struct shift shift = g_array_index(shifts, struct shift, i);
        if (shift.capacity < most)
            loss(c, most - shift.capacity, shift.span, period);
    }
}

const struct kind shift_capacity_kind = {
    .words = KIND(.name = "shift", .clash = "capacity",
                  .binds = "{resource} has {units} fewer in some shifts"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_RESOURCES,
    .row = compile_row,
};
