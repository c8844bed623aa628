#include "common/report/report.h"

#include <inttypes.h>

#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/disk.h"
#include "common/base/error.h"

struct arguments {
    struct target target;
    bool json;
    uint64_t mediation;
    const char *output;
};

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct arguments *arguments = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &arguments->target;
        parser->child_inputs[1] = &arguments->json;
        return 0;
    case 'o':
        arguments->output = text;
        return 0;
    case ARGP_KEY_ARG:
        if (parser->arg_num)
            return ARGP_ERR_UNKNOWN;
        arguments->mediation = (uint64_t)option_integer(parser, "MEDIATION", text, 1, INT64_MAX);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static struct arguments parse_arguments(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"output", 'o', "FILE", 0, "Write the page here (default: standard output)", 0}, {0}};
    static const struct argp_child children[] = {{.argp = &target_argp}, {.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .children = children,
        .args_doc = "[MEDIATION]",
        .doc = "Writes a mediation, by default the latest, as one HTML page to send to a "
               "colleague: what happened, the proposals side by side, and a chart of each.\v"
               "The page has no script and needs no other file. It shows costs. With --json and no "
               "--output, the page is the field \"html\".",
    };
    struct arguments arguments = {0};
    argp_parse(&argp, argc, argv, 0, NULL, &arguments);
    return arguments;
}

/* In place and not by renaming, since the path may be a link, a pipe or a device. */
static bool save(const char *path, const GString *page, GError **error)
{
    FILE *file = path ? fopen(path, "we") : stdout;
    bool written = file && fwrite(page->str, 1, page->len, file) == page->len;
    if (file && (path ? fclose(file) : fflush(file)) != 0)
        written = false;
    return written || disk_fail(path ? path : "standard output", error);
}

static void confirm(const struct arguments *arguments, uint64_t number, const GString *page)
{
    const char *output = arguments->output;
    if (arguments->json) {
        g_autofree char *text = g_utf8_make_valid(output ? output : page->str, -1);
        g_autoptr(json_t) result =
            json_pack("{sI ss}", "mediation", (json_int_t)number, output ? "file" : "html", text);
        print_json(result);
    } else if (output) {
        struct terminal out = terminal_of(stdout);
        terminal_print(&out, STYLE_PLAIN, "Wrote mediation %" PRIu64 " to %s.\n", number, output);
    }
}

static int run(int argc, char **argv)
{
    struct arguments arguments = parse_arguments(argc, argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Client) client = client_open(&arguments.target, &error);
    struct report report;
    if (!client || !report_gather(&report, client, arena, arguments.mediation, &error))
        return error_report(error);
    g_autoptr(GString) page = report_html(&report);
    if ((arguments.output || !arguments.json) && !save(arguments.output, page, &error))
        return error_report(error);
    confirm(&arguments, report.mediation->number, page);
    return ENTENTE_DONE;
}

const struct command command_report = {"report", COMMANDS_ASK,
                                       "Write a mediation as one HTML page, to send on", run};
