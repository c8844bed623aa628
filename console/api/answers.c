/* The answers for sales, foremen, purchasing and the boss, as JSON and as sheets. */
#include "common/answers/answer.h"
#include "common/base/error.h"
#include "common/base/folder.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"
#include "console/api/rights.h"

#define WORKBOOK "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

/* NULL after replying with the error. */
static json_t *report_of(struct call *call, const struct answer *answer)
{
    struct answer_request request = {.has_since = call_query(call, "since") != NULL,
                                     .only = answer->only ? call_query(call, answer->only) : NULL};
    if (!input_query_whole(call, "since", INT64_MAX, &request.since) || !relay_client(call))
        return NULL;
    if (request.only)
        request.only = arena_own(call->arena, g_utf8_make_valid(request.only, -1), g_free);
    g_autoptr(GError) error = NULL;
    json_t *report = answer_get(call->client, answer, &request, &error);
    if (!report)
        relay_conclude(call, NULL, error);
    rights_trim_list(call, json_object_get(report, "changes"));
    rights_trim_list(call, json_object_get(report, "unreported"));
    return report;
}

void api_get_answer(struct call *call)
{
    json_t *report = report_of(call, answer_named(strrchr(call->route->path, '/') + 1));
    if (report)
        call_reply_json(call, MHD_HTTP_OK, report);
}

/* The writers make files, so the sheets pass through a folder of their own. */
static GString *file_of(const struct answer *answer, const json_t *report, const char *name,
                        bool whole, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("entente-sheets-XXXXXX", error);
    if (!folder)
        return NULL;
    g_autofree char *path = g_build_filename(folder, name, NULL), *bytes = NULL;
    size_t size = 0;
    bool made = answer_write(answer, report, whole ? path : folder, error) &&
                g_file_get_contents(path, &bytes, &size, error);
    folder_remove(folder);
    return made ? g_string_new_len(bytes, (gssize)size) : NULL;
}

static const struct sheet *sheet_named(const struct answer *answer, const char *key)
{
    for (const struct sheet *sheet = answer->sheets; sheet->key; sheet++)
        if (g_str_equal(sheet->key, key))
            return sheet;
    return NULL;
}

void api_get_sheets(struct call *call)
{
    const struct answer *answer = answer_named(call->parameter);
    const char *csv = call_query(call, "csv");
    if (!answer || (csv && !sheet_named(answer, csv))) {
        call_fail(call, FAILURE_NOT_FOUND, "there is no such %s", answer ? "sheet" : "answer");
        return;
    }
    g_autoptr(json_t) report = report_of(call, answer);
    if (!report)
        return;
    const char *name =
        arena_printf(call->arena, csv ? "%s.csv" : "%s.xlsx", csv ? csv : answer->name);
    g_autoptr(GError) error = NULL;
    GString *file = file_of(answer, report, name, !csv, &error);
    if (!file) {
        call_fail(call, FAILURE_STORAGE, "%s", error->message);
        return;
    }
    call_reply_text(call, MHD_HTTP_OK, csv ? "text/csv; charset=utf-8" : WORKBOOK, file);
    MHD_add_response_header(call->response, "Content-Disposition",
                            arena_printf(call->arena, "attachment; filename=\"%s\"", name));
}
