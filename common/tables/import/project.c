/* A project is one order. Each job is a step, done on the first pool that it uses, with a role for
 * each other pool. */
#include <inttypes.h>
#include <string.h>

#include "common/tables/check/check.h"
#include "common/tables/import/importer.h"
#include "common/tables/limits.h"
#include "common/tables/make/rows.h"

enum { MOST_JOBS = 100000, MOST_POOLS = 200 };

/* Does the work that needs no pool, with room for all of it at once. */
static const char NO_POOL[] = "unlimited";

struct job {
    GString *after; /* its predecessors, ascending; or NULL */
    int64_t last_predecessor;
    unsigned line; /* of its successors */
};

struct project {
    struct import *import;
    int64_t job_count, pool_count;
    int64_t capacities[MOST_POOLS + 1]; /* pools and jobs count from 1 */
    struct job *jobs;
};

static void project_clear(struct project *project)
{
    for (int64_t job = 1; project->jobs && job <= project->job_count; job++)
        if (project->jobs[job].after)
            g_string_free(project->jobs[job].after, TRUE);
    g_free(project->jobs);
}

static struct row *located(const struct import *import, struct row *row)
{
    row->source = name_intern(import->place.file);
    row->line = import->place.row;
    return row;
}

static bool take_capacities(struct project *project)
{
    struct import *import = project->import;
    for (int64_t pool = 1; pool <= project->pool_count; pool++) {
        if (!take_next(import, "a resource's availability", 0, LIMIT_WHOLE,
                       &project->capacities[pool]))
            return false;
        if (!project->capacities[pool])
            continue;
        struct row *resource = row_numbered(TABLE_RESOURCES, "R", pool);
        row_set_numbered(resource, RESOURCES_FACTORY, "F", (pool - 1) % import->factories + 1);
        row_set_number(resource, RESOURCES_CAPACITY, project->capacities[pool]);
        scenario_put(import->scenario, resource);
    }
    return !project->pool_count || at_line_end(import) ||
           import_fail(import, "the line goes on after the availabilities of %" PRId64 " resources",
                       project->pool_count);
}

/* Jobs come in order, so each one's predecessors do. */
static bool take_successors(struct project *project, int64_t job)
{
    struct import *import = project->import;
    int64_t count, number;
    if (!take_next(import, "a count of successors", 0, project->job_count, &count))
        return false;
    project->jobs[job].line = import->place.row;
    while (count-- > 0) {
        if (!take_next(import, "a successor", 1, project->job_count, &number))
            return false;
        struct job *successor = &project->jobs[number];
        if (successor->last_predecessor == job)
            continue;
        successor->last_predecessor = job;
        if (!successor->after)
            successor->after = g_string_new(NULL);
        g_string_append_printf(successor->after, "%s%" PRId64, successor->after->len ? " " : "",
                               job);
        if (successor->after->len > LIMIT_CELL_BYTES)
            return import_fail(import,
                               "the predecessors of job %" PRId64
                               " pass the limit of 32,767 bytes for a cell",
                               number);
    }
    return at_line_end(import) ||
           import_fail(import, "the line goes on after the successors of job %" PRId64, job);
}

static struct row *step_row(const struct import *import, enum table_id table, int64_t job)
{
    struct row *row = located(import, row_numbered(table, "P", 1));
    row_set_number(row, ROUTINGS_STEP, job);
    return row;
}

static void add_need(struct import *import, int64_t job, int64_t pool, int64_t amount)
{
    struct row *need = step_row(import, TABLE_NEEDS, job);
    row_set_numbered(need, NEEDS_ROLE, "R", pool);
    row_set_numbered(need, NEEDS_RESOURCE, "R", pool);
    row_set_number(need, NEEDS_AMOUNT, amount);
    scenario_put(import->scenario, need);
}

/* A job with no duration holds nothing, so any pool will do for it. */
static const char *idle_resource(const struct project *project, int64_t duration)
{
    if (!duration && project->capacities[1])
        return "R1";
    struct row *resource = row_new(TABLE_RESOURCES);
    row_set_text(resource, RESOURCES_RESOURCE, NO_POOL);
    row_set_text(resource, RESOURCES_FACTORY, "F1");
    row_set_number(resource, RESOURCES_CAPACITY, project->job_count);
    scenario_put(project->import->scenario, resource);
    return NO_POOL;
}

/* A duration, and an amount of each pool. */
static bool take_requests(struct project *project, int64_t job)
{
    struct import *import = project->import;
    int64_t duration, amount;
    if (!take_next(import, "a duration", 0, LIMIT_TICKS, &duration))
        return false;
    g_autoptr(Row) way = step_row(import, TABLE_ROUTINGS, job);
    row_set_number(way, ROUTINGS_DURATION, duration);
    for (int64_t pool = 1; pool <= project->pool_count; pool++) {
        if (!take(import, "an amount of a resource", 0, LIMIT_WHOLE, &amount))
            return false;
        if (amount > project->capacities[pool] && duration)
            return import_fail(import,
                               "job %" PRId64 " asks for %" PRId64 " of resource %" PRId64
                               ", whose availability is %" PRId64,
                               job, amount, pool, project->capacities[pool]);
        if (!amount || !duration)
            continue;
        if (row_has(way, ROUTINGS_RESOURCE)) {
            add_need(import, job, pool, amount);
        } else {
            row_set_numbered(way, ROUTINGS_RESOURCE, "R", pool);
            row_set_number(way, ROUTINGS_AMOUNT, amount);
        }
    }
    if (!row_has(way, ROUTINGS_RESOURCE))
        row_set_text(way, ROUTINGS_RESOURCE, idle_resource(project, duration));
    scenario_put(import->scenario, g_steal_pointer(&way));
    return true;
}

/* The check finds a cycle, and blames the line on which one of its jobs has its successors. */
static bool link_jobs(const struct project *project)
{
    struct import *import = project->import;
    TABLE_FOREACH (way, import->scenario->tables[TABLE_ROUTINGS]) {
        const struct job *job = &project->jobs[row_number(way, ROUTINGS_STEP)];
        row_set_text(way, ROUTINGS_AFTER, job->after ? job->after->str : "none");
        way->line = job->line;
    }
    unsigned errors = problems_errors(import->problems);
    check_scenario(import->scenario, import->problems);
    return problems_errors(import->problems) == errors;
}

static bool read_patterson(struct project *project)
{
    struct import *import = project->import;
    skip_description(import);
    if (!take(import, "the count of activities", 1, MOST_JOBS, &project->job_count) ||
        !take(import, "the count of resources", 0, MOST_POOLS, &project->pool_count))
        return false;
    if (!at_line_end(import))
        return import_fail(import, "the line goes on after the counts of activities and resources; "
                                   "is the file in the rcp format?");
    project->jobs = g_new0(struct job, (size_t)project->job_count + 1);
    if (!take_capacities(project))
        return false;
    for (int64_t job = 1; job <= project->job_count; job++)
        if (!take_requests(project, job) || !take_successors(project, job))
            return false;
    import_order(import, 1);
    return at_file_end(import) || import_fail(import,
                                              "the file goes on after the %" PRId64
                                              " activities that its first line counts",
                                              project->job_count);
}

/* Moves on to the next line that begins with the label, and past its colon. */
static bool seek(struct import *import, const char *label)
{
    for (; !at_file_end(import); next_line(import)) {
        const char *text = import->at + strspn(import->at, "- \t");
        size_t length = strcspn(text, ":\r\n");
        if (text[length] == ':' && !g_ascii_strncasecmp(text, label, strlen(label))) {
            import->at = text + length + 1;
            return true;
        }
    }
    return import_fail(import, "the file ends where \"%s:\" should be; is it in the sm format?",
                       label);
}

/* Moves on to a section's first row of numbers, past its headings. */
static bool seek_section(struct import *import, const char *title)
{
    if (!seek(import, title))
        return false;
    while (!at_file_end(import) && !g_ascii_isdigit(*import->at) && *import->at != '*')
        next_line(import);
    return true;
}

/* A count that PSPLIB's other formats may raise. */
static bool take_only(struct import *import, const char *what, int64_t supported)
{
    int64_t count;
    g_autofree char *phrase = g_strconcat("the count of ", what, NULL);
    return take(import, phrase, 0, LIMIT_WHOLE, &count) &&
           (count == supported ||
            import_fail(import, "%s is %" PRId64 ", and only %" PRId64 " can be imported", phrase,
                        count, supported));
}

static bool take_psplib_counts(struct project *project)
{
    struct import *import = project->import;
    int64_t ignored, release;
    if (!seek(import, "projects") || !take_only(import, "projects", 1) || !seek(import, "jobs") ||
        !take(import, "the count of jobs", 1, MOST_JOBS, &project->job_count) ||
        !seek(import, "renewable") ||
        !take(import, "the count of renewable resources", 0, MOST_POOLS, &project->pool_count) ||
        !seek(import, "nonrenewable") || !take_only(import, "nonrenewable resources", 0) ||
        !seek(import, "doubly constrained") ||
        !take_only(import, "doubly constrained resources", 0) ||
        !seek_section(import, "PROJECT INFORMATION") ||
        !take(import, "the project's number", 0, LIMIT_WHOLE, &ignored) ||
        !take(import, "its count of jobs", 0, LIMIT_WHOLE, &ignored) ||
        !take(import, "its release date", 0, LIMIT_TICKS, &release))
        return false;
    struct row *order = import_order(import, 1);
    if (release)
        row_set_number(order, ORDERS_RELEASE, release);
    return true;
}

static bool take_job_number(struct import *import, int64_t job)
{
    return take_next(import, "the number of the next job", job, job, &job);
}

static bool at_section_end(struct project *project)
{
    struct import *import = project->import;
    return at_file_end(import) || !g_ascii_isdigit(*import->at) ||
           import_fail(import,
                       "the section goes on after the %" PRId64 " jobs that the file counts",
                       project->job_count);
}

static bool read_psplib(struct project *project)
{
    struct import *import = project->import;
    if (!take_psplib_counts(project) || !seek_section(import, "PRECEDENCE RELATIONS"))
        return false;
    project->jobs = g_new0(struct job, (size_t)project->job_count + 1);
    for (int64_t job = 1; job <= project->job_count; job++)
        if (!take_job_number(import, job) || !take_only(import, "modes", 1) ||
            !take_successors(project, job))
            return false;
    if (!at_section_end(project) || !seek_section(import, "REQUESTS/DURATIONS"))
        return false;

    /* The availabilities come last, and the requests are held to them. */
    struct import requests = *import;
    if (!seek_section(import, "RESOURCEAVAILABILITIES") || !take_capacities(project))
        return false;
    *import = requests;
    for (int64_t job = 1, mode; job <= project->job_count; job++) {
        if (!take_job_number(import, job) || !take(import, "its only mode", 1, 1, &mode) ||
            !take_requests(project, job))
            return false;
        if (!at_line_end(import))
            return import_fail(import, "the line goes on after the requests of job %" PRId64, job);
    }
    return at_section_end(project);
}

static bool take_project(struct import *import, bool (*read)(struct project *))
{
    struct project project = {.import = import};
    bool sound = read(&project) && link_jobs(&project);
    project_clear(&project);
    return sound;
}

bool take_patterson(struct import *import)
{
    return take_project(import, read_patterson);
}

bool take_psplib(struct import *import)
{
    return take_project(import, read_psplib);
}
