/* A cycle in a directed graph. */
#pragma once

#include <glib.h>

struct row;

struct cycle_edge {
    int from, to;          /* nodes, from 0 */
    const struct row *row; /* that makes it so; for the caller */
};

/* The edges of one cycle, each leading to the next; or NULL if there is none. Both arrays hold
 * struct cycle_edge. */
GArray *cycle_find(int node_count, const GArray *edges);
