/* A set's status, for people. */
#pragma once

#include "cli/show/terminal.h"
#include "common/model/message.h"

/* One line: the set's name and size. */
void show_set(const struct terminal *terminal, const Entente__Status *status);

/* The clock, the plan's version and the latest mediation. */
void show_state(const struct terminal *terminal, const Entente__Status *status);

void show_processes(const struct terminal *terminal, const Entente__Status *status);

void show_acceptance(const struct terminal *terminal, const char *proposal,
                     const Entente__Receipt *receipt);
