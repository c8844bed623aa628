#include "console/api/relay.h"

#include "common/base/error.h"
#include "common/client/requests.h"
#include "common/client/views.h"
#include "common/questions/trial.h"
#include "console/live/follower.h"

struct client *relay_client(struct call *call)
{
    if (call->client)
        return call->client;
    const struct target *target = call->site->target;
    /* The follower may not have noticed yet that a local mediator is back. */
    if (follower_link(call->site->follower) == LINK_DOWN &&
        (target->address || !target_shows_life(target->state))) {
        call_fail(call, FAILURE_UNAVAILABLE, "the mediator is not running, or cannot be reached");
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    struct target as_caller = *target;
    as_caller.user = call->account->name;
    call->client = client_open(&as_caller, &error);
    if (!call->client)
        call_fail(call, FAILURE_UNAVAILABLE, "%s", error->message);
    return call->client;
}

static enum failure failure_of(const Entente__Refusal *refusal, const GError *error)
{
    static const struct {
        Entente__Refusal__Code code;
        enum failure failure;
    } known[] = {{REFUSAL(FORBIDDEN), FAILURE_FORBIDDEN},
                 {REFUSAL(STALE), FAILURE_STALE},
                 {REFUSAL(VETOED), FAILURE_VETOED},
                 {REFUSAL(STORAGE), FAILURE_STORAGE}};
    for (size_t i = 0; refusal && i < G_N_ELEMENTS(known); i++)
        if (known[i].code == refusal->code)
            return known[i].failure;
    if (error->domain == QUESTION_STALE)
        return FAILURE_STALE;
    if (g_error_matches(error, ENTENTE_ERROR, ENTENTE_NO_PLAN))
        return FAILURE_NO_PLAN;
    return g_error_matches(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT) ? FAILURE_BAD_INPUT
                                                                    : FAILURE_UNAVAILABLE;
}

void relay_fail(struct call *call, const GError *error)
{
    const Entente__Refusal *refusal = client_refusal(call->client);
    json_t *faults = json_array();
    if (refusal)
        EACH (const Entente__Refusal__Fault, fault, refusal, faults) {
            json_t *item = json_pack("{ss ss}", "field", fault->column, "message", fault->message);
            if (fault->line && strcmp(fault->file, "changes") == 0)
                json_object_set_new(item, "change", json_integer(fault->line - 1));
            json_array_append_new(faults, item);
        }
    call_fail_faults(call, failure_of(refusal, error), error->message, faults);
}

void *relay_ask(struct call *call, const void *request)
{
    if (!relay_client(call))
        return NULL;
    g_autoptr(GError) error = NULL;
    void *reply = client_ask(call->client, call->arena, request, &error);
    if (!reply)
        relay_fail(call, error);
    return reply;
}

void relay(struct call *call, const void *request)
{
    const void *reply = relay_ask(call, request);
    if (reply)
        call_reply_json(call, MHD_HTTP_OK, message_json(reply));
}

bool relay_settings(struct call *call, struct settings *settings)
{
    const Entente__Status *status = relay_ask(call, NEW(call->arena, get_status));
    if (status)
        *settings = client_settings(call->client, status->settings);
    return status != NULL;
}

void relay_conclude(struct call *call, json_t *answer, const GError *error)
{
    g_auto(GStrv) parts = answer ? NULL : g_strsplit(error->message, ": ", 2);
    if (answer)
        call_reply_json(call, MHD_HTTP_OK, answer);
    else if (g_strv_length(parts) == 2 &&
             (json_object_get(call->body, parts[0]) || call_query(call, parts[0])))
        call_fail_field(call, parts[0], "%s", parts[1]);
    else
        relay_fail(call, error);
}
