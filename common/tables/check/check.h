/* Whether rows make sense, alone and together. Each check uses only the tables that the scenario
 * holds, so the same code serves `entente check` and an agent with its own few. */
#pragma once

#include "common/tables/scenario.h"

/* What one row shows by itself. */
void check_lone_row(const struct row *row, struct problems *problems);

/* Every row, and the events played in turn. References are respelled as they are defined. */
void check_scenario(struct scenario *scenario, struct problems *problems);

/* Applies the events in order and then checks the rows that they touched, against the tables held
 * and the work started before `settings.now`; so move the clock first. `at` is not looked at.
 * After adding errors it returns NULL and has changed nothing. */
struct changes *scenario_apply(struct scenario *scenario, struct event *const *events,
                               unsigned count, struct problems *problems);

/* A sentence on a change that states no intent and looks like a slip, or NULL. The scenario is as
 * the change left it. */
char *change_doubt(const struct scenario *scenario, const struct change *change,
                   enum intent intent);
