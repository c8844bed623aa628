/* Why a schedule is as it is, in a planner's words. */
#pragma once

#include "mediator/explain/reading.h"

/* Shares out the delay of an activity's end among its causes: a list of Entente__Cause, largest
 * first. None gets more than `ticks`. */
GPtrArray *delay_causes(const struct reading *reading, int activity, cg_time ticks);

/* Those causes in a line, after any change to its order: "it waits for steel from PO-88, now due
 * Thu 7 Jan 08:00". */
const char *delay_in_words(const struct reading *reading, int activity, const GPtrArray *causes);

/* Why an activity cannot stay as it is booked, or NULL. */
const char *why_displaced(const struct reading *reading, int activity);
