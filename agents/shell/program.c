#include "agents/shell/agent.h"

#include "common/daemon/daemon.h"

int agent_main(enum role role, const char *doc, int argc, char **argv)
{
    struct agent_settings settings = {0};
    struct daemon daemon = {.role = role,
                            .doc = doc,
                            .node = &agent_node,
                            .settings = &settings,
                            .scenario = &settings.scenario};
    return daemon_main(&daemon, argc, argv);
}
