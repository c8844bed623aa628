/* When resources are open and planned work ends, in a scenario that holds every table. */
#pragma once

#include <constraint/calendar.h>

#include "common/tables/scenario.h"

/* As things stand: with no overtime bought and no maintenance waived but what already is. It is
 * good until a row changes. */
struct timetable *timetable_new(const struct scenario *scenario);
/* At best: with all overtime, and no outage or maintenance. */
struct timetable *timetable_at_best(const struct scenario *scenario);
void timetable_free(struct timetable *timetable);
typedef struct timetable Timetable;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Timetable, timetable_free)

/* A resource's open time. An outage with an amount does not close it. */
const struct cg_calendar *timetable_calendar(struct timetable *timetable, const char *resource);

/* When `work` begun at `start` is done, pausing while any of the resources is closed; or CG_NEVER.
 */
cg_time timetable_finish(struct timetable *timetable, const char *const *resources, unsigned count,
                         cg_time start, cg_time work);

/* The end of a plan row, with those whom `assignments` gives it; CG_NEVER if it has none, or the
 * tables do not say what its work is. */
cg_time timetable_end(struct timetable *timetable, const struct row *planned);
