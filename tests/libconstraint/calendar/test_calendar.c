#include <criterion/criterion.h>

#include "calendar/calendar.h"
#include "random.h"

enum { TICKS = 300, ASKED = 90 };

static bool within(const struct cg_span *spans, int count, cg_time tick)
{
    for (int i = 0; i < count; i++)
        if (spans[i].from <= tick && tick < spans[i].to)
            return true;
    return false;
}

static bool is_open(const struct cg_hours *hours, cg_time tick)
{
    bool open = !hours->period || within(hours->extra, hours->extra_count, tick);
    for (int lap = -2; hours->period && lap <= 2; lap++)
        open |= within(hours->pattern, hours->pattern_count,
                       tick % hours->period + lap * hours->period);
    return open && !within(hours->closed, hours->closed_count, tick);
}

static cg_time finish_by_hand(const bool *open, cg_time start, cg_time work)
{
    for (; work && start < TICKS; start++)
        work -= open[start];
    return work ? CG_NEVER : start;
}

static bool may_start(const bool *open, cg_time start, cg_time work, bool pausable)
{
    cg_time end = finish_by_hand(open, start, work);
    return open[start] && end != CG_NEVER && (pausable || end == start + work);
}

static void compare(const struct cg_calendar *calendar, const bool *open, cg_time time,
                    cg_time work, bool pausable)
{
    cr_assert_eq(cg_calendar_finish(calendar, time, work), finish_by_hand(open, time, work));
    cg_time first = time, last = time;
    while (first < TICKS && !may_start(open, first, work, pausable))
        first++;
    cr_assert_eq(calendar_fit(calendar, time, work, pausable).to,
                 first < TICKS ? finish_by_hand(open, first, work) : CG_NEVER);
    while (last >= 0 &&
           !(may_start(open, last, work, pausable) && finish_by_hand(open, last, work) <= time))
        last--;
    cr_assert_eq(calendar_fit_back(calendar, 0, time, work, pausable), last);
}

Test(calendar, agrees_with_counting_ticks)
{
    struct random random = {1};
    for (int round = 0; round < 300; round++) {
        struct cg_span spans[9];
        for (int i = 0; i < 9; i++) {
            cg_time from = i < 3 ? random_below(&random, 16) - 4 : random_below(&random, 70);
            spans[i] = (struct cg_span){from, from + random_below(&random, 8)};
        }
        struct cg_hours hours = {.pattern = spans, .extra = spans + 3, .closed = spans + 6};
        hours.period = round % 4 ? 12 : 0;
        hours.pattern_count = random_below(&random, 4);
        hours.extra_count = random_below(&random, 4);
        hours.closed_count = random_below(&random, 4);
        bool open[TICKS];
        for (int tick = 0; tick < TICKS; tick++)
            open[tick] = is_open(&hours, tick);
        struct cg_calendar *calendar = cg_calendar_new(&hours);
        for (int i = 0; i < 12; i++) {
            cg_time time = random_below(&random, ASKED);
            compare(calendar, open, time, 1 + random_below(&random, 9), i % 2);
        }
        cg_calendar_free(calendar);
    }
}

Test(calendar, takes_no_longer_over_centuries_of_seconds)
{
    const cg_time day = 86400, far = 100000 * day;
    struct cg_span shift = {6 * 3600L, 14 * 3600L}, extra = {far + 14 * 3600L, far + 20 * 3600L};
    struct cg_calendar *calendar = cg_calendar_new(&(struct cg_hours){
        .period = day, .pattern = &shift, .pattern_count = 1, .extra = &extra, .extra_count = 1});
    cr_assert_eq(cg_calendar_next_open(calendar, 0, 10 * 3600L), far + 6 * 3600L);
    cr_assert_eq(cg_calendar_next_open(calendar, 0, 15 * 3600L), CG_NEVER);
    cr_assert_eq(cg_calendar_open_between(calendar, 0, far), far / 3);
    cg_calendar_free(calendar);
}
