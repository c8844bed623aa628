/* Windows: a range for a time point. `value` is the time. */
#include "net/reading.h"

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    cg_time time = (cg_time)tuple->value;
    const struct cg_window *window = &constraint->window;
    return (window->latest == CG_NEVER ? 0 : past(time, window->latest)) -
           past(window->earliest, time);
}

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    int place = constraint->window.place;
    return !generate_relaxation(constraint, tuple) &&
           (place == CG_NONE || place == tuple->resource);
}

static const struct constraint_type window_type = {satisfied, generate_relaxation, price_and_rate};

static void take_window(struct reading *reading, int c, struct moment moment)
{
    const struct cg_net_constraint *constraint = &reading->net->constraints[c];
    const struct cg_window *window = &constraint->window;
    struct tuple tuple = tuple_of(&window_type, c, moment.activity);
    tuple.value = moment.time;
    tuple.span = (struct cg_span){moment.time, moment.time};
    if (moment.activity != CG_NONE)
        tuple.resource = placement_of(reading, moment.activity)->resource;
    tuple.delays = constraint->hard && window->earliest > 0 &&
                   (window->point.at == CG_AT_START || window->point.at == CG_AT_JOB_START);
    tuple.ready = window->earliest;
    if (window->on == CG_NONE || window->on == tuple.resource)
        reading->take(reading, &tuple);
}

void read_window(struct reading *reading, int c)
{
    const struct cg_net_constraint *constraint = &reading->net->constraints[c];
    struct cg_point point = constraint->window.point;
    struct moment moment;
    if (!read_point(reading, point, constraint->hard, &moment) ||
        (point_is_of_activity(point) && !is_bound(reading, point.of)))
        return;
    if (point.at != CG_AT_JOB_START || !constraint->hard || constraint->window.latest != CG_NEVER) {
        take_window(reading, c, moment);
        return;
    }
    /* A release holds each activity of the job back. */
    EACH_MEMBER (a, reading->index->activities, point.of)
        if (is_bound(reading, a))
            take_window(reading, c, (struct moment){placement_of(reading, a)->start, a});
}
