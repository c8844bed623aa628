#include "cli/commands/command.h"
#include "cli/files/dispatch.h"
#include "cli/session/session.h"
#include "cli/show/words.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"

enum { DISPATCH = 0x100, NO_DISPATCH, NO_ARCHIVE };

#define WORKBOOK ".xlsx"

struct export
{
    const char *dispatch;
    bool no_dispatch, no_archive;
};

static const struct argp_option options[] = {
    {"dispatch", DISPATCH, "PATH", 0,
     "Write the dispatch lists here (default: FOLDER/dispatch, or NAME-dispatch.xlsx)", 0},
    {"no-dispatch", NO_DISPATCH, NULL, 0, "Write no dispatch lists", 0},
    {"no-archive", NO_ARCHIVE, NULL, 0,
     "Leave out the archived orders, and so the material that they drew", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct export *export = parser->input;
    if (key == NO_ARCHIVE)
        export->no_archive = true;
    else if (key == DISPATCH || key == NO_DISPATCH)
        *export = (struct export){argument, key == NO_DISPATCH, export->no_archive};
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static const char *dispatch_path(Arena *arena, const struct export *export, const char *path)
{
    if (export->dispatch || export->no_dispatch)
        return export->dispatch;
    int stem = (int)strlen(path) - (int)strlen(WORKBOOK);
    if (stem >= 0 && g_ascii_strcasecmp(path + stem, WORKBOOK) == 0)
        return arena_printf(arena, "%.*s-dispatch" WORKBOOK, stem, path);
    return arena_own(arena, g_build_filename(path, "dispatch", NULL), g_free);
}

static void report(const struct session *session, const struct scenario *scenario,
                   const char *dispatch, uint64_t plan_version)
{
    const char *path = session->words[0];
    const struct settings *settings = &scenario->settings;
    if (session->json) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *lists = dispatch ? g_filename_display_name(dispatch) : NULL;
        g_autoptr(json_t) json =
            json_pack("{sI sI ss ss?}", "now", (json_int_t)settings->now, "plan_version",
                      (json_int_t)plan_version, "path", name, "dispatch", lists);
        print_json(json);
        return;
    }
    terminal_print(&session->terminal, STYLE_PLAIN, "Wrote the state at %s, with %s, to %s\n",
                   format_moment(settings, settings->now).text,
                   format_count(table_size(scenario->tables[TABLE_ORDERS]), "order", "orders").text,
                   path);
    if (dispatch)
        terminal_print(&session->terminal, STYLE_PLAIN,
                       "Wrote a dispatch list for each resource to %s\n", dispatch);
}

/* The tables and the plan come in two replies, which must be of one moment. */
static struct scenario *fetch(struct session *session, const struct export *export,
                              const Entente__Plan **plan, GError **error)
{
    for (;;) {
        *plan = client_plan(session->client, session->arena, error);
        if (!*plan)
            return NULL;
        g_autoptr(Scenario) scenario =
            export->no_archive ? client_scenario(session->client, TABLES_STATE, error)
                               : client_scenario_with_archive(session->client, TABLES_STATE, error);
        const Entente__Status *after =
            scenario ? client_status(session->client, session->arena, error) : NULL;
        if (!after)
            return NULL;
        if (after->revision == (*plan)->revision)
            return g_steal_pointer(&scenario);
    }
}

static bool run(struct session *session, void *self, GError **error)
{
    const char *path = session->words[0], *dispatch = dispatch_path(session->arena, self, path);
    if (scenario_tables_at(path) & TABLES_EVENTS)
        return refuse_input(error, "%s is a scenario with events, which an export would lose",
                            path);
    if (g_strcmp0(dispatch, path) == 0)
        return refuse_input(error, "the dispatch lists need a place of their own");
    const Entente__Plan *plan = NULL;
    g_autoptr(Scenario) scenario =
        session_connect(session, error) ? fetch(session, self, &plan, error) : NULL;
    if (!scenario || !scenario_write(scenario, path, WRITE_FOR_PEOPLE, error) ||
        (dispatch && !dispatch_write(dispatch, scenario, plan, error)))
        return false;
    report(session, scenario, dispatch, plan->plan_version);
    return true;
}

static int main_of_export(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "FOLDER\nNAME.xlsx",
        .doc = "Write the present state as a scenario, and a dispatch list for each resource.\v"
               "The scenario loads back to the same state, with the committed plan and not an "
               "open proposal. A dispatch list has the work that is left, in order of start. An "
               "earlier export in the same place is replaced.",
        .least_words = 1,
        .most_words = 1,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct export){0}, argc, argv);
}

const struct command command_export = {
    "export", COMMANDS_FILES, "Write the present state and the dispatch lists", main_of_export};
