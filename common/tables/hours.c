#include "common/tables/hours.h"

#include "common/tables/civil.h"

/* A shift for each day of each row, as they come. A blank capacity is `usual`. */
static GArray *list_shifts(const struct scenario *scenario, const char *calendar, int64_t usual,
                           cg_time *period)
{
    const struct settings *settings = &scenario->settings;
    GArray *shifts = g_array_new(FALSE, FALSE, sizeof(struct shift));
    struct civil epoch;
    *period = 0;
    if (!calendar || !settings_have_dates(settings) || !civil_from_seconds(settings->epoch, &epoch))
        return shifts;
    *period = WEEK / settings->unit;
    const GPtrArray *rows = table_group(scenario->tables[TABLE_CALENDARS], calendar);
    for (unsigned i = 0; i < rows->len; i++) {
        const struct row *row = rows->pdata[i];
        int64_t from = row_number(row, CALENDARS_FROM), to = row_number(row, CALENDARS_TO);
        if (to <= from)
            to += DAY;
        for (int day = 0; day < 7; day++) {
            int64_t midnight = day * DAY - epoch.clock;
            struct shift shift = {
                {floor_divide(midnight + from, settings->unit),
                 floor_divide(midnight + to, settings->unit)},
                row_has(row, CALENDARS_CAPACITY) ? row_number(row, CALENDARS_CAPACITY) : usual};
            bool works = row_number(row, CALENDARS_DAYS) >> (epoch.weekday + day) % 7 & 1;
            if (works && shift.span.from < shift.span.to)
                g_array_append_val(shifts, shift);
        }
    }
    return shifts;
}

GArray *hours_pattern(const struct scenario *scenario, const char *calendar, cg_time *period)
{
    g_autoptr(GArray) shifts = list_shifts(scenario, calendar, 1, period);
    GArray *pattern = g_array_new(FALSE, FALSE, sizeof(struct cg_span));
    for (unsigned i = 0; i < shifts->len; i++)
        g_array_append_val(pattern, g_array_index(shifts, struct shift, i).span);
    return pattern;
}

static GArray *shifts_of(const struct scenario *scenario, const struct row *resource,
                         cg_time *period)
{
    return list_shifts(scenario, row_text(resource, RESOURCES_CALENDAR),
                       row_number(resource, RESOURCES_CAPACITY), period);
}

/* The capacity at `time`, or 0 if no shift has it, up to where some shift next begins or ends. */
static struct shift stretch_from(const GArray *shifts, cg_time time, cg_time period)
{
    struct shift stretch = {{time, period}, 0};
    for (unsigned i = 0; i < shifts->len; i++) {
        const struct shift *shift = &g_array_index(shifts, struct shift, i);
        cg_time length = shift->span.to - shift->span.from, since = time - shift->span.from;
        since -= floor_divide(since, period) * period;
        if (since < length)
            stretch.capacity = MAX(stretch.capacity, shift->capacity);
        stretch.span.to = MIN(stretch.span.to, time - since + (since < length ? length : period));
    }
    return stretch;
}

GArray *hours_shifts(const struct scenario *scenario, const struct row *resource, cg_time *period)
{
    g_autoptr(GArray) listed = shifts_of(scenario, resource, period);
    GArray *shifts = g_array_new(FALSE, FALSE, sizeof(struct shift));
    for (struct shift last = {0}, next; last.span.to < *period; last = next) {
        next = stretch_from(listed, last.span.to, *period);
        if (next.capacity && next.capacity == last.capacity)
            g_array_index(shifts, struct shift, shifts->len - 1).span.to = next.span.to;
        else if (next.capacity)
            g_array_append_val(shifts, next);
    }
    return shifts;
}

int64_t hours_capacity(const struct scenario *scenario, const struct row *resource)
{
    cg_time period;
    g_autoptr(GArray) shifts = shifts_of(scenario, resource, &period);
    int64_t most = shifts->len ? 0 : row_number(resource, RESOURCES_CAPACITY);
    for (unsigned i = 0; i < shifts->len; i++)
        most = MAX(most, g_array_index(shifts, struct shift, i).capacity);
    return most;
}
