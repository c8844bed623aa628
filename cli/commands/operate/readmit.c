#include "cli/commands/command.h"
#include "cli/session/session.h"
#include "common/base/text.h"

static bool run(struct session *session, void *self G_GNUC_UNUSED, GError **error)
{
    Entente__Readmit readmit = ENTENTE__READMIT__INIT;
    readmit.agent = session->words[0];
    session->client = client_open(&session->target, error); /* the set may not be ready */
    if (!session->client || !client_ask(session->client, session->arena, &readmit, error))
        return false;
    if (session->json) {
        g_autoptr(json_t) json = json_pack("{ss}", "readmitted", readmit.agent);
        print_json(json);
    } else {
        g_autofree char *name = text_for_terminal(readmit.agent);
        printf("%s is readmitted with the tables that it has. `entente sync` brings them up to "
               "date.\n",
               name);
    }
    return true;
}

static int main_of_readmit(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "AGENT",
        .doc = "Let in an agent that is refused for its state, and give up what is lost.\v"
               "`entente status` says who is refused and why. A backup loses less, so try that "
               "first. The agent's tables count as they are, and the plan is checked against them.",
        .least_words = 1,
        .most_words = 1,
        .run = run,
    };
    return session_main(&spec, NULL, argc, argv);
}

const struct command command_readmit = {
    "readmit", COMMANDS_OPERATE, "Let in an agent whose state is old or new", main_of_readmit};
