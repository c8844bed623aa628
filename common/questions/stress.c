#include "common/questions/stress.h"

#include <math.h>

#include "common/base/error.h"
#include "common/client/views.h"
#include "common/questions/mishaps.h"
#include "common/tables/cells/parse.h"

enum { SECONDS_IN_A_DAY = 24 * 60 * 60 };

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

static const char *summary_of(const Entente__Mediation *outcome, const Entente__Proposal *repair)
{
    if (repair)
        return repair->summary;
    EACH (const Entente__Clash, clash, outcome, conflict)
        if (clash->amount)
            return clash->text;
    return outcome->n_conflict ? outcome->conflict[0]->text : "No repair was found in time.";
}

static json_t *price_json(const struct yardstick *yardstick, bool known, double cost)
{
    return known ? amount_json(yardstick_price(yardstick, cost)) : json_null();
}

static json_t *try_mishap(struct trial *trial, const struct yardstick *yardstick,
                          const struct mishap *mishap, int64_t duration, GError **error)
{
    g_autoptr(Arena) scratch = arena_new();
    Entente__Submit *question = mishap_question(trial, mishap, duration);
    const Entente__Mediation *outcome = trial_ask(trial, scratch, yardstick, question, error);
    if (!outcome)
        return NULL;
    const Entente__Proposal *repair = yardstick_repair(yardstick, outcome);
    bool proved = !repair || repair == outcome->proposals[0];
    return json_pack("{ss ss sI sI sI ss so so ss so}", "kind", mishap_kind_name(mishap->kind),
                     "subject", mishap->subject, "from", (json_int_t)mishap->from, "to",
                     (json_int_t)mishap->from + duration, "amount", (json_int_t)mishap->amount,
                     "status", proved ? outcome->status : "feasible", "cost",
                     price_json(yardstick, repair != NULL, repair ? repair->cost : 0), "unrepaired",
                     price_json(yardstick, outcome->has_cost_unrepaired, outcome->cost_unrepaired),
                     "summary", summary_of(outcome, repair), "change",
                     message_json(question->changes[0]));
}

static double harm(const void *result)
{
    const json_t *cost = json_object_get(*(const json_t *const *)result, "cost");
    return json_is_number(cost) ? json_number_value(cost) : INFINITY;
}

static int worst_first(const void *a, const void *b)
{
    return (harm(a) < harm(b)) - (harm(a) > harm(b));
}

json_t *stress_plan(struct client *client, const struct stress_request *request, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    struct trial trial = {.client = client, .arena = arena, .options = request->options};
    struct yardstick yardstick;
    int64_t horizon = 0, duration = 0;
    const GArray *mishaps =
        trial_begin(&trial, error) ? mishaps_list(&trial, &horizon, error) : NULL;
    if (!mishaps ||
        !choose_duration(&trial.settings, request->duration, horizon, &duration, error) ||
        !trial_measure(&trial, &yardstick, error))
        return NULL;

    g_autoptr(json_t) cases = json_array();
    GPtrArray *results = arena_list(arena);
    EACH_ELEMENT (const struct mishap, mishap, mishaps) {
        if (request->progress &&
            !request->progress(request->context, results->len, mishaps->len, mishap->subject))
            break;
        json_t *result = try_mishap(&trial, &yardstick, mishap, duration, error);
        if (!result)
            return NULL;
        g_ptr_array_add(results, result);
        json_array_append_new(cases, result);
    }
    g_ptr_array_sort(results, worst_first);

    json_t *report = stamp_json(trial.status), *ranked = json_array();
    EACH_IN (json_t, result, results)
        json_array_append(ranked, result);
    json_object_set_new(report, "duration", json_integer(duration));
    json_object_set_new(report, "baseline", amount_json(yardstick.cost));
    json_object_set_new(report, "cases", ranked);
    return report;
}
