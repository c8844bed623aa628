/* Which resources an outage closes, and until when. */
#pragma once

#include <constraint/calendar.h>

#include "common/tables/scenario.h"

/* The names by which an outage may mean a row of resources: its own, its factory's, its calendar's
 * and `*`. A name that a resource has means just that one. Ended by NULL. */
struct outage_names {
    const char *names[5];
};
struct outage_names outage_names_of(const struct scenario *scenario, const struct row *resource);

/* Whether a name is `*`, or that of a factory or a calendar. */
bool outage_means_many(const struct scenario *scenario, const char *name);

/* Whether it is of every resource or of a calendar, and so concerns every factory. */
bool outage_is_holiday(const struct scenario *scenario, const struct row *outage);

/* Whether every factory may hold a copy of the same row: a shift, or a holiday. */
static inline bool table_is_shared_by_factories(enum table_id table)
{
    return table == TABLE_CALENDARS || table == TABLE_OUTAGES;
}

/* One that has no end lasts for as long as is expected, and again whenever that has passed. */
struct cg_span outage_span(const struct row *outage, const struct settings *settings,
                           cg_time present);
