/* A job shop has an order for each job, and a step for each operation. */
#include <inttypes.h>
#include <string.h>

#include "common/tables/import/importer.h"
#include "common/tables/limits.h"
#include "common/tables/make/rows.h"

/* The machines, or the workers. They count from 0 or from 1, but not both. */
struct numbering {
    const char *prefix, *noun;
    int64_t count;
    bool has_zero, has_last;
};

struct shop {
    struct import *import;
    struct numbering machines, workers; /* no workers but in the fjsw format */
    int64_t job, step;
};

static const char *take_resource(struct import *import, struct numbering *numbering)
{
    int64_t number;
    if (!take(import, numbering->noun, numbering->has_last, numbering->count - numbering->has_zero,
              &number))
        return NULL;
    numbering->has_zero |= number == 0;
    numbering->has_last |= number == numbering->count;
    struct row *resource = row_numbered(TABLE_RESOURCES, numbering->prefix, number);
    row_set_numbered(resource, RESOURCES_FACTORY, "F", number % import->factories + 1);
    return row_text(scenario_put(import->scenario, resource), RESOURCES_RESOURCE);
}

/* Of two rows with one key, the slower is never wanted. */
static bool put_faster(struct shop *shop, struct row *row, int column, int64_t duration)
{
    struct table *table = shop->import->scenario->tables[row->table];
    row_set_numbered(row, ROUTINGS_PRODUCT, "P", shop->job);
    row_set_number(row, ROUTINGS_STEP, shop->step);
    const struct row *same = table_find(table, row);
    row_set_number(row, column, same ? MIN(duration, row_number(same, column)) : duration);
    table_put(table, row);
    return table_size(table) <= LIMIT_ROWS ||
           import_fail(shop->import, "the shop passes the limit of 20,000,000 rows in a table");
}

static bool take_duration(struct shop *shop, const char *machine, const char *worker)
{
    int64_t duration;
    if (!take(shop->import, "a duration", 0, LIMIT_TICKS, &duration))
        return false;
    struct row *way = row_new(TABLE_ROUTINGS);
    row_set_text(way, ROUTINGS_RESOURCE, machine);
    if (!put_faster(shop, way, ROUTINGS_DURATION, duration))
        return false;
    if (!worker)
        return true;
    struct row *need = row_new(TABLE_NEEDS);
    row_set_text(need, NEEDS_ROLE, "worker");
    row_set_text(need, NEEDS_RESOURCE, worker);
    row_set_text(need, NEEDS_ON, machine);
    return put_faster(shop, need, NEEDS_DURATION, duration);
}

static bool take_way(struct shop *shop)
{
    struct import *import = shop->import;
    const char *machine = take_resource(import, &shop->machines);
    if (!machine || !shop->workers.count)
        return machine && take_duration(shop, machine, NULL);
    int64_t workers;
    if (!take(import, "a count of workers", 1, LIMIT_ROWS, &workers))
        return false;
    while (workers-- > 0) {
        at_file_end(import);
        const char *worker = take_resource(import, &shop->workers);
        if (!worker || !take_duration(shop, machine, worker))
            return false;
    }
    return true;
}

/* A way takes as long as its fastest worker, and each worker adds the rest. */
static void leave_workers_the_rest(struct table *const *tables)
{
    TABLE_FOREACH (need, tables[TABLE_NEEDS]) {
        const struct row *way =
            table_get_step(tables[TABLE_ROUTINGS], row_text(need, NEEDS_PRODUCT),
                           row_number(need, NEEDS_STEP), row_text(need, NEEDS_ON));
        row_set_number(need, NEEDS_DURATION,
                       row_number(need, NEEDS_DURATION) - row_number(way, ROUTINGS_DURATION));
    }
}

/* Some files close each job with -1 -1. */
static bool take_job(struct shop *shop)
{
    struct import *import = shop->import;
    int64_t mark;
    shop->step = 0;
    do {
        shop->step++;
        if (!take_way(shop))
            return false;
    } while (!at_line_end(import) && strncmp(import->at, "-1", 2) != 0);
    while (!at_line_end(import))
        if (!take(import, "the end of a job", -1, -1, &mark))
            return false;
    return true;
}

/* The counts say where a job ends, so it may run over several lines. */
static bool take_flexible_job(struct shop *shop)
{
    struct import *import = shop->import;
    int64_t steps, ways;
    if (!take(import, "a count of operations", 1, LIMIT_ROWS, &steps))
        return false;
    for (shop->step = 1; shop->step <= steps; shop->step++) {
        if (!take_next(import, "a count of machines", 1, LIMIT_ROWS, &ways))
            return false;
        while (ways-- > 0) {
            at_file_end(import);
            if (!take_way(shop))
                return false;
        }
    }
    return at_line_end(import) ||
           import_fail(import,
                       "the line goes on after the last operation of job %" PRId64
                       "; is the file in the %s format?",
                       shop->job, shop->workers.count ? "fjsp" : "jsp");
}

static bool is_at_word(struct import *import, const char *word)
{
    return !at_file_end(import) && !g_ascii_strncasecmp(import->at, word, strlen(word));
}

static int64_t count_numbers(struct import *import)
{
    int64_t count = 0;
    for (; !at_line_end(import); count++)
        import->at += MAX(strcspn(import->at, " \t\r\n"), 1);
    return count;
}

/* Taillard gives a line of durations for each job, and then a line of machines for each: under the
 * headings Times and Machines, or bare. `machines` gets the place of the latter. */
static bool is_taillards(const struct shop *shop, int64_t jobs, struct import *machines)
{
    struct import line = *shop->import;
    bool headed = is_at_word(&line, "times");
    if (headed)
        next_line(&line);
    for (int64_t i = 0; i < 2 * jobs; i++, next_line(&line)) {
        if (i == jobs && is_at_word(&line, "machines"))
            next_line(&line);
        if (i == jobs)
            *machines = line;
        if (i == jobs && headed)
            return true;
        if (at_file_end(&line) || (!headed && count_numbers(&line) != shop->machines.count))
            return false;
    }
    return true;
}

static bool take_taillards_job(struct shop *shop, struct import *machines)
{
    struct import *times = shop->import;
    if (is_at_word(times, "times"))
        next_line(times);
    at_file_end(times);
    at_file_end(machines);
    for (shop->step = 1; shop->step <= shop->machines.count; shop->step++) {
        const char *machine = take_resource(machines, &shop->machines);
        if (!machine || !take_duration(shop, machine, NULL))
            return false;
    }
    struct import *longer = at_line_end(times) ? machines : times;
    return at_line_end(longer) ||
           import_fail(longer, "the line has more numbers than there are machines");
}

/* OR-Library ends an instance with a rule of plus signs. */
static bool take_end(struct import *import, int64_t jobs)
{
    if (!at_file_end(import) && g_str_has_prefix(import->at, "+++"))
        skip_description(import);
    return at_file_end(import) ||
           import_fail(import,
                       "the file goes on after the %" PRId64 " jobs that its first line counts",
                       jobs);
}

bool take_shop(struct import *import, enum instance_format format)
{
    struct shop shop = {import, .machines = {.prefix = "M", .noun = "a machine"},
                        .workers = {.prefix = "W", .noun = "a worker"}};
    int64_t jobs;
    skip_description(import);
    if (!take(import, "the count of jobs", 1, LIMIT_ROWS, &jobs) ||
        !take(import, "the count of machines", 1, LIMIT_ROWS, &shop.machines.count) ||
        (format == INSTANCE_FJSW &&
         !take(import, "the count of workers", 1, LIMIT_ROWS, &shop.workers.count)))
        return false;
    next_line(import); /* past the mean count of ways, a seed or bounds */
    if (is_at_word(import, "processing times"))
        return import_fail(
            import,
            "this is a flow shop or an open shop of Taillard's; only his job shops are read");
    struct import machines;
    bool in_two_tables = format == INSTANCE_JSP && is_taillards(&shop, jobs, &machines);
    for (shop.job = 1; shop.job <= jobs; shop.job++) {
        if (at_file_end(import))
            return import_fail(import, "the file ends after %" PRId64 " of its %" PRId64 " jobs",
                               shop.job - 1, jobs);
        if (!(in_two_tables            ? take_taillards_job(&shop, &machines)
              : format == INSTANCE_JSP ? take_job(&shop)
                                       : take_flexible_job(&shop)))
            return false;
        import_order(import, shop.job);
    }
    leave_workers_the_rest(import->scenario->tables);
    return take_end(in_two_tables ? &machines : import, jobs);
}
