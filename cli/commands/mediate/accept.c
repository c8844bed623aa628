#include "cli/commands/command.h"
#include "cli/session/outcome.h"
#include "cli/show/status.h"

enum { DIGEST = 0x100 };

static const struct argp_option options[] = {
    {"digest", DIGEST, "HEX", 0,
     "Accept only if the proposal still has this digest, as --json gave it; while a search runs, "
     "an id may come to mean a better proposal",
     0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    Entente__Accept *accept = parser->input;
    if (key != DIGEST)
        return ARGP_ERR_UNKNOWN;
    if (!g_ascii_string_to_unsigned(argument, 16, 1, UINT64_MAX, &accept->digest, NULL))
        argp_error(parser, "--digest takes up to 16 hexadecimal digits");
    return 0;
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static bool run(struct session *session, void *self, GError **error)
{
    Entente__Accept *accept = self;
    accept->proposal = session->words[0];
    accept->token = decision_token();
    if (!session_connect(session, error))
        return false;
    const Entente__Receipt *receipt = outcome_decide(session, accept, accept->proposal, error);
    if (!receipt)
        return false;
    if (session->json) {
        g_autoptr(json_t) json = json_pack("{ss sI}", "accepted", accept->proposal, "plan_version",
                                           (json_int_t)receipt->plan_version);
        print_json(json);
    } else {
        show_acceptance(&session->terminal, accept->proposal, receipt);
    }
    return true;
}

static int main_of_accept(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "ID",
        .doc = "Commit a proposal, such as 7.1, so that its plan becomes the committed one.\v"
               "Each agent that it touches checks it first, and all take it or none does. The "
               "exit status is 1 if one refuses or is away, or if the proposal is stale because "
               "something has happened since it was made.",
        .least_words = 1,
        .most_words = 1,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(Entente__Accept)ENTENTE__ACCEPT__INIT, argc, argv);
}

const struct command command_accept = {"accept", COMMANDS_MEDIATE, "Commit a proposal",
                                       main_of_accept};
