/* The routes that read the plan, its mediations and its history. */
#include "common/client/requests.h"
#include "common/client/views.h"
#include "common/report/report.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"
#include "console/api/rights.h"

enum { USUAL_ENTRIES = 200, MOST_ENTRIES = 10000 };

void api_get_status(struct call *call)
{
    relay(call, NEW(call->arena, get_status));
}

/* Leaves `span` NULL if the query has neither end. */
static bool input_span(struct call *call, Entente__Span **span)
{
    if (!call_query(call, "from") && !call_query(call, "to"))
        return true;
    *span = NEW(call->arena, span);
    if (!input_query_time(call, "from", &(*span)->from) ||
        !input_query_time(call, "to", &(*span)->to))
        return false;
    if ((*span)->to <= (*span)->from)
        call_fail_field(call, "to", "must be given, and be later than \"from\"");
    return (*span)->to > (*span)->from;
}

void api_get_plan(struct call *call)
{
    Entente__GetPlan *request = NEW(call->arena, get_plan);
    uint64_t limit = 0;
    if (!input_span(call, &request->span) ||
        !input_query_whole(call, "since", INT64_MAX, &request->since_version) ||
        !input_query_whole(call, "since_revision", INT64_MAX, &request->since_revision) ||
        !input_query_whole(call, "limit", UINT32_MAX, &limit) ||
        !input_query_flag(call, "archived", &request->archived))
        return;
    if (call->account->factory &&
        (limit || call_query(call, "since") || call_query(call, "since_revision"))) {
        call_fail(call, FAILURE_FORBIDDEN, "an account of one factory may ask only for a window");
        return;
    }
    request->has_since_version = call_query(call, "since") != NULL;
    request->has_since_revision = call_query(call, "since_revision") != NULL;
    request->after = lent(call_query(call, "after"));
    request->limit = (uint32_t)limit;
    Entente__Plan *plan = relay_ask(call, request);
    if (!plan)
        return;
    rights_trim_plan(call, plan);
    call_reply_json(call, MHD_HTTP_OK, message_json(plan));
}

void api_get_plant(struct call *call)
{
    Entente__GetPlant *request = NEW(call->arena, get_plant);
    Entente__Plant *plant = input_span(call, &request->span) ? relay_ask(call, request) : NULL;
    if (!plant)
        return;
    rights_trim_plant(call, plant);
    call_reply_json(call, MHD_HTTP_OK, message_json(plant));
}

void api_get_history(struct call *call)
{
    Entente__GetHistory *request = NEW(call->arena, get_history);
    uint64_t limit = USUAL_ENTRIES;
    if (!input_query_whole(call, "after", INT64_MAX, &request->after) ||
        !input_query_whole(call, "before", INT64_MAX, &request->before) ||
        !input_query_whole(call, "mediation", INT64_MAX, &request->mediation) ||
        !input_query_whole(call, "limit", MOST_ENTRIES, &limit))
        return;
    if (!limit) {
        call_fail_field(call, "limit", "must be at least 1");
        return;
    }
    request->limit = (uint32_t)limit;
    request->latest = !call_query(call, "after");
    request->words = lent(call_query(call, "words"));
    request->order = lent(call_query(call, "order"));
    g_auto(GStrv) kinds = request->kinds = g_strsplit(lent(call_query(call, "kind")), ",", -1);
    request->n_kinds = g_strv_length(kinds);
    if (!relay_client(call))
        return;
    g_autoptr(GError) error = NULL;
    const Entente__History *history =
        client_search_history(call->client, call->arena, request, &error);
    if (!history) {
        relay_fail(call, error);
        return;
    }
    json_t *entries = json_array();
    EACH (const Entente__Entry, entry, history, entries)
        json_array_append_new(entries, entry_json(entry));
    call_reply_json(call, MHD_HTTP_OK,
                    json_pack("{so sI}", "entries", entries, "end", (json_int_t)history->end));
}

/* The number of the mediation that the path names, or 0 after replying that there is none. */
static uint64_t find_mediation(struct call *call)
{
    uint64_t number = 0;
    const Entente__Status *status =
        input_mediation(call, &number) ? relay_ask(call, NEW(call->arena, get_status)) : NULL;
    if (!status)
        return 0;
    if (status->mediation && number <= status->mediation)
        return number ? number : status->mediation;
    call_fail(call, FAILURE_NOT_FOUND, "there has been no such mediation yet");
    return 0;
}

void api_get_mediation(struct call *call)
{
    Entente__GetMediation *request = NEW(call->arena, get_mediation);
    if (!input_query_flag(call, "wait", &request->wait))
        return;
    request->number = find_mediation(call);
    if (request->number)
        relay(call, request);
}

void api_get_report(struct call *call)
{
    uint64_t number = find_mediation(call);
    if (!number)
        return;
    g_autoptr(GError) error = NULL;
    struct report report;
    if (report_gather(&report, call->client, call->arena, number, &error))
        call_reply_document(call, MHD_HTTP_OK, report_html(&report));
    else
        relay_fail(call, error);
}
