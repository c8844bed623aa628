#include <signal.h>

#include "cli/commands/command.h"
#include "cli/session/session.h"
#include "common/base/error.h"
#include "common/daemon/state.h"

/* Longer than the supervisor's own patience with a daemon. */
enum { PATIENCE_MS = 15000, POLL_MS = 5 };

/* A lock's pid may be from another container, and mean some other process here. */
static bool is_ours(pid_t pid)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/stat", pid);
    g_autofree char *stat = NULL;
    return pid > 0 && g_file_get_contents(path, &stat, NULL, NULL) && strstr(stat, " (entente-") &&
           !strstr(stat, ") Z ");
}

static bool ends_after(pid_t pid, int signal)
{
    if (!is_ours(pid))
        return true;
    kill(pid, signal);
    kill(pid, SIGCONT);
    for (int waited = 0; waited < PATIENCE_MS && is_ours(pid); waited += POLL_MS)
        g_usleep((gulong)POLL_MS * 1000);
    return !is_ours(pid);
}

static bool stop(const char *state, enum role role, const char *name, unsigned *count,
                 GError **error)
{
    pid_t pid = state_holder(state, role, name);
    *count += pid != 0;
    if (!pid)
        return true;
    if (!ends_after(pid, SIGTERM))
        ends_after(pid, SIGKILL);
    /* A process of several threads shows as ended a moment before it lets go of its files. */
    for (int waited = 0; waited < PATIENCE_MS / 10 && state_holder(state, role, name) == pid;
         waited += POLL_MS)
        g_usleep((gulong)POLL_MS * 1000);
    if (!state_holder(state, role, name))
        return true;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "%s could not be stopped from here: stop it where it was started", name);
    return false;
}

static bool run(struct session *session, G_GNUC_UNUSED void *self, GError **error)
{
    const char *state = session->target.state;
    unsigned count = 0;
    if (!stop(state, ROLE_PLANNER, SUPERVISOR_NAME, &count, error))
        return false;
    if (g_file_test(state, G_FILE_TEST_IS_DIR)) {
        g_autoptr(GPtrArray) members = state_members(state, error);
        if (!members)
            return false;
        EACH_IN (const struct state_member, member, members)
            if (!stop(state, member->role, member->name, &count, error))
                return false;
    }

    if (session->json) {
        g_autoptr(json_t) json = json_pack("{sb}", "stopped", count > 0);
        print_json(json);
    } else if (count) {
        terminal_print(&session->terminal, STYLE_PLAIN,
                       "The set is down. `entente up` resumes it from %s\n", state);
    } else {
        terminal_print(&session->terminal, STYLE_PLAIN, "Nothing was running in %s\n", state);
    }
    return true;
}

static int main_of_down(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Stop the set of agents that runs in a state folder, and keep its state.\v"
               "It returns when every process has ended, including any that were started by hand.",
        .place = SESSION_LOCAL,
        .run = run,
    };
    return session_main(&spec, NULL, argc, argv);
}

const struct command command_down = {"down", COMMANDS_MEDIATE, "Stop the set, keeping its state",
                                     main_of_down};
