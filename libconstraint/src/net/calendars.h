/* The calendars that a network's hours give under a choice of offers, of one resource and of
 * several together. Equal ones are made once, for a search meets the same few again and again. */
#pragma once

#include "calendar/calendar.h"
#include "net/index.h"

struct calendars;

struct calendars *calendars_new(const struct net_index *index);
void calendars_free(struct calendars *calendars);

/* Before the first question, and whenever the offers change. It may free the calendars that were
 * given out. `taken` is lent until the next call. */
void calendars_take(struct calendars *calendars, const bool *taken);

const struct cg_calendar *calendar_of(struct calendars *calendars, int resource);

/* When a resource is open and `others` too. */
const struct cg_calendar *calendar_with(struct calendars *calendars,
                                        const struct cg_calendar *others, int resource);

/* When all that a placement holds is open. It has a way. */
const struct cg_calendar *calendar_of_placement(struct calendars *calendars,
                                                const struct cg_net_activity *activity,
                                                const struct cg_net_placement *placement);

/* The constraint that closes a resource within a span: a closure if there is one, or else a shift;
 * or CG_NONE. */
int calendars_closer(struct calendars *calendars, int resource, struct cg_span span);

/* When a placement that has a way ends: as a fixed activity says, or else when its work is done. */
cg_time placement_end(struct calendars *calendars, const struct cg_net_activity *activity,
                      const struct cg_net_placement *placement);
