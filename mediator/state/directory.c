#include "mediator/state/directory.h"

#include <string.h>

struct member *directory_get(const struct mediator *mediator, enum listing listing,
                             const char *name)
{
    return g_hash_table_lookup(mediator->directory[listing], name);
}

static gboolean is_same_name(const void *a, const void *b)
{
    return name_same(a, b);
}

bool directory_awaits(const struct mediator *mediator, const char *resource)
{
    return !directory_get(mediator, LISTED_RESOURCES, resource) &&
           g_ptr_array_find_with_equal_func(mediator->routed_resources, resource, is_same_name,
                                            NULL);
}

void directory_set(struct mediator *mediator, enum listing listing, const char *name,
                   struct member *factory)
{
    struct member *before = directory_get(mediator, listing, name);
    if (before && listing == LISTED_RESOURCES)
        before->resource_count--;
    if (factory && listing == LISTED_RESOURCES)
        factory->resource_count++;
    guint index;
    if (!factory && listing == LISTED_RESOURCES &&
        g_ptr_array_find_with_equal_func(mediator->routed_resources, name, is_same_name, &index))
        g_ptr_array_remove_index(mediator->routed_resources, index);
    if (factory)
        g_hash_table_insert(mediator->directory[listing], lent(name), factory);
    else
        g_hash_table_remove(mediator->directory[listing], name);
}

int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GPtrArray *directory_names(const struct mediator *mediator, Arena *arena, enum listing listing,
                           const struct member *factory)
{
    GPtrArray *names = arena_list(arena);
    GHashTableIter entries;
    void *name, *holder;
    g_hash_table_iter_init(&entries, mediator->directory[listing]);
    while (g_hash_table_iter_next(&entries, &name, &holder))
        if (!factory || holder == factory)
            g_ptr_array_add(names, name);
    g_ptr_array_sort(names, compare_names);
    return names;
}
