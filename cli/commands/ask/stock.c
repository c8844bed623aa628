#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_stock(int argc, char **argv)
{
    return answering_main(&stock_answer,
                          "Print each material's stock over time under the committed plan, with "
                          "any shortages and the orders that they hit.",
                          argc, argv);
}

const struct command command_stock = {
    "stock", COMMANDS_ASK, "Follow each material's stock, and find shortages", main_of_stock};
