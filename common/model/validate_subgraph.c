/* What must hold of a Subgraph for it to be joined. */
#include "common/model/name_set.h"
#include "common/model/validate.h"
#include "common/tables/row.h"

#define OF(what) (1U << ENTENTE__PART__OF__##what)
#define PRIMITIVE_CASE(name) ENTENTE__CONSTRAINT__PRIMITIVE_##name

static bool has_repeats(const char *const *names, size_t count)
{
    g_autoptr(GHashTable) seen = count > 1 ? name_map_new(NULL) : NULL;
    for (size_t i = 0; seen && i < count; i++)
        if (!g_hash_table_add(seen, lent(name_intern(names[i]))))
            return true;
    return false;
}

static const char *role_fault(const Entente__Role *role)
{
    EACH (const Entente__Role__Filler, filler, role, fillers)
        if (!*filler->resource || filler->amount > LIMIT_WHOLE)
            return "a filler has no resource, or its amount is out of range";
    return *role->name ? NULL : "a role has no name";
}

static const char *way_fault(const Entente__Subgraph *subgraph, const Entente__Way *way)
{
    g_autofree const char **names = g_new(const char *, way->n_roles);
    for (size_t i = 0; i < way->n_roles; i++) {
        if (way->roles[i] >= subgraph->n_roles)
            return "a way has a role that there is not";
        names[i] = subgraph->roles[way->roles[i]]->name;
    }
    if (has_repeats(names, way->n_roles))
        return "a way has a role twice";
    return *way->resource && way->amount <= LIMIT_WHOLE
               ? NULL
               : "a way has no resource, or its amount is out of range";
}

static const char *activity_fault(const Entente__Subgraph *subgraph,
                                  const Entente__Activity *before,
                                  const Entente__Activity *activity)
{
    bool follows = activity->anew ? before && !before->anew && before->step == activity->step
                                  : !before || before->step < activity->step;
    if (!follows || activity->kind >= subgraph->n_kinds)
        return "the activities are not in ascending order, or one has a kind that there is not";
    g_autofree const char **resources = g_new(const char *, activity->n_ways);
    const char *fault = NULL;
    for (size_t i = 0; i < activity->n_ways && !fault; i++) {
        fault = way_fault(subgraph, activity->ways[i]);
        resources[i] = activity->ways[i]->resource;
    }
    return fault || !has_repeats(resources, activity->n_ways)
               ? fault
               : "an activity has two ways on one resource";
}

static bool is_point(const Entente__Point *point, Entente__Point__At last)
{
    return point && (unsigned)point->at <= last;
}

static bool is_span(int64_t from, int64_t to, int64_t period)
{
    if (!period)
        return 0 <= from && from <= to;
    return period <= LIMIT_TICKS && from <= to && from >= -2 * period && to <= 2 * period;
}

/* The Parts in which it may stand; none if its own fields are wrong. */
static unsigned places_of(const Entente__Constraint *c)
{
    const Entente__Point__At single = ENTENTE__POINT__AT__PLAN_END;
    switch (c->primitive_case) {
    case PRIMITIVE_CASE(OFFER):
        return c->offer->number && c->offer->number <= INT32_MAX && !c->guard ? ~0U : 0;
    case PRIMITIVE_CASE(CHOICE):
        return c->guard                                                   ? 0
               : c->choice->form == ENTENTE__CHOICE__FORM__AVOID          ? OF(ORDER)
               : (unsigned)c->choice->form < ENTENTE__CHOICE__FORM__AVOID ? OF(RESOURCE)
                                                                          : 0;
    case PRIMITIVE_CASE(WINDOW):
        return is_point(c->window->point, ENTENTE__POINT__AT__EACH_START) ? ~OF(MATERIAL) : 0;
    case PRIMITIVE_CASE(ARC):
        return is_point(c->arc->from, single) && is_point(c->arc->to, single) ? OF(ORDER) : 0;
    case PRIMITIVE_CASE(LINK):
        return *c->link->from && *c->link->to && !c->guard ? OF(PLANT) : 0;
    case PRIMITIVE_CASE(HOURS):
        return (unsigned)c->hours->effect <= ENTENTE__HOURS__EFFECT__CLOSES &&
                       (c->hours->effect == ENTENTE__HOURS__EFFECT__SHIFT) ==
                           (c->hours->period > 0) &&
                       is_span(c->hours->from, c->hours->to, c->hours->period)
                   ? OF(RESOURCE)
                   : 0;
    case PRIMITIVE_CASE(CAPACITY):
        return c->capacity->units <= LIMIT_WHOLE ? OF(RESOURCE) : 0;
    case PRIMITIVE_CASE(DEMAND):
        return c->demand->amount <= LIMIT_WHOLE &&
                       is_span(c->demand->from, c->demand->to, c->demand->period) &&
                       (!c->demand->period || c->demand->to <= c->demand->period)
                   ? OF(RESOURCE)
                   : 0;
    case PRIMITIVE_CASE(SEQUENCE):
        return c->guard ? 0 : OF(RESOURCE);
    case PRIMITIVE_CASE(FLOW):
        return !is_point(c->flow->point, single) ? 0
               : *c->flow->material              ? OF(ORDER) | OF(MATERIAL)
                                                 : OF(MATERIAL);
    default:
        return 0;
    }
}

static const char *constraint_fault(const Entente__Subgraph *subgraph, const Entente__Part *part,
                                    const Entente__Constraint *c, int64_t *period)
{
    if (c->kind >= subgraph->n_kinds || !(places_of(c) & 1U << part->of))
        return "a constraint has a kind that there is not, a field out of range, or no place in "
               "its Part";
    if (c->guard && constraint_is_sold_whole(c))
        return "a constraint that is sold whole has a guard";
    if (c->primitive_case != PRIMITIVE_CASE(HOURS) || !c->hours->period)
        return NULL;
    *period = *period ? *period : c->hours->period;
    return *period == c->hours->period ? NULL : "the shifts of a resource have different periods";
}

static const char *part_fault(const Entente__Subgraph *subgraph, const Entente__Part *part)
{
    if ((unsigned)part->of > ENTENTE__PART__OF__MATERIAL ||
        !*part->name != (part->of == ENTENTE__PART__OF__PLANT))
        return "a Part is about nothing that is known";
    if (part->of != ENTENTE__PART__OF__ORDER && (part->job || part->n_activities || part->guard))
        return "only an order has a job, activities or a guard";
    if (part->job && (!*part->job->product ||
                      !name_same(name_intern(part->job->order), name_intern(part->name))))
        return "a job has no product, or is not its Part's";
    const char *fault = NULL;
    int64_t period = 0;
    for (size_t i = 0; i < part->n_activities && !fault; i++)
        fault = activity_fault(subgraph, i ? part->activities[i - 1] : NULL, part->activities[i]);
    for (size_t i = 0; i < part->n_constraints && !fault; i++)
        fault = constraint_fault(subgraph, part, part->constraints[i], &period);
    return fault;
}

static const char *offers_fault(const Entente__Subgraph *subgraph)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    EACH (const Entente__Part, part, subgraph, parts)
        EACH (const Entente__Constraint, c, part, constraints)
            if (c->primitive_case == PRIMITIVE_CASE(OFFER) &&
                !g_hash_table_add(numbers, GUINT_TO_POINTER(c->offer->number)))
                return "two offers have one number";
    bool known = true;
    EACH (const Entente__Part, part, subgraph, parts) {
        known &= !part->guard ||
                 g_hash_table_contains(numbers, GUINT_TO_POINTER(ABS((int64_t)part->guard)));
        EACH (const Entente__Constraint, c, part, constraints)
            known &= !c->guard ||
                     g_hash_table_contains(numbers, GUINT_TO_POINTER(ABS((int64_t)c->guard)));
    }
    return known ? NULL : "a guard names an offer that there is not";
}

const char *subgraph_fault(const void *message)
{
    const Entente__Subgraph *subgraph = message;
    const char *fault = NULL;
    EACH (const Entente__Kind, kind, subgraph, kinds)
        fault = *kind->name ? fault : "a kind has no name";
    for (size_t i = 0; i < subgraph->n_roles && !fault; i++)
        fault = role_fault(subgraph->roles[i]);
    for (size_t i = 0; i < subgraph->n_parts && !fault; i++)
        fault = part_fault(subgraph, subgraph->parts[i]);
    return fault ? fault : offers_fault(subgraph);
}

bool constraint_is_sold_whole(const Entente__Constraint *c)
{
    bool priced_once = c->price && !c->rate && !c->withheld;
    switch (c->primitive_case) {
    case PRIMITIVE_CASE(HOURS):
    case PRIMITIVE_CASE(DEMAND):
    case PRIMITIVE_CASE(FLOW):
        return c->soft;
    case PRIMITIVE_CASE(WINDOW):
        return c->soft && priced_once && !c->window->as_booked;
    case PRIMITIVE_CASE(ARC):
        return c->soft && (priced_once || !c->arc->has_most);
    case PRIMITIVE_CASE(CAPACITY):
        return c->soft && priced_once;
    default:
        return false;
    }
}
