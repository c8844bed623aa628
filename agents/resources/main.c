#include "agents/shell/agent.h"

int main(int argc, char **argv)
{
    return agent_main(ROLE_RESOURCES,
                      "The resource manager: the agent that owns routings, materials, supplies, "
                      "maintenance and lanes.",
                      argc, argv);
}
