/* From the calendar tables to ticks. */
#pragma once

#include <constraint/calendar.h>

#include "common/tables/scenario.h"

/* A calendar's shifts as the `pattern` of a struct cg_hours: a new array of struct cg_span, with
 * its period. For a NULL calendar, which is always open, it is empty and the period is 0. */
GArray *hours_pattern(const struct scenario *scenario, const char *calendar, cg_time *period);

struct shift {
    struct cg_span span;
    int64_t capacity;
};

/* The same time for a row of resources, with the units that it then has: a new array of struct
 * shift, in order, apart from one another and within [0, period). Where rows of the calendar
 * overlap the larger capacity holds, and neighbours of one capacity are joined. */
GArray *hours_shifts(const struct scenario *scenario, const struct row *resource, cg_time *period);

/* The most units that a resource ever has: the largest of its shifts', or its own if it has none.
 * It has so many outside its shifts, as in overtime. */
int64_t hours_capacity(const struct scenario *scenario, const struct row *resource);
