#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_changes(int argc, char **argv)
{
    return answering_main(&changes_answer,
                          "Print what has changed for each resource and person since a plan "
                          "version.\v--resource also takes the name of a factory.",
                          argc, argv);
}

const struct command command_changes = {
    "changes", COMMANDS_ASK, "List what has changed for each resource and person", main_of_changes};
