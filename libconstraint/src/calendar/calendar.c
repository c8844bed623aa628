/* Every question reduces to two: how many open ticks lie before a time (rank), and when the n-th
 * open tick is (select). */
#include "calendar/segments.h"

#include "memory.h"
#include "ticks.h"

static cg_time pattern_rank(const struct cg_calendar *c, cg_time time)
{
    cg_time periods = time / c->period, rest = time % c->period;
    const struct stretch *s = c->pattern, *last = s + c->pattern_count - 1;
    while (s < last && s[1].from <= rest)
        s++;
    return periods * c->open_per_period + s->before + past(earlier(rest, s->to), s->from);
}

/* The pattern's n-th open tick, and the rest of its stretch. */
static struct cg_span pattern_select(const struct cg_calendar *c, cg_time n)
{
    cg_time base = n / c->open_per_period * c->period, rest = n % c->open_per_period;
    const struct stretch *s = c->pattern, *last = s + c->pattern_count - 1;
    while (s < last && s[1].before <= rest)
        s++;
    return (struct cg_span){base + s->from + rest - s->before, base + s->to};
}

static const struct segment *segment_at(const struct cg_calendar *c, cg_time time)
{
    const struct segment *s = c->segments;
    for (int count = c->segment_count; count > 1; count -= count / 2)
        s += s[count / 2].from <= time ? count / 2 : 0;
    return s;
}

static cg_time segment_rank(const struct cg_calendar *c, const struct segment *s, cg_time time)
{
    if (s->regime == PATTERNED)
        return s->offset + pattern_rank(c, time);
    return s->before + (s->regime == OPEN ? time - s->from : 0);
}

static cg_time rank(const struct cg_calendar *c, cg_time time)
{
    time = earlier(later(time, 0), CG_NEVER);
    return segment_rank(c, segment_at(c, time), time);
}

/* The n-th open tick, and some or all of the open ticks that follow it in a row. */
static struct cg_span select_open(const struct cg_calendar *c, cg_time n)
{
    const struct segment *s = c->segments;
    if (n >= s[c->segment_count].before)
        return (struct cg_span){CG_NEVER, CG_NEVER};
    for (int count = c->segment_count; count > 1; count -= count / 2)
        s += s[count / 2].before <= n ? count / 2 : 0;
    if (s->regime == OPEN)
        return (struct cg_span){s->from + n - s->before, s[1].from};
    struct cg_span span = pattern_select(c, n - s->offset);
    return (struct cg_span){span.from, earlier(span.to, s[1].from)};
}

static int by_from(const void *a, const void *b)
{
    return three_way(((const struct cg_span *)a)->from, ((const struct cg_span *)b)->from);
}

static void fold_pattern(struct cg_calendar *c, const struct cg_hours *hours)
{
    struct cg_span *spans = NEW(struct cg_span, 2 * hours->pattern_count);
    size_t count = 0;
    for (int i = 0; c->period && i < hours->pattern_count; i++) {
        struct cg_span span = hours->pattern[i];
        cg_time from = (span.from % c->period + c->period) % c->period;
        cg_time to = from + earlier(span.to - span.from, c->period);
        if (to > from)
            spans[count++] = (struct cg_span){from, earlier(to, c->period)};
        if (to > c->period)
            spans[count++] = (struct cg_span){0, to - c->period};
    }
    qsort(spans, count, sizeof *spans, by_from);
    c->pattern = NEW(struct stretch, count);
    for (size_t i = 0; i < count;) {
        struct stretch merged = {spans[i].from, spans[i].to, c->open_per_period};
        for (; i < count && spans[i].from <= merged.to; i++)
            merged.to = later(merged.to, spans[i].to);
        c->pattern[c->pattern_count++] = merged;
        c->open_per_period += merged.to - merged.from;
        c->longest = later(c->longest, merged.to - merged.from);
    }
    if (c->pattern_count > 1 && c->pattern[0].from == 0) {
        struct stretch last = c->pattern[c->pattern_count - 1];
        if (last.to == c->period)
            c->longest = later(c->longest, last.to - last.from + c->pattern[0].to);
    }
    free(spans);
}

/* The begin or end of an extra or a closed span. */
struct edge {
    cg_time time;
    int extra, closed;
};

static int by_time(const void *a, const void *b)
{
    return three_way(((const struct edge *)a)->time, ((const struct edge *)b)->time);
}

static size_t list_edges(const struct cg_hours *hours, struct edge *edges)
{
    size_t count = 0;
    edges[count++] = (struct edge){0};
    for (int i = 0; i < hours->extra_count + hours->closed_count; i++) {
        int extra = i < hours->extra_count;
        struct cg_span span = extra ? hours->extra[i] : hours->closed[i - hours->extra_count];
        if (span.to > span.from) {
            edges[count++] = (struct edge){later(span.from, 0), extra, !extra};
            edges[count++] = (struct edge){later(span.to, 0), -extra, -!extra};
        }
    }
    qsort(edges, count, sizeof *edges, by_time);
    return count;
}

static void begin_segment(struct cg_calendar *c, cg_time from, enum regime regime)
{
    struct segment *s = &c->segments[c->segment_count++];
    cg_time before = s == c->segments ? 0 : segment_rank(c, s - 1, from);
    *s = (struct segment){from, before, regime == PATTERNED ? before - pattern_rank(c, from) : 0,
                          regime};
}

static void cut_segments(struct cg_calendar *c, const struct cg_hours *hours)
{
    struct edge *edges = NEW(struct edge, 2 * (hours->extra_count + hours->closed_count) + 1);
    size_t count = list_edges(hours, edges);
    enum regime usual = c->open_per_period == c->period ? OPEN
                        : c->open_per_period            ? PATTERNED
                                                        : CLOSED;
    c->segments = NEW(struct segment, count + 1);
    int extra = 0, closed = 0;
    for (size_t i = 0; i < count && edges[i].time < CG_NEVER;) {
        cg_time time = edges[i].time;
        for (; i < count && edges[i].time == time; i++) {
            extra += edges[i].extra;
            closed += edges[i].closed;
        }
        enum regime regime = closed ? CLOSED : extra ? OPEN : usual;
        if (!c->segment_count || regime != c->segments[c->segment_count - 1].regime)
            begin_segment(c, time, regime);
    }
    begin_segment(c, CG_NEVER, CLOSED);
    c->segment_count--;
    free(edges);
}

struct cg_calendar *cg_calendar_new(const struct cg_hours *hours)
{
    struct cg_calendar *calendar = NEW(struct cg_calendar, 0);
    calendar->period = hours->period;
    fold_pattern(calendar, hours);
    cut_segments(calendar, hours);
    return calendar;
}

void cg_calendar_free(struct cg_calendar *calendar)
{
    if (!calendar)
        return;
    free(calendar->pattern);
    free(calendar->segments);
    free(calendar);
}

cg_time cg_calendar_next_closed(const struct cg_calendar *calendar, cg_time time)
{
    while (time < CG_NEVER) {
        struct cg_span open = select_open(calendar, rank(calendar, time));
        if (open.from != time)
            return time;
        time = open.to;
    }
    return CG_NEVER;
}

cg_time cg_calendar_next_open(const struct cg_calendar *calendar, cg_time time, cg_time length)
{
    for (;;) {
        struct cg_span open = select_open(calendar, rank(calendar, time));
        if (open.from == CG_NEVER || open.to - open.from >= length)
            return open.from;
        time = cg_calendar_next_closed(calendar, open.to);
        if (time - open.from >= length)
            return open.from;
        /* No shift is long enough: only one that runs on into the next segment can be. */
        const struct segment *segment = segment_at(calendar, time);
        if (segment->regime == PATTERNED && length > calendar->longest)
            time = later(time, segment[1].from - calendar->longest);
    }
}

cg_time cg_calendar_finish(const struct cg_calendar *calendar, cg_time start, cg_time work)
{
    if (work == 0)
        return start;
    return earlier(select_open(calendar, rank(calendar, start) + work - 1).from + 1, CG_NEVER);
}

cg_time cg_calendar_open_between(const struct cg_calendar *calendar, cg_time from, cg_time to)
{
    return past(rank(calendar, to), rank(calendar, from));
}

cg_time calendar_steady_from(const struct cg_calendar *calendar)
{
    const struct segment *last = &calendar->segments[calendar->segment_count - 1];
    return last->regime == OPEN ? last->from : CG_NEVER;
}

struct cg_span calendar_fit(const struct cg_calendar *calendar, cg_time ready, cg_time work,
                            bool pausable)
{
    if (work == 0)
        return (struct cg_span){ready, ready};
    cg_time n = rank(calendar, ready);
    struct cg_span open = select_open(calendar, n);
    if (open.to - open.from >= work)
        return (struct cg_span){open.from, open.from + work};
    if (pausable)
        return (struct cg_span){open.from,
                                earlier(select_open(calendar, n + work - 1).from + 1, CG_NEVER)};
    cg_time start = cg_calendar_next_open(calendar, open.from, work);
    return (struct cg_span){start, earlier(start + work, CG_NEVER)};
}

cg_time calendar_fit_back(const struct cg_calendar *calendar, cg_time floor, cg_time end,
                          cg_time work, bool pausable)
{
    if (work == 0)
        return end >= floor ? end : -1;
    for (;;) {
        cg_time n = rank(calendar, end) - work;
        struct cg_span open = n < 0 ? (struct cg_span){-1, -1} : select_open(calendar, n);
        if (n < 0 || open.from < floor)
            return -1;
        if (pausable || open.to - open.from >= work)
            return open.from;
        end = cg_calendar_next_closed(calendar, open.to);
        if (end - open.from >= work)
            return open.from;
        const struct segment *segment = segment_at(calendar, end - 1);
        if (segment->regime == PATTERNED && work > calendar->longest)
            end = earlier(end, segment->from + calendar->longest);
    }
}

cg_time calendar_start_for_end(const struct cg_calendar *calendar, cg_time end, cg_time work)
{
    return work ? calendar_fit_back(calendar, 0, end - 1, work, true) + 1 : end;
}
