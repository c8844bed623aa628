#include "common/tables/check/cycle.h"

#include <string.h>

enum { NONE = -1, UNSEEN = 0, DONE = -1 };

static struct cycle_edge edge_at(const GArray *edges, int index)
{
    return g_array_index(edges, struct cycle_edge, index);
}

/* Depth first, on a stack of its own since a path may be any length. */
GArray *cycle_find(int node_count, const GArray *edges)
{
    if (!edges->len)
        return NULL;
    size_t count = (size_t)node_count;
    g_autofree int *untried = g_new(int, count), *sibling = g_new(int, edges->len);
    g_autofree int *depth_of = g_new0(int, count);
    g_autofree struct cycle_edge *path = g_new0(struct cycle_edge, count);
    memset(untried, NONE, count * sizeof *untried);
    for (int i = (int)edges->len; i-- > 0;) {
        sibling[i] = untried[edge_at(edges, i).from];
        untried[edge_at(edges, i).from] = i;
    }
    for (int root = 0; root < node_count; root++) {
        int depth = 0;
        if (depth_of[root] == UNSEEN) {
            path[depth].from = root;
            depth_of[root] = ++depth;
        }
        while (depth) {
            int at = path[depth - 1].from;
            if (untried[at] == NONE) {
                depth_of[at] = DONE;
                depth--;
                continue;
            }
            path[depth - 1] = edge_at(edges, untried[at]);
            untried[at] = sibling[untried[at]];
            int to = path[depth - 1].to, found = depth_of[to];
            if (found > 0)
                return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof *path),
                                           path + found - 1, (unsigned)(depth - found + 1));
            if (found == UNSEEN) {
                path[depth].from = to;
                depth_of[to] = ++depth;
            }
        }
    }
    return NULL;
}
