#include "cli/show/comparison.h"

#include <constraint/calendar.h>

#include "cli/show/gantt.h"
#include "cli/show/spans.h"
#include "cli/show/words.h"
#include "common/report/loads.h"

enum {
    MOST_ROWS = 12,
    WIDEST_NAME = 18,
    SMALL_PLAN = 40,
    COLUMNS_FOR_A_BAR = 8,
    ALL_BUT_BARS = 16
};

/* How many times longer a window may be for having its nights and weekends folded away. */
enum { MOST_FOLDED = 8, SHORTEST_FOLD_SECONDS = 6 * 60 * 60 };

/* A resource, and how much it has to show. */
struct candidate {
    const Entente__Plant__Resource *resource;
    unsigned changes;
    bool shown;
};

#define PLANNED(list, index) (&g_array_index(list, struct planned, index))

/* The committed places of what the proposal moves or drops are the changes of the first chart. */
static void mark_departures(const struct comparison *comparison)
{
    g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < comparison->after->len; i++)
        if (!PLANNED(comparison->after, i)->changed)
            g_hash_table_add(kept, (void *)PLANNED(comparison->after, i)->committed);
    for (guint i = 0; i < comparison->before->len; i++) {
        struct planned *work = PLANNED(comparison->before, i);
        work->changed = !g_hash_table_contains(kept, work->committed);
    }
}

static void gather(const GArray *list, bool all, Entente__Span *span, GArray *lengths)
{
    for (guint i = 0; i < list->len; i++) {
        const struct planned *work = PLANNED(list, i);
        if (!all && !work->changed)
            continue;
        int64_t length = work->end < CG_NEVER ? MAX(work->end - work->start, 1) : 1;
        span->from = MIN(span->from, work->start);
        span->to = MAX(span->to, work->start + length);
        g_array_append_val(lengths, length);
    }
}

static int ascending(const void *a, const void *b)
{
    int64_t x = *(const int64_t *)a, y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

/* The span of some work, and the most time in which its middling bar still has room for a name. */
static int64_t measure(const struct comparison *comparison, bool all, int columns,
                       Entente__Span *span)
{
    g_autoptr(GArray) lengths = g_array_new(FALSE, FALSE, sizeof(int64_t));
    entente__span__init(span);
    span->from = CG_NEVER;
    gather(comparison->before, all, span, lengths);
    gather(comparison->after, all, span, lengths);
    g_array_sort(lengths, ascending);
    return g_array_index(lengths, int64_t, lengths->len / 2) * (columns - ALL_BUT_BARS) /
           COLUMNS_FOR_A_BAR;
}

bool comparison_frame(struct comparison *comparison, int columns)
{
    if (!comparison->proposal->n_placed && !comparison->proposal->n_removed)
        return false;
    comparison->before = plan_compose(comparison->arena, comparison->plan, NULL);
    comparison->after = plan_compose(comparison->arena, comparison->plan, comparison->proposal);
    if (!comparison->before->len && !comparison->after->len)
        return false;
    mark_departures(comparison);

    Entente__Span *window = &comparison->window;
    comparison->legible = measure(comparison, true, columns, window);
    if (window->to - window->from <= comparison->legible)
        return true;
    comparison->legible = measure(comparison, false, columns, window);
    int64_t spare = MAX(comparison->legible - (window->to - window->from), 0) / 4;
    window->from = MAX(window->from - spare, 0);
    window->to = MIN(window->to + spare, window->from + MOST_FOLDED * comparison->legible);
    return true;
}

static bool is_in(const Entente__Span *window, int64_t from, int64_t to)
{
    return from < window->to && MAX(to, from + 1) > window->from;
}

static unsigned count_changes(const GPtrArray *held, const Entente__Span *window)
{
    unsigned changes = 0;
    for (guint i = 0; held && i < held->len; i++) {
        const struct planned *work = held->pdata[i];
        changes += work->changed && is_in(window, work->start, work->end);
    }
    return changes;
}

static int most_changed_first(const void *a, const void *b)
{
    const struct candidate *x = *(struct candidate *const *)a, *y = *(struct candidate *const *)b;
    return (x->changes < y->changes) - (x->changes > y->changes);
}

/* All of a small plant, and otherwise the resources on which most changes. In the plant's order. */
static GPtrArray *choose_rows(const struct comparison *comparison, const Entente__Plant *plant)
{
    Arena *arena = comparison->arena;
    struct candidate *candidates = ARENA_ARRAY(arena, struct candidate, plant->n_resources);
    GHashTable *before = work_by_resource(arena, comparison->before);
    GHashTable *after = work_by_resource(arena, comparison->after);
    GPtrArray *ranking = arena_list(arena), *rows = arena_list(arena);
    for (size_t i = 0; i < plant->n_resources; i++) {
        const char *name = name_intern(plant->resources[i]->resource);
        candidates[i].resource = plant->resources[i];
        candidates[i].changes =
            count_changes(g_hash_table_lookup(before, name), &comparison->window) +
            count_changes(g_hash_table_lookup(after, name), &comparison->window);
        g_ptr_array_add(ranking, &candidates[i]);
    }
    g_ptr_array_sort(ranking, most_changed_first);
    EACH_OF (struct candidate, candidate, ranking->pdata, MIN(ranking->len, MOST_ROWS))
        candidate->shown = candidate->changes || comparison->after->len <= SMALL_PLAN;
    for (size_t i = 0; i < plant->n_resources; i++)
        if (candidates[i].shown)
            g_ptr_array_add(rows, plant->resources[i]);
    return rows;
}

/* Takes out of `set` the time in which a resource is open, under the proposal unless that is NULL.
 */
static void keep_closed(GArray *set, const Entente__Plant__Resource *resource,
                        const Entente__Proposal *proposal)
{
    int64_t opens = 0;
    EACH (const Entente__Span, closed, resource, closed) {
        spans_remove(set, opens, closed->from);
        opens = closed->to;
    }
    spans_remove(set, opens, CG_NEVER);
    EACH (const Entente__Plant__Period, period, resource, periods)
        if (proposal_opens(proposal, period))
            spans_remove(set, period->from, period->to);
}

static GArray *find_folds(const struct comparison *comparison, const GPtrArray *rows,
                          const struct settings *settings)
{
    if (!settings_have_dates(settings) || !rows->len)
        return spans_new(comparison->arena, 0, 0);
    GArray *folds = spans_new(comparison->arena, comparison->window.from, comparison->window.to);
    EACH_IN (const Entente__Plant__Resource, resource, rows)
        keep_closed(folds, resource, comparison->proposal);
    spans_drop_short(folds, SHORTEST_FOLD_SECONDS / settings->unit);
    return folds;
}

/* Ends the window where the time that is not folded has become too much to read. */
static void narrow(struct comparison *comparison, const GArray *folds)
{
    int64_t to = comparison->window.from + comparison->legible * 3 / 2;
    for (guint i = 0; i < folds->len && STRETCH(folds, i)->from < to; i++)
        to += STRETCH(folds, i)->to - STRETCH(folds, i)->from;
    comparison->window.to = MIN(comparison->window.to, to);
}

/* Adds the changed work that it draws to the set `drawn`. */
static void add_row(struct gantt *gantt, const struct comparison *comparison,
                    const Entente__Plant__Resource *resource, const Entente__Proposal *proposal,
                    GHashTable *held, GHashTable *drawn)
{
    gantt_row(gantt, resource->resource);
    GArray *closed = spans_new(comparison->arena, comparison->window.from, comparison->window.to);
    keep_closed(closed, resource, proposal);
    for (guint i = 0; i < closed->len; i++)
        gantt_bar(gantt, GANTT_CLOSED, STRETCH(closed, i)->from, STRETCH(closed, i)->to, "");
    EACH (const Entente__Plant__Period, period, resource, periods)
        if (period->amount || (period_stops_work(period) && !proposal_opens(proposal, period)))
            gantt_bar(gantt, period->amount ? GANTT_SHORT : GANTT_OUTAGE, period->from, period->to,
                      "");

    const GPtrArray *loads =
        loads_of(comparison->arena, g_hash_table_lookup(held, name_intern(resource->resource)),
                 resource->batch);
    EACH_IN (const struct load, load, loads) {
        if (!is_in(&comparison->window, load->start, load->end))
            continue;
        gantt_bar(gantt, load->changed ? GANTT_CHANGED : GANTT_WORK, load->start, load->end,
                  load_label(comparison->arena, load));
        EACH_IN (struct planned, work, load->work)
            if (work->changed)
                g_hash_table_add(drawn, work);
    }
}

void comparison_show(struct comparison *comparison, const Entente__Plant *plant,
                     const struct settings *settings, const struct terminal *terminal)
{
    const char *titles[] = {"Before",
                            arena_printf(comparison->arena, "After %s", comparison->proposal->id)};
    const GArray *lists[] = {comparison->before, comparison->after};
    narrow(comparison, find_folds(comparison, choose_rows(comparison, plant), settings));
    const GPtrArray *rows = choose_rows(comparison, plant);
    const GArray *folds = find_folds(comparison, rows, settings);
    int name_width = terminal_width(titles[1]);
    EACH_IN (const Entente__Plant__Resource, resource, rows)
        name_width = MAX(name_width, MIN(terminal_width(resource->resource), WIDEST_NAME));

    unsigned kinds = 0, drawn = 0;
    for (size_t i = comparison->before->len ? 0 : 1; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(Gantt) gantt =
            gantt_new(settings, comparison->window.from, comparison->window.to, name_width);
        gantt_fold(gantt, folds);
        GHashTable *held = work_by_resource(comparison->arena, lists[i]);
        g_autoptr(GHashTable) changes = g_hash_table_new(NULL, NULL);
        EACH_IN (const Entente__Plant__Resource, resource, rows)
            add_row(gantt, comparison, resource, i ? comparison->proposal : NULL, held, changes);
        drawn = g_hash_table_size(changes);
        terminal_print(terminal, STYLE_PLAIN, "\n");
        kinds |= gantt_print(gantt, terminal, titles[i]);
    }
    terminal_print(terminal, STYLE_PLAIN, "\n");
    gantt_print_legend(terminal, kinds, name_width);
    if (drawn < comparison->proposal->n_placed)
        terminal_print(terminal, STYLE_FAINT, "%*sThe chart has %u of the %s.\n", name_width + 4,
                       "", drawn,
                       format_count(comparison->proposal->n_placed, "activity that changes",
                                    "activities that change")
                           .text);
}
