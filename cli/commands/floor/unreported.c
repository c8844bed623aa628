#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_unreported(int argc, char **argv)
{
    return answering_main(&unreported_answer,
                          "Print the work that should have been reported by now, and what is "
                          "assumed of it.\v--resource also takes the name of a factory.",
                          argc, argv);
}

const struct command command_unreported = {"unreported", COMMANDS_FLOOR,
                                           "List the work that should have been reported",
                                           main_of_unreported};
