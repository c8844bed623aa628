/* Finds the subcommand and hands over to it. */
#include <argp.h>
#include <glib.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands/command.h"
#include "common/base/error.h"
#include "common/base/text.h"
#include "common/tables/near.h"

#define COMMAND(name) extern const struct command command_##name;
#include "commands.inc"
#undef COMMAND

static const struct command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.inc" // NOLINT(readability-duplicate-include): one list, expanded twice
#undef COMMAND
    NULL};

const char *argp_program_version = "entente " ENTENTE_VERSION;

static void print_help(FILE *out)
{
    static const char *const headings[COMMAND_GROUPS] = {
        [COMMANDS_MEDIATE] = "Repair a plan",
        [COMMANDS_FLOOR] = "Report from the shop floor",
        [COMMANDS_ASK] = "Ask without changing anything",
        [COMMANDS_FILES] = "Work with scenario files",
        [COMMANDS_OPERATE] = "Operate a set of agents",
        [COMMANDS_THESIS] = "Run the thesis's algorithms",
    };
    fputs("Usage: entente COMMAND [OPTION...]\n"
          "Repairs a supply chain's plan when something goes wrong.\n",
          out);
    for (enum command_group group = 0; group < COMMAND_GROUPS; group++) {
        fprintf(out, "\n%s\n", headings[group]);
        for (const struct command *const *command = commands; *command; command++)
            if ((*command)->group == group)
                fprintf(out, "  %-10s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\n`entente COMMAND --help` explains one command.\n"
          "Exit status: 0 done, 1 failure, 2 bad usage or input, 3 no feasible plan.\n",
          out);
}

static int run_command(const char *name, int argc, char **argv)
{
    struct nearest nearest = {.typed = name};
    for (const struct command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            g_autofree char *title = g_strconcat("entente ", name, NULL);
            argv[0] = title;
            return (*command)->run(argc, argv);
        }
        nearest_offer(&nearest, (*command)->name);
    }
    g_autofree char *safe = text_for_terminal(name), *hint = nearest_hint(&nearest);
    fprintf(stderr, "entente: there is no command \"%s\"%s\n", safe,
            nearest.best ? hint : "; `entente --help` lists them");
    return ENTENTE_BAD_INPUT;
}

static bool asks_for_help(const char *word)
{
    return g_strv_contains((const char *[]){"--help", "-h", "-?", NULL}, word);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return ENTENTE_BAD_INPUT;
    }
    bool help = strcmp(argv[1], "help") == 0;
    if (asks_for_help(argv[1]) || (help && argc == 2)) {
        print_help(stdout);
        return ENTENTE_DONE;
    }
    if (g_strv_contains((const char *[]){"--version", "-V", NULL}, argv[1])) {
        puts(argp_program_version);
        return ENTENTE_DONE;
    }
    if (help || (argc == 3 && asks_for_help(argv[2])))
        return run_command(argv[help ? 2 : 1], 2, (char *[]){NULL, "--help", NULL});
    return run_command(argv[1], argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
    argp_err_exit_status = ENTENTE_BAD_INPUT;
    int status = dispatch(argc, argv);
    if (status != ENTENTE_DONE || (fflush(stdout) == 0 && !ferror(stdout)))
        return status;
    fputs("entente: the output could not be written\n", stderr);
    return ENTENTE_FAILED;
}
