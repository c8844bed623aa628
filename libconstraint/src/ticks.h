/* Arithmetic on ticks. */
#pragma once

#include <stdbool.h>

#include "constraint/calendar.h"

static inline cg_time earlier(cg_time a, cg_time b)
{
    return a < b ? a : b;
}

static inline cg_time later(cg_time a, cg_time b)
{
    return a > b ? a : b;
}

/* How far `time` lies past `mark`, or 0. */
static inline cg_time past(cg_time time, cg_time mark)
{
    return later(time - mark, 0);
}

/* For comparison functions. */
static inline int three_way(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

/* Of two numbers that are not both 0. */
static inline __int128 common_divisor(__int128 a, __int128 b)
{
    while (b) {
        __int128 rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

static inline bool spans_overlap(struct cg_span a, struct cg_span b)
{
    return a.from < b.to && b.from < a.to;
}

/* The first repeat of a span, before or after it, that ends after `time`. */
static inline struct cg_span span_repeated(struct cg_span span, cg_time period, cg_time time)
{
    cg_time behind = time - span.to;
    cg_time repeats = behind >= 0 ? behind / period + 1 : -((-behind - 1) / period);
    return (struct cg_span){span.from + repeats * period, span.to + repeats * period};
}
