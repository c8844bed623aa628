#include "mediator/explain/concessions.h"

#include "mediator/explain/news.h"
#include "mediator/explain/reasons.h"

static int offer_of(const struct reading *reading, const struct concession *given)
{
    const struct cg_net_constraint *c = constraint_at(reading, given->entry->first.constraint);
    return c && c->primitive == CG_CHOICE && c->choice.form == CG_FORGO ? c->choice.subject
                                                                        : CG_NONE;
}

int concession_activity(const struct reading *reading, const struct concession *given)
{
    return offer_of(reading, given) == CG_NONE ? given->entry->first.activity
                                               : beneficiary(reading, offer_of(reading, given));
}

static struct telling told_by_first(const struct reading *reading, const struct concession *given)
{
    struct telling telling = telling_of(reading, given->entry->first);
    telling.breach.activity = concession_activity(reading, given);
    telling.breach.amount =
        telling.breach.amount < 0 ? -given->entry->amount : given->entry->amount;
    telling.agreed = given->entry->amount - given->amount;
    telling.count = given->entry->count;
    telling.agreed_count = given->agreed_count;
    return telling;
}

static const char *effect_of(const struct telling *telling, const struct origin *origin)
{
    const char *text = sentence(telling, origin->kind->relaxed);
    return text ? text
                : arena_printf(telling->arena, "%s gives way on %s (%s)", origin->owner,
                               kind_relaxation(origin->kind), lent(origin->subject));
}

const char *concession_effect(const struct reading *reading, const struct concession *given)
{
    struct telling telling = told_by_first(reading, given);
    return effect_of(&telling, &given->entry->origin);
}

/* Where its kind gives no cause, the primitive says what to look for. */
static const char *cause_of(const struct reading *reading, const struct telling *telling,
                            Entente__Relaxation *relaxation)
{
    const struct cg_net_constraint *c = constraint_at(reading, telling->breach.constraint);
    int a = telling->breach.activity;
    if (a == CG_NONE)
        return NULL;
    if (!c)
        return ACTIVITY_ENTRY(reading->network, a)->booking ? "that way costs more" : NULL;
    if (c->primitive == CG_WINDOW && c->window.point.at == CG_AT_JOB_END)
        return delay_explain(reading, a, POINT_AT(END), relaxation);
    bool keeps = c->primitive == CG_CHOICE && c->choice.form == CG_KEEP;
    bool stays = c->primitive == CG_WINDOW && c->window.point.at == CG_AT_START;
    const char *displaced = keeps || stays ? why_displaced(reading, a) : NULL;
    if (displaced || !(keeps || stays))
        return displaced;
    if (keeps)
        return c->choice.role == CG_NONE ? sentence(telling, "there it starts at {start}") : NULL;
    return telling->count == 1 && telling->breach.amount > 0
               ? delay_explain(reading, a, POINT_AT(START), relaxation)
               : NULL;
}

Entente__Relaxation *concession_as_relaxation(const struct reading *reading,
                                              const struct concession *given)
{
    const struct origin *origin = &given->entry->origin;
    const struct cg_net_constraint *c = constraint_at(reading, given->entry->first.constraint);
    Entente__Relaxation *relaxation = NEW(reading->arena, relaxation);
    relaxation->kind = arena_strdup(reading->arena, kind_relaxation(origin->kind));
    relaxation->owner = lent(origin->owner);
    relaxation->subject = lent(origin->subject);
    relaxation->amount = c && c->primitive == CG_SEQUENCE
                             ? MAX(0, given->entry->count - given->agreed_count)
                             : given->amount;
    if (origin->kind->per_activity && origin->activity != CG_NONE) {
        relaxation->subject = lent(ACTIVITY_ENTRY(reading->network, origin->activity)->order);
        relaxation->has_step = true;
        relaxation->step = ACTIVITY_ENTRY(reading->network, origin->activity)->step;
        relaxation->amount = c && c->primitive == CG_ARC ? given->amount : 1;
    }
    struct telling telling = told_by_first(reading, given);
    const char *effect = effect_of(&telling, origin),
               *cause = sentence(&telling, origin->kind->because);
    cause = cause ? cause : cause_of(reading, &telling, relaxation);
    relaxation->because = arena_strdup(reading->arena, lent(cause));
    relaxation->side_effect = origin->kind->side_effect;
    relaxation->text = lent(cause ? SAY(reading, "%s: %s", effect, cause) : effect);
    return relaxation;
}

/* Side effects are named only if nothing was decided. */
const char *concessions_in_short(const struct reading *reading, const GArray *concessions)
{
    enum { NAMED = 2 };
    const struct concession *all = &g_array_index(concessions, struct concession, 0);
    bool decides = false;
    for (guint i = 0; i < concessions->len; i++)
        decides |= !all[i].entry->origin.kind->side_effect;
    g_autoptr(GString) text = g_string_new(NULL);
    unsigned count = 0;
    for (guint i = 0; i < concessions->len; i++)
        if (!(decides && all[i].entry->origin.kind->side_effect) && count++ < NAMED)
            g_string_append_printf(text, "%s%s", text->len ? "; " : "",
                                   concession_effect(reading, &all[i]));
    if (count > NAMED)
        g_string_append_printf(text, "; and %u more", count - NAMED);
    return arena_strdup(reading->arena, text->str);
}
