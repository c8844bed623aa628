#include "mediator/floor/implied.h"

/* What an arc says of the step that it comes from. */
struct implication {
    cg_time by; /* CG_NEVER if it says nothing */
    bool ended; /* by then; otherwise only started, as before a transfer lot */
};

static bool is_of_step(const Entente__Point *point)
{
    return !point->anew && (point->at == POINT_AT(START) || point->at == POINT_AT(END));
}

static struct implication implication_of(const struct job *job, const Entente__Constraint *told,
                                         cg_time now)
{
    const Entente__Arc *arc = told->primitive_case == PRIMITIVE(ARC) ? told->arc : NULL;
    const struct booking *after =
        arc && arc->has_least && is_of_step(arc->from) && is_of_step(arc->to)
            ? job_find(job, arc->to->step)
            : NULL;
    if (!after || !booking_surely_started(after))
        return (struct implication){CG_NEVER, false};
    if (arc->to->at == POINT_AT(START))
        return (struct implication){MIN(after->start, after->began), !arc->n_ahead};
    bool is_over = after->end_reported && after->end <= now;
    return (struct implication){is_over ? after->end : CG_NEVER, true};
}

cg_time implied_end(const struct job *job, const struct owned_part *routing, int64_t step,
                    cg_time now)
{
    cg_time end = CG_NEVER;
    EACH (const Entente__Constraint, told, routing->part, constraints) {
        if (told->primitive_case != PRIMITIVE(ARC) || told->arc->from->step != step)
            continue;
        struct implication says = implication_of(job, told, now);
        end = says.ended ? MIN(end, says.by) : end;
    }
    return end;
}

/* The floor's word that a step has not started gives way only to a later report. */
static bool is_denied_since(const struct order_file *order, const struct booking *booking,
                            int64_t successor)
{
    const struct booking *was = job_find(order->committed, successor);
    return booking->begun == BEGUN(DENIED) && was && booking_surely_started(was) &&
           was->end_reported == job_find(order->job, successor)->end_reported;
}

/* Work for which the plan has no place that fits is booked as taking no time, which invents no
 * hours on its resource. */
static bool imply(struct booking *booking, struct implication says, cg_time now)
{
    const struct booking before = *booking;
    if (booking->end_reported || (booking->begun == BEGUN(REPORTED) && booking->start > says.by))
        return false;
    if (!booking_started(booking, now) || booking->start > says.by) {
        booking->start = booking->end = says.by;
        booking->ended = false;
    }
    booking->begun = booking_surely_started(booking) ? booking->begun : BEGUN(IMPLIED);
    booking->reopened = false;
    if (says.ended) {
        booking->end = MIN(booking->end, says.by);
        booking->ended = true;
    }
    return !booking_equal(&before, booking);
}

static bool follow_arc(struct dossier *dossier, struct order_file *order,
                       const struct owned_part *routing, const Entente__Constraint *told)
{
    struct implication says = implication_of(order->job, told, dossier->settings.now);
    if (says.by == CG_NEVER)
        return false;
    int64_t step = told->arc->from->step;
    struct booking *booking = job_find(order->job, step);
    const Entente__Activity *activity = told_activity(routing, step);
    if (booking ? is_denied_since(order, booking, told->arc->to->step)
                : !activity || !activity->n_ways)
        return false;
    if (!booking) {
        booking = order_booking(dossier, order, step);
        booking->resource = name_intern(activity->ways[0]->resource);
        booking->begun = BEGUN(AWAITED);
    }
    return imply(booking, says, dossier->settings.now);
}

/* Arcs mostly come in the order of their steps, so going backwards takes few passes. */
bool imply_earlier_steps(struct dossier *dossier, struct order_file *order,
                         const struct owned_part *routing)
{
    bool any = false;
    for (bool changed = true; changed; any |= changed) {
        changed = false;
        for (size_t i = routing->part->n_constraints; i-- > 0;)
            changed |= follow_arc(dossier, order, routing, routing->part->constraints[i]);
    }
    return any;
}
