/* A mediation in a planner's words. */
#pragma once

#include "cli/show/terminal.h"
#include "common/model/message.h"

/* A rule across the terminal with a title in it. */
void show_heading(const struct terminal *terminal, const char *title);

/* What happened and what it broke, for a reader who did not follow the dialogue. */
void show_causes(const struct terminal *terminal, const Entente__Mediation *mediation, bool all);

/* The proposals, or the conflict. With `all`, no list is cut short. */
void show_findings(const struct terminal *terminal, const Entente__Mediation *mediation, bool all);

/* A line of a list, with a bullet in column `indent`. */
void show_item(const struct terminal *terminal, enum style style, const char *text, int indent);

/* Ends a list that leaves out `count` items. */
void show_rest(const struct terminal *terminal, size_t count, int indent);

/* Lists what a proposal gives up: its decisions, and then their side effects. */
void show_relaxations(const struct terminal *terminal, const Entente__Proposal *proposal, bool all,
                      int indent);
