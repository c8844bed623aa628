/* For the boss: load against capacity, the share that is on time, and what disruptions have cost.
 */
#include <math.h>

#include "common/answers/making.h"
#include "common/base/error.h"

enum { WEEK = 7 * 86400, FIRST_MONDAY = 4 * 86400, MOST_WEEKS = 26, WEEKS_WITHOUT_UNIT = 10 };

/* From the present week to the last that has work. With no unit, a tenth of the plan serves. */
struct weeks {
    int64_t first, length, count;
};

static int64_t week_of(const struct weeks *weeks, int64_t time)
{
    return time - ((time - weeks->first) % weeks->length + weeks->length) % weeks->length;
}

static struct weeks weeks_of(const struct answering *answering)
{
    const struct settings *settings = &answering->settings;
    int64_t horizon = settings->now + 1;
    EACH (const Entente__Job, job, answering->plan, jobs)
        horizon = job_delivery(job) < CG_NEVER ? MAX(horizon, job_delivery(job)) : horizon;
    struct weeks weeks = {settings->now, (horizon - settings->now - 1) / WEEKS_WITHOUT_UNIT + 1, 0};
    if (settings->unit) {
        int64_t to_monday = ((FIRST_MONDAY - settings->epoch) % WEEK + WEEK) % WEEK;
        weeks.length = WEEK / settings->unit;
        weeks.first = settings->has_epoch ? to_monday / settings->unit : 0;
        weeks.first = week_of(&weeks, settings->now);
    }
    weeks.count = MIN((horizon - weeks.first - 1) / weeks.length + 1, MOST_WEEKS);
    return weeks;
}

static int64_t open_ticks(const Entente__Plant__Resource *resource, int64_t from, int64_t to)
{
    size_t low = 0;
    for (size_t high = resource->n_closed; low < high;) {
        size_t middle = (low + high) / 2;
        if (resource->closed[middle]->to <= from)
            low = middle + 1;
        else
            high = middle;
    }
    int64_t open = MAX(to - from, 0);
    for (; open && low < resource->n_closed && resource->closed[low]->from < to; low++)
        open -= MIN(to, resource->closed[low]->to) - MAX(from, resource->closed[low]->from);
    return open;
}

/* In open ticks times units, from `now` on. */
struct gauge {
    const Entente__Plant__Resource *resource;
    double load[MOST_WEEKS], capacity[MOST_WEEKS];
};

struct gauging {
    struct weeks weeks;
    int64_t now;
};

static void spread(const struct gauging *gauging, const Entente__Plant__Resource *resource,
                   struct cg_span span, int64_t units, double *sums)
{
    const struct weeks *weeks = &gauging->weeks;
    span.from = MAX(span.from, gauging->now);
    for (int64_t week = (span.from - weeks->first) / weeks->length; week < weeks->count; week++) {
        int64_t from = weeks->first + week * weeks->length;
        if (from >= span.to)
            return;
        sums[week] += (double)units * (double)open_ticks(resource, MAX(from, span.from),
                                                         MIN(from + weeks->length, span.to));
    }
}

static void gauge_capacity(const struct gauging *gauging, struct gauge *gauge)
{
    const Entente__Plant__Resource *resource = gauge->resource;
    spread(gauging, resource, (struct cg_span){0, CG_NEVER}, resource->capacity, gauge->capacity);
    EACH (const Entente__Plant__Period, lost, resource, periods)
        spread(gauging, resource, (struct cg_span){lost->from, lost->to},
               -MIN(lost->amount, resource->capacity), gauge->capacity);
    EACH (const Entente__Plant__Period, lost, resource, shortfalls)
        spread(gauging, resource, (struct cg_span){lost->from, lost->to}, -lost->amount,
               gauge->capacity);
}

static void gauge_load(const struct gauging *gauging, GHashTable *gauges, const char *resource,
                       const Entente__Booking *booking, int64_t amount)
{
    struct gauge *gauge = g_hash_table_lookup(gauges, name_intern(resource));
    if (gauge)
        spread(gauging, gauge->resource, (struct cg_span){booking->start, booking->end},
               MAX(amount, 1), gauge->load);
}

static void add_gauge(const struct answering *answering, const struct weeks *weeks,
                      const struct gauge *gauge)
{
    for (int64_t week = 0; week < weeks->count; week++)
        answer_add(answering, "load",
                   json_pack("{so so sI so so so}", "factory", text_json(gauge->resource->factory),
                             "resource", text_json(gauge->resource->resource), "week",
                             (json_int_t)weeks->first + week * weeks->length, "load",
                             amount_json(gauge->load[week]), "capacity",
                             amount_json(MAX(gauge->capacity[week], 0)), "share",
                             share_json(gauge->load[week], gauge->capacity[week])));
}

static bool add_load(const struct answering *answering, const struct weeks *weeks, GError **error)
{
    Arena *arena = answering->arena;
    const struct gauging gauging = {*weeks, answering->settings.now};
    Entente__GetPlant *request = NEW(arena, get_plant);
    request->span = NEW(arena, span);
    request->span->from = gauging.now;
    request->span->to = weeks->first + weeks->count * weeks->length;
    const Entente__Plant *plant = client_ask(answering->client, arena, request, error);
    if (plant && plant->n_missing)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "%s does not answer, so the capacity is not known", plant->missing[0]);
    if (!plant || plant->n_missing)
        return false;
    struct gauge *all = ARENA_ARRAY(arena, struct gauge, plant->n_resources);
    GHashTable *gauges = arena_name_map(arena);
    for (size_t i = 0; i < plant->n_resources; i++) {
        all[i].resource = plant->resources[i];
        gauge_capacity(&gauging, &all[i]);
        g_hash_table_insert(gauges, lent(name_intern(all[i].resource->resource)), &all[i]);
    }
    EACH (const Entente__Job, job, answering->plan, jobs) {
        EACH (const Entente__Booking, booking, job, bookings) {
            gauge_load(&gauging, gauges, booking->resource, booking, booking->amount);
            EACH (const Entente__Assignment, held, booking, with)
                gauge_load(&gauging, gauges, held->resource, booking, held->amount);
        }
    }
    for (size_t i = 0; i < plant->n_resources; i++)
        add_gauge(answering, weeks, &all[i]);
    return true;
}

struct promise {
    int64_t week;
    bool kept;
};

static int by_week(const void *a, const void *b)
{
    const struct promise *x = a, *y = b;
    return (x->week > y->week) - (x->week < y->week);
}

static json_t *punctuality_json(json_int_t orders, json_int_t on_time)
{
    return json_pack("{sI sI so}", "orders", orders, "on_time", on_time, "share",
                     share_json((double)on_time, (double)orders));
}

/* By the week in which they are due. An order that is not planned is not on time. */
static void add_punctuality(const struct answering *answering, const struct weeks *weeks)
{
    GArray *promises = arena_vector(answering->arena, sizeof(struct promise));
    EACH (const Entente__Job, job, answering->plan, jobs)
        if (job->due < CG_NEVER && (!job->cancelled || (job->done && job->n_bookings)) &&
            !*job->makes)
            g_array_append_vals(
                promises,
                &(struct promise){week_of(weeks, job->due), job_delivery(job) <= job->due}, 1);
    g_array_sort(promises, by_week);
    json_int_t all_kept = 0, count = 0, kept = 0;
    for (guint i = 0; i < promises->len; i++) {
        const struct promise *promise = &g_array_index(promises, struct promise, i);
        count++;
        kept += promise->kept;
        all_kept += promise->kept;
        if (i + 1 < promises->len && promise[1].week == promise->week)
            continue;
        json_t *row = punctuality_json(count, kept);
        json_object_set_new(row, "week", json_integer(promise->week));
        answer_add(answering, "on_time", row);
        count = kept = 0;
    }
    json_object_set_new(answering->report, "in_all", punctuality_json(promises->len, all_kept));
}

static json_t *money_json(bool known, double amount)
{
    return known ? amount_json(round(amount * DECIMAL_ONE) / DECIMAL_ONE) : json_null();
}

static void add_version(const struct answering *answering, const Entente__Version *version)
{
    json_t *events = json_array();
    EACH (const char, event, version, events)
        json_array_append_new(events, text_json(event));
    answer_add(answering, "costs",
               json_pack("{sI sI so so so so so sI so so}", "version",
                         (json_int_t)version->plan_version, "time", (json_int_t)version->now, "who",
                         text_json(version->who), "unrepaired",
                         money_json(version->has_cost_before && version->has_cost_unrepaired,
                                    version->cost_unrepaired - version->cost_before),
                         "price", money_json(version->has_price, version->price), "accepted",
                         money_json(version->has_cost_before, version->cost - version->cost_before),
                         "plan_cost", money_json(true, version->cost), "changed",
                         (json_int_t)version->changed, "events", events, "summary",
                         text_json(version->summary)));
}

static bool make(const struct answering *answering, GError **error)
{
    Entente__GetChronicle *request = NEW(answering->arena, get_chronicle);
    request->versions = true;
    const struct weeks weeks = weeks_of(answering);
    const Entente__Chronicle *chronicle =
        client_ask(answering->client, answering->arena, request, error);
    if (!chronicle || !add_load(answering, &weeks, error))
        return false;
    json_object_set_new(answering->report, "week_length", json_integer(weeks.length));
    add_punctuality(answering, &weeks);
    EACH (const Entente__Version, version, chronicle, versions)
        add_version(answering, version);
    return true;
}

const struct answer overview_answer = {
    .name = "overview",
    .looks_back = true,
    .make = make,
    .sheets =
        (const struct sheet[]){{"load", "Load against capacity, from now on",
                                "There are no resources.",
                                (const struct field[]){{"factory", FIELD_TEXT},
                                                       {"resource", FIELD_TEXT},
                                                       {"week", FIELD_TIME},
                                                       {"load", FIELD_DURATION},
                                                       {"capacity", FIELD_DURATION},
                                                       {"share", FIELD_SHARE},
                                                       {0}}},
                               {"on_time", "Orders on time, by the week in which they are due",
                                "No order has a due date.",
                                (const struct field[]){{"week", FIELD_TIME},
                                                       {"orders", FIELD_NUMBER},
                                                       {"on_time", FIELD_NUMBER},
                                                       {"share", FIELD_SHARE},
                                                       {0}}},
                               {"costs", "What each disruption and its repair added to the cost",
                                "No proposal has been accepted.",
                                (const struct field[]){{"version", FIELD_NUMBER},
                                                       {"time", FIELD_TIME},
                                                       {"who", FIELD_TEXT},
                                                       {"unrepaired", FIELD_MONEY},
                                                       {"price", FIELD_MONEY},
                                                       {"accepted", FIELD_MONEY},
                                                       {"plan_cost", FIELD_MONEY},
                                                       {"changed", FIELD_NUMBER},
                                                       {"events", FIELD_NAMES},
                                                       {0}}},
                               {0}},
};
