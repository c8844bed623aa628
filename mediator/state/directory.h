/* Which rows lie with which factory. */
#pragma once

#include "mediator/state/members.h"

/* The factory that holds a row, or NULL. */
struct member *directory_get(const struct mediator *mediator, enum listing listing,
                             const char *name);
/* Whether the resource manager names a resource whose factory has yet to join. */
bool directory_awaits(const struct mediator *mediator, const char *resource);
/* A NULL factory removes the entry. */
void directory_set(struct mediator *mediator, enum listing listing, const char *name,
                   struct member *factory);
/* The names that a factory holds, or that any does if it is NULL; sorted. */
GPtrArray *directory_names(const struct mediator *mediator, Arena *arena, enum listing listing,
                           const struct member *factory);

/* For g_ptr_array_sort on names. */
int compare_names(const void *a, const void *b);
