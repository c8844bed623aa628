/* entente import: frePPLe's data, or a job shop or a project from the literature, as a scenario. */
#include "common/tables/import/import.h"
#include "cli/commands/command.h"
#include "cli/files/scenario_files.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/base/text.h"
#include "common/tables/grid/decode.h"
#include "common/tables/import/frepple/frepple.h"

struct request {
    const char *words[3];
    int format; /* an enum instance_format, or FORMAT_FREPPLE */
    const char *file, *target, *instance;
    int factories; /* 0 unless it is given */
    bool json, forced;
};

enum { OPTION_FACTORIES = 256, OPTION_INSTANCE, OPTION_FORCE };

enum { FORMAT_FREPPLE = INSTANCE_FORMATS, USUAL_FACTORIES = 4 };

static int format_named(const char *name)
{
    return g_ascii_strcasecmp(name, "frepple") == 0 ? FORMAT_FREPPLE : instance_format_named(name);
}

/* FORMAT FILE FOLDER, or the last two alone. */
static void take_words(struct request *request, struct argp_state *parser)
{
    const char *const *words = request->words;
    if (!words[1] || (!words[2] && format_named(words[0]) >= 0)) {
        argp_error(parser, "give a format, a file to read and a folder to write");
        return;
    }
    request->format = words[2] ? format_named(*words++) : instance_format_of_file(*words);
    request->file = words[0];
    request->target = words[1];
    if (request->format < 0)
        argp_error(parser, "the format must be frepple, jsp, fjsp, fjsw, sm or rcp%s",
                   request->words[2] ? "" : "; name it before the file");
    if (request->format == FORMAT_FREPPLE && (request->factories || request->instance))
        argp_error(parser, "--factories and --instance are not for frepple");
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == OPTION_FACTORIES)
        request->factories = (int)option_integer(parser, "--factories", text, 1, 1000);
    else if (key == OPTION_INSTANCE)
        request->instance = text;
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

static struct scenario *read_scenario(const struct request *request, GArray *omissions,
                                      struct problems *problems)
{
    g_autoptr(GBytes) bytes = file_bytes(request->file, problems);
    if (!bytes)
        return NULL;
    if (request->format != FORMAT_FREPPLE)
        return import_instance(request->file, bytes, (enum instance_format)request->format,
                               request->instance,
                               request->factories ? request->factories : USUAL_FACTORIES, problems);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    int64_t today = g_date_time_to_unix(now) + g_date_time_get_utc_offset(now) / G_TIME_SPAN_SECOND;
    return import_frepple(request->file, bytes, today, omissions, problems);
}

static json_t *omissions_json(const GArray *omissions)
{
    json_t *list = json_array();
    for (unsigned i = 0; i < omissions->len; i++) {
        const struct omission *omission = &g_array_index(omissions, struct omission, i);
        json_array_append_new(list,
                              json_pack("{ss sI ss}", "what", omission->what, "count",
                                        (json_int_t)omission->count, "effect", omission->effect));
    }
    return json_pack("{so}", "omissions", list);
}

static void print_omissions(const GArray *omissions)
{
    struct terminal terminal = terminal_of(stdout);
    if (omissions->len)
        terminal_print(&terminal, STYLE_WARNING, "What has no counterpart here:\n");
    for (unsigned i = 0; i < omissions->len; i++) {
        const struct omission *omission = &g_array_index(omissions, struct omission, i);
        g_autofree char *what = text_for_terminal(omission->what);
        terminal_print(&terminal, STYLE_PLAIN, "%7u  %s: %s\n", omission->count, what,
                       omission->effect);
    }
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"factories", OPTION_FACTORIES, "N", 0, "Deal the resources among N factories (4)", 0},
        {"instance", OPTION_INSTANCE, "NAME", 0, "Which one, if the file holds several", 0},
        {"force", OPTION_FORCE, NULL, 0, "Replace a scenario that is already there", 0},
        {0}};
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "[frepple|jsp|fjsp|fjsw|sm|rcp] FILE FOLDER",
        .doc = "Turns frePPLe's data, a job shop or a project into a scenario.\v"
               "frepple reads a JSON fixture or a workbook, and lists what has no counterpart.\n\n"
               "The others have no plan, and their cost is the makespan. "
               "A shop begins with the counts of jobs and machines. In jsp, each job is a line "
               "of machine and duration pairs. In fjsp, each job has its count of operations, and "
               "each operation a count of such pairs. fjsw adds workers, and a duration for each. "
               "sm and rcp are PSPLIB's single-mode projects. The format may be left out if FILE "
               "ends in "
               ".fjs, .fjsw, .sm or .rcp. FOLDER may also be an .xlsx workbook.",
        .children = children};
    struct request request = {0};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(GError) error = NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GArray) omissions = g_array_new(FALSE, FALSE, sizeof(struct omission));
    g_autoptr(Scenario) scenario = read_scenario(&request, omissions, problems);
    problems_print_warnings(problems);
    if (!problems_pass(problems, &error) || !target_is_free(request.target, request.forced, &error))
        return error_report(error);
    g_autoptr(json_t) more = request.json ? omissions_json(omissions) : NULL;
    int status = deliver_scenario(scenario, request.target, true, more);
    if (status == ENTENTE_DONE && !request.json)
        print_omissions(omissions);
    return status;
}

const struct command command_import = {
    "import", COMMANDS_FILES, "Turn frePPLe's data, a job shop or a project into a scenario", run};
