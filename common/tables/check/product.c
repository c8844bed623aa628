/* The checks of one product's steps, taken together. */
#include <inttypes.h>

#include "common/tables/check/checker.h"
#include "common/tables/check/cycle.h"

/* The row that speaks for the step in this column, or NULL; the others must agree with it. */
static const struct row *check_agreement(struct checker *checker, const struct routing_step *step,
                                         int column)
{
    const struct row *first = NULL;
    for (int i = 0; i < step->way_count; i++) {
        const struct row *way = step->ways[i];
        if (!row_has(way, column))
            continue;
        if (!first)
            first = way;
        else if (!row_same_cell(first, way, column))
            checker_error(checker, way, column,
                          "belongs to the whole step, but its rows for %s and %s disagree",
                          quote(row_text(first, ROUTINGS_RESOURCE)).text,
                          quote(row_text(way, ROUTINGS_RESOURCE)).text);
    }
    return first;
}

static void check_after(struct checker *checker, const struct routing *routing,
                        const struct row *way)
{
    const char *after = row_text(way, ROUTINGS_AFTER);
    for (char *end; g_ascii_isdigit(*after); after = end + (*end == ' ')) {
        int64_t step = g_ascii_strtoll(after, &end, 10);
        if (routing_find(routing, step) < 0)
            checker_error(checker, way, ROUTINGS_AFTER,
                          "product %s has no step %" PRId64 " for step %" PRId64 " to come after",
                          quote(row_text(way, ROUTINGS_PRODUCT)).text, step,
                          row_number(way, ROUTINGS_STEP));
    }
}

/* `path` runs from a step to one of its predecessors, and so on back to that step. */
static void report_cycle(struct checker *checker, const struct routing *routing,
                         const struct cycle_edge *path, int length)
{
    enum { SHOWN = 20 };
    g_autoptr(GString) steps = g_string_new(NULL);
    int lowest = path[0].from;
    for (int i = 0; i < length; i++) {
        if (i <= SHOWN)
            g_string_append_printf(steps, i < SHOWN ? "%" PRId64 " after " : "... after ",
                                   routing->steps[path[i].from].number);
        lowest = MIN(lowest, path[i].from);
    }
    /* The lowest step of a cycle waits for no lower one, so it must have said so. */
    const struct routing_step *step = &routing->steps[lowest];
    checker_error(checker, routing_giver(step, ROUTINGS_AFTER), ROUTINGS_AFTER,
                  "the steps of product %s form a cycle: %s%" PRId64,
                  quote(row_text(step->ways[0], ROUTINGS_PRODUCT)).text, steps->str,
                  routing->steps[path[0].from].number);
}

static void check_cycles(struct checker *checker, const struct routing *routing)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(struct cycle_edge));
    for (int i = 0; i < routing->step_count; i++) {
        for (int k = 0; k < routing->steps[i].after_count; k++) {
            struct cycle_edge edge = {i, routing->steps[i].after[k], NULL};
            g_array_append_val(edges, edge);
        }
    }
    g_autoptr(GArray) cycle = cycle_find(routing->step_count, edges);
    if (cycle)
        report_cycle(checker, routing, (const struct cycle_edge *)cycle->data, (int)cycle->len);
}

static void check_wait(struct checker *checker, const struct routing_step *step)
{
    const struct row *limit = routing_giver(step, ROUTINGS_MAX_WAIT);
    bool unlimited = true;
    for (int i = 0; i < step->way_count; i++)
        unlimited &= checker_is_blank(checker, step->ways[i], ROUTINGS_MAX_WAIT);
    if (unlimited && step->has_wait_cost)
        checker_warn(checker, routing_giver(step, ROUTINGS_WAIT_COST), ROUTINGS_WAIT_COST,
                     "has no effect without a max_wait");
    if (step->max_wait >= step->lag)
        return;
    const struct settings *settings = &checker->scenario->settings;
    g_autofree char *fault = g_strdup_printf(
        "the longest wait after step %" PRId64 ", %s, is below its lag of %s", step->number,
        format_duration(settings, step->max_wait).text, format_duration(settings, step->lag).text);
    /* A price makes the wait lawful, and a transfer lot begins its lag before the step's end. */
    if (step->has_wait_cost || step->transfer)
        checker_warn(checker, limit, ROUTINGS_MAX_WAIT, "%s", fault);
    else
        checker_error(checker, limit, ROUTINGS_MAX_WAIT, "%s, so no step can follow it", fault);
}

static void check_step(struct checker *checker, const struct routing *routing,
                       const struct routing_step *step)
{
    static const int shared[] = {ROUTINGS_LAG,       ROUTINGS_HOLDING_COST, ROUTINGS_MAX_WAIT,
                                 ROUTINGS_WAIT_COST, ROUTINGS_TRANSFER,     ROUTINGS_FAMILY};
    for (size_t i = 0; i < G_N_ELEMENTS(shared); i++)
        check_agreement(checker, step, shared[i]);
    const struct row *way = check_agreement(checker, step, ROUTINGS_AFTER);
    if (way)
        check_after(checker, routing, way);
    check_wait(checker, step);
}

void check_product(struct checker *checker, const char *product)
{
    g_autoptr(Routing) routing = routing_new(checker->scenario->tables[TABLE_ROUTINGS], product);
    for (int i = 0; i < routing->step_count; i++)
        check_step(checker, routing, &routing->steps[i]);
    check_cycles(checker, routing);
    const GPtrArray *ways = checker_where(checker, TABLE_ROUTINGS, ROUTINGS_PRODUCT, product);
    for (unsigned i = 0; i < ways->len; i++)
        check_amount(checker, ways->pdata[i], ROUTINGS_AMOUNT,
                     row_text(ways->pdata[i], ROUTINGS_RESOURCE));
    check_needs(checker, routing, product);
}
