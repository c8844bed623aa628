/* Allocation. Running out of memory ends the program: no search can go on without its arrays. */
#pragma once

#include <stdlib.h>
#include <string.h>

static inline void *must(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

/* `count` zeroed elements; never null, even for none. */
#define NEW(type, count) ((type *)must(calloc((size_t)(count) + 1, sizeof(type))))

#define RESIZE(array, count)                                                                       \
    ((array) = must(realloc(array, ((size_t)(count) + 1) * sizeof *(array))))

/* An array of nothing may be null. */
static inline void *copy_bytes(void *to, const void *from, size_t size)
{
    return size ? memcpy(to, from, size) : to;
}

#define COPY(to, from, count) copy_bytes(to, from, (size_t)(count) * sizeof *(to))

/* Appends to an array that only this has grown, and gives the new element's index. */
#define PUSH(array, count, ...)                                                                    \
    (((count) & ((count)-1)) == 0 ? (void)RESIZE(array, 2 * (size_t)(count)) : (void)0,            \
     (array)[count] = (__VA_ARGS__), (count)++)

/* Arrays that are freed together. A zeroed arena is empty. */
struct arena {
    void **blocks;
    size_t count;
};

static inline void *arena_keep(struct arena *arena, void *block)
{
    if ((arena->count & (arena->count - 1)) == 0)
        RESIZE(arena->blocks, 2 * arena->count);
    return arena->blocks[arena->count++] = block;
}

#define ARENA_NEW(arena, type, count) ((type *)arena_keep(arena, NEW(type, count)))

static inline void arena_free(struct arena *arena)
{
    for (size_t i = 0; i < arena->count; i++)
        free(arena->blocks[i]);
    free(arena->blocks);
    *arena = (struct arena){0};
}
