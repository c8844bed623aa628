#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_writeback(int argc, char **argv)
{
    return answering_main(
        &writeback_answer,
        "Print what the ERP must be told since a plan version: decisions, and new dates.\vA "
        "decision stays on the list until `entente sync` sees an export that has it.",
        argc, argv);
}

const struct command command_writeback = {"writeback", COMMANDS_ASK,
                                          "List what the ERP must be told", main_of_writeback};
