#include "cli/show/gantt.h"

#include <string.h>

#include "cli/show/axis.h"

enum { MARGIN = 2, MOST_LANES = 4, GANTT_NOW = 1U << GANTT_KINDS };

struct bar {
    enum gantt_kind kind;
    int64_t from, to;
    const char *label;
    int lane;
};

struct gantt_row {
    const char *name;
    GArray *bars;
};

struct gantt {
    const struct settings *settings;
    int64_t from, to;
    int name_width;
    GArray *rows;
    const GArray *folds;
};

static const struct {
    const char *fill, *meaning;
    enum style style;
} kinds[GANTT_KINDS] = {
    [GANTT_SHORT] = {"·", "fewer units", STYLE_BAD},
    [GANTT_CLOSED] = {"░", "closed", STYLE_FAINT},
    [GANTT_OUTAGE] = {"×", "out of service", STYLE_BAD},
    [GANTT_WORK] = {"─", "stays", STYLE_BAR},
    [GANTT_CHANGED] = {"#", "changes", STYLE_CHANGED},
};

static void clear_row(void *row)
{
    g_array_unref(((struct gantt_row *)row)->bars);
}

struct gantt *gantt_new(const struct settings *settings, int64_t from, int64_t to, int name_width)
{
    struct gantt *gantt = g_new(struct gantt, 1);
    *gantt = (struct gantt){settings,
                            from,
                            MAX(to, from + 1),
                            name_width,
                            g_array_new(FALSE, FALSE, sizeof(struct gantt_row)),
                            NULL};
    g_array_set_clear_func(gantt->rows, clear_row);
    return gantt;
}

void gantt_free(struct gantt *gantt)
{
    g_array_unref(gantt->rows);
    g_free(gantt);
}

void gantt_fold(struct gantt *gantt, const GArray *folds)
{
    gantt->folds = folds;
}

void gantt_row(struct gantt *gantt, const char *name)
{
    struct gantt_row row = {name, g_array_new(FALSE, FALSE, sizeof(struct bar))};
    g_array_append_val(gantt->rows, row);
}

void gantt_bar(struct gantt *gantt, enum gantt_kind kind, int64_t from, int64_t to,
               const char *label)
{
    struct bar bar = {kind, MAX(from, gantt->from), MIN(to, gantt->to), label, 0};
    if (bar.from < bar.to)
        g_array_append_val(g_array_index(gantt->rows, struct gantt_row, gantt->rows->len - 1).bars,
                           bar);
}

static bool is_work(enum gantt_kind kind)
{
    return kind >= GANTT_WORK;
}

static int by_start(const void *a, const void *b)
{
    const struct bar *x = a, *y = b;
    return (x->from > y->from) - (x->from < y->from);
}

/* Gives each piece of work the first lane that is free, and returns the number of lanes. */
static int stack(GArray *bars)
{
    int64_t free_from[MOST_LANES];
    int lanes = 0;
    g_array_sort(bars, by_start);
    for (guint i = 0; i < bars->len; i++) {
        struct bar *bar = &g_array_index(bars, struct bar, i);
        if (!is_work(bar->kind))
            continue;
        bar->lane = 0;
        while (bar->lane < MIN(lanes, MOST_LANES - 1) && free_from[bar->lane] > bar->from)
            bar->lane++;
        lanes = MAX(lanes, bar->lane + 1);
        free_from[bar->lane] = bar->to;
    }
    return MAX(lanes, 1);
}

/* Work is seen to pause in closed time. It does hide an outage, since that clash is the news. */
static bool hides(const struct bar *bar, const struct bar *under, bool folded)
{
    if (is_work(bar->kind) && (folded || (under && under->kind == GANTT_CLOSED)))
        return false;
    return !under || under->kind <= bar->kind;
}

/* Gives the columns of one lane to the work, or to all else. Closed time that is too short for a
 * column is left out; any other bar gets at least one. */
static void paint(const struct bar **columns, const GArray *bars, bool work, int lane,
                  const struct axis *axis)
{
    for (guint i = 0; i < bars->len; i++) {
        const struct bar *bar = &g_array_index(bars, struct bar, i);
        if (is_work(bar->kind) != work || (work && bar->lane != lane))
            continue;
        int first = axis_column(axis, bar->from), last = axis_column(axis, bar->to);
        if (first == last && bar->kind != GANTT_CLOSED) {
            first = MIN(first, axis->columns - 1);
            last = first + 1;
        }
        for (int column = first; column < last; column++)
            if (hides(bar, columns[column], axis_is_folded(axis, column)))
                columns[column] = bar;
    }
}

static void print_fill(const struct terminal *terminal, enum style style, const char *fill,
                       int width)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < width; i++)
        g_string_append(text, fill);
    terminal_print(terminal, style, "%s", text->str);
}

/* A label is shown whole or not at all: the start of "O17" would name another order. */
static void print_work(const struct terminal *terminal, const struct bar *bar, int width)
{
    const char *fill = kinds[bar->kind].fill;
    enum style style = kinds[bar->kind].style;
    int needed = terminal_width(bar->label);
    if (terminal->colour) {
        if (bar->kind == GANTT_WORK)
            style += g_str_hash(bar->label) % STYLE_BARS;
        int edge = width != needed;
        print_fill(terminal, style, "▏", edge);
        terminal_cell(terminal, style, needed <= width ? bar->label : "", width - edge);
        return;
    }
    const char *label = needed < width ? bar->label : "";
    int opening = width > 1, rest = width - opening - terminal_width(label);
    int closing = rest > 1 || (rest == 1 && opening && bar->kind == GANTT_WORK);
    terminal_print(terminal, style, "%s%s", opening ? "[" : "", label);
    print_fill(terminal, style, fill, rest - closing);
    print_fill(terminal, style, "]", closing);
}

static void print_bar(const struct terminal *terminal, const struct bar *bar, int width)
{
    if (!bar)
        print_fill(terminal, STYLE_PLAIN, " ", width);
    else if (is_work(bar->kind))
        print_work(terminal, bar, width);
    else
        print_fill(terminal, kinds[bar->kind].style, kinds[bar->kind].fill, width);
}

static unsigned print_lane(const struct terminal *terminal, const GArray *bars, int lane,
                           const struct axis *axis)
{
    g_autofree const struct bar **columns = g_new0(const struct bar *, (gsize)axis->columns);
    paint(columns, bars, false, lane, axis);
    paint(columns, bars, true, lane, axis);
    int used = axis->columns;
    while (used && !columns[used - 1])
        used--;

    unsigned drawn = 0;
    for (int first = 0, last = 0; first < used; first = last) {
        while (last < used && columns[last] == columns[first])
            last++;
        print_bar(terminal, columns[first], last - first);
        drawn |= columns[first] ? 1U << columns[first]->kind : 0;
    }
    terminal_print(terminal, STYLE_PLAIN, "\n");
    return drawn;
}

static void print_name(const struct terminal *terminal, enum style style, const char *name,
                       int width)
{
    print_fill(terminal, STYLE_PLAIN, " ", MARGIN);
    terminal_cell(terminal, style, name, width);
    print_fill(terminal, STYLE_PLAIN, " ", MARGIN);
}

unsigned gantt_print(struct gantt *gantt, const struct terminal *terminal, const char *title)
{
    struct axis axis = axis_fit(gantt->settings, gantt->from, gantt->to, gantt->folds,
                                terminal->columns - gantt->name_width - 2 * MARGIN - 1);
    print_name(terminal, STYLE_STRONG, title, gantt->name_width);
    axis_print(&axis, terminal, gantt->name_width + 2 * MARGIN);

    int64_t now = gantt->settings->now;
    unsigned drawn = now >= gantt->from && now <= gantt->to ? GANTT_NOW : 0;
    for (guint i = 0; i < gantt->rows->len; i++) {
        const struct gantt_row *row = &g_array_index(gantt->rows, struct gantt_row, i);
        for (int lane = 0, lanes = stack(row->bars); lane < lanes; lane++) {
            print_name(terminal, STYLE_PLAIN, lane ? "" : row->name, gantt->name_width);
            drawn |= print_lane(terminal, row->bars, lane, &axis);
        }
    }
    return drawn;
}

void gantt_print_legend(const struct terminal *terminal, unsigned drawn, int name_width)
{
    print_name(terminal, STYLE_PLAIN, "", name_width);
    const char *gap = "";
    if (drawn & GANTT_NOW) {
        terminal_print(terminal, STYLE_ACCENT, "▼");
        terminal_print(terminal, STYLE_FAINT, " now");
        gap = "   ";
    }
    for (int kind = GANTT_KINDS - 1; kind >= 0; kind--) {
        if (!(drawn & 1U << kind))
            continue;
        terminal_print(terminal, STYLE_PLAIN, "%s", gap);
        gap = "   ";
        print_bar(terminal, &(struct bar){.kind = (enum gantt_kind)kind, .label = ""}, 4);
        terminal_print(terminal, STYLE_FAINT, " %s", kinds[kind].meaning);
    }
    terminal_print(terminal, STYLE_PLAIN, "\n");
}
