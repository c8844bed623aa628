/* A calendar is a few segments, each open, closed or following the pattern. */
#pragma once

#include "calendar/calendar.h"

enum regime { CLOSED, OPEN, PATTERNED };

struct segment {
    cg_time from;
    cg_time before; /* open ticks before `from` */
    cg_time offset; /* if patterned: `before`, less the pattern's own count before `from` */
    enum regime regime;
};

struct stretch {
    cg_time from, to, before;
};

struct cg_calendar {
    cg_time period, open_per_period, longest;
    struct stretch *pattern;  /* merged, within one period */
    struct segment *segments; /* the last begins at CG_NEVER and is not counted */
    int pattern_count, segment_count;
};
