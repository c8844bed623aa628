#include "cli/commands/command.h"
#include "cli/session/answering.h"

static int main_of_sales(int argc, char **argv)
{
    return answering_main(
        &sales_answer,
        "Print each order's due, first promised, planned and actual dates by customer, with the "
        "reason for any delay, and who must be called since the last acceptance.",
        argc, argv);
}

const struct command command_sales = {
    "sales", COMMANDS_ASK, "List each order's dates, and who must be called", main_of_sales};
