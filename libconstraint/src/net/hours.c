/* Hours: an activity starts when all that it holds is open, and ends when its work is done.
 * `value` is the first start that its calendar allows, and `bound` the end that follows. */
#include "net/reading.h"

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    (void)constraint;
    return tuple->value == tuple->span.from && tuple->bound == tuple->span.to &&
           tuple->bound < CG_NEVER;
}

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    (void)constraint;
    bool runs = tuple->value == tuple->span.from && tuple->bound < CG_NEVER;
    return runs ? llabs((cg_time)tuple->bound - tuple->span.to) : 0;
}

static const struct constraint_type hours_type = {satisfied, generate_relaxation, forbidden};

/* With nothing closed, the end is simply wrong, which is the activity's own constraint. */
static void lay_blame(struct reading *reading, struct tuple *tuple, struct cg_span span)
{
    const struct cg_net_placement *placement = placement_of(reading, tuple->activity);
    const struct cg_way *way = &reading->net->activities[tuple->activity].ways[placement->way];
    for (int role = CG_NONE; role < way->role_count && tuple->constraint == CG_NONE; role++) {
        const struct cg_filler *filler = role == CG_NONE ? NULL : filler_of(way, placement, role);
        int resource = filler ? filler->resource : way->resource;
        tuple->constraint = calendars_closer(reading->calendars, resource, span);
        tuple->resource = tuple->constraint == CG_NONE ? way->resource : resource;
    }
}

void read_hours(struct reading *reading, int a)
{
    const struct cg_net_activity *activity = &reading->net->activities[a];
    const struct cg_net_placement *placement = placement_of(reading, a);
    const struct cg_way *way = &activity->ways[placement->way];
    struct cg_span first =
        calendar_fit(calendar_of_placement(reading->calendars, activity, placement),
                     placement->start, cg_net_work(activity, placement), !way->unpausable);
    struct tuple tuple = tuple_of(&hours_type, CG_NONE, a);
    tuple.span = run_of(reading, a);
    tuple.value = first.from;
    tuple.bound = later(first.to, first.from + way->least_span);
    if (!satisfied(NULL, &tuple)) {
        bool may_start = first.from == placement->start || way->unpausable;
        lay_blame(reading, &tuple,
                  (struct cg_span){placement->start, may_start ? first.to : placement->start + 1});
    }
    reading->take(reading, &tuple);
}
