/* Choices: which offers are taken, and how each activity is done. */
#include "net/reading.h"

/* `value` is 1 for an offer that is taken, or else the resource that the activity has. */
static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    const struct cg_choice *choice = &constraint->choice;
    if (choice->form == CG_FORGO)
        return !tuple->value;
    return (tuple->value == choice->resource) == (choice->form == CG_KEEP);
}

static int64_t whole(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    (void)constraint, (void)tuple;
    return 1;
}

static const struct constraint_type choice_type = {satisfied, whole, price_and_rate};

/* CG_NONE if the activity has no such role, or nobody in it. */
static int holder_of(const struct reading *reading, int a, int name)
{
    const struct cg_net_placement *placement = placement_of(reading, a);
    if (name == CG_NONE || placement->way == CG_NONE)
        return name == CG_NONE ? placement->resource : CG_NONE;
    const struct cg_way *way = &reading->net->activities[a].ways[placement->way];
    for (int role = 0; role < way->role_count; role++)
        if (way->roles[role].name == name && filler_of(way, placement, role))
            return filler_of(way, placement, role)->resource;
    return CG_NONE;
}

void read_choice(struct reading *reading, int c)
{
    const struct cg_choice *choice = &reading->net->constraints[c].choice;
    struct tuple tuple = tuple_of(&choice_type, c, CG_NONE);
    if (choice->form == CG_FORGO) {
        tuple.value = reading->schedule->taken[choice->subject];
    } else if (is_bound(reading, choice->subject)) {
        tuple.activity = choice->subject;
        tuple.resource = choice->resource;
        tuple.span = run_of(reading, choice->subject);
        tuple.value = holder_of(reading, choice->subject, choice->role);
    } else {
        return;
    }
    reading->take(reading, &tuple);
}

/* The constraint that every activity has. `value` is the price of its way and fillers, or
 * FORBIDDEN, and `bound` the ticks by which it starts before `now`. */
static bool costs_nothing(const struct cg_net_constraint *none, const struct tuple *tuple)
{
    (void)none;
    return !tuple->value;
}

static int64_t ticks_early_or_whole(const struct cg_net_constraint *none, const struct tuple *tuple)
{
    return tuple->bound ? -(int64_t)tuple->bound : whole(none, tuple);
}

static cg_price price_of_way(const struct cg_net_constraint *none, const struct tuple *tuple,
                             int64_t amount)
{
    (void)none, (void)amount;
    return tuple->value;
}

static const struct constraint_type way_type = {costs_nothing, ticks_early_or_whole, price_of_way};

static cg_price price_placement(const struct cg_net_activity *activity,
                                const struct cg_net_placement *placement)
{
    const struct cg_way *way = &activity->ways[placement->way];
    cg_price price = way->price;
    for (int role = 0; role < way->role_count; role++) {
        const struct cg_filler *filler = filler_of(way, placement, role);
        if (!filler)
            return FORBIDDEN;
        price += filler->price;
    }
    return price;
}

void read_activity(struct reading *reading, int a)
{
    const struct cg_net_activity *activity = &reading->net->activities[a];
    const struct cg_net_placement *placement = placement_of(reading, a);
    bool there = net_is_there(reading->net, a, reading->schedule->taken);
    struct tuple tuple = tuple_of(&way_type, CG_NONE, a);
    tuple.resource = placement->resource;
    tuple.span = run_of(reading, a);
    if (!reading->placed[a] || placement->way == CG_NONE) {
        tuple.value = there || placement->resource != CG_NONE ? FORBIDDEN : 0;
    } else if (activity->fixed) {
        bool kept = !placements_differ(activity, placement, &activity->committed) &&
                    placement->end == placement_end(reading->calendars, activity, placement);
        tuple.value = kept ? 0 : FORBIDDEN;
    } else {
        tuple.bound = past(reading->net->now, placement->start);
        tuple.value = tuple.bound ? FORBIDDEN : price_placement(activity, placement);
        tuple.delays = true;
        tuple.ready = reading->net->now;
        read_hours(reading, a);
    }
    reading->take(reading, &tuple);
}
