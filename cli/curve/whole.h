/* A whole scenario as one network, for a command that may read every table; and that network as the
 * plain shop which the thesis's estimators know. */
#pragma once

#include <constraint/shop.h>

#include "common/network/network.h"

/* The scenario as it stands, before any of its events. Its resources are numbered as the rows of
 * their table. The arena owns the result. */
struct network *whole_network(Arena *arena, const struct scenario *scenario);

/* With the network's numbers. NULL, naming the rule, if it has one that a shop cannot express. */
const struct cg_shop *whole_shop(Arena *arena, const struct network *network, GError **error);
