/* Putting things in an order of precedence. */
#pragma once

#include "constraint/net.h"

struct precedences {
    int *firsts, *seconds;
    int count, second_count;
};

void precedences_add(struct precedences *list, int first, int second);

/* Changes `order`, which holds each number below `count`, so that each comes after all that precede
 * it, by bringing those forward. Frees the list. False if some had to be ignored, in a cycle. */
bool precedences_impose(struct precedences *list, int *order, int count);

/* The same for a network's arcs, and then its activities and, numbered after them, its jobs. The
 * caller frees the order. */
int *net_order(const struct cg_net *net, bool *acyclic);
