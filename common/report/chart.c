#include "common/report/chart.h"

#include <constraint/calendar.h>
#include <inttypes.h>

#include "common/report/html.h"
#include "common/report/loads.h"
#include "common/report/scale.h"
#include "common/tables/format.h"

/* In pixels. */
enum { WIDTH = 990, NAMES = 130, AXIS = 22, LANE = 20, FOOT = 12, LABEL_GAP = 100, LETTER = 6 };
enum { MOST_ROWS = 40, MOST_LANES = 8, HOUR = 3600, DAY = 24 * HOUR };

struct chart_row {
    const Entente__Plant__Resource *resource;
    GPtrArray *loads;
    GArray *left; /* the Entente__Span of each commitment that the proposal gives up */
    bool touched;
};

struct chart {
    Arena *arena;
    const struct report *report;
    const Entente__Proposal *proposal;
    GHashTable *rows;
    struct scale scale;
    GString *body;
    int top; /* of the next row */
};

static struct chart_row *row_named(const struct chart *chart, const char *resource)
{
    return g_hash_table_lookup(chart->rows, name_intern(resource));
}

static void touch(struct chart *chart, struct chart_row *row, int64_t start, int64_t end)
{
    row->touched = true;
    chart->scale.from = MIN(chart->scale.from, start);
    chart->scale.to = MAX(chart->scale.to, end < CG_NEVER ? end : start);
}

static void vacate_one(struct chart *chart, const char *resource, int64_t start, int64_t end)
{
    struct chart_row *row = row_named(chart, resource);
    if (!row)
        return;
    touch(chart, row, start, end);
    g_array_append_vals(row->left, &(Entente__Span){.from = start, .to = end}, 1);
}

static void vacate(struct chart *chart, const Entente__Placement *place)
{
    vacate_one(chart, place->resource, place->start, place->end);
    EACH (const Entente__Assignment, held, place, with)
        vacate_one(chart, held->resource, place->start, place->end);
}

static void sort_into_rows(struct chart *chart, const GArray *activities)
{
    Arena *arena = chart->arena;
    GHashTable *work = work_by_resource(arena, activities);
    EACH (const Entente__Plant__Resource, resource, chart->report->plant, resources) {
        const char *name = name_intern(resource->resource);
        struct chart_row *row = ARENA_ARRAY(arena, struct chart_row, 1);
        *row = (struct chart_row){resource,
                                  loads_of(arena, g_hash_table_lookup(work, name), resource->batch),
                                  arena_vector(arena, sizeof(Entente__Span)), false};
        g_hash_table_insert(chart->rows, (char *)name, row);
        EACH_IN (const struct load, load, row->loads)
            if (load->changed)
                touch(chart, row, load->start, load->end);
    }
    for (guint i = 0; i < activities->len; i++) {
        const struct planned *bar = &g_array_index(activities, struct planned, i);
        const Entente__Booking *was = bar->changed ? bar->committed : NULL;
        if (was)
            vacate(chart, &(Entente__Placement){.resource = was->resource,
                                                .start = was->start,
                                                .end = was->end,
                                                .n_with = was->n_with,
                                                .with = was->with});
    }
    EACH (const Entente__Placement, removed, chart->proposal, removed)
        vacate(chart, removed);
}

static double x_of(const struct chart *chart, int64_t time)
{
    return NAMES + scale_part(&chart->scale, time) * (WIDTH - NAMES);
}

/* Returns false if it lies outside the chart. */
static bool box(struct chart *chart, const char *style, int64_t from, int64_t to, int top,
                int height, const char *title)
{
    if (to <= chart->scale.from || from >= chart->scale.to)
        return false;
    double x = x_of(chart, from);
    html(chart->body,
         "<rect class='%s' x='%.1f' y='%d' width='%.1f' height='%d'><title>%s</title></rect>\n",
         style, x, chart->top + top, MAX(x_of(chart, to) - x, 1), height, title);
    return true;
}

static const char *title_of(const struct chart *chart, const struct load *load)
{
    const struct settings *settings = &chart->report->settings;
    g_autoptr(GString) text = g_string_new(NULL);
    EACH_IN (const struct planned, work, load->work) {
        g_string_append_printf(text, "%s%s step %" PRId64, text->len ? ", " : "", work->order,
                               work->step);
        if (work->with_count)
            g_string_append_printf(text, " on %s with %s", work->resource,
                                   crew_in_words(chart->arena, work->with, work->with_count, NULL));
    }
    return arena_printf(chart->arena, "%s: %s to %s", text->str,
                        format_time(settings, load->start).text,
                        format_time(settings, load->end).text);
}

static void draw_bar(struct chart *chart, const struct load *bar, int lane)
{
    const char *label = load_label(chart->arena, bar);
    int top = 4 + lane * LANE;
    box(chart, bar->changed ? "changed" : "kept", bar->start, bar->end, top, LANE - 2,
        title_of(chart, bar));
    double x = x_of(chart, bar->start);
    if (x_of(chart, bar->end) - x > (double)(LETTER * (g_utf8_strlen(label, -1) + 1)))
        html(chart->body, "<text class='%s' x='%.1f' y='%d'>%s</text>\n",
             bar->changed ? "inverse" : "", x + 3, chart->top + top + 13, label);
}

/* Work that overlaps is stacked. Returns the number of lanes. */
static int draw_bars(struct chart *chart, const GPtrArray *bars)
{
    int64_t ends[MOST_LANES];
    int lanes = 0;
    EACH_IN (const struct load, bar, bars) {
        if (bar->end <= chart->scale.from || bar->start >= chart->scale.to)
            continue;
        int lane = 0;
        while (lane < MIN(lanes, MOST_LANES - 1) && ends[lane] > bar->start)
            lane++;
        lanes = MAX(lanes, lane + 1);
        ends[lane] = bar->end;
        draw_bar(chart, bar, lane);
    }
    return MAX(lanes, 1);
}

/* Closed time goes under the bars, which are already in the body. */
static void draw_closures(struct chart *chart, const Entente__Plant__Resource *resource, int height)
{
    EACH (const Entente__Span, closed, resource, closed)
        box(chart, "closed", closed->from, closed->to, 0, height, "closed");
    EACH (const Entente__Plant__Period, period, resource, periods) {
        int lost =
            (int)((height - 2) * period->amount / MAX(resource->capacity, period->amount + 1));
        if (proposal_opens(chart->proposal, period) || strcmp(period->kind, "overtime") == 0)
            box(chart, "opened", period->from, period->to, 1, height - 2, period->name);
        else if (period_stops_work(period))
            box(chart, "down", period->from, period->to, 1, height - 2, period->name);
        else if (period->amount)
            box(chart, "down", period->from, period->to, height - 1 - MAX(lost, 6), MAX(lost, 6),
                arena_printf(chart->arena, "%s: %" PRId64 " of %" PRId64 " units are lost",
                             period->name, period->amount, resource->capacity));
    }
}

static void draw_row(struct chart *chart, const struct chart_row *row)
{
    GString *body = chart->body;
    g_autoptr(GString) bars = chart->body = g_string_new(NULL);
    int height = draw_bars(chart, row->loads) * LANE + FOOT;
    chart->body = body;
    draw_closures(chart, row->resource, height);
    g_string_append(body, bars->str);
    for (guint i = 0; i < row->left->len; i++) {
        const Entente__Span *left = &g_array_index(row->left, Entente__Span, i);
        box(chart, "was", left->from, left->to, height - FOOT + 4, 5, "was here");
    }
    html(body, "<svg y='%d' width='%d' height='%d'><text y='17'>%s</text></svg>\n", chart->top,
         NAMES - 6, LANE + 4, row->resource->resource);
    chart->top += height;
    html(body, "<path class='rule' d='M0 %dH%d'/>\n", chart->top, WIDTH);
}

/* A round number of ticks. It may leave only half of a label's room, since folds widen the rest. */
static int64_t axis_step(const struct chart *chart)
{
    static const int64_t seconds[] = {60, 600, HOUR, 3L * HOUR, 6L * HOUR, 12L * HOUR, DAY};
    const struct settings *settings = &chart->report->settings;
    int64_t least = (chart->scale.to - chart->scale.from) * LABEL_GAP / (WIDTH - NAMES) / 2 + 1;
    if (!settings_have_dates(settings))
        return least;
    for (size_t i = 0; i < G_N_ELEMENTS(seconds); i++)
        if (seconds[i] >= least * settings->unit)
            return seconds[i] / settings->unit;
    return (least * settings->unit / DAY + 1) * DAY / settings->unit;
}

static void draw_axis(struct chart *chart)
{
    const struct settings *settings = &chart->report->settings;
    int64_t step = axis_step(chart);
    double free_from = 0;
    int64_t shift = settings_have_dates(settings) ? settings->epoch % DAY / settings->unit : 0;
    for (int64_t time = (chart->scale.from + shift + step - 1) / step * step - shift;
         time < chart->scale.to; time += step) {
        int64_t shown = scale_unfold(&chart->scale, time);
        double x = x_of(chart, shown);
        if (x < free_from || x + LABEL_GAP > WIDTH)
            continue;
        html(chart->body, "<path class='rule' d='M%.1f 4V%d'/><text x='%.1f' y='14'>%s</text>\n", x,
             AXIS, x + 4, format_time(settings, shown).text);
        free_from = x + LABEL_GAP;
    }
    if (settings->now >= chart->scale.from && settings->now <= chart->scale.to)
        html(chart->body, "<path class='now' d='M%.1f %dV%d'><title>now</title></path>\n",
             x_of(chart, settings->now), AXIS - 4, chart->top);
}

void chart_write(GString *out, const struct report *report, const Entente__Proposal *proposal,
                 const GArray *activities)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) body = g_string_new(NULL);
    struct chart chart = {arena, report, proposal, arena_name_map(arena), {.from = CG_NEVER},
                          body,  AXIS};
    sort_into_rows(&chart, activities);
    if (chart.scale.from >= chart.scale.to)
        return;
    GPtrArray *drawn = arena_list(arena);
    unsigned touched = 0;
    EACH (Entente__Plant__Resource, resource, report->plant, resources)
        if (row_named(&chart, resource->resource)->touched && ++touched <= MOST_ROWS)
            g_ptr_array_add(drawn, resource);
    scale_fold(&chart.scale, arena, drawn, proposal);
    EACH_IN (const Entente__Plant__Resource, resource, drawn)
        draw_row(&chart, row_named(&chart, resource->resource));
    draw_axis(&chart);

    html(out, "<figure><svg viewBox='0 0 %d %d' role='img' aria-label='Chart of proposal %s'>\n",
         WIDTH, chart.top + 1, proposal->id);
    g_string_append(out, body->str);
    html(out,
         "</svg><figcaption>%s Dashed outlines show where work was. Hatching is an outage or "
         "maintenance, dots are overtime or waived maintenance, and shading is closed time.",
         report->changes_only ? "Only the work that changed is drawn, over the hours as they are "
                                "recorded today."
                              : "Solid bars change and pale bars stay.");
    if (touched > MOST_ROWS)
        html(out, " These are the first %d of %u resources that change.", MOST_ROWS, touched);
    html(out, "</figcaption></figure>\n");
}
