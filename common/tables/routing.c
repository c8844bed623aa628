#include "common/tables/routing.h"

#include <constraint/calendar.h>
#include <stdlib.h>

static int by_step(gconstpointer a, gconstpointer b)
{
    int64_t x = row_number(*(struct row *const *)a, ROUTINGS_STEP);
    int64_t y = row_number(*(struct row *const *)b, ROUTINGS_STEP);
    return (x > y) - (x < y);
}

const struct row *routing_giver(const struct routing_step *step, int column)
{
    for (int i = 0; i < step->way_count; i++)
        if (row_has(step->ways[i], column))
            return step->ways[i];
    return step->ways[0];
}

static int64_t number_of(const struct routing_step *step, int column)
{
    return row_number(routing_giver(step, column), column);
}

static void describe_step(struct routing_step *step)
{
    const struct row *named = routing_giver(step, ROUTINGS_FAMILY);
    step->name = row_text(routing_giver(step, ROUTINGS_NAME), ROUTINGS_NAME);
    step->family =
        row_text(named, row_has(named, ROUTINGS_FAMILY) ? ROUTINGS_FAMILY : ROUTINGS_PRODUCT);
    step->lag = number_of(step, ROUTINGS_LAG);
    step->holding_cost = number_of(step, ROUTINGS_HOLDING_COST);
    step->max_wait = number_of(step, ROUTINGS_MAX_WAIT);
    step->has_wait_cost = row_has(routing_giver(step, ROUTINGS_WAIT_COST), ROUTINGS_WAIT_COST);
    step->wait_cost = number_of(step, ROUTINGS_WAIT_COST);
    step->transfer = number_of(step, ROUTINGS_TRANSFER);
}

static void link_step(struct routing *routing, int index)
{
    struct routing_step *step = &routing->steps[index];
    const char *after = row_text(routing_giver(step, ROUTINGS_AFTER), ROUTINGS_AFTER);
    GArray *before = g_array_new(FALSE, FALSE, sizeof(int));
    int found = index - 1;
    if (!after && found >= 0)
        g_array_append_val(before, found);
    for (char *end; after && g_ascii_isdigit(*after); after = end + (*end == ' '))
        if ((found = routing_find(routing, g_ascii_strtoll(after, &end, 10))) >= 0)
            g_array_append_val(before, found);
    step->after_count = (int)before->len;
    step->after = (int *)g_array_free(before, FALSE);
}

struct routing *routing_new(const struct table *routings, const char *product)
{
    const GPtrArray *group = table_group(routings, product);
    struct routing *routing = g_new0(struct routing, 1);
    if (!group->len)
        return routing;
    GPtrArray *sorted = g_ptr_array_copy((GPtrArray *)group, NULL, NULL);
    g_ptr_array_sort(sorted, by_step); /* stable */
    struct row **rows = (struct row **)g_ptr_array_free(sorted, FALSE);
    routing->steps = g_new0(struct routing_step, group->len);
    for (unsigned i = 0; i < group->len; i++) {
        if (!i || by_step(&rows[i - 1], &rows[i]))
            routing->steps[routing->step_count++] = (struct routing_step){
                .number = row_number(rows[i], ROUTINGS_STEP), .ways = &rows[i]};
        routing->steps[routing->step_count - 1].way_count++;
    }
    for (int i = 0; i < routing->step_count; i++) {
        describe_step(&routing->steps[i]);
        link_step(routing, i);
    }
    return routing;
}

void routing_free(struct routing *routing)
{
    if (!routing)
        return;
    for (int i = 0; i < routing->step_count; i++)
        g_free(routing->steps[i].after);
    if (routing->step_count)
        g_free(routing->steps[0].ways); /* one array holds every step's */
    g_free(routing->steps);
    g_free(routing);
}

static int compare_number(const void *number, const void *step)
{
    int64_t x = *(const int64_t *)number, y = ((const struct routing_step *)step)->number;
    return (x > y) - (x < y);
}

int routing_find(const struct routing *routing, int64_t number)
{
    if (!routing->step_count)
        return -1;
    const struct routing_step *step =
        bsearch(&number, routing->steps, (size_t)routing->step_count, sizeof *step, compare_number);
    return step ? (int)(step - routing->steps) : -1;
}

int64_t routing_work(const struct row *way, int64_t quantity)
{
    const int64_t scale = DECIMAL_ONE * DECIMAL_ONE;
    int64_t cycle = row_number(way, ROUTINGS_PER_CYCLE) * DECIMAL_ONE;
    if (cycle > DECIMAL_ONE)
        quantity = (quantity + cycle - 1) / cycle * DECIMAL_ONE;
    __int128 work = ((__int128)row_number(way, ROUTINGS_PER_UNIT) * quantity + scale - 1) / scale +
                    row_number(way, ROUTINGS_DURATION);
    return work < CG_NEVER ? (int64_t)work : CG_NEVER;
}
