/* Loops over pointers. Each takes the pointers' target type and a name for the loop's variable. */
#pragma once

#include <glib.h>

// NOLINTBEGIN(bugprone-macro-parentheses): types and declared names take none.
#define EACH_OF(type, item, array, count)                                                          \
    for (size_t item##_index = 0, item##_go = 1; item##_go && item##_index < (count);              \
         item##_index++, item##_go = !item##_go)                                                   \
        for (type *item = (array)[item##_index]; item##_go; item##_go = 0)

/* A repeated field of a message. */
#define EACH(type, item, message, field)                                                           \
    EACH_OF (type, item, (message)->field, (message)->n_##field)

/* A GPtrArray, which may grow meanwhile. */
#define EACH_IN(type, item, list) EACH_OF (type, item, (list)->pdata, (list)->len)
/* Each element of a GArray, which must not grow meanwhile. */
#define EACH_ELEMENT(type, item, array)                                                            \
    for (type * (item) = (type *)(array)->data,                                                    \
                *item##_end = (array)->len ? (item) + (array)->len : (item);                       \
         (item) != item##_end; (item)++)
// NOLINTEND(bugprone-macro-parentheses)
