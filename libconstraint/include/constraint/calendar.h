/* When a resource is open. Time and memory depend on the number of stretches, not on their length
 * in ticks. */
#pragma once

#include <stdint.h>

typedef int64_t cg_time;

/* Later than any real time: no deadline, no arrival, work that is never done. */
#define CG_NEVER ((cg_time)1 << 44)

/* The ticks [from, to). */
struct cg_span {
    cg_time from, to;
};

/* Open time is the repeating pattern and the `extra` spans, less the `closed` ones. Spans come in
 * any order and may overlap. A zeroed description is always open. */
struct cg_hours {
    cg_time period;                /* of the pattern; 0 if the resource is open at every tick */
    const struct cg_span *pattern; /* from tick 0; a span may start before it or pass the period */
    const struct cg_span *extra;
    const struct cg_span *closed;
    int pattern_count, extra_count, closed_count;
};

struct cg_calendar;

struct cg_calendar *cg_calendar_new(const struct cg_hours *hours);
void cg_calendar_free(struct cg_calendar *calendar);

/* A new calendar that is open when both are. Patterns that take more than 4,096 periods to repeat
 * together count as never open together. */
struct cg_calendar *cg_calendar_meet(const struct cg_calendar *a, const struct cg_calendar *b);

/* The first tick from `time` on that begins `length` open ticks in a row, or CG_NEVER. */
cg_time cg_calendar_next_open(const struct cg_calendar *calendar, cg_time time, cg_time length);

/* The first tick from `time` on that is closed, or CG_NEVER. */
cg_time cg_calendar_next_closed(const struct cg_calendar *calendar, cg_time time);

/* When `work` begun at `start` is done, pausing while the resource is closed; or CG_NEVER. */
cg_time cg_calendar_finish(const struct cg_calendar *calendar, cg_time start, cg_time work);

/* The number of open ticks in [from, to). */
cg_time cg_calendar_open_between(const struct cg_calendar *calendar, cg_time from, cg_time to);
