/* Candidate values for a source (5.5.4.2). Unlike an estimator's domains, these allow for every
 * mode and every offer, so that the repair search is not denied a start that it could use. */
#include "calendar/calendar.h"
#include "constraint/estimate.h"
#include "estimate/partial.h"

/* The earliest start and the earliest end, which may be on different modes. */
static struct cg_span earliest(const struct cg_activity *activity,
                               const struct cg_calendar *const *calendars, cg_time ready)
{
    if (activity->freedom == CG_FIXED)
        return (struct cg_span){activity->start,
                                shop_committed_end(activity, calendars[activity->resource])};
    struct cg_span best = {CG_NEVER, CG_NEVER};
    for (int m = 0; m < activity->mode_count && ready < CG_NEVER; m++) {
        const struct cg_mode *mode = &activity->modes[m];
        struct cg_span fit =
            calendar_fit(calendars[mode->resource], ready, mode->work, mode->pausable);
        if (fit.to < CG_NEVER)
            best = (struct cg_span){earlier(best.from, fit.from), earlier(best.to, fit.to)};
    }
    return best;
}

static cg_time latest(const struct cg_activity *activity,
                      const struct cg_calendar *const *calendars, cg_time end)
{
    cg_time best = -1;
    for (int m = 0; m < activity->mode_count && end >= 0; m++) {
        const struct cg_mode *mode = &activity->modes[m];
        best = later(
            best, calendar_fit_back(calendars[mode->resource], 0, end, mode->work, mode->pausable));
    }
    return best;
}

/* Fills in the earliest run of each activity of a job, and returns that of the whole job. */
static struct cg_span run_forward(const struct partial *partial, int job,
                                  const struct cg_calendar *const *calendars, struct cg_span *runs)
{
    const struct cg_shop *shop = partial->shop;
    struct cg_span whole = {later(shop->now, shop->jobs[job].release), 0};
    EACH_MEMBER (a, partial->by_job, job) {
        const struct cg_activity *activity = &shop->activities[a];
        cg_time ready = whole.from;
        for (int i = 0; i < activity->after_count; i++) {
            int before = activity->after[i];
            ready = later(ready, runs[before].to + shop->activities[before].lag);
        }
        runs[a] = earliest(activity, calendars, ready);
        whole.to = later(whole.to, runs[a].to);
    }
    return whole;
}

/* The latest start of `source` from which its job can be done by `end`, or -1. */
static cg_time latest_start(const struct partial *partial, int source,
                            const struct cg_calendar *const *calendars, cg_time end)
{
    const struct cg_shop *shop = partial->shop;
    const struct groups *jobs = &partial->by_job;
    cg_time *starts = NEW(cg_time, shop->activity_count);
    for (int member = jobs->of[shop->activities[source].job].end;;) {
        int a = jobs->items[--member];
        cg_time end_by = end;
        EACH_MEMBER (next, partial->successors, a) {
            if (shop->activities[next].freedom != CG_FIXED)
                end_by = earlier(end_by, starts[next] - shop->activities[a].lag);
        }
        starts[a] = latest(&shop->activities[a], calendars, end_by);
        if (a == source)
            break;
    }
    cg_time start = starts[source];
    free(starts);
    return start;
}

static struct cg_span window_of(const struct partial *partial, int source,
                                const struct cg_calendar *const *calendars)
{
    const struct cg_activity *activity = &partial->shop->activities[source];
    const struct cg_job *job = &partial->shop->jobs[activity->job];
    struct cg_span *runs = NEW(struct cg_span, partial->shop->activity_count);
    struct cg_span whole = run_forward(partial, activity->job, calendars, runs);
    cg_time first = runs[source].from;
    free(runs);
    if (whole.to >= CG_NEVER)
        return (struct cg_span){0, 0};

    cg_time wanted = activity->resource != CG_NONE ? later(first, activity->start) : first;
    if (job->due < CG_NEVER)
        wanted = later(wanted, latest_start(partial, source, calendars, job->due));
    cg_time last = wanted + later((wanted - first) / 2, 2 * (whole.to - whole.from));
    if (activity->resource == CG_NONE)
        last = later(last, latest_start(partial, source, calendars, partial->horizon));
    if (job->deadline < CG_NEVER)
        last = earlier(last, latest_start(partial, source, calendars, job->deadline));
    return (struct cg_span){first, later(first, earlier(last + 1, CG_NEVER))};
}

struct cg_span cg_start_window(const struct cg_shop *shop, int source)
{
    struct cg_span window = {0, 0};
    if (shop->activities[source].freedom == CG_FIXED || shop->activities[source].mode_count == 0)
        return window;
    struct partial *partial = partial_schedule_new(shop, source, shop->now);
    struct shop_lookup *widest = shop_lookup_new(shop, true);
    const struct cg_calendar **calendars = widest->by_resource;
    window = window_of(partial, source, calendars);
    shop_lookup_free(widest);
    partial_schedule_free(partial);
    return window;
}

static void open_by_calendar(const struct cg_shop *shop, int source, struct cg_estimate *curve,
                             int count)
{
    struct shop_lookup *widest = shop_lookup_new(shop, true);
    const struct cg_calendar **calendars = widest->by_resource;
    for (int i = 0; i < count; i++)
        curve[i].start = earliest(&shop->activities[source], calendars, curve[i].start).from;
    shop_lookup_free(widest);
}

static void open_by_domain(const struct cg_shop *shop, int source, struct cg_estimate *curve,
                           int count)
{
    struct partial *partial = partial_schedule_new(shop, source, shop->now);
    cg_time first = partial->nodes[source].domain.first.from;
    for (int i = 0; i < count; i++)
        curve[i].start = partial_is_open(partial, source)
                             ? partial_first_fit(partial, source, later(first, curve[i].start)).from
                             : CG_NEVER;
    partial_schedule_free(partial);
}

int cg_open_starts(const struct cg_shop *shop, int source, bool for_estimator, cg_time end,
                   struct cg_estimate *curve, int count)
{
    if (shop->activities[source].freedom == CG_FIXED)
        return 0;
    (for_estimator ? open_by_domain : open_by_calendar)(shop, source, curve, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        cg_time start = curve[i].start;
        if (start < earlier(end, CG_NEVER) && (kept == 0 || start > curve[kept - 1].start))
            curve[kept++] = (struct cg_estimate){.start = start, .resource = CG_NONE};
    }
    return kept;
}
