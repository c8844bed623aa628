/* entente import: a job-shop instance as a scenario. */
#include "common/tables/make/import.h"
#include "cli/commands/command.h"
#include "cli/files/scenario_files.h"
#include "cli/options/options.h"
#include "common/base/error.h"
#include "common/tables/grid/decode.h"

struct request {
    enum shop_format format;
    const char *file, *target;
    int factories;
    bool json, forced;
};

enum { OPTION_FACTORIES = 256, OPTION_FORCE };

static void take_argument(struct request *request, char *text, struct argp_state *parser)
{
    if (parser->arg_num == 0 && g_ascii_strcasecmp(text, "jsp") == 0)
        request->format = SHOP_JSP;
    else if (parser->arg_num == 0 && g_ascii_strcasecmp(text, "fjsp") == 0)
        request->format = SHOP_FJSP;
    else if (parser->arg_num == 0)
        argp_error(parser, "the format must be jsp or fjsp");
    else if (parser->arg_num == 1)
        request->file = text;
    else
        request->target = text;
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == OPTION_FACTORIES)
        request->factories = (int)option_integer(parser, "--factories", text, 1, 1000);
    else if (key == OPTION_FORCE)
        request->forced = true;
    else if (key == ARGP_KEY_ARG && !request->target)
        take_argument(request, text, parser);
    else if (key == ARGP_KEY_END && !request->target)
        argp_error(parser, "give a format, a file to read and a folder to write");
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"factories", OPTION_FACTORIES, "N", 0, "Deal the machines among N factories (4)", 0},
        {"force", OPTION_FORCE, NULL, 0, "Replace a scenario that is already there", 0},
        {0}};
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "jsp|fjsp FILE FOLDER",
        .doc =
            "Turns a job-shop instance into a scenario with no plan, whose cost is the "
            "makespan.\v"
            "Both formats begin with the counts of jobs and machines. In jsp, each job is a line "
            "of machine and duration pairs. In fjsp, each job has its count of operations, and "
            "each operation a count of such pairs. FOLDER may also be an .xlsx workbook.",
        .children = children};
    struct request request = {.factories = 4};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(GError) error = NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GBytes) bytes = file_bytes(request.file, problems);
    g_autoptr(Scenario) scenario =
        bytes ? import_shop(request.file, bytes, request.format, request.factories, problems)
              : NULL;
    if (!problems_pass(problems, &error) || !target_is_free(request.target, request.forced, &error))
        return error_report(error);
    return deliver_scenario(scenario, request.target, true, request.json);
}

const struct command command_import = {"import", COMMANDS_FILES,
                                       "Turn a job-shop instance into a scenario", run};
