/* Scenarios made from a seed, for trying Entente out and for measuring it. */
#pragma once

#include "common/tables/scenario.h"

struct recipe {
    uint32_t seed;
    int orders;
    int products, resources; /* 0 for a number that suits the orders */
    int factories;
    int steps; /* the most in a product, which has at least half as many */
    int disruptions;
    bool core;  /* leave out shifts, materials, lanes and the rest of a real plant */
    bool crews; /* add operators with skills, pools and tools */
    bool flows; /* add made parts, ovens, transfer lots, waits and families; not with `core` */
    const char *unit; /* "hour", "minute" or "second": the same plant in finer ticks */
};

/* With a lawful committed plan, and events after each of which some plan is lawful. */
struct scenario *generate_scenario(const struct recipe *recipe);

/* Every table with its header and no rows; a workbook also explains each column. */
bool generate_template(const char *path, GError **error);
