#include "agents/shell/agent.h"

int main(int argc, char **argv)
{
    return agent_main(ROLE_ORDERS,
                      "Order acquisition: the agent that owns the orders, and knows what lateness, "
                      "reduced quality and declining cost.",
                      argc, argv);
}
