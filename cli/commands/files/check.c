/* entente check: everything that is wrong with a scenario, at once. */
#include "cli/commands/command.h"
#include "cli/files/scenario_files.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/tables/read/load.h"

struct request {
    const char *path;
    bool json, strict;
};

enum { OPTION_STRICT = 256 };

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == OPTION_STRICT)
        request->strict = true;
    else if (key == ARGP_KEY_ARG && !request->path)
        request->path = text;
    else if (key == ARGP_KEY_NO_ARGS)
        argp_error(parser, "name a scenario: a folder of CSV files, or an .xlsx workbook");
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static json_t *problems_json(const struct problems *problems, bool warnings)
{
    json_t *list = json_array();
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(problems, i)); i++) {
        if (problem->warning != warnings)
            continue;
        json_t *row = problem->place.row ? json_integer(problem->place.row) : NULL;
        json_array_append_new(list, json_pack("{s:s?, s:o?, s:s?, s:s}", "file",
                                              problem->place.file, "row", row, "column",
                                              problem->place.column, "message", problem->message));
    }
    return list;
}

static void report_json(const struct scenario *scenario, const struct problems *problems, bool ok)
{
    g_autoptr(json_t) report =
        json_pack("{s:b, s:I, s:I, s:o, s:o, s:o*}", "ok", ok, "error_count",
                  (json_int_t)problems_errors(problems), "warning_count",
                  (json_int_t)problems_warnings(problems), "errors", problems_json(problems, false),
                  "warnings", problems_json(problems, true), "counts",
                  scenario ? scenario_counts(scenario) : NULL);
    print_json(report);
}

static void report_text(const char *path, const struct scenario *scenario,
                        const struct problems *problems)
{
    struct terminal terminal = terminal_of(stdout);
    unsigned errors = problems_errors(problems), warnings = problems_warnings(problems);
    g_autoptr(GError) error = NULL;
    problems_print_warnings(problems);
    if (!problems_pass(problems, &error))
        error_report(error);
    if (errors || warnings) {
        terminal_print(&terminal, errors ? STYLE_BAD : STYLE_WARNING,
                       "%s has %u error%s and %u warning%s.\n", path, errors,
                       errors == 1 ? "" : "s", warnings, warnings == 1 ? "" : "s");
    } else {
        terminal_print(&terminal, STYLE_GOOD, "%s is sound.\n", path);
    }
    g_autofree char *summary = scenario ? scenario_summary(scenario) : NULL;
    if (summary)
        terminal_print(&terminal, STYLE_PLAIN, "%s.\n", summary);
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"strict", OPTION_STRICT, NULL, 0, "Fail on warnings too", 0}, {0}};
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "SCENARIO",
        .doc = "Reports every problem in a scenario's tables and events, each with its file, row "
               "and column. It starts no process and changes nothing.\v"
               "SCENARIO is a folder of CSV files or an .xlsx workbook. The exit status is 0 if it "
               "can be run, and 2 if not.",
        .children = children};
    struct request request = {0};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = scenario_load(request.path, TABLES_ALL, NULL, problems);
    bool ok =
        scenario && !(request.strict && problems_warnings(problems) > problems_advice(problems));
    if (request.json)
        report_json(scenario, problems, ok);
    else
        report_text(request.path, scenario, problems);
    return ok ? ENTENTE_DONE : ENTENTE_BAD_INPUT;
}

const struct command command_check = {"check", COMMANDS_FILES,
                                      "Report every problem in a scenario's files", run};
