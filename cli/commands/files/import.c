/* entente import: a job shop or a project from the literature, as a scenario. */
#include "common/tables/import/import.h"
#include "cli/commands/command.h"
#include "cli/files/scenario_files.h"
#include "cli/options/options.h"
#include "common/base/error.h"
#include "common/tables/grid/decode.h"

struct request {
    const char *words[3];
    int format;
    const char *file, *target;
    int factories;
    bool json, forced;
};

enum { OPTION_FACTORIES = 256, OPTION_FORCE };

/* FORMAT FILE FOLDER, or the last two alone. */
static void take_words(struct request *request, struct argp_state *parser)
{
    const char *const *words = request->words;
    if (!words[1] || (!words[2] && instance_format_named(words[0]) >= 0)) {
        argp_error(parser, "give a format, a file to read and a folder to write");
        return;
    }
    request->format = words[2] ? instance_format_named(*words++) : instance_format_of_file(*words);
    request->file = words[0];
    request->target = words[1];
    if (request->format < 0)
        argp_error(parser, "the format must be jsp, fjsp, fjsw, sm or rcp%s",
                   request->words[2] ? "" : "; name it before the file");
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
    else if (key == ARGP_KEY_ARG && parser->arg_num < G_N_ELEMENTS(request->words))
        request->words[parser->arg_num] = text;
    else if (key == ARGP_KEY_END)
        take_words(request, parser);
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"factories", OPTION_FACTORIES, "N", 0, "Deal the resources among N factories (4)", 0},
        {"force", OPTION_FORCE, NULL, 0, "Replace a scenario that is already there", 0},
        {0}};
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "[jsp|fjsp|fjsw|sm|rcp] FILE FOLDER",
        .doc = "Turns a job shop or a project into a scenario with no plan, whose cost is the "
               "makespan.\v"
               "A shop begins with the counts of jobs and machines. In jsp, each job is a line "
               "of machine and duration pairs. In fjsp, each job has its count of operations, and "
               "each operation a count of such pairs. fjsw adds workers, and a duration for each. "
               "sm and rcp are PSPLIB's single-mode projects. The format may be left out if FILE "
               "ends in "
               ".fjs, .fjsw, .sm or .rcp. FOLDER may also be an .xlsx workbook.",
        .children = children};
    struct request request = {.factories = 4};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(GError) error = NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GBytes) bytes = file_bytes(request.file, problems);
    g_autoptr(Scenario) scenario =
        bytes ? import_instance(request.file, bytes, (enum instance_format)request.format,
                                request.factories, problems)
              : NULL;
    if (!problems_pass(problems, &error) || !target_is_free(request.target, request.forced, &error))
        return error_report(error);
    return deliver_scenario(scenario, request.target, true, request.json);
}

const struct command command_import = {"import", COMMANDS_FILES,
                                       "Turn a job shop or a project into a scenario", run};
