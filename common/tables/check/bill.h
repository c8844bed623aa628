/* The bill of material: what each material is made from, level by level. */
#pragma once

#include "common/tables/scenario.h"

/* A material that is made from itself, by rows of `sources` and open orders that `makes` something,
 * as far as the tables held show. The rows come in pairs: one that makes a material, and the row of
 * `materials` by which its product draws the next pair's. NULL if there is no cycle. */
GPtrArray *bill_cycle(const struct scenario *scenario);

/* `"frame" is made from "leg" by order "W1"; "leg" is made from "frame" by source "lathe"`. */
char *bill_cycle_text(const GPtrArray *cycle);
