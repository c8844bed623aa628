#include "agents/subgraph/evaluate.h"

#include <constraint/solve.h>

#include "common/network/sentence.h"
#include "common/tables/name.h"

/* A local repair is made on the loop, and holds up the notice that it goes with. */
enum { MOST_TO_REPAIR = 300, REPAIR_ITERATIONS = 2000 };
/* Accounts are made up so many at a time, which bounds the memory. */
enum { ACCOUNTS_AT_ONCE = 2000 };

struct evaluation {
    const struct outlook *outlook;
    enum purpose purpose;
    const struct network *network;
    struct cg_net_schedule *schedule;
    struct findings *findings;
    bool *broken; /* by activity, each of which is told of once */
};

/* A notice asks what the changes make of the starts that are booked. Otherwise the ends are booked
 * too. */
static struct evaluation evaluation_of(const struct outlook *outlook, const struct touched *touched,
                                       enum purpose purpose, struct findings *findings)
{
    struct settings settings = outlook->knowledge->scenario->settings;
    struct joining joining = joining_new(outlook->arena);
    joining.ends_stand = true;
    outlook->knowledge->role->gather(outlook, touched, purpose, &joining);
    settings.rate_per = purpose == TO_ACCOUNT ? 1 : settings.rate_per;
    const struct network *network = network_join(outlook->arena, &settings, &joining);
    struct cg_net_schedule *schedule = network_committed(outlook->arena, network);
    for (int a = 0; purpose >= TO_ACCOUNT && a < network->net.activity_count; a++)
        if (ACTIVITY_ENTRY(network, a)->booking)
            schedule->placements[a].end = ACTIVITY_ENTRY(network, a)->booking->end;
    return (struct evaluation){
        outlook,  purpose,  network,
        schedule, findings, ARENA_ARRAY(outlook->arena, bool, network->net.activity_count)};
}

static bool is_about_delivery(const struct network *network, const struct cg_net_breach *breach)
{
    const struct cg_net_constraint *c =
        breach->constraint == CG_NONE ? NULL : &network->net.constraints[breach->constraint];
    return c && ((c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_END) ||
                 (c->primitive == CG_ARC && c->arc.to.at == CG_AT_JOB_END));
}

/* A soft constraint is broken if it must give more than was agreed, and its kind minds. */
static bool is_news(const struct evaluation *evaluation, const struct cg_net_breach *breach)
{
    const struct network *network = evaluation->network;
    struct origin origin = network_origin(network, breach->constraint, breach->activity);
    return evaluation->purpose == TO_NOTICE && !is_blank(origin.kind->broken) &&
           is_about_delivery(network, breach) &&
           breach->amount > job_lateness(ORDER_ENTRY(network, origin.job)->job);
}

static void report(void *context, const struct cg_net_breach *breach)
{
    const struct evaluation *evaluation = context;
    struct findings *findings = evaluation->findings;
    if (breach->hard ? network_excuses(evaluation->network, breach) : !is_news(evaluation, breach))
        return;
    if (breach->activity != CG_NONE && evaluation->broken[breach->activity])
        return;
    if (breach->activity != CG_NONE)
        evaluation->broken[breach->activity] = true;
    struct telling telling = {findings->arena, evaluation->network, evaluation->schedule, *breach,
                              .count = 1};
    findings_add(findings, "%s",
                 findings->sentences->len < findings->count ? "" : sentence_broken(&telling));
}

/* What a booking says of itself, and no constraint does. */
static void check_booking(const struct evaluation *evaluation, int a)
{
    const struct knowledge *knowledge = evaluation->outlook->knowledge;
    const struct booking *booking = ACTIVITY_ENTRY(evaluation->network, a)->booking;
    const struct cg_net_activity *activity = &evaluation->network->net.activities[a];
    const struct cg_net_placement *placement = &evaluation->schedule->placements[a];
    if (!booking || placement->way == CG_NONE || evaluation->broken[a])
        return;
    cg_time work = cg_net_work(activity, placement);
    if (work != booking->work && !activity->fixed)
        findings_add(evaluation->findings, "%s now takes %s",
                     booking_label(evaluation->findings->arena, booking),
                     format_duration(&knowledge->scenario->settings, work).text);
    else if (placement->end > booking_promised(booking))
        findings_add(evaluation->findings, "%s on %s would end at %s, but is promised by %s",
                     booking_label(evaluation->findings->arena, booking), booking->resource,
                     TIME_TEXT(knowledge, placement->end),
                     TIME_TEXT(knowledge, booking_promised(booking)));
}

static struct evaluation find_breaks(const struct outlook *outlook, const struct touched *touched,
                                     enum purpose purpose, struct findings *findings)
{
    const struct agent_role *role = outlook->knowledge->role;
    for (guint i = 0; role->check && i < touched->orders->names->len; i++)
        role->check(outlook, touched->orders->names->pdata[i], findings);
    struct evaluation evaluation = evaluation_of(outlook, touched, purpose, findings);
    cg_net_audit(&evaluation.network->net, evaluation.schedule, report, &evaluation);
    for (int a = 0; a < evaluation.network->net.activity_count; a++)
        check_booking(&evaluation, a);
    return evaluation;
}

/* False if running work, which no constraint binds, ends past its window. */
static bool keeps_promises(const struct network *network, const struct cg_net_schedule *schedule)
{
    for (int a = 0; a < network->net.activity_count; a++)
        if (schedule->placements[a].end > booking_promised(ACTIVITY_ENTRY(network, a)->booking))
            return false;
    return true;
}

static void repair_locally(const struct outlook *outlook, const struct touched *touched,
                           Entente__Notice *notice)
{
    const struct network *network = evaluation_of(outlook, touched, TO_REPAIR, NULL).network;
    if (network->net.activity_count > MOST_TO_REPAIR)
        return;
    struct cg_solved *solved =
        cg_solve(&network->net, &(struct cg_solve_options){.iterations = REPAIR_ITERATIONS});
    const struct cg_net_schedule *repair =
        solved->schedule_count && keeps_promises(network, solved->schedules[0])
            ? solved->schedules[0]
            : NULL;
    for (int a = 0; repair && a < network->net.activity_count; a++) {
        const struct cg_net_placement *placed = &repair->placements[a],
                                      *booked = &network->net.activities[a].committed;
        if (placed->start != booked->start || placed->resource != booked->resource)
            APPEND(outlook->arena, notice, repair,
                   network_placement(outlook->arena, network, repair, a));
    }
    cg_solved_free(solved);
}

void evaluate_notice(const struct outlook *outlook, const struct touched *touched,
                     struct findings *findings, Entente__Notice *notice)
{
    struct evaluation evaluation = find_breaks(outlook, touched, TO_NOTICE, findings);
    if (findings->count && outlook->knowledge->role->repairs &&
        evaluation.network->net.activity_count <= MOST_TO_REPAIR)
        repair_locally(outlook, touched, notice);
}

void evaluate_vote(const struct outlook *outlook, const struct touched *touched,
                   struct findings *findings)
{
    find_breaks(outlook, touched, TO_VOTE, findings);
}

static void charge(void *context, const struct cg_net_breach *breach)
{
    const struct evaluation *evaluation = context;
    const struct knowledge *knowledge = evaluation->outlook->knowledge;
    const struct network *network = evaluation->network;
    if (!breach->price || breach->activity == CG_NONE)
        return;
    struct origin origin = network_origin(network, breach->constraint, breach->activity);
    const char *order = ACTIVITY_ENTRY(network, breach->activity)->order;
    struct charge charge = {
        .name = kind_relaxation(origin.kind),
        .until = is_about_delivery(network, breach)
                     ? job_open_until(ORDER_ENTRY(network, origin.job)->job)
                     : evaluation->schedule->placements[breach->activity].start,
        .price = breach->price,
        .per_tick =
            breach->constraint != CG_NONE && network->net.constraints[breach->constraint].rate,
    };
    ledger_charge(knowledge->ledger,
                  knowledge->role->accounts_by == PART_OF(ORDER)
                      ? order
                      : network_resource(network, origin.resource),
                  charge);
}

static void account_for(const struct knowledge *knowledge, const GPtrArray *names, guint first)
{
    g_autoptr(Arena) arena = arena_new();
    const struct agent_role *role = knowledge->role;
    struct touched some = touched_new(arena);
    bool by_order = role->accounts_by == PART_OF(ORDER);
    for (guint i = first; i < MIN(names->len, first + ACCOUNTS_AT_ONCE); i++) {
        ledger_clear(knowledge->ledger, names->pdata[i]);
        if (by_order || kinds_may_cost(role->kinds, knowledge->scenario, names->pdata[i]))
            name_set_add(by_order ? some.orders : some.resources, names->pdata[i]);
    }
    struct outlook outlook = outlook_new(arena, knowledge, NULL, 0);
    struct evaluation evaluation = evaluation_of(&outlook, &some, TO_ACCOUNT, NULL);
    cg_net_audit(&evaluation.network->net, evaluation.schedule, charge, &evaluation);
    if (role->account)
        role->account(knowledge, some.orders);
}

void evaluate_accounts(const struct knowledge *knowledge, const struct touched *touched)
{
    const GPtrArray *names =
        (knowledge->role->accounts_by == PART_OF(ORDER) ? touched->orders : touched->resources)
            ->names;
    for (guint first = 0; first < names->len; first += ACCOUNTS_AT_ONCE)
        account_for(knowledge, names, first);
}
