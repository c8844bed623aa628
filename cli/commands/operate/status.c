#include "cli/show/status.h"
#include "cli/commands/command.h"
#include "cli/session/session.h"
#include "common/client/views.h"
#include "common/daemon/state.h"

/* With no mediator to ask, the state folder still knows who should be there. */
static void print_without_mediator(struct session *session)
{
    Arena *arena = session->arena;
    g_autoptr(GPtrArray) members = state_members(session->target.state, NULL);
    if (!members || !members->len)
        return;
    Entente__Status *status = NEW(arena, status);
    EACH_IN (const struct state_member, member, members) {
        Entente__Status__Process *process = ADD(arena, status, processes, status__process);
        process->name = member->name;
        process->role = lent(role_name(member->role));
        process->pid = (uint32_t)member->pid;
        process->up = member->pid != 0;
    }
    if (!session->json) {
        show_processes(&session->terminal, status);
        return;
    }
    g_autoptr(json_t) all = message_json(status);
    g_autoptr(json_t) json = json_pack("{sn sn sb sO}", "now", "plan_version", "ready", false,
                                       "processes", json_object_get(all, "processes"));
    print_json(json);
}

static bool run(struct session *session, G_GNUC_UNUSED void *self, GError **error)
{
    session->client = client_open(&session->target, error);
    const Entente__Status *status =
        session->client ? client_status(session->client, session->arena, error) : NULL;
    if (!status) {
        if (session->target.state)
            print_without_mediator(session);
        return false;
    }
    if (session->json) {
        g_autoptr(json_t) json = message_json(status);
        print_json(json);
    } else {
        show_set(&session->terminal, status);
        show_state(&session->terminal, status);
        show_processes(&session->terminal, status);
    }
    return true;
}

static int main_of_status(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Show the set's clock, the plan's version and which processes are up.\v"
               "The exit status is 1 if the mediator cannot be reached.",
        .run = run,
    };
    return session_main(&spec, NULL, argc, argv);
}

const struct command command_status = {"status", COMMANDS_OPERATE,
                                       "Show the clock, the plan's version and the processes",
                                       main_of_status};
