#include <math.h>

#include "common/answers/making.h"
#include "common/base/error.h"

enum { MOST_TRIES = 3 };

const struct answer *answer_named(const char *name)
{
    static const struct answer *const all[] = {&sales_answer,     &changes_answer,
                                               &stock_answer,     &overview_answer,
                                               &writeback_answer, &unreported_answer};
    EACH_OF (const struct answer, answer, all, G_N_ELEMENTS(all))
        if (g_str_equal(answer->name, name))
            return answer;
    return NULL;
}

static json_t *make(struct client *client, const struct answer *answer,
                    const struct answer_request *request, bool *overtaken, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__Status *status = client_status(client, arena, error);
    Entente__GetPlan *which = NEW(arena, get_plan);
    which->archived = answer->looks_back;
    const Entente__Plan *plan = status ? client_ask(client, arena, which, error) : NULL;
    if (!plan)
        return NULL;
    g_autoptr(json_t) report = stamp_json(status);
    uint64_t since = request->has_since ? request->since : MAX(plan->plan_version, 1) - 1;
    json_object_set_new(report, "undecided", json_boolean(client_must_decide(client, status)));
    if (answer->compares)
        json_object_set_new(report, "since", json_integer((json_int_t)since));
    for (const struct sheet *sheet = answer->sheets; sheet->key; sheet++)
        json_object_set_new(report, sheet->key, json_array());
    const struct answering answering = {
        client, arena, plan, settings_of(plan->settings), since, name_from(lent(request->only)),
        report};
    const Entente__Status *after =
        answer->make(&answering, error) ? client_status(client, arena, error) : NULL;
    *overtaken = after && after->revision != status->revision;
    return after ? g_steal_pointer(&report) : NULL;
}

/* It takes several requests, between which the plan may change. */
json_t *answer_get(struct client *client, const struct answer *answer,
                   const struct answer_request *request, GError **error)
{
    for (int tries = 1;; tries++) {
        bool overtaken = false;
        json_t *report = make(client, answer, request, &overtaken, error);
        if (!overtaken || tries == MOST_TRIES)
            return report;
        json_decref(report);
    }
}

struct settings answer_settings(const json_t *report)
{
    const json_t *given = json_object_get(report, "settings");
    return (struct settings){.now = json_integer_value(json_object_get(given, "now")),
                             .unit = json_integer_value(json_object_get(given, "unit")),
                             .has_epoch = json_object_get(given, "epoch") != NULL,
                             .epoch = json_integer_value(json_object_get(given, "epoch")),
                             .rate_per = 1};
}

char *field_text(const json_t *value)
{
    GString *text = g_string_new(json_string_value(value));
    for (size_t i = 0; i < json_array_size(value); i++)
        g_string_append_printf(text, "%s%s", i ? "; " : "",
                               json_string_value(json_array_get(value, i)));
    return g_string_free(text, FALSE);
}

void answer_add(const struct answering *answering, const char *sheet, json_t *row)
{
    json_array_append_new(json_object_get(answering->report, sheet), row);
}

json_t *time_json(int64_t ticks)
{
    return ticks < CG_NEVER ? json_integer(ticks) : json_null();
}

json_t *share_json(double part, double whole)
{
    return whole > 0 ? amount_json(round(part / whole * DECIMAL_ONE) / DECIMAL_ONE) : json_null();
}

const struct scenario *answer_tables(const struct answering *answering, unsigned tables,
                                     GError **error)
{
    struct scenario *held = client_scenario_with_archive(answering->client, tables, error);
    return held ? arena_own(answering->arena, held, (GDestroyNotify)scenario_free) : NULL;
}

bool answer_refuse_only(const struct answering *answering, const struct answer *answer,
                        GError **error)
{
    g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s: there is no %s \"%s\"", answer->only,
                answer->only, answering->only);
    return false;
}

int64_t job_delivery(const Entente__Job *job)
{
    int64_t end = job->n_bookings && (job->done || !(job->held || job->partial)) ? 0 : CG_NEVER;
    EACH (const Entente__Booking, booking, job, bookings)
        end = MAX(end, booking->end);
    return end;
}
