#include "cli/session/answering.h"

#include "cli/options/options.h"
#include "cli/session/session.h"
#include "cli/show/sheet.h"
#include "common/tables/read/load.h"

enum { ONLY = 0x100, SINCE, OUTPUT = 'o' };

struct asking {
    const struct answer *answer;
    struct answer_request request;
    const char *output;
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct asking *asking = parser->input;
    asking->request.has_since |= key == SINCE;
    if (key == ONLY)
        asking->request.only = argument;
    else if (key == SINCE)
        asking->request.since = (uint64_t)option_integer(parser, "--since", argument, 0, INT64_MAX);
    else if (key == OUTPUT)
        asking->output = argument;
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

/* A workbook would be replaced whole, and a sheet may have the name of a table. */
static bool may_write(const char *path, GError **error)
{
    return !(scenario_tables_at(path) & TABLE_BIT(TABLE_ROUTINGS)) ||
           refuse_input(error, "%s holds a scenario; write the sheets elsewhere", path);
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct asking *asking = self;
    if ((asking->output && !may_write(asking->output, error)) || !session_connect(session, error))
        return false;
    g_autoptr(json_t) report = answer_get(session->client, asking->answer, &asking->request, error);
    if (!report || (asking->output && !answer_write(asking->answer, report, asking->output, error)))
        return false;
    if (json_is_true(json_object_get(report, "undecided")))
        fputs("entente: warning: a mediation is open, and its repair is not in these figures\n",
              stderr);
    if (session->json)
        print_json(report);
    else if (asking->output)
        terminal_print(&session->terminal, STYLE_PLAIN, "Wrote %s\n", asking->output);
    else
        show_answer(&session->terminal, asking->answer, report);
    return true;
}

int answering_main(const struct answer *answer, const char *doc, int argc, char **argv)
{
    struct argp_option options[4] = {
        {"output", OUTPUT, "PATH", 0,
         "Write the sheets to a workbook if PATH ends in .xlsx, and else to a folder of CSV files",
         0}};
    struct argp_option *next = options + 1;
    if (answer->only)
        *next++ = (struct argp_option){answer->only, ONLY, "NAME", 0, "Only this one", 0};
    if (answer->compares)
        *next = (struct argp_option){"since",
                                     SINCE,
                                     "VERSION",
                                     0,
                                     "Compare with this plan version (default: the last but one)",
                                     0};
    const struct argp own = {.options = options, .parser = parse_option};
    const struct session_spec spec = {.doc = doc, .own = &own, .run = run};
    return session_main(&spec, &(struct asking){.answer = answer}, argc, argv);
}
