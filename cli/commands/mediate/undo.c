#include "cli/commands/command.h"
#include "cli/session/disruption.h"

static bool run(struct session *session, void *self, GError **error)
{
    const struct disruption *disruption = self;
    if (disruption->at || disruption->what_if)
        return refuse_input(error, "an undo takes neither --at nor --what-if");
    Entente__Submit *submit = submit_new(session->arena);
    submit->undo = true;
    return session_connect(session, error) &&
           disruption_report_one(session, disruption, submit, error);
}

static int main_of_undo(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "",
        .doc =
            "Take back the last event, clock move or acceptance, and print the proposals for the "
            "plan as it then is.\v"
            "Every agent takes it back or none does, and the history has both. Given again, it "
            "takes back the one before, up to ten in all. A live clock does not go back.",
        .searches = true,
        .own = &disruption_argp,
        .run = run,
    };
    return session_main(&spec, &(struct disruption){0}, argc, argv);
}

const struct command command_undo = {"undo", COMMANDS_MEDIATE,
                                     "Take back the last event or acceptance", main_of_undo};
