/* Tries every choice of offers, modes and starts. It skips only what plainly overlaps or comes out
 * of order, and leaves every other rule and every price to the audit. */
#include <stddef.h>

#include "estimate/lookup.h"
#include "shops.h"

struct enumeration {
    const struct cg_shop *shop;
    struct cg_schedule *schedule;
    const struct cg_calendar **calendars;
    int64_t least;
};

static bool is_dropped(const struct enumeration *all, int job)
{
    for (int i = 0; i < all->shop->offer_count; i++) {
        const struct cg_offer *offer = &all->shop->offers[i];
        if (all->schedule->taken[i] && offer->kind == CG_OFFER_DROP && offer->subject == job)
            return true;
    }
    return false;
}

static bool is_plausible(const struct enumeration *all, int a)
{
    const struct cg_activity *activity = &all->shop->activities[a];
    const struct cg_placement *placed = all->schedule->placements, p = placed[a];
    for (int i = 0; i < activity->after_count; i++)
        if (p.start < placed[activity->after[i]].end)
            return false;
    for (int b = 0; b < a && p.end > p.start; b++)
        if (placed[b].resource == p.resource && all->shop->resources[p.resource].capacity == 1 &&
            placed[b].end > placed[b].start && p.start < placed[b].end && placed[b].start < p.end)
            return false;
    return p.end <= all->shop->jobs[activity->job].deadline;
}

static void place_from(struct enumeration *all, int a)
{
    if (a == all->shop->activity_count) {
        if (cg_shop_audit(all->shop, all->schedule, NULL, NULL) &&
            (all->least < 0 || all->schedule->cost < all->least))
            all->least = (int64_t)all->schedule->cost;
        return;
    }
    const struct cg_activity *activity = &all->shop->activities[a];
    struct cg_placement *p = &all->schedule->placements[a];
    if (is_dropped(all, activity->job) || activity->freedom == CG_FIXED) {
        *p = (struct cg_placement){CG_NONE, 0, 0};
        if (activity->freedom == CG_FIXED)
            *p = (struct cg_placement){
                activity->resource, activity->start,
                shop_committed_end(activity, all->calendars[activity->resource])};
        place_from(all, a + 1);
        return;
    }
    for (int m = 0; m < activity->mode_count; m++) {
        const struct cg_mode *mode = &activity->modes[m];
        for (cg_time t = all->shop->now; t <= all->shop->jobs[activity->job].deadline; t++) {
            cg_time end = cg_calendar_finish(all->calendars[mode->resource], t, mode->work);
            *p = (struct cg_placement){mode->resource, t, end};
            if (is_plausible(all, a))
                place_from(all, a + 1);
        }
    }
}

int64_t rig_least_cost(const struct rig *rig)
{
    const struct cg_shop *shop = &rig->shop;
    struct shop_lookup *lookup = shop_lookup_new(shop, false);
    struct enumeration all = {shop, cg_schedule_new(shop), lookup->by_resource, -1};
    for (unsigned choice = 0; choice < 1U << shop->offer_count; choice++) {
        for (int i = 0; i < shop->offer_count; i++)
            all.schedule->taken[i] = choice >> i & 1;
        calendars_take(lookup->calendars, all.schedule->taken);
        for (int r = 0; r < shop->resource_count; r++)
            all.calendars[r] = calendar_of(lookup->calendars, r);
        place_from(&all, 0);
    }
    cg_schedule_free(all.schedule);
    shop_lookup_free(lookup);
    return all.least;
}
