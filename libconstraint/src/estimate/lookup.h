/* What the estimators ask of a shop's network: its links and calendars. */
#pragma once

#include "net/calendars.h"
#include "shop/translation.h"

struct shop_lookup {
    struct translation *translation;
    struct net_index *index;
    bool *taken;
    struct calendars *calendars;
    const struct cg_calendar **by_resource;
};

/* With every offer taken, or with none. */
struct shop_lookup *shop_lookup_new(const struct cg_shop *shop, bool taken);
void shop_lookup_free(struct shop_lookup *lookup);

/* Null if the activity has no mode on the resource. */
const struct cg_mode *shop_mode(const struct cg_activity *activity, int resource);

/* When a committed activity ends if it starts as committed. */
cg_time shop_committed_end(const struct cg_activity *activity, const struct cg_calendar *calendar);
