/* The functions of shop.h and repair.h, each through the shop's network. */
#include "constraint/repair.h"
#include "shop/translation.h"

struct cg_schedule *cg_schedule_new(const struct cg_shop *shop)
{
    struct cg_schedule *schedule = NEW(struct cg_schedule, 0);
    schedule->placements = NEW(struct cg_placement, shop->activity_count);
    schedule->taken = NEW(bool, shop->offer_count);
    for (int a = 0; a < shop->activity_count; a++)
        schedule->placements[a].resource = CG_NONE;
    return schedule;
}

struct cg_schedule *cg_schedule_copy(const struct cg_shop *shop, const struct cg_schedule *from)
{
    struct cg_schedule *schedule = cg_schedule_new(shop);
    COPY(schedule->placements, from->placements, shop->activity_count);
    COPY(schedule->taken, from->taken, shop->offer_count);
    schedule->cost = from->cost;
    return schedule;
}

void cg_schedule_free(struct cg_schedule *schedule)
{
    if (!schedule)
        return;
    free(schedule->placements);
    free(schedule->taken);
    free(schedule);
}

struct cg_schedule *cg_shop_committed(const struct cg_shop *shop)
{
    struct translation *translation = translation_new(shop);
    struct cg_net_schedule *committed = cg_net_committed(&translation->net);
    struct cg_schedule *schedule = schedule_to_shop(translation, committed);
    cg_net_schedule_free(committed);
    translation_free(translation);
    return schedule;
}

struct relay {
    const struct translation *translation;
    cg_breach_visitor *visit;
    void (*improved)(void *context, const struct cg_schedule *schedule);
    void *context;
};

static void relay_breach(void *context, const struct cg_net_breach *breach)
{
    const struct relay *relay = context;
    struct cg_breach told = breach_to_shop(relay->translation, breach);
    relay->visit(relay->context, &told);
}

bool cg_shop_audit(const struct cg_shop *shop, struct cg_schedule *schedule,
                   cg_breach_visitor *visit, void *context)
{
    struct translation *translation = translation_new(shop);
    struct cg_net_schedule *audited = schedule_to_net(translation, schedule);
    struct relay relay = {translation, visit, NULL, context};
    bool lawful = cg_net_audit(&translation->net, audited, visit ? relay_breach : NULL, &relay);
    schedule->cost = audited->cost;
    cg_net_schedule_free(audited);
    translation_free(translation);
    return lawful;
}

static struct cg_cause cause_to_shop(const struct translation *translation,
                                     struct cg_net_cause cause)
{
    if (cause.kind != CG_WAITS_FOR_CONSTRAINT)
        return (struct cg_cause){cause.kind == CG_WAITS_BY_CHOICE ? CG_CAUSE_CHOICE
                                 : cause.kind == CG_WAITS_FIXED   ? CG_CAUSE_FIXED
                                                                  : CG_CAUSE_RELEASE,
                                 CG_NONE, cause.ready};
    switch (translation->meanings[cause.constraint].rule) {
    case CG_RULE_PRECEDENCE:
        return (struct cg_cause){CG_CAUSE_PRECEDENCE, cause.other, cause.ready};
    case CG_RULE_STOCK:
        return (struct cg_cause){CG_CAUSE_STOCK, translation->meanings[cause.by].subject,
                                 cause.ready};
    case CG_RULE_RELEASE:
    case CG_RULE_PIN:
        return (struct cg_cause){CG_CAUSE_RELEASE, CG_NONE, cause.ready};
    default:
        return (struct cg_cause){CG_CAUSE_RESOURCE, cause.other, cause.ready};
    }
}

void cg_shop_causes(const struct cg_shop *shop, const struct cg_schedule *schedule,
                    struct cg_cause *causes)
{
    struct translation *translation = translation_new(shop);
    struct cg_net_schedule *read = schedule_to_net(translation, schedule);
    struct cg_net_cause *found = NEW(struct cg_net_cause, shop->activity_count);
    cg_net_causes(&translation->net, read, found);
    for (int a = 0; a < shop->activity_count; a++) {
        if (found[a].kind == CG_WAITS_BY_CHOICE)
            found[a].ready = schedule->placements[a].start;
        causes[a] = shop->activities[a].freedom == CG_FREE
                        ? cause_to_shop(translation, found[a])
                        : (struct cg_cause){CG_CAUSE_FIXED, CG_NONE, schedule->placements[a].start};
    }
    free(found);
    cg_net_schedule_free(read);
    translation_free(translation);
}

static void relay_schedule(void *context, const struct cg_net_schedule *schedule)
{
    const struct relay *relay = context;
    struct cg_schedule *told = schedule_to_shop(relay->translation, schedule);
    relay->improved(relay->context, told);
    cg_schedule_free(told);
}

static struct cg_repair *repair_of(const struct translation *translation,
                                   const struct cg_solved *solved)
{
    struct cg_repair *repair = NEW(struct cg_repair, 0);
    *repair = (struct cg_repair){solved->verdict, solved->lower_bound, solved->iterations,
                                 .schedules = NEW(struct cg_schedule *, solved->schedule_count),
                                 .conflict = NEW(struct cg_breach, solved->conflict_count)};
    for (int i = 0; i < solved->schedule_count; i++)
        repair->schedules[repair->schedule_count++] =
            schedule_to_shop(translation, solved->schedules[i]);
    for (int i = 0; i < solved->conflict_count; i++) {
        struct cg_breach breach = breach_to_shop(translation, &solved->conflict[i]);
        bool waits_for_now = solved->conflict[i].constraint == CG_NONE && !solved->stuck;
        repair->conflict[repair->conflict_count++] =
            waits_for_now ? (struct cg_breach){CG_RULE_RELEASE, breach.subject, CG_NONE, 0, 0}
                          : breach;
    }
    if (solved->nearest && !solved->stuck)
        repair->nearest = schedule_to_shop(translation, solved->nearest);
    return repair;
}

struct cg_repair *cg_repair_new(const struct cg_shop *shop, const struct cg_repair_options *options)
{
    struct translation *translation = translation_new(shop);
    struct cg_net_schedule **hints = NEW(struct cg_net_schedule *, options->hint_count);
    for (int i = 0; i < options->hint_count; i++)
        hints[i] = schedule_to_net(translation, options->hints[i]);
    struct relay relay = {translation, NULL, options->improved, options->context};
    struct cg_solved *solved =
        cg_solve(&translation->net,
                 &(struct cg_solve_options){
                     options->seconds, options->iterations, options->seed, options->threads,
                     options->alternatives, options->texture,
                     (const struct cg_net_schedule *const *)hints, options->hint_count,
                     options->stop, options->improved ? relay_schedule : NULL, &relay, false, 0});
    struct cg_repair *repair = repair_of(translation, solved);
    cg_solved_free(solved);
    for (int i = 0; i < options->hint_count; i++)
        cg_net_schedule_free(hints[i]);
    free(hints);
    translation_free(translation);
    return repair;
}

void cg_repair_free(struct cg_repair *repair)
{
    if (!repair)
        return;
    for (int i = 0; i < repair->schedule_count; i++)
        cg_schedule_free(repair->schedules[i]);
    cg_schedule_free(repair->nearest);
    free(repair->schedules);
    free(repair->conflict);
    free(repair);
}
