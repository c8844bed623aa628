/* The questions that change nothing. */
#include "common/client/requests.h"
#include "common/client/views.h"
#include "common/model/rows.h"
#include "common/questions/stress.h"
#include "common/tables/event.h"
#include "common/tables/read/pairs.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"
#include "console/api/submit.h"
#include "console/live/feed.h"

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
    relay_conclude(call, answer, error);
}
