#include "agents/shell/agent.h"

int main(int argc, char **argv)
{
    return agent_main(ROLE_FACTORY,
                      "One factory: the agent that owns its resources, with their calendars, "
                      "outages, overtime and changeovers.",
                      argc, argv);
}
