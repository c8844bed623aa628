/* The time in which two calendars are both open, as a calendar of its own. */
#include "calendar/segments.h"
#include "memory.h"
#include "ticks.h"

/* Within one extra span, stretches past this many follow the common pattern alone. */
enum { MOST_PERIODS = 4096, MOST_STRETCHES = 1 << 16 };

struct spans {
    struct cg_span *items;
    int count;
};

/* Adds the stretches within a span in which both are open. */
static void add_shared(struct spans *spans, const struct cg_calendar *a,
                       const struct cg_calendar *b, struct cg_span within)
{
    cg_time time = within.from;
    for (int steps = 0; time < within.to && steps < MOST_STRETCHES; steps++) {
        cg_time first = cg_calendar_next_open(a, time, 1);
        time = cg_calendar_next_open(b, first, 1);
        if (time > first || time >= within.to)
            continue;
        time = earlier(cg_calendar_next_closed(a, first), cg_calendar_next_closed(b, first));
        PUSH(spans->items, spans->count, (struct cg_span){first, earlier(time, within.to)});
    }
}

/* A calendar's pattern, without its extra and closed spans. */
static struct cg_calendar *usual_hours(const struct cg_calendar *calendar)
{
    struct cg_span *pattern = NEW(struct cg_span, calendar->pattern_count);
    for (int i = 0; i < calendar->pattern_count; i++)
        pattern[i] = (struct cg_span){calendar->pattern[i].from, calendar->pattern[i].to};
    struct cg_calendar *usual = cg_calendar_new(&(struct cg_hours){
        .period = calendar->period, .pattern = pattern, .pattern_count = calendar->pattern_count});
    free(pattern);
    return usual;
}

/* Returns the period. */
static cg_time share_patterns(struct spans *pattern, const struct cg_calendar *a,
                              const struct cg_calendar *b)
{
    cg_time period = later(a->period, b->period), shorter = earlier(a->period, b->period);
    if (shorter) {
        cg_time repeats = period / (cg_time)common_divisor(period, shorter);
        if (repeats > MOST_PERIODS || shorter > CG_NEVER / repeats)
            return period;
        period = repeats * shorter;
    }
    struct cg_calendar *first = usual_hours(a), *second = usual_hours(b);
    add_shared(pattern, first, second, (struct cg_span){0, period});
    cg_calendar_free(first);
    cg_calendar_free(second);
    return period;
}

static bool is_extra(const struct cg_calendar *calendar, const struct segment *segment)
{
    return segment->regime == OPEN && calendar->open_per_period < calendar->period;
}

struct cg_calendar *cg_calendar_meet(const struct cg_calendar *a, const struct cg_calendar *b)
{
    struct spans pattern = {0}, extra = {0}, closed = {0};
    cg_time period = share_patterns(&pattern, a, b);
    const struct segment *x = a->segments, *y = b->segments;
    for (cg_time time = 0; time < CG_NEVER;) {
        struct cg_span span = {time, earlier(x[1].from, y[1].from)};
        if (x->regime == CLOSED || y->regime == CLOSED)
            PUSH(closed.items, closed.count, span);
        else if (is_extra(a, x) || is_extra(b, y))
            add_shared(&extra, a, b, span);
        time = span.to;
        x += x[1].from == time;
        y += y[1].from == time;
    }
    struct cg_calendar *both =
        cg_calendar_new(&(struct cg_hours){period, pattern.items, extra.items, closed.items,
                                           pattern.count, extra.count, closed.count});
    free(pattern.items);
    free(extra.items);
    free(closed.items);
    return both;
}
