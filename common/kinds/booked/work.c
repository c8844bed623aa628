/* Each step is done as it is booked. */
#include "common/kinds/say.h"

static void add_way(struct compiler *c, Entente__Activity *activity, const struct booking *booking)
{
    Entente__Way *way = ADD(c->arena, activity, ways, way);
    way->resource = lent(booking->resource);
    way->amount = booking->amount;
    /* A way tells only the work that is left after a count. */
    way->work =
        MAX(booking->work - (booking_is_paced(booking) ? booking->counts.worked_before : 0), 0);
    way->unpausable = booking->unpausable;
    way->label = booking->reduced ? REDUCED : "";
    for (int i = booking->with_count; i > 0; i--)
        APPEND(c->arena, way, roles, (uint32_t)c->subgraph->n_roles - (uint32_t)i);
}

static void add_role(struct compiler *c, const struct assignment *held)
{
    Entente__Role *role = ADD(c->arena, c->subgraph, roles, role);
    Entente__Role__Filler *filler = ADD(c->arena, role, fillers, role__filler);
    role->name = lent(held->role);
    filler->resource = lent(held->resource);
    filler->amount = held->amount;
}

static void compile_order(struct compiler *c)
{
    JOB_FOREACH (booking, c->job) {
        Entente__Part *part = this_part(c);
        Entente__Activity *activity = ADD(c->arena, part, activities, activity);
        activity->step = booking->step;
        activity->name = lent(booking->name);
        activity->family = lent(booking->family);
        activity->kind = words_index(c, &c->kind->words);
        for (int i = 0; i < booking->with_count; i++)
            add_role(c, &booking->with[i]);
        add_way(c, activity, booking);
    }
}

const struct kind booked_work_kind = {
    .words = KIND(.name = "routing", .relaxation = "option", .per_activity = true),
    .of = PART_OF(ORDER),
    .part = compile_order,
};
