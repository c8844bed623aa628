/* What the commands that check and make scenarios share. */
#pragma once

#include "common/base/json.h"
#include "common/tables/scenario.h"

/* False if writing there would replace a scenario or a file, unless that is `forced`. */
bool target_is_free(const char *path, bool forced, GError **error);

/* The count of rows in each table, of events, of activities and of factories. */
json_t *scenario_counts(const struct scenario *scenario);

/* "3 orders, 9 activities (9 planned), 5 resources in 5 factories, 1 event" */
char *scenario_summary(const struct scenario *scenario);

/* Writes the scenario, says so, and returns the exit status. With `json`, it says so in JSON, and
 * adds the fields of that object. */
int deliver_scenario(const struct scenario *scenario, const char *path, bool ticks, json_t *json);
