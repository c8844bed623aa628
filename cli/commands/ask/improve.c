#include "common/questions/improve.h"
#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/session/outcome.h"
#include "cli/show/words.h"

enum { MOST_CHANGES = 0x100 };

struct improving {
    struct detail detail;
    uint32_t most_changes;
};

static const struct argp_option options[] = {
    {"most-changes", MOST_CHANGES, "N", 0, "Change at most N activities (default: 50)", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct improving *improving = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &improving->detail;
    else if (key == MOST_CHANGES)
        improving->most_changes =
            (uint32_t)option_integer(parser, "--most-changes", argument, 1, INT32_MAX);
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {.options = options,
                                     .parser = parse_option,
                                     .children =
                                         (const struct argp_child[]){{.argp = &detail_argp}, {0}}};

static bool run(struct session *session, void *self, GError **error)
{
    const struct improving *improving = self;
    session->search.most_changes = improving->most_changes;
    session->narrator.muted = true;
    const Entente__Mediation *mediation =
        session_connect(session, error) && session_narrate(session, error)
            ? improve_plan(session->client, session->arena, &session->search, error)
            : NULL;
    if (!mediation)
        return false;
    if (mediation->state != ENTENTE__MEDIATION__STATE__REJECTED)
        return outcome_print(session, &improving->detail, mediation, NULL, error) &&
               outcome_conclude(session, mediation, error);
    if (session->json)
        return outcome_print(session, &improving->detail, mediation, NULL, error);
    narrator_pause(&session->narrator);
    terminal_print(&session->terminal, STYLE_PLAIN,
                   "No cheaper plan was found that changes at most %s. Nothing has changed.\n",
                   format_count(improving->most_changes, "activity", "activities").text);
    return true;
}

static int main_of_improve(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Look for a cheaper plan, though nothing has happened, and propose it.\v"
               "It is committed only by `entente accept`.",
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct improving){.most_changes = IMPROVE_USUAL_CHANGES}, argc,
                        argv);
}

const struct command command_improve = {
    "improve", COMMANDS_MEDIATE, "Propose a cheaper plan that changes little", main_of_improve};
