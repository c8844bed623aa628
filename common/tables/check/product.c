/* The checks of one product's steps, taken together. */
#include <inttypes.h>

#include "common/tables/check/checker.h"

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
static void report_cycle(struct checker *checker, const struct routing *routing, const int *path,
                         int length)
{
    enum { SHOWN = 20 };
    g_autoptr(GString) steps = g_string_new(NULL);
    int lowest = path[0];
    for (int i = 0; i < length; i++) {
        if (i <= SHOWN)
            g_string_append_printf(steps, i < SHOWN ? "%" PRId64 " after " : "... after ",
                                   routing->steps[path[i]].number);
        lowest = MIN(lowest, path[i]);
    }
    /* The lowest step of a cycle waits for no lower one, so it must have said so. */
    const struct routing_step *step = &routing->steps[lowest];
    int way = 0;
    while (way + 1 < step->way_count && !row_has(step->ways[way], ROUTINGS_AFTER))
        way++;
    checker_error(checker, step->ways[way], ROUTINGS_AFTER,
                  "the steps of product %s form a cycle: %s%" PRId64,
                  quote(row_text(step->ways[0], ROUTINGS_PRODUCT)).text, steps->str,
                  routing->steps[path[0]].number);
}

/* Depth first, on a stack of its own since a routing may be any length. */
static void check_cycles(struct checker *checker, const struct routing *routing)
{
    enum { UNSEEN = 0, DONE = -1 };
    size_t count = (size_t)routing->step_count;
    g_autofree int *path = g_new(int, count), *next = g_new0(int, count);
    g_autofree int *depth_of = g_new0(int, count);
    for (int root = 0; root < routing->step_count; root++) {
        int depth = 0;
        if (depth_of[root] == UNSEEN) {
            path[depth] = root;
            depth_of[root] = ++depth;
        }
        while (depth) {
            int at = path[depth - 1];
            if (next[at] == routing->steps[at].after_count) {
                depth_of[at] = DONE;
                depth--;
                continue;
            }
            int before = routing->steps[at].after[next[at]++], found = depth_of[before];
            if (found > 0) {
                report_cycle(checker, routing, path + found - 1, depth - found + 1);
                return;
            }
            if (found == UNSEEN) {
                path[depth] = before;
                depth_of[before] = ++depth;
            }
        }
    }
}

void check_product(struct checker *checker, const char *product)
{
    g_autoptr(Routing) routing = routing_new(checker->scenario->tables[TABLE_ROUTINGS], product);
    for (int i = 0; i < routing->step_count; i++) {
        check_agreement(checker, &routing->steps[i], ROUTINGS_LAG);
        check_agreement(checker, &routing->steps[i], ROUTINGS_HOLDING_COST);
        const struct row *way = check_agreement(checker, &routing->steps[i], ROUTINGS_AFTER);
        if (way)
            check_after(checker, routing, way);
    }
    check_cycles(checker, routing);
    const GPtrArray *ways = checker_where(checker, TABLE_ROUTINGS, ROUTINGS_PRODUCT, product);
    for (unsigned i = 0; i < ways->len; i++)
        check_amount(checker, ways->pdata[i], ROUTINGS_AMOUNT,
                     row_text(ways->pdata[i], ROUTINGS_RESOURCE));
    check_needs(checker, routing, product);
}
