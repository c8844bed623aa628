#include "common/model/restriction.h"

#include "common/model/job.h"
#include "common/tables/format.h"
#include "common/tables/name.h"

bool restriction_same(const Entente__Restriction *a, const Entente__Restriction *b)
{
    return a->kind == b->kind && name_same(name_from(a->order), name_from(b->order)) &&
           a->step == b->step && a->all_steps == b->all_steps && a->time == b->time &&
           name_same(name_from(a->resource), name_from(b->resource)) &&
           name_same(name_from(a->subject), name_from(b->subject));
}

static const char *forgone(Arena *arena, const char *offer, const char *subject)
{
    return *subject ? arena_printf(arena, "do without the %s %s", offer, subject)
                    : arena_printf(arena, "do without any %s", offer);
}

const char *restriction_in_words(Arena *arena, const struct settings *settings,
                                 const Entente__Restriction *restriction)
{
    const char *order = restriction->order;
    const char *activity = activity_label(arena, order, restriction->step, NULL);
    struct formatted time = format_time(settings, restriction->time);
    switch (restriction->kind) {
    case ENTENTE__RESTRICTION__KIND__ON_TIME:
        return arena_printf(arena, "keep %s on time", order);
    case ENTENTE__RESTRICTION__KIND__DEADLINE:
        return arena_printf(arena, "finish %s by %s", order, time.text);
    case ENTENTE__RESTRICTION__KIND__LEAVE:
        return arena_printf(arena, "leave %s alone", restriction->all_steps ? order : activity);
    case ENTENTE__RESTRICTION__KIND__PLACE:
        return arena_printf(arena, "start %s at %s%s%s", activity, time.text,
                            *restriction->resource ? " on " : "", restriction->resource);
    case ENTENTE__RESTRICTION__KIND__PROTECT_OTHERS:
        return *order ? arena_printf(arena, "delay no order but %s", order) : "delay no order";
    case ENTENTE__RESTRICTION__KIND__NO_OVERTIME:
        return forgone(arena, "overtime", restriction->subject);
    case ENTENTE__RESTRICTION__KIND__NO_RUSH:
        return forgone(arena, "rushed supply", restriction->subject);
    default:
        return forgone(arena, "waiver of maintenance", restriction->subject);
    }
}
