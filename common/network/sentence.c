#include "common/network/sentence.h"

#include <string.h>

#include "common/tables/format.h"
#include "common/tables/name.h"

typedef const char *word_function(const struct telling *t);

static const struct cg_net_constraint *constraint_of(const struct telling *t)
{
    return t->breach.constraint == CG_NONE ? NULL
                                           : &t->network->net.constraints[t->breach.constraint];
}

static struct origin origin_of(const struct telling *t)
{
    return network_origin(t->network, t->breach.constraint, t->breach.activity);
}

static int activity_of(const struct telling *t)
{
    return t->breach.activity == CG_NONE ? origin_of(t).activity : t->breach.activity;
}

/* NULL if there is none, or it is left out. */
static const struct cg_net_placement *placement_of(const struct telling *t, int a)
{
    return a == CG_NONE || t->schedule->placements[a].resource == CG_NONE
               ? NULL
               : &t->schedule->placements[a];
}

static const char *when(const struct telling *t, cg_time time)
{
    return arena_strdup(t->arena, format_time(&t->network->settings, time).text);
}

static const char *how_long(const struct telling *t, cg_time ticks)
{
    return ticks > 0 ? arena_strdup(t->arena, format_duration(&t->network->settings, ticks).text)
                     : NULL;
}

static const char *number(const struct telling *t, int64_t value)
{
    return arena_printf(t->arena, "%" G_GINT64_FORMAT, value);
}

static const char *subject(const struct telling *t)
{
    return origin_of(t).subject;
}

static const char *note(const struct telling *t)
{
    return origin_of(t).told ? origin_of(t).told->note : NULL;
}

static const char *order(const struct telling *t)
{
    int a = activity_of(t), job = origin_of(t).job;
    return a != CG_NONE     ? ACTIVITY_ENTRY(t->network, a)->order
           : job != CG_NONE ? ORDER_ENTRY(t->network, job)->job->order
                            : NULL;
}

static const char *activity(const struct telling *t)
{
    return activity_of(t) == CG_NONE ? NULL : network_label(t->arena, t->network, activity_of(t));
}

static const char *other(const struct telling *t)
{
    return t->breach.other == CG_NONE ? NULL : network_label(t->arena, t->network, t->breach.other);
}

static const char *resource(const struct telling *t)
{
    int own = origin_of(t).resource;
    return network_resource(t->network, own == CG_NONE ? t->breach.resource : own);
}

static const char *placed(const struct telling *t)
{
    const struct cg_net_placement *placement = placement_of(t, activity_of(t));
    return placement ? network_resource(t->network, placement->resource) : NULL;
}

static const char *elsewhere(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    const char *place =
        c && c->primitive == CG_WINDOW ? network_resource(t->network, c->window.place) : NULL;
    return place && place != placed(t) ? placed(t) : NULL;
}

static const char *booked(const struct telling *t)
{
    int a = activity_of(t);
    return a == CG_NONE
               ? NULL
               : network_resource(t->network, t->network->net.activities[a].committed.resource);
}

/* The role in which the activity holds the resource, or was booked to. */
static const char *role(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    const struct cg_net_placement *placement = placement_of(t, activity_of(t));
    if (c && c->primitive == CG_CHOICE)
        return c->choice.role == CG_NONE ? NULL : t->network->roles->pdata[c->choice.role];
    if (!placement)
        return NULL;
    const struct cg_net_activity *of = &t->network->net.activities[activity_of(t)];
    for (int i = 0; i < placement_roles(of, placement); i++)
        if (network_resource(t->network, placement_holder(of, placement, i)) == resource(t))
            return t->network->roles->pdata[of->ways[placement->way].roles[i].name];
    const struct booking *booking = ACTIVITY_ENTRY(t->network, activity_of(t))->booking;
    for (int i = 0; booking && i < booking->with_count; i++)
        if (name_same(booking->with[i].resource, resource(t)))
            return booking->with[i].role;
    return NULL;
}

static const char *holder(const struct telling *t)
{
    const char *wanted = role(t);
    const struct cg_net_placement *placement = wanted ? placement_of(t, activity_of(t)) : NULL;
    const struct cg_net_activity *of =
        placement ? &t->network->net.activities[activity_of(t)] : NULL;
    for (int i = 0; of && i < placement_roles(of, placement); i++)
        if (name_same(t->network->roles->pdata[of->ways[placement->way].roles[i].name], wanted))
            return network_resource(t->network, placement_holder(of, placement, i));
    return NULL;
}

static const char *site_of(const struct telling *t, int a)
{
    return placement_of(t, a) ? network_factory(t->network, placement_of(t, a)->resource) : NULL;
}

static const char *site(const struct telling *t)
{
    return site_of(t, activity_of(t));
}

static const char *other_site(const struct telling *t)
{
    return site_of(t, t->breach.other);
}

static const char *start(const struct telling *t)
{
    return placement_of(t, activity_of(t)) ? when(t, placement_of(t, activity_of(t))->start) : NULL;
}

static const char *end(const struct telling *t)
{
    return placement_of(t, activity_of(t)) ? when(t, placement_of(t, activity_of(t))->end) : NULL;
}

static const char *time_of_point(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    if (c && c->primitive == CG_FLOW && c->flow.point.at == CG_AT_TIME)
        return when(t, c->flow.point.time);
    return when(t, c && c->primitive == CG_ARC ? t->breach.span.to : t->breach.span.from);
}

static const char *limit(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    if (c && c->primitive == CG_ARC)
        return t->breach.amount ? when(t, t->breach.span.to - t->breach.amount) : NULL;
    if (!c || c->primitive != CG_WINDOW)
        return NULL;
    return when(t, t->breach.amount < 0 || c->window.latest == CG_NEVER ? c->window.earliest
                                                                        : c->window.latest);
}

static struct cg_span span_of(const struct telling *t)
{
    const Entente__Constraint *told = origin_of(t).told;
    if (told && told->primitive_case == PRIMITIVE(HOURS) && !told->hours->period)
        return (struct cg_span){told->hours->from, told->hours->to};
    if (told && told->primitive_case == PRIMITIVE(DEMAND) && !told->demand->period &&
        !*told->demand->of)
        return (struct cg_span){told->demand->from, told->demand->to};
    return t->breach.span;
}

static const char *from(const struct telling *t)
{
    return when(t, span_of(t).from);
}

static const char *to(const struct telling *t)
{
    return when(t, span_of(t).to);
}

static const char *amount(const struct telling *t)
{
    return how_long(t, ABS(t->breach.amount));
}

static const char *increase(const struct telling *t)
{
    return how_long(t, ABS(t->breach.amount) - t->agreed);
}

static const char *more(const struct telling *t)
{
    return t->agreed ? increase(t) : NULL;
}

static const char *direction(const struct telling *t)
{
    return t->breach.amount < 0 ? "earlier" : "later";
}

static const char *count(const struct telling *t)
{
    return t->count > t->agreed_count ? number(t, t->count - t->agreed_count) : NULL;
}

static const char *several(const struct telling *t)
{
    return t->count > 1 ? number(t, t->count) : NULL;
}

static const char *units(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    if (c && c->primitive == CG_CAPACITY)
        return number(t, c->capacity.units);
    return c && c->primitive == CG_DEMAND ? number(t, c->demand.amount) : NULL;
}

static const char *material(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    return c && c->primitive == CG_FLOW ? STOCK_ENTRY(t->network, c->flow.stock)->material : NULL;
}

static const char *quantity(const struct telling *t)
{
    const struct cg_net_constraint *c = constraint_of(t);
    if (!t->breach.amount || !material(t))
        return t->breach.amount ? number(t, ABS(t->breach.amount)) : NULL;
    cg_price exact =
        (t->breach.amount * STOCK_ENTRY(t->network, c->flow.stock)->unit + DECIMAL_ONE - 1) /
        DECIMAL_ONE;
    return arena_strdup(t->arena, format_decimal((int64_t)MIN(exact, INT64_MAX)).text);
}

static const struct {
    const char *name;
    word_function *function;
} words[] = {
    {"subject", subject},
    {"note", note},
    {"order", order},
    {"activity", activity},
    {"other", other},
    {"resource", resource},
    {"placed", placed},
    {"booked", booked},
    {"elsewhere", elsewhere},
    {"role", role},
    {"holder", holder},
    {"site", site},
    {"other_site", other_site},
    {"start", start},
    {"end", end},
    {"time", time_of_point},
    {"limit", limit},
    {"from", from},
    {"to", to},
    {"amount", amount},
    {"increase", increase},
    {"more", more},
    {"direction", direction},
    {"count", count},
    {"several", several},
    {"units", units},
    {"material", material},
    {"quantity", quantity},
};

static const char *word_named(const struct telling *t, const char *name, size_t length)
{
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (strlen(words[i].name) == length && strncmp(words[i].name, name, length) == 0)
            return words[i].function(t);
    return NULL;
}

/* Appends the pattern up to one of the `stops`, and moves past it. False if a word was missing. */
static bool fill(const struct telling *t, const char **pattern, const char *stops, GString *text)
{
    bool whole = true;
    const char *at = *pattern;
    for (; *at && !strchr(stops, *at);) {
        size_t before = text->len, length = strcspn(at + 1, "}");
        if (*at == '[' && *stops != ']') {
            at++;
            if (!fill(t, &at, "]", text))
                g_string_truncate(text, before);
        } else if (*at == '{' && at[length + 1]) {
            const char *word = word_named(t, at + 1, length);
            whole &= !is_blank(word);
            g_string_append(text, lent(word));
            at += length + 2;
        } else {
            g_string_append_c(text, *at++);
        }
    }
    *pattern = at + (*at != '\0');
    return whole;
}

const char *sentence(const struct telling *telling, const char *pattern)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (; !is_blank(pattern); g_string_truncate(text, 0))
        if (fill(telling, &pattern, "|", text))
            return text->len ? arena_strdup(telling->arena, text->str) : NULL;
    return NULL;
}

/* The role of a placement that nobody fills, or NULL. */
static const struct cg_role *vacancy(const struct cg_net_activity *activity,
                                     const struct cg_net_placement *placement)
{
    for (int i = 0; i < placement_roles(activity, placement); i++)
        if (placement_holder(activity, placement, i) == CG_NONE)
            return &activity->ways[placement->way].roles[i];
    return NULL;
}

/* The constraint that every activity has is the network's own, and so are its sentences. */
static const char *own_sentence(const struct telling *t, bool as_booked)
{
    const struct cg_net_activity *of = &t->network->net.activities[t->breach.activity];
    const struct cg_net_placement *placement = placement_of(t, t->breach.activity);
    const struct cg_role *vacant = placement ? vacancy(of, placement) : NULL;
    if (as_booked && !placement)
        return sentence(t, "{activity} has no plan");
    if (!of->way_count && !as_booked)
        return sentence(t, "{activity} has no way to be done that a factory offers");
    if (!placement)
        return sentence(
            t, "{activity} has no way to be done that its order accepts and that has room for it");
    if (placement->way == CG_NONE)
        return sentence(t, "{activity} cannot be done on {placed}");
    if (vacant)
        return arena_printf(t->arena, "%s has no %s who can do it on %s", activity(t),
                            (const char *)t->network->roles->pdata[vacant->name], placed(t));
    if (t->breach.amount > 0 && as_booked)
        return sentence(
            t,
            "{activity}, on {placed} at {start}, does not end when its work and the open time say");
    return arena_printf(t->arena, "%s cannot start before now, %s", activity(t),
                        when(t, t->network->net.now));
}

static const char *first_of(const struct telling *t, const char *pattern, const char *otherwise)
{
    const char *text = sentence(t, pattern);
    text = text ? text : sentence(t, otherwise);
    return text ? text
                : arena_printf(t->arena, "%s has a rule of %s", origin_of(t).owner,
                               origin_of(t).kind->name);
}

const char *sentence_broken(const struct telling *t)
{
    const Entente__Kind *kind = origin_of(t).kind;
    return constraint_of(t) ? first_of(t, kind->broken, kind->binds) : own_sentence(t, true);
}

const char *sentence_binds(const struct telling *t)
{
    const Entente__Kind *kind = origin_of(t).kind;
    return constraint_of(t) ? first_of(t, kind->binds, kind->broken) : own_sentence(t, false);
}
