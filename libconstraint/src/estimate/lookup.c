#include "estimate/lookup.h"

struct shop_lookup *shop_lookup_new(const struct cg_shop *shop, bool taken)
{
    struct shop_lookup *lookup = NEW(struct shop_lookup, 1);
    lookup->translation = translation_new(shop);
    lookup->index = net_index_new(&lookup->translation->net);
    lookup->taken = NEW(bool, shop->offer_count);
    for (int i = 0; i < shop->offer_count; i++)
        lookup->taken[i] = taken;
    lookup->calendars = calendars_new(lookup->index);
    calendars_take(lookup->calendars, lookup->taken);
    lookup->by_resource = NEW(const struct cg_calendar *, shop->resource_count);
    for (int r = 0; r < shop->resource_count; r++)
        lookup->by_resource[r] = calendar_of(lookup->calendars, r);
    return lookup;
}

void shop_lookup_free(struct shop_lookup *lookup)
{
    free(lookup->by_resource);
    calendars_free(lookup->calendars);
    free(lookup->taken);
    net_index_free(lookup->index);
    translation_free(lookup->translation);
    free(lookup);
}

const struct cg_mode *shop_mode(const struct cg_activity *activity, int resource)
{
    for (int i = 0; i < activity->mode_count; i++)
        if (activity->modes[i].resource == resource)
            return &activity->modes[i];
    return NULL;
}

cg_time shop_committed_end(const struct cg_activity *activity, const struct cg_calendar *calendar)
{
    if (activity->freedom == CG_FIXED && activity->end != CG_NEVER)
        return activity->end;
    const struct cg_mode *mode = shop_mode(activity, activity->resource);
    return mode ? cg_calendar_finish(calendar, activity->start, mode->work) : activity->start;
}
