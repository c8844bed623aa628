#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_overview(int argc, char **argv)
{
    return answering_main(&overview_answer,
                          "Print load against capacity by resource and week, the share of orders "
                          "that are on time, and what each accepted repair has added to the cost.",
                          argc, argv);
}

const struct command command_overview = {"overview", COMMANDS_ASK,
                                         "Show load, on-time share and what disruptions cost",
                                         main_of_overview};
