/* What the searches ask of a calendar beyond the public questions. */
#pragma once

#include <stdbool.h>

#include "constraint/calendar.h"

/* The tick from which the resource never closes again, or CG_NEVER. */
cg_time calendar_steady_from(const struct cg_calendar *calendar);

/* The earliest run of `work` that starts at `ready` or later; it ends at CG_NEVER if there is none.
 */
struct cg_span calendar_fit(const struct cg_calendar *calendar, cg_time ready, cg_time work,
                            bool pausable);

/* The latest start from which `work` is done by `end`, or -1 if there is none from `floor` on. */
cg_time calendar_fit_back(const struct cg_calendar *calendar, cg_time floor, cg_time end,
                          cg_time work, bool pausable);

/* The first time from which `work` is not done before `end`. */
cg_time calendar_start_for_end(const struct cg_calendar *calendar, cg_time end, cg_time work);
