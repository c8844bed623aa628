/* Joining Parts into a network. Things are numbered as they are given, so give them in an order
 * that does not depend on who answered first, or a seed would not replay. */
#pragma once

#include "common/network/network.h"

struct joining {
    GPtrArray *jobs;      /* of struct job: the orders, which the network points to */
    GPtrArray *outsiders; /* of struct booking: work that only stands in the way */
    GArray *resources;    /* of struct resource_entry; any other is not described */
    GPtrArray *parts;     /* of struct owned_part */

    bool ends_stand; /* work that is booked to end by `now` has ended */
    bool haggles;    /* a price that is withheld is next to nothing; otherwise there is none */
};

/* With empty lists. */
struct joining joining_new(Arena *arena);

/* Adds each Part of a subgraph. */
void joining_add(Arena *arena, struct joining *joining, const char *owner,
                 const Entente__Subgraph *subgraph);

/* The arena owns it. It keeps nothing of the outsiders. */
struct network *network_join(Arena *arena, const struct settings *settings,
                             const struct joining *joining);
