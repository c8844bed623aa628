/* Where the plan is fragile: each mishap in turn. Changes nothing. */
#pragma once

#include "common/base/json.h"
#include "common/client/client.h"

struct stress_request {
    /* As typed: how long each outage or delay lasts. NULL for a day, or without a unit for a tenth
     * of what is left of the plan. */
    const char *duration;
    Entente__SearchOptions options; /* of each search */

    /* Told before each search, and may return false to end with the cases so far. May be NULL. */
    bool (*progress)(void *context, unsigned done, unsigned total, const char *subject);
    void *context;
};

/* The `Stress` of console/openapi.yaml. */
json_t *stress_plan(struct client *client, const struct stress_request *request, GError **error);
