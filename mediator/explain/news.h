/* The mishaps behind a schedule: at an activity itself, or in the line that it waits in. */
#pragma once

#include "mediator/explain/reading.h"

/* A cause further back than this tells a planner nothing. */
enum { MOST_LINKS = 60 };

/* Its booked start; or for new work, `ready`. */
cg_time agreed_start(const struct reading *reading, int activity, cg_time ready);

/* The closure that overlaps a span most, of all that a placement holds; or NULL. */
const struct closure *closure_of(const struct reading *reading, int activity,
                                 const struct cg_net_placement *placement, struct cg_span span,
                                 cg_time *overlap);

/* The closure that its booking meets, if it has left that booking. */
const struct closure *displacer(const struct reading *reading, int activity);

/* The flow with a time of its own that comes too late for its booking, or CG_NONE. */
int awaited_supply(const struct reading *reading, int activity);

/* Whether it waits for units that a pool has lost. */
bool waits_for_units(const struct reading *reading, int activity);

/* The rest are sentences, or NULL where there is nothing to say. `who` names the order. */

const char *supply_words(const struct reading *reading, int activity, const char *who);

/* Why it cannot stay as it is booked. */
const char *why_displaced(const struct reading *reading, int activity);

/* How the event changed its order. */
const char *why_changed(const struct reading *reading, int activity, const char *who);

const char *why_overrun(const struct reading *reading, int activity);

/* The news that has put the work that it waits for in its way. */
const char *news_ahead_of(const struct reading *reading, int activity);
