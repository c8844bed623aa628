/* The questions that change nothing. */
#include "common/client/quote.h"
#include "common/client/requests.h"
#include "common/client/stress.h"
#include "common/client/views.h"
#include "common/model/rows.h"
#include "common/tables/event.h"
#include "common/tables/read/pairs.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"
#include "console/api/submit.h"
#include "console/live/feed.h"

enum { MOST_DATES = 50 };

/* The mediator names a new outage only when it is real. */
static const char **pairs_with_a_name(const Entente__Row *typed)
{
    const char **pairs = g_new0(const char *, typed->n_cells + 3);
    bool named = table_named(typed->table) != TABLE_OUTAGES || row_message_cell(typed, "outage");
    for (size_t i = 0; i < typed->n_cells; i++)
        pairs[i] = typed->cells[i];
    pairs[typed->n_cells] = named ? NULL : "outage";
    pairs[typed->n_cells + 1] = named ? NULL : "supposed outage";
    return pairs;
}

/* No table holds a what-if's changes, so its answer gives them back as they were understood. */
static json_t *understood(const Entente__Submit *submit, const Entente__Mediation *outcome)
{
    struct settings settings = settings_of(outcome->settings);
    g_autoptr(Problems) problems = problems_new();
    json_t *changes = json_array();
    EACH (Entente__Row, typed, submit, changes) {
        g_autofree const char **pairs = pairs_with_a_name(typed);
        g_autoptr(Event) event =
            event_from_pairs(&settings, typed->table, pairs, typed->deletes, problems);
        if (!event)
            continue;
        g_auto(GStrv) cells = event_to_pairs(event);
        Entente__Row row = *typed;
        row.table = lent(table_spec(event->table)->name);
        row.cells = cells;
        row.n_cells = g_strv_length(cells);
        json_array_append_new(changes, message_json(&row));
    }
    return changes;
}

void api_post_what_if(struct call *call)
{
    const Entente__Submit *submit = submit_from_body(call, true);
    const Entente__Mediation *outcome = submit ? relay_ask(call, submit) : NULL;
    if (!outcome)
        return;
    json_t *answer = message_json(outcome);
    json_object_set_new(answer, "changes", understood(submit, outcome));
    call_reply_json(call, MHD_HTTP_OK, answer);
}

/* An error about one of a question's own arguments begins with that argument's name. */
static void conclude(struct call *call, json_t *answer, const GError *error)
{
    g_auto(GStrv) parts = answer ? NULL : g_strsplit(error->message, ": ", 2);
    if (answer)
        call_reply_json(call, MHD_HTTP_OK, answer);
    else if (g_strv_length(parts) == 2 && json_object_get(call->body, parts[0]))
        call_fail_field(call, parts[0], "%s", parts[1]);
    else
        relay_fail(call, error);
}

void api_post_quote(struct call *call)
{
    struct quote_request request = {
        .quantity = "1", .dates = QUOTE_USUAL_DATES, .options = ENTENTE__SEARCH_OPTIONS__INIT};
    if (!input_only(call, FIELDS("product", "quantity", "due", "dates", "options")) ||
        !input_text(call, "product", &request.product) ||
        !input_text(call, "quantity", &request.quantity) ||
        !input_text(call, "due", &request.due) ||
        !input_whole(call, "dates", MOST_DATES, &request.dates) ||
        !input_options(call, &request.options))
        return;
    if (!request.product) {
        call_fail_field(call, "product", "name the product to quote for");
    } else if (relay_client(call)) {
        g_autoptr(GError) error = NULL;
        json_t *answer = quote_order(call->client, &request, &error);
        conclude(call, answer, error);
    }
}

static bool on_progress(void *context, unsigned done, unsigned total, const char *subject)
{
    struct call *call = context;
    feed_publish(call->site->feed, FEED_PROGRESS,
                 json_pack("{ss sI sI ss so*}", "task", "stress", "done", (json_int_t)done, "total",
                           (json_int_t)total, "subject", subject, "tag",
                           json_string(call_query(call, "tag"))));
    return !call_abandoned(call);
}

void api_post_stress(struct call *call)
{
    struct stress_request request = {
        .options = ENTENTE__SEARCH_OPTIONS__INIT, .progress = on_progress, .context = call};
    if (!input_only(call, FIELDS("duration", "options")) ||
        !input_text(call, "duration", &request.duration) ||
        !input_options(call, &request.options) || !relay_client(call))
        return;
    g_autoptr(GError) error = NULL;
    json_t *answer = stress_plan(call->client, &request, &error);
    conclude(call, answer, error);
}
