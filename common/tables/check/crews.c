/* The checks of who fills the roles: skills, needs and assignments. */
#include <inttypes.h>

#include "common/tables/check/checker.h"

static bool names_a_resource(struct checker *checker, const char *name)
{
    return checker_defined(checker, REFERS_TO_RESOURCE, name) ||
           checker_where(checker, TABLE_ROUTINGS, ROUTINGS_RESOURCE, name)->len ||
           checker_where(checker, TABLE_SKILLS, SKILLS_RESOURCE, name)->len;
}

/* The Resource Manager knows a resource only by the rows of its own that name it. */
void check_skill(struct checker *checker, const struct row *skill)
{
    const char *name = row_text(skill, SKILLS_SKILL);
    if (checker_holds(checker, TABLE_RESOURCES)
            ? checker_defined(checker, REFERS_TO_RESOURCE, name) != NULL
            : names_a_resource(checker, name))
        checker_error(checker, skill, SKILLS_SKILL,
                      "%s cannot be both a skill and a resource: needs could mean either",
                      quote(name).text);
}

void check_skill_may_go(struct checker *checker, const char *skill)
{
    const GPtrArray *needs = checker_where(checker, TABLE_NEEDS, NEEDS_RESOURCE, skill);
    if (!needs->len || checker_defined(checker, REFERS_TO_SKILL, skill) ||
        names_a_resource(checker, skill))
        return;
    g_autofree char *key = row_key_text(needs->pdata[0]);
    checker_error(checker, checker->event, SKILLS_SKILL,
                  "nobody would have the skill %s, which the row %s in needs names",
                  quote(skill).text, quote(key).text);
}

static const char *bar_to_roles(const struct checker *checker, const char *name)
{
    const struct row *resource = table_get(checker->scenario->tables[TABLE_RESOURCES], name);
    if (resource && row_number(resource, RESOURCES_BATCH))
        return "works in batches";
    return checker_where(checker, TABLE_CHANGEOVERS, CHANGEOVERS_RESOURCE, name)->len
               ? "has changeovers"
               : NULL;
}

static void check_candidates(struct checker *checker, const struct row *need)
{
    const char *named = row_text(need, NEEDS_RESOURCE);
    const GPtrArray *holders = need_holders(checker->scenario->tables[TABLE_SKILLS], need);
    if (!checker_holds(checker, TABLE_RESOURCES) && !checker_holds(checker, TABLE_CHANGEOVERS))
        return;
    int64_t most = 1;
    for (unsigned i = 0; i < MAX(holders->len, 1); i++) {
        const char *resource = holders->len ? row_text(holders->pdata[i], SKILLS_RESOURCE) : named;
        if (most < row_number(need, NEEDS_AMOUNT))
            most = MAX(most, checker_capacity(checker, resource));
        const char *bar = bar_to_roles(checker, resource);
        if (bar) {
            checker_error(checker, need, NEEDS_RESOURCE, "%s %s, so it cannot fill the role %s",
                          quote(resource).text, bar, quote(row_text(need, NEEDS_ROLE)).text);
            return;
        }
    }
    if (holders->len && row_number(need, NEEDS_AMOUNT) > most)
        checker_error(checker, need, NEEDS_AMOUNT,
                      "an amount of %" PRId64 " is above the capacity of all that have the skill "
                      "%s: the largest is %" PRId64,
                      row_number(need, NEEDS_AMOUNT), quote(named).text, most);
    else if (!holders->len)
        check_amount(checker, need, NEEDS_AMOUNT, named);
}

static void check_need(struct checker *checker, const struct routing *routing, struct row *need)
{
    const char *product = row_text(need, NEEDS_PRODUCT), *on = row_text(need, NEEDS_ON);
    int64_t number = row_number(need, NEEDS_STEP);
    int index = routing_find(routing, number);
    if (index < 0) {
        checker_error(checker, need, NEEDS_STEP,
                      "product %s has no step %" PRId64 " in routings for the role %s",
                      quote(product).text, number, quote(row_text(need, NEEDS_ROLE)).text);
        return;
    }
    check_candidates(checker, need);
    if (name_same(on, name_any()))
        return;
    const struct routing_step *step = &routing->steps[index];
    const struct row *way =
        table_get_step(checker->scenario->tables[TABLE_ROUTINGS], product, number, on);
    if (way) {
        row_set_text(need, NEEDS_ON, row_text(way, ROUTINGS_RESOURCE));
        return;
    }
    struct nearest nearest = {.typed = on};
    for (int i = 0; i < step->way_count && problems_errors(checker->problems) < PROBLEMS_KEPT; i++)
        nearest_offer(&nearest, row_text(step->ways[i], ROUTINGS_RESOURCE));
    g_autofree char *hint = nearest_hint(&nearest);
    checker_error(checker, need, NEEDS_ON,
                  "the role %s is for a way on %s, but step %" PRId64 " of product %s has none%s",
                  quote(row_text(need, NEEDS_ROLE)).text, quote(on).text, number,
                  quote(product).text, hint);
}

static bool can_meet(struct checker *checker, const char *resource, const struct way_role *role)
{
    if (!checker->at_best)
        checker->at_best = timetable_at_best(checker->scenario);
    for (int i = 0; i < role->candidate_count; i++) {
        const char *pair[] = {resource, role->candidates[i].resource};
        if (timetable_finish(checker->at_best, pair, 2, 0, 1) < CG_NEVER)
            return true;
    }
    return false;
}

/* A role of the way that nobody can fill while its resource is open, or NULL. */
static const struct way_role *stranded_role(struct checker *checker, const struct row *way)
{
    const char *resource = row_text(way, ROUTINGS_RESOURCE);
    const struct way_roles *roles =
        roles_of_way(checker_roles(checker), row_text(way, ROUTINGS_PRODUCT),
                     row_number(way, ROUTINGS_STEP), resource);
    for (int i = 0; i < roles->count; i++)
        if (!can_meet(checker, resource, &roles->roles[i]))
            return &roles->roles[i];
    return NULL;
}

/* A row for any way has a meaning as long as one way can use it. */
static void check_shifts_meet(struct checker *checker, const struct routing_step *step)
{
    bool doable = false;
    for (int i = 0; i < step->way_count && !doable; i++)
        doable = !stranded_role(checker, step->ways[i]);
    for (int i = 0; i < step->way_count; i++) {
        const struct way_role *role = stranded_role(checker, step->ways[i]);
        if (!role)
            continue;
        const struct row *need = role->candidates[0].need;
        g_autofree char *message = g_strdup_printf(
            "%s and %s%s are never open together, so step %" PRId64
            " of product %s cannot be done there with its %s",
            quote(row_text(step->ways[i], ROUTINGS_RESOURCE)).text,
            quote(role->candidates[0].resource).text,
            role->candidate_count > 1 ? ", or any other for the role," : "", step->number,
            quote(row_text(need, NEEDS_PRODUCT)).text, quote(role->name).text);
        if (doable && name_same(row_text(need, NEEDS_ON), name_any()))
            checker_warn(checker, need, NEEDS_RESOURCE, "%s", message);
        else
            checker_error(checker, need, NEEDS_RESOURCE, "%s", message);
    }
}

static bool knows_roles(const struct checker *checker)
{
    return checker_holds(checker, TABLE_NEEDS) && checker_holds(checker, TABLE_SKILLS);
}

void check_needs(struct checker *checker, const struct routing *routing, const char *product)
{
    const GPtrArray *needs = checker_where(checker, TABLE_NEEDS, NEEDS_PRODUCT, product);
    if (!needs->len || !routing->step_count || !knows_roles(checker))
        return;
    for (unsigned i = 0; i < needs->len; i++)
        check_need(checker, routing, needs->pdata[i]);
    if (!checker_knows(checker, TABLE_RESOURCES, RESOURCES_CALENDAR) ||
        !checker_holds(checker, TABLE_OVERTIME) ||
        !table_size(checker->scenario->tables[TABLE_CALENDARS]))
        return;
    for (int i = 0; i < routing->step_count; i++)
        check_shifts_meet(checker, &routing->steps[i]);
}

/* NULL if the tables held do not say, or the plan row has a fault of its own. */
static const struct way_roles *roles_of_planned(struct checker *checker, const struct row *planned)
{
    struct table *const *tables = checker->scenario->tables;
    const struct row *order = table_get(tables[TABLE_ORDERS], row_text(planned, PLAN_ORDER));
    const char *product = order ? row_text(order, ORDERS_PRODUCT) : NULL;
    const char *resource = row_text(planned, PLAN_RESOURCE);
    int64_t step = row_number(planned, PLAN_STEP);
    if (!product || !resource || !knows_roles(checker) ||
        !table_get_step(tables[TABLE_ROUTINGS], product, step, resource))
        return NULL;
    return roles_of_way(checker_roles(checker), product, step, resource);
}

/* Work yet to start may have the wrong crew: the next mediation mends it. Running work may not. */
void check_assignment(struct checker *checker, const struct row *assignment)
{
    const char *order = row_text(assignment, ASSIGNMENTS_ORDER);
    const char *name = row_text(assignment, ASSIGNMENTS_ROLE);
    const char *holder = row_text(assignment, ASSIGNMENTS_RESOURCE);
    int64_t step = row_number(assignment, ASSIGNMENTS_STEP);
    const struct row *planned = scenario_planned(checker->scenario, assignment);
    if (!planned && checker_holds(checker, TABLE_PLAN) &&
        checker_defined(checker, REFERS_TO_ORDER, order))
        checker_warn(checker, assignment, ASSIGNMENTS_STEP,
                     "is not used: the plan has no row for step %" PRId64 " of order %s", step,
                     quote(order).text);
    const struct way_roles *roles = planned ? roles_of_planned(checker, planned) : NULL;
    if (!roles || row_has(planned, PLAN_ACTUAL_END) || !holder ||
        !checker_defined(checker, REFERS_TO_RESOURCE, holder))
        return;
    const struct way_role *role = way_role_named(roles, name);
    if (way_role_candidate(role, holder))
        return;
    int column = role ? ASSIGNMENTS_RESOURCE : ASSIGNMENTS_ROLE;
    g_autofree char *fault =
        role ? g_strdup_printf("%s cannot fill its role %s", quote(holder).text, quote(name).text)
             : g_strdup_printf("it has no role %s on %s", quote(name).text,
                               quote(row_text(planned, PLAN_RESOURCE)).text);
    if (checker_has_started(checker, planned))
        checker_error(checker, assignment, column,
                      "step %" PRId64 " of order %s has started, but %s", step, quote(order).text,
                      fault);
    else
        checker_warn(checker, assignment, column, "step %" PRId64 " will be planned anew: %s", step,
                     fault);
}

bool crews_are_complete(struct checker *checker)
{
    struct table *const *tables = checker->scenario->tables;
    unsigned filled = 0;
    TABLE_FOREACH (planned, tables[TABLE_PLAN]) {
        const struct way_roles *roles = roles_of_planned(checker, planned);
        for (int i = 0; roles && !checker_has_started(checker, planned) && i < roles->count; i++) {
            const struct row *assignment =
                table_get_step(tables[TABLE_ASSIGNMENTS], row_text(planned, PLAN_ORDER),
                               row_number(planned, PLAN_STEP), roles->roles[i].name);
            const char *holder = assignment ? row_text(assignment, ASSIGNMENTS_RESOURCE) : NULL;
            if (!holder || !way_role_candidate(&roles->roles[i], holder))
                return false;
            filled++;
        }
    }
    TABLE_FOREACH (assignment, tables[TABLE_ASSIGNMENTS]) {
        const struct row *planned = scenario_planned(checker->scenario, assignment);
        if (planned && !checker_has_started(checker, planned) && !filled--)
            return false;
    }
    return true;
}
