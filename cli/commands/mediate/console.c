#include <unistd.h>

#include "cli/commands/command.h"
#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/base/folder.h"

/* The console is a program of its own, so that no other command loads an HTTP server. */
static int run(G_GNUC_UNUSED int argc, char **argv)
{
    g_autofree char *program = folder_sibling_program("entente-console");
    execv(program, argv);
    g_autoptr(GError) error = NULL;
    disk_fail(program, &error);
    return error_report(error);
}

const struct command command_console = {"console", COMMANDS_MEDIATE,
                                        "Serve the web console and the HTTP API", run};
