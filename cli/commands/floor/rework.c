#include "cli/commands/command.h"
#include "cli/session/lot.h"

static bool run(struct session *session, void *wish, GError **error)
{
    Entente__Lot *lot = NEW(session->arena, lot);
    lot->purpose = ENTENTE__LOT__PURPOSE__REWORK;
    if (!g_ascii_string_to_signed(session->words[1], 10, 0, LIMIT_WHOLE, &lot->step, NULL))
        return refuse_input(error, "the step \"%s\" is not a whole number", session->words[1]);
    return lot_report(session, wish, lot, session->words[2], error);
}

static int main_of_rework(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "ORDER STEP QUANTITY",
        .doc = "Send some units of an order through the steps from STEP again, and print the "
               "proposals.\v"
               "They become a lot of their own, which draws the material of those steps again. The "
               "rest of the order goes on.\n\n"
               "Example:\n"
               "  entente rework SO-101 30 4",
        .least_words = 3,
        .most_words = 3,
        .searches = true,
        .own = &lot_argp,
        .run = run,
    };
    return session_main(&spec, &(struct lot_wish){0}, argc, argv);
}

const struct command command_rework = {"rework", COMMANDS_FLOOR,
                                       "Send some units through their steps again", main_of_rework};
