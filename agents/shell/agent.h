/* An agent: one shell, which connects, journals and votes, round one of three roles. The host's
 * role and name say which agent it is. */
#pragma once

#include "common/daemon/node.h"

struct agent_settings {
    /* Read only if the store is new. A factory may start without one, and then has no rows. */
    const char *scenario;
};

extern const struct node_class agent_node;

/* The whole of an agent's main function. */
int agent_main(enum role role, const char *doc, int argc, char **argv);
