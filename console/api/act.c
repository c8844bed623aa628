/* The routes that change something. */
#include "common/client/requests.h"
#include "common/client/views.h"
#include "common/questions/improve.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"
#include "console/api/rights.h"
#include "console/api/submit.h"

void api_post_event(struct call *call)
{
    const Entente__Submit *submit = submit_from_body(call, false);
    if (submit && !submit->n_changes && !submit->n_lots && !submit->has_at)
        call_fail_field(call, "changes", "give some changes, or \"at\" to move the clock");
    else if (submit && rights_check_submit(call, submit))
        relay(call, submit);
}

void api_post_undo(struct call *call)
{
    Entente__Submit *submit = submit_new(call->arena);
    submit->undo = true;
    if (input_message(call, submit, FIELDS("id", "options")))
        relay(call, submit);
}

void api_post_mediation(struct call *call)
{
    Entente__Mediate *mediate = NEW(call->arena, mediate);
    if (input_message(call, mediate, FIELDS("restrictions", "options", "only_if_broken", "lifted")))
        relay(call, mediate);
}

void api_post_improve(struct call *call)
{
    Entente__SearchOptions options = ENTENTE__SEARCH_OPTIONS__INIT;
    int most = 0;
    if (!input_only(call, FIELDS("most_changes", "options")) || !input_options(call, &options) ||
        !input_whole(call, "most_changes", INT32_MAX, &most) || !relay_client(call))
        return;
    if (!most && json_is_integer(json_object_get(call->body, "most_changes"))) {
        call_fail_field(call, "most_changes", "must be at least 1");
        return;
    }
    options.most_changes = most ? (uint32_t)most : options.most_changes;
    g_autoptr(GError) error = NULL;
    const Entente__Mediation *mediation = improve_plan(call->client, call->arena, &options, &error);
    relay_conclude(call, mediation ? message_json(mediation) : NULL, error);
}

void api_post_stop(struct call *call)
{
    Entente__Stop *stop = NEW(call->arena, stop);
    if (input_mediation(call, &stop->mediation) && input_only(call, (const char *[]){NULL}))
        relay(call, stop);
}

void api_post_extend(struct call *call)
{
    Entente__Extend *extend = NEW(call->arena, extend);
    if (input_mediation(call, &extend->mediation) && input_message(call, extend, FIELDS("seconds")))
        relay(call, extend);
}

void api_post_accept(struct call *call)
{
    Entente__Accept *accept = NEW(call->arena, accept);
    accept->proposal = lent(call->parameter);
    accept->token = decision_token();
    if (input_message(call, accept, FIELDS("digest")))
        relay(call, accept);
}

void api_post_reject(struct call *call)
{
    Entente__Reject *reject = NEW(call->arena, reject);
    reject->proposal = lent(call->parameter);
    reject->token = decision_token();
    if (input_message(call, reject, FIELDS("reason", "restrictions", "options")))
        relay(call, reject);
}
