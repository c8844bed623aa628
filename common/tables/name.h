/* Names: the text of rows, interned for the life of the process. Any thread may use them.
 *
 * A name keeps its spelling, but two names are the same if they differ only in letter case, in runs
 * of spaces or in Unicode composition. The functions below take interned names only. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* `text` is UTF-8. Equal texts give equal pointers. */
const char *name_intern(const char *text);

/* One pointer for all the spellings of a name. Not for showing. NULL for NULL. */
const char *name_identity(const char *name);

/* Either may be NULL. */
bool name_same(const char *a, const char *b);

/* As strcmp, on their identities. */
int name_compare(const char *a, const char *b);

/* The name `*`, which stands for any. */
const char *name_any(void);

/* A GHashTable whose keys are names, in any spelling. `free_value` may be NULL. */
GHashTable *name_map_new(GDestroyNotify free_value);
