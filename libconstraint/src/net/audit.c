/* What the three functions of the constraint types tell of a schedule: its breaches and their cost,
 * why each activity waits, and how much slack it has. The searches keep their own running totals
 * for speed; nothing leaves them without passing here. */
#include "net/audit.h"

#include "net/reading.h"

struct audit {
    struct cg_net_schedule *schedule;
    cg_net_visitor *visit;
    void *context;
    bool lawful;
};

static const struct cg_net_constraint *constraint_of(const struct reading *reading,
                                                     const struct tuple *tuple)
{
    return tuple->constraint == CG_NONE ? NULL : &reading->net->constraints[tuple->constraint];
}

static bool is_on_job_end(const struct cg_net_constraint *constraint)
{
    return constraint && constraint->primitive == CG_WINDOW &&
           constraint->window.point.at == CG_AT_JOB_END;
}

static void judge(struct reading *reading, const struct tuple *tuple)
{
    const struct cg_net_constraint *constraint = constraint_of(reading, tuple);
    if (tuple->type->satisfied(constraint, tuple))
        return;
    struct audit *audit = reading->context;
    int64_t amount = tuple->type->generate_relaxation(constraint, tuple);
    cg_price price = tuple->type->relaxation_cost(constraint, tuple, amount);
    bool hard = price == FORBIDDEN;
    audit->lawful &= !hard;
    audit->schedule->cost += hard ? 0 : price;
    audit->schedule->lateness += !hard && is_on_job_end(constraint) ? later(amount, 0) : 0;
    if (audit->visit)
        audit->visit(audit->context,
                     &(struct cg_net_breach){tuple->constraint, tuple->activity, tuple->other,
                                             tuple->resource, tuple->span, amount, hard,
                                             hard ? 0 : price});
}

bool net_audit(const struct net_index *index, struct calendars *calendars,
               struct cg_net_schedule *schedule, cg_net_visitor *visit, void *context)
{
    struct audit audit = {schedule, visit, context, true};
    schedule->cost = schedule->lateness = schedule->changes = 0;
    read_schedule(index, calendars, schedule, judge, &audit);
    for (int a = 0; a < index->net->activity_count; a++) {
        const struct cg_net_activity *activity = &index->net->activities[a];
        schedule->changes +=
            placements_differ(activity, &schedule->placements[a], &activity->committed);
    }
    return audit.lawful;
}

bool cg_net_audit(const struct cg_net *net, struct cg_net_schedule *schedule, cg_net_visitor *visit,
                  void *context)
{
    struct net_index *index = net_index_new(net);
    struct calendars *calendars = calendars_new(index);
    bool lawful = net_audit(index, calendars, schedule, visit, context);
    calendars_free(calendars);
    net_index_free(index);
    return lawful;
}

/* Of two that let go together, an arc says most, and the clock least. */
static int eloquence(const struct cg_net *net, int constraint)
{
    return constraint == CG_NONE ? 0 : 1 + (net->constraints[constraint].primitive == CG_ARC);
}

static void blame(struct reading *reading, const struct tuple *tuple)
{
    if (!tuple->delays)
        return;
    struct cg_net_cause *cause = (struct cg_net_cause *)reading->context + tuple->activity;
    bool is_now = tuple->constraint == CG_NONE;
    bool says_more =
        tuple->ready > reading->net->now &&
        eloquence(reading->net, tuple->constraint) > eloquence(reading->net, cause->constraint);
    if (tuple->ready > cause->ready || (tuple->ready == cause->ready && says_more))
        *cause = (struct cg_net_cause){is_now ? CG_WAITS_FOR_NOW : CG_WAITS_FOR_CONSTRAINT,
                                       tuple->constraint, tuple->other, tuple->by, tuple->ready};
}

void cg_net_causes(const struct cg_net *net, const struct cg_net_schedule *schedule,
                   struct cg_net_cause *causes)
{
    struct net_index *index = net_index_new(net);
    struct calendars *calendars = calendars_new(index);
    for (int a = 0; a < net->activity_count; a++)
        causes[a] = (struct cg_net_cause){CG_WAITS_FIXED, CG_NONE, CG_NONE, CG_NONE, -1};
    read_schedule(index, calendars, schedule, blame, causes);
    for (int a = 0; a < net->activity_count; a++) {
        const struct cg_net_activity *activity = &net->activities[a];
        const struct cg_net_placement *placement = &schedule->placements[a];
        struct cg_net_cause none = {CG_WAITS_FIXED, CG_NONE, CG_NONE, CG_NONE, placement->start};
        if (causes[a].kind == CG_WAITS_FIXED || placement->way == CG_NONE) {
            causes[a] = none;
            continue;
        }
        struct cg_span first = calendar_fit(calendar_of_placement(calendars, activity, placement),
                                            causes[a].ready, cg_net_work(activity, placement),
                                            !activity->ways[placement->way].unpausable);
        if (first.from < placement->start)
            causes[a].kind = CG_WAITS_BY_CHOICE;
    }
    calendars_free(calendars);
    net_index_free(index);
}

static void narrow(struct reading *reading, const struct tuple *tuple)
{
    const struct cg_net_constraint *constraint = constraint_of(reading, tuple);
    cg_time *slack = reading->context;
    if (constraint && constraint->primitive == CG_ARC && tuple->delays && tuple->other != CG_NONE)
        slack[tuple->other] = earlier(slack[tuple->other], (cg_time)(tuple->value - tuple->bound));
    if (!is_on_job_end(constraint) || constraint->window.latest == CG_NEVER)
        return;
    int job = constraint->window.point.of;
    cg_time end = later(constraint->window.latest, reading->jobs[job].end.time);
    EACH_MEMBER (a, reading->index->activities, job)
        slack[a] = earlier(slack[a], end - run_of(reading, a).to);
}

void cg_net_slack(const struct cg_net *net, const struct cg_net_schedule *schedule, cg_time *slack)
{
    struct net_index *index = net_index_new(net);
    struct calendars *calendars = calendars_new(index);
    for (int a = 0; a < net->activity_count; a++)
        slack[a] = CG_NEVER;
    read_schedule(index, calendars, schedule, narrow, slack);
    calendars_free(calendars);
    net_index_free(index);
}
