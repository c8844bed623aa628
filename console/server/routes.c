#include "console/server/routes.h"

#include "console/api/api.h"
#include "console/site/assets.h"

static void reply_asset(struct call *call, const struct asset *asset)
{
    call_reply(
        call, MHD_HTTP_OK, asset_media_type(asset),
        MHD_create_response_from_buffer(asset->size, (void *)asset->bytes, MHD_RESPMEM_PERSISTENT));
}

static void get_description(struct call *call)
{
    reply_asset(call, asset_named("openapi.yaml"));
}

const struct route routes[] = {
    {"GET", "/healthz", api_get_health, FOR_STRANGERS},
    {"GET", "/metrics", api_get_metrics, 0},
    {"POST", "/sign-out", api_post_sign_out, FOR_STRANGERS},
    {"GET", "/api/v1/account", api_get_account, FOR_FLOOR},
    {"GET", "/api/v1/openapi.yaml", get_description, 0},
    {"GET", "/api/v1/stream", api_get_stream, FOR_FLOOR},
    {"GET", "/api/v1/status", api_get_status, FOR_FLOOR},
    {"GET", "/api/v1/plan", api_get_plan, FOR_FLOOR},
    {"GET", "/api/v1/plant", api_get_plant, FOR_FLOOR},
    {"GET", "/api/v1/history", api_get_history, 0},
    {"GET", "/api/v1/tables", api_get_columns, FOR_FLOOR},
    {"GET", "/api/v1/tables/{table}", api_get_rows, FOR_FLOOR},
    {"GET", "/api/v1/mediations/{number}", api_get_mediation, 0},
    {"GET", "/api/v1/mediations/{number}/report", api_get_report, 0},
    {"GET", "/api/v1/answers/sales", api_get_answer, 0},
    {"GET", "/api/v1/answers/changes", api_get_answer, FOR_FLOOR},
    {"GET", "/api/v1/answers/stock", api_get_answer, 0},
    {"GET", "/api/v1/answers/overview", api_get_answer, 0},
    {"GET", "/api/v1/answers/writeback", api_get_answer, 0},
    {"GET", "/api/v1/answers/unreported", api_get_answer, FOR_FLOOR},
    {"GET", "/api/v1/answers/{name}/sheets", api_get_sheets, 0},
    {"POST", "/api/v1/events", api_post_event, FOR_SALES | FOR_FLOOR},
    {"POST", "/api/v1/undo", api_post_undo, 0},
    {"POST", "/api/v1/mediations", api_post_mediation, 0},
    {"POST", "/api/v1/mediations/{number}/stop", api_post_stop, 0},
    {"POST", "/api/v1/mediations/{number}/extend", api_post_extend, 0},
    {"POST", "/api/v1/proposals/{id}/accept", api_post_accept, 0},
    {"POST", "/api/v1/proposals/{id}/reject", api_post_reject, 0},
    {"POST", "/api/v1/improve", api_post_improve, 0},
    {"POST", "/api/v1/what-if", api_post_what_if, 0},
    {"POST", "/api/v1/quote", api_post_quote, FOR_SALES},
    {"POST", "/api/v1/quotes/{id}/take", api_post_take, FOR_SALES},
    {"POST", "/api/v1/stress", api_post_stress, 0},
};
const size_t route_count = G_N_ELEMENTS(routes);

/* The path's parameter, which is "" if the pattern has none; or NULL if they do not match. */
static const char *match(Arena *arena, const char *pattern, const char *path)
{
    size_t before = strcspn(pattern, "{");
    if (!pattern[before])
        return strcmp(pattern, path) == 0 ? "" : NULL;
    if (strncmp(pattern, path, before) != 0)
        return NULL;
    size_t length = strcspn(path + before, "/");
    if (!length || strcmp(strchr(pattern, '}') + 1, path + before + length) != 0)
        return NULL;
    return arena_own(arena, g_utf8_make_valid(path + before, (gssize)length), g_free);
}

void route_find(struct call *call, const char *method, const char *path)
{
    for (const struct route *route = routes; route < routes + route_count; route++) {
        const char *parameter = match(call->arena, route->path, path);
        if (parameter && (!call->route || strcmp(route->method, method) == 0)) {
            call->route = route;
            call->parameter = parameter;
        }
    }
}

static bool parse_body(struct call *call)
{
    json_error_t fault;
    call->body = call->upload->len ? json_loadb(call->upload->str, call->upload->len,
                                                JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &fault)
                                   : json_object();
    if (!call->body)
        return call_fail(call, FAILURE_BAD_INPUT, "the body is not JSON: line %d, column %d: %s",
                         fault.line, fault.column, fault.text);
    return json_is_object(call->body) ||
           call_fail(call, FAILURE_BAD_INPUT, "the body must be a JSON object");
}

static const struct asset *file_at(struct call *call, const char *path)
{
    return asset_named(
        arena_printf(call->arena, "web%s", strcmp(path, "/") ? path : "/index.html"));
}

void route_answer(struct call *call, const char *method, const char *path)
{
    const struct asset *file = call->route ? NULL : file_at(call, path);
    const char *allowed = call->route ? call->route->method : "GET";
    if (!call->route && !file) {
        call_fail(call, FAILURE_NOT_FOUND, "there is no such route; see /api/v1/openapi.yaml");
    } else if (strcmp(method, allowed) != 0) {
        call_fail(call, FAILURE_METHOD, "this route takes %s", allowed);
        MHD_add_response_header(call->response, "Allow", allowed);
    } else if (file) {
        reply_asset(call, file);
    } else if (parse_body(call)) {
        call->route->answer(call);
    }
}
