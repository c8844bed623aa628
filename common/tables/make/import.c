#include "common/tables/make/import.h"

#include <inttypes.h>
#include <string.h>

#include "common/tables/grid/decode.h"
#include "common/tables/limits.h"
#include "common/tables/make/rows.h"
#include "common/tables/near.h"

static const char SPACE[] = " \t\f\v\x1A";

struct import {
    const char *at;
    struct place place;
    struct problems *problems;
    struct scenario *scenario;
    int64_t machines;
    int factories;
    bool has_zero, has_last; /* machines count from 0 or from 1, but not both */
};

/* Moves past spaces and comments, and says whether the line has ended. */
static bool at_line_end(struct import *import)
{
    import->at += strspn(import->at, SPACE);
    if (*import->at == '#' || *import->at == '%' || !strncmp(import->at, "//", 2))
        import->at += strcspn(import->at, "\r\n");
    return !*import->at || *import->at == '\r' || *import->at == '\n';
}

static void next_line(struct import *import)
{
    import->at += strcspn(import->at, "\r\n");
    if (*import->at) {
        import->at += !strncmp(import->at, "\r\n", 2) ? 2 : 1;
        import->place.row++;
    }
}

static bool at_file_end(struct import *import)
{
    while (at_line_end(import) && *import->at)
        next_line(import);
    return !*import->at;
}

static bool take(struct import *import, const char *what, int64_t least, int64_t most,
                 int64_t *value)
{
    if (at_line_end(import)) {
        problems_error(import->problems, import->place, "the %s ends where %s should be",
                       *import->at ? "line" : "file", what);
        return false;
    }
    size_t length = strcspn(import->at, " \t\f\v\r\n#");
    g_autofree char *word = g_strndup(import->at, length);
    import->at += length;
    if (g_ascii_string_to_signed(word, 10, least, most, value, NULL))
        return true;
    problems_error(import->problems, import->place,
                   "%s is not %s: a whole number from %" PRId64 " to %" PRId64, quote(word).text,
                   what, least, most);
    return false;
}

static bool take_way(struct import *import, int64_t job, int64_t step)
{
    int64_t machine, duration;
    if (!take(import, "a machine", import->has_last, import->machines - import->has_zero,
              &machine) ||
        !take(import, "a duration", 0, LIMIT_TICKS, &duration))
        return false;
    import->has_zero |= machine == 0;
    import->has_last |= machine == import->machines;
    struct row *resource = row_numbered(TABLE_RESOURCES, "M", machine);
    row_set_numbered(resource, RESOURCES_FACTORY, "F", machine % import->factories + 1);
    scenario_put(import->scenario, resource);
    struct row *way = row_numbered(TABLE_ROUTINGS, "P", job);
    row_set_number(way, ROUTINGS_STEP, step);
    row_set_numbered(way, ROUTINGS_RESOURCE, "M", machine);
    /* Of two ways on one machine, the slower is never wanted. */
    const struct row *same = table_find(import->scenario->tables[TABLE_ROUTINGS], way);
    if (same)
        duration = MIN(duration, row_number(same, ROUTINGS_DURATION));
    row_set_number(way, ROUTINGS_DURATION, duration);
    scenario_put(import->scenario, way);
    return true;
}

/* Some files close each job with -1 -1. */
static bool take_job(struct import *import, int64_t job)
{
    int64_t step = 0, mark;
    do {
        if (!take_way(import, job, ++step))
            return false;
    } while (!at_line_end(import) && strncmp(import->at, "-1", 2) != 0);
    while (!at_line_end(import))
        if (!take(import, "the end of a job", -1, -1, &mark))
            return false;
    return true;
}

/* The counts say where a job ends, so it may run over several lines. */
static bool take_flexible_job(struct import *import, int64_t job)
{
    int64_t steps, ways;
    if (!take(import, "a count of operations", 1, LIMIT_ROWS, &steps))
        return false;
    for (int64_t step = 1; step <= steps; step++) {
        at_file_end(import);
        if (!take(import, "a count of machines", 1, LIMIT_ROWS, &ways))
            return false;
        while (ways-- > 0) {
            at_file_end(import);
            if (!take_way(import, job, step))
                return false;
        }
    }
    if (!at_line_end(import))
        problems_error(import->problems, import->place,
                       "the line goes on after the last operation of job %" PRId64
                       "; is the file in the jsp format?",
                       job);
    return at_line_end(import);
}

/* Collections put a line or two of description first. */
static void skip_description(struct import *import)
{
    while (!at_file_end(import) &&
           (!g_ascii_isdigit(*import->at) ||
            strspn(import->at, "0123456789., \t") < strcspn(import->at, "\r\n#%")))
        next_line(import);
}

static bool take_shop(struct import *import, enum shop_format format)
{
    int64_t jobs;
    skip_description(import);
    if (!take(import, "the count of jobs", 1, LIMIT_ROWS, &jobs) ||
        !take(import, "the count of machines", 1, LIMIT_ROWS, &import->machines))
        return false;
    next_line(import); /* past the mean count of ways, a seed or bounds */
    for (int64_t job = 1; job <= jobs; job++) {
        if (at_file_end(import)) {
            problems_error(import->problems, import->place,
                           "the file ends after %" PRId64 " of its %" PRId64 " jobs", job - 1,
                           jobs);
            return false;
        }
        if (!(format == SHOP_JSP ? take_job(import, job) : take_flexible_job(import, job)))
            return false;
        struct row *order = row_numbered(TABLE_ORDERS, "O", job);
        row_set_numbered(order, ORDERS_PRODUCT, "P", job);
        scenario_put(import->scenario, order);
    }
    if (at_file_end(import) || g_str_has_prefix(import->at, "+++"))
        return true;
    problems_error(import->problems, import->place,
                   "the file goes on after the %" PRId64 " jobs that its first line counts", jobs);
    return false;
}

struct scenario *import_shop(const char *name, GBytes *bytes, enum shop_format format,
                             int factories, struct problems *problems)
{
    g_autoptr(GBytes) decoded = decode_text(name, bytes, "ISO-8859-1", problems);
    if (!decoded)
        return NULL;
    size_t size;
    const char *data = g_bytes_get_data(decoded, &size);
    if (size && memchr(data, '\0', size)) {
        problems_error(problems, (struct place){.file = name}, "is not a text file");
        return NULL;
    }
    g_autoptr(GString) text = g_string_new_len(data, (gssize)size);
    g_string_replace(text, "\u00A0", " ", 0);
    g_autoptr(Scenario) scenario = scenario_new(TABLES_ALL);
    scenario_put_setting(scenario, "makespan_cost", "1");
    struct import import = {.at = text->str,
                            .place = {name, 1, NULL},
                            .problems = problems,
                            .scenario = scenario,
                            .factories = factories};
    return take_shop(&import, format) ? g_steal_pointer(&scenario) : NULL;
}
