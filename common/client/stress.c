#include "common/client/stress.h"

#include <math.h>

#include "common/base/error.h"
#include "common/client/plan.h"
#include "common/client/trial.h"
#include "common/client/views.h"
#include "common/tables/cells/parse.h"

enum { SECONDS_IN_A_DAY = 24 * 60 * 60 };

/* A resource that is down from `from`, or a supply that was due then. */
struct mishap {
    const char *subject;
    int64_t from;
    bool outage;
    json_t *result;
};

/* Lists the resources that have work left, and returns when the last of it ends. */
static int64_t list_outages(struct trial *trial, const Entente__Plan *plan, GArray *mishaps)
{
    GHashTable *places = arena_name_map(trial->arena);
    const GArray *list = plan_compose(trial->arena, plan, NULL);
    int64_t now = trial->settings.now, horizon = now;
    for (guint i = 0; i < list->len; i++) {
        const struct planned *work = &g_array_index(list, struct planned, i);
        if (work->end <= MAX(now, work->start))
            continue;
        horizon = work->end < CG_NEVER ? MAX(horizon, work->end) : horizon;
        const char *resource = name_intern(work->resource);
        if (!g_hash_table_contains(places, resource)) {
            g_hash_table_insert(places, (char *)resource, GUINT_TO_POINTER(mishaps->len));
            g_array_append_vals(mishaps, &(struct mishap){resource, CG_NEVER, true, NULL}, 1);
        }
        struct mishap *mishap = &g_array_index(
            mishaps, struct mishap, GPOINTER_TO_UINT(g_hash_table_lookup(places, resource)));
        mishap->from = MIN(mishap->from, MAX(now, work->start));
    }
    return horizon;
}

static bool list_delays(struct trial *trial, GArray *mishaps, GError **error)
{
    g_autoptr(Scenario) held = client_scenario(trial->client, TABLE_BIT(TABLE_SUPPLIES), error);
    if (!held)
        return false;
    TABLE_FOREACH (supply, held->tables[TABLE_SUPPLIES]) {
        struct mishap delay = {.subject = row_text(supply, SUPPLIES_SUPPLY),
                               .from = row_number(supply, SUPPLIES_ARRIVAL)};
        if (delay.from > trial->settings.now && delay.from < CG_NEVER)
            g_array_append_val(mishaps, delay);
    }
    return true;
}

static bool choose_duration(const struct settings *settings, const char *typed, int64_t horizon,
                            int64_t *duration, GError **error)
{
    if (!typed) {
        int64_t usual =
            settings->unit ? SECONDS_IN_A_DAY / settings->unit : (horizon - settings->now) / 10;
        *duration = MAX(usual, 1);
        return true;
    }
    if (!parse_value(settings, COLUMN_DURATION, typed, duration, error)) {
        g_prefix_error(error, "duration: ");
        return false;
    }
    if (!*duration)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "duration: it must be more than 0");
    return *duration > 0;
}

static const char *summary_of(const Entente__Mediation *outcome)
{
    if (outcome->n_proposals)
        return outcome->proposals[0]->summary;
    EACH (const Entente__Clash, clash, outcome, conflict)
        if (clash->amount)
            return clash->text;
    return outcome->n_conflict ? outcome->conflict[0]->text : "No repair was found in time.";
}

static json_t *try_mishap(struct trial *trial, const struct mishap *mishap, int64_t duration,
                          GError **error)
{
    int64_t until = mishap->from + duration;
    const char *from = trial_cell(trial, mishap->from), *to = trial_cell(trial, until);
    const Entente__Submit *question =
        mishap->outage
            ? trial_question(trial, "outages",
                             (const char *[]){"outage", "(stress)", "resource", mishap->subject,
                                              "from", from, "to", to, NULL})
            : trial_question(trial, "supplies",
                             (const char *[]){"supply", mishap->subject, "arrival", to, NULL});
    g_autoptr(Arena) scratch = arena_new();
    const Entente__Mediation *outcome = client_ask(trial->client, scratch, question, error);
    if (!outcome)
        return NULL;
    return json_pack("{ss ss sI sI ss so ss}", "kind", mishap->outage ? "outage" : "delay",
                     "subject", mishap->subject, "from", (json_int_t)mishap->from, "to",
                     (json_int_t)until, "status", outcome->status, "cost",
                     trial_price(trial, outcome), "summary", summary_of(outcome));
}

static double harm(const struct mishap *mishap)
{
    const json_t *cost = json_object_get(mishap->result, "cost");
    return json_is_number(cost) ? json_number_value(cost) : INFINITY;
}

static int worst_first(const void *a, const void *b)
{
    return (harm(a) < harm(b)) - (harm(a) > harm(b));
}

static void clear_mishap(void *mishap)
{
    json_decref(((struct mishap *)mishap)->result);
}

json_t *stress_plan(struct client *client, const struct stress_request *request, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    struct trial trial = {.client = client, .arena = arena, .options = request->options};
    const Entente__Plan *plan =
        trial_begin(&trial, error) ? client_plan(client, arena, error) : NULL;
    if (!plan)
        return NULL;
    g_autoptr(GArray) mishaps = g_array_new(FALSE, FALSE, sizeof(struct mishap));
    g_array_set_clear_func(mishaps, clear_mishap);
    int64_t horizon = list_outages(&trial, plan, mishaps), duration = 0;
    if (!choose_duration(&trial.settings, request->duration, horizon, &duration, error) ||
        !list_delays(&trial, mishaps, error) || !trial_find_baseline(&trial, error))
        return NULL;

    for (guint i = 0; i < mishaps->len; i++) {
        struct mishap *mishap = &g_array_index(mishaps, struct mishap, i);
        if (request->progress &&
            !request->progress(request->context, i, mishaps->len, mishap->subject))
            g_array_set_size(mishaps, i);
        else if (!(mishap->result = try_mishap(&trial, mishap, duration, error)))
            return NULL;
    }
    g_array_sort(mishaps, worst_first);

    json_t *report = trial_report(&trial), *cases = json_array();
    for (guint i = 0; i < mishaps->len; i++)
        json_array_append(cases, g_array_index(mishaps, struct mishap, i).result);
    json_object_set_new(report, "duration", json_integer(duration));
    json_object_set_new(report, "baseline", amount_json(trial.baseline));
    json_object_set_new(report, "cases", cases);
    return report;
}
