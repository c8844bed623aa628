#include "cli/commands/command.h"
#include "cli/session/session.h"
#include "common/base/text.h"

static bool run(struct session *session, void *self G_GNUC_UNUSED, GError **error)
{
    Entente__Dismiss dismiss = ENTENTE__DISMISS__INIT;
    dismiss.manager = session->words[0];
    if (!session_connect(session, error) ||
        !client_ask(session->client, session->arena, &dismiss, error))
        return false;
    if (session->json) {
        g_autoptr(json_t) json = json_pack("{ss}", "dismissed", dismiss.manager);
        print_json(json);
    } else {
        g_autofree char *name = text_for_terminal(dismiss.manager);
        printf("Manager %s is dismissed, and its rules no longer hold.\n", name);
    }
    return true;
}

static int main_of_dismiss(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "MANAGER",
        .doc = "Take a manager out of the set, with its rules.\v"
               "A manager that is merely down stays a member: no proposal that changes work on its "
               "resources can be accepted without it. Stop its program first.",
        .least_words = 1,
        .most_words = 1,
        .run = run,
    };
    return session_main(&spec, NULL, argc, argv);
}

const struct command command_dismiss = {
    "dismiss", COMMANDS_OPERATE, "Take a manager and its rules out of the set", main_of_dismiss};
