#include "cli/commands/command.h"
#include "cli/options/transfer.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/daemon/backup.h"

static int run(int argc, char **argv)
{
    struct transfer transfer = transfer_parse(
        argc, argv,
        "Checks the backup in FOLDER and makes a state folder of it, for `entente up` to resume.\v"
        "It never overwrites: the state folder must be new, or hold no databases.");
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) manifest = backup_restore(transfer.folder, transfer.state, &error);
    if (!manifest)
        return error_report(error);
    struct terminal out = terminal_of(stdout);
    if (transfer.json)
        print_json(manifest);
    else
        terminal_print(&out, STYLE_PLAIN,
                       "Restored the state of %s. Start it with: entente up --state %s\n",
                       json_string_value(json_object_get(manifest, "created")), transfer.state);
    return ENTENTE_DONE;
}

const struct command command_restore = {"restore", COMMANDS_OPERATE,
                                        "Make a state folder from a backup", run};
