#include "common/tables/timetable.h"

#include "common/tables/civil.h"
#include "common/tables/hours.h"
#include "common/tables/outages.h"
#include "common/tables/roles.h"
#include "common/tables/routing.h"

struct open_time {
    GArray *extra, *closed; /* of struct cg_span */
    struct cg_calendar *calendar;
};

struct timetable {
    const struct scenario *scenario;
    bool at_best;
    GHashTable *open_times; /* by resource */
    GHashTable *crews;      /* from a plan row to its assignments; NULL until it is needed */
    struct roles *roles;
};

static void open_time_free(void *data)
{
    struct open_time *open = data;
    g_array_unref(open->extra);
    g_array_unref(open->closed);
    cg_calendar_free(open->calendar);
    g_free(open);
}

struct timetable *timetable_new(const struct scenario *scenario)
{
    struct timetable *timetable = g_new0(struct timetable, 1);
    timetable->scenario = scenario;
    timetable->open_times = name_map_new(open_time_free);
    timetable->roles = roles_new(scenario->tables[TABLE_NEEDS], scenario->tables[TABLE_SKILLS]);
    return timetable;
}

struct timetable *timetable_at_best(const struct scenario *scenario)
{
    struct timetable *timetable = timetable_new(scenario);
    timetable->at_best = true;
    return timetable;
}

void timetable_free(struct timetable *timetable)
{
    if (!timetable)
        return;
    g_hash_table_unref(timetable->open_times);
    g_clear_pointer(&timetable->crews, g_hash_table_unref);
    roles_free(timetable->roles);
    g_free(timetable);
}

static bool applies(const struct timetable *timetable, const struct row *row)
{
    if (row->table == TABLE_OVERTIME)
        return timetable->at_best || !row_number(row, OVERTIME_COST);
    return !timetable->at_best && !(row->table == TABLE_OUTAGES && row_has(row, OUTAGES_AMOUNT));
}

/* Outages, overtime and maintenance all begin with a name, a resource, from and to. */
static void add_spans(const struct timetable *timetable, enum table_id table, const char *resource,
                      GArray *spans)
{
    const GPtrArray *rows =
        table_where(timetable->scenario->tables[table], OUTAGES_RESOURCE, resource);
    for (unsigned i = 0; i < rows->len; i++) {
        const struct row *row = rows->pdata[i];
        const struct settings *settings = &timetable->scenario->settings;
        struct cg_span span = {row_number(row, OUTAGES_FROM), row_number(row, OUTAGES_TO)};
        span = table == TABLE_OUTAGES ? outage_span(row, settings, settings->now) : span;
        if (span.from < span.to && applies(timetable, row))
            g_array_append_val(spans, span);
    }
}

static const struct cg_span *spans_of(const GArray *spans, int *count)
{
    *count = (int)spans->len;
    return (const struct cg_span *)spans->data;
}

static const struct open_time *open_time_of(struct timetable *timetable, const char *resource)
{
    struct open_time *open = g_hash_table_lookup(timetable->open_times, resource);
    if (open)
        return open;
    open = g_new(struct open_time, 1);
    open->extra = g_array_new(FALSE, FALSE, sizeof(struct cg_span));
    open->closed = g_array_new(FALSE, FALSE, sizeof(struct cg_span));
    add_spans(timetable, TABLE_OVERTIME, resource, open->extra);
    add_spans(timetable, TABLE_MAINTENANCE, resource, open->closed);

    const struct row *row = table_get(timetable->scenario->tables[TABLE_RESOURCES], resource);
    struct outage_names meant =
        row ? outage_names_of(timetable->scenario, row) : (struct outage_names){{resource}};
    for (const char *const *name = meant.names; *name; name++)
        add_spans(timetable, TABLE_OUTAGES, *name, open->closed);
    struct cg_hours hours = {0};
    g_autoptr(GArray) pattern = hours_pattern(
        timetable->scenario, row ? row_text(row, RESOURCES_CALENDAR) : NULL, &hours.period);
    hours.pattern = spans_of(pattern, &hours.pattern_count);
    hours.extra = spans_of(open->extra, &hours.extra_count);
    hours.closed = spans_of(open->closed, &hours.closed_count);
    open->calendar = cg_calendar_new(&hours);
    g_hash_table_insert(timetable->open_times, (char *)resource, open);
    return open;
}

const struct cg_calendar *timetable_calendar(struct timetable *timetable, const char *resource)
{
    return open_time_of(timetable, resource)->calendar;
}

/* Work that goes on while all of some resources are open. */
struct stint {
    const struct open_time **held;
    unsigned count;
    cg_time time, work; /* how far it has come, and what is left */
};

static void work_until(struct stint *stint, cg_time limit)
{
    while (stint->work && stint->time < limit) {
        cg_time opens = stint->time, closes = MIN(limit, stint->time + stint->work);
        for (unsigned i = 0; i < stint->count; i++) {
            const struct cg_calendar *calendar = stint->held[i]->calendar;
            opens = MAX(opens, cg_calendar_next_open(calendar, stint->time, 1));
            closes = MIN(closes, cg_calendar_next_closed(calendar, stint->time));
        }
        stint->work -= closes - stint->time;
        stint->time = MIN(limit, MAX(opens, closes));
    }
}

static cg_time first_edge(const GArray *spans, cg_time after, cg_time first)
{
    for (unsigned i = 0; i < spans->len; i++) {
        struct cg_span span = g_array_index(spans, struct cg_span, i);
        if (span.to > after)
            first = MIN(first, span.from > after ? span.from : span.to);
    }
    return first;
}

/* Until some overtime or stop next begins or ends, each week is like the last. */
static void skip_weeks_like_the_last(struct stint *stint, cg_time week, cg_time done)
{
    cg_time edge = CG_NEVER;
    for (unsigned i = 0; i < stint->count; i++) {
        edge = first_edge(stint->held[i]->extra, stint->time - week, edge);
        edge = first_edge(stint->held[i]->closed, stint->time - week, edge);
    }
    cg_time weeks = MAX(edge - stint->time, 0) / week;
    if (done)
        weeks = MIN(weeks, (stint->work - 1) / done);
    stint->time += weeks * week;
    stint->work -= weeks * done;
}

cg_time timetable_finish(struct timetable *timetable, const char *const *resources, unsigned count,
                         cg_time start, cg_time work)
{
    if (count == 1)
        return cg_calendar_finish(timetable_calendar(timetable, *resources), start, work);
    g_autofree const struct open_time **held = g_new(const struct open_time *, count);
    for (unsigned i = 0; i < count; i++)
        held[i] = open_time_of(timetable, resources[i]);
    struct stint stint = {held, count, start, work};
    cg_time week = WEEK / MAX(timetable->scenario->settings.unit, 1);
    while (stint.work && stint.time < CG_NEVER) {
        cg_time before = stint.work;
        work_until(&stint, MIN(stint.time + week, CG_NEVER));
        if (stint.work)
            skip_weeks_like_the_last(&stint, week, before - stint.work);
    }
    return stint.time;
}

/* NULL if it has none. */
static const GPtrArray *crew_of(struct timetable *timetable, const struct row *planned)
{
    struct table *const *tables = timetable->scenario->tables;
    if (!timetable->crews) {
        timetable->crews =
            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
        TABLE_FOREACH (assignment, tables[TABLE_ASSIGNMENTS]) {
            struct row *key = scenario_planned(timetable->scenario, assignment);
            GPtrArray *crew = g_hash_table_lookup(timetable->crews, key);
            if (!crew)
                g_hash_table_insert(timetable->crews, key, crew = g_ptr_array_new());
            g_ptr_array_add(crew, assignment);
        }
    }
    const struct row *key = table_find(tables[TABLE_PLAN], planned);
    return key ? g_hash_table_lookup(timetable->crews, key) : NULL;
}

cg_time timetable_end(struct timetable *timetable, const struct row *planned)
{
    if (row_has(planned, PLAN_ACTUAL_END))
        return row_number(planned, PLAN_ACTUAL_END);
    struct table *const *tables = timetable->scenario->tables;
    const char *resource = row_text(planned, PLAN_RESOURCE);
    const struct row *order = table_get(tables[TABLE_ORDERS], row_text(planned, PLAN_ORDER));
    const char *product = order ? row_text(order, ORDERS_PRODUCT) : NULL;
    int64_t step = row_number(planned, PLAN_STEP);
    const struct row *way =
        product ? table_get_step(tables[TABLE_ROUTINGS], product, step, resource) : NULL;
    if (!way)
        return CG_NEVER;
    int64_t left = row_number(order, ORDERS_QUANTITY) - row_number(planned, PLAN_DONE);
    cg_time work = routing_work(way, MAX(left, 0));
    const GPtrArray *crew = crew_of(timetable, planned);
    g_autofree const char **held = g_new(const char *, 1 + (crew ? crew->len : 0));
    unsigned count = 0;
    held[count++] = resource;
    for (unsigned i = 0; crew && i < crew->len; i++) {
        const char *holder = row_text(crew->pdata[i], ASSIGNMENTS_RESOURCE);
        if (!holder)
            return CG_NEVER;
        const struct way_role *role =
            way_role_named(roles_of_way(timetable->roles, product, step, resource),
                           row_text(crew->pdata[i], ASSIGNMENTS_ROLE));
        const struct candidate *candidate = way_role_candidate(role, holder);
        work += candidate ? row_number(candidate->need, NEEDS_DURATION) : 0;
        held[count++] = holder;
    }
    return timetable_finish(timetable, held, count, row_number(planned, PLAN_START), work);
}
