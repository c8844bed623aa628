#include "common/daemon/backup.h"
#include "cli/commands/command.h"
#include "cli/options/transfer.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"

static int run(int argc, char **argv)
{
    struct transfer transfer = transfer_parse(
        argc, argv,
        "Copies the state of every process in the state folder, all as of one moment, into a new "
        "FOLDER. The set may be running.\v"
        "The copy holds prices, and only you may read it. It holds no keys, so that restoring it "
        "cannot bring back one that has been revoked.");
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) manifest = backup_make(transfer.state, transfer.folder, &error);
    if (!manifest)
        return error_report(error);
    struct terminal out = terminal_of(stdout);
    size_t count = json_array_size(json_object_get(manifest, "processes"));
    if (transfer.json)
        print_json(manifest);
    else
        terminal_print(&out, STYLE_PLAIN, "Backed up %zu process%s into %s.\n", count,
                       count == 1 ? "" : "es", transfer.folder);
    return ENTENTE_DONE;
}

const struct command command_backup = {"backup", COMMANDS_OPERATE,
                                       "Copy a running set's state, all as of one moment", run};
