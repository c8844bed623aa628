/* Arcs: the distance between two time points, and the links that lengthen it. `value` is the
 * distance, and `bound` the least that it may be. */
#include "net/reading.h"

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    cg_time distance = (cg_time)tuple->value, most = constraint->arc.most;
    if (constraint->arc.least != CG_NO_LEAST && distance < tuple->bound)
        return distance - (cg_time)tuple->bound;
    return most == CG_NEVER ? 0 : past(distance, most);
}

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    return !generate_relaxation(constraint, tuple);
}

/* A rate is for a distance that is too long. One that is too short needs a price. */
static cg_price relaxation_cost(const struct cg_net_constraint *constraint,
                                const struct tuple *tuple, int64_t amount)
{
    if (amount < 0 && !constraint->price)
        return FORBIDDEN;
    return price_and_rate(constraint, tuple, later(amount, 0));
}

static const struct constraint_type arc_type = {satisfied, generate_relaxation, relaxation_cost};

/* When all but `ahead` of an activity's work is done, and no later than its end. */
static cg_time time_ahead(struct reading *reading, int a, cg_time ahead)
{
    const struct cg_net_activity *activity = &reading->net->activities[a];
    const struct cg_net_placement *placement = placement_of(reading, a);
    const struct cg_calendar *open = calendar_of_placement(reading->calendars, activity, placement);
    cg_time work = past(cg_net_work(activity, placement), ahead);
    return earlier(placement->end, cg_calendar_finish(open, placement->start, work));
}

/* Returns the link's time. */
static cg_time travel(struct reading *reading, int from, int to, bool pays)
{
    int c = net_link(reading->index, placement_of(reading, from)->resource,
                     placement_of(reading, to)->resource);
    if (c == CG_NONE)
        return 0;
    struct tuple tuple = tuple_of(&passage_type, c, to);
    tuple.other = from;
    tuple.bound = reading->net->constraints[c].link.time;
    tuple.span = (struct cg_span){run_of(reading, from).to, run_of(reading, to).from};
    if (pays)
        reading->take(reading, &tuple);
    return (cg_time)tuple.bound;
}

/* The start from which an activity would reach a point of its own at `time`. */
static cg_time start_for(struct reading *reading, struct cg_point point, cg_time time)
{
    const struct cg_net_activity *activity = &reading->net->activities[point.of];
    const struct cg_net_placement *placement = placement_of(reading, point.of);
    if (point.at == CG_AT_START || placement->way == CG_NONE)
        return time;
    return calendar_start_for_end(calendar_of_placement(reading->calendars, activity, placement),
                                  time, cg_net_work(activity, placement));
}

void read_arc(struct reading *reading, int c)
{
    const struct cg_arc *arc = &reading->net->constraints[c].arc;
    struct moment from, to;
    if (!read_point(reading, arc->from, false, &from) ||
        !read_point(reading, arc->to, false, &to) ||
        (point_is_of_activity(arc->to) && !is_bound(reading, to.activity)))
        return;
    struct tuple tuple = tuple_of(&arc_type, c, to.activity);
    tuple.other = from.activity;
    tuple.bound = arc->least;
    if (arc->ahead && placement_of(reading, from.activity)->way != CG_NONE)
        from.time = time_ahead(reading, from.activity,
                               arc->ahead[placement_of(reading, from.activity)->way]);
    if (arc->extra && placement_of(reading, to.activity)->way != CG_NONE)
        tuple.bound += arc->extra[placement_of(reading, to.activity)->way];
    if (arc->travels)
        tuple.bound += travel(reading, from.activity, to.activity, arc->to.at == CG_AT_START);
    tuple.value = to.time - from.time;
    tuple.span = (struct cg_span){from.time, to.time};
    tuple.delays = arc->least != CG_NO_LEAST && point_is_of_activity(arc->to);
    if (tuple.delays)
        tuple.ready = start_for(reading, arc->to, from.time + (cg_time)tuple.bound);
    reading->take(reading, &tuple);
}
