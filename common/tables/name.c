#include "common/tables/name.h"

#include <pthread.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* GLib's own interning is no use here: it keeps every outgrown copy of its index. */
struct interned {
    const char *identity;
    char text[];
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static GHashTable *texts;
static GPtrArray *entries; /* keeps them reachable, for leak checkers */

static char *fold(const char *text)
{
    char *folded;
    if (g_str_is_ascii(text) || !g_utf8_validate(text, -1, NULL)) {
        folded = g_ascii_strdown(text, -1);
    } else {
        g_autofree char *lower = g_utf8_casefold(text, -1);
        g_autofree char *composed = g_utf8_normalize(lower, -1, G_NORMALIZE_NFC);
        GString *spaced = g_string_new(NULL);
        for (const char *at = composed; *at; at = g_utf8_next_char(at)) {
            gunichar c = g_utf8_get_char(at);
            g_string_append_unichar(spaced, g_unichar_isspace(c) ? ' ' : c);
        }
        folded = g_string_free(spaced, FALSE);
    }
    char *out = g_strstrip(folded);
    for (const char *at = folded; *at; at++)
        if (*at != ' ' || at[1] != ' ')
            *out++ = *at;
    *out = '\0';
    return folded;
}

static struct interned *entry_of(const char *name)
{
    return (struct interned *)(name - offsetof(struct interned, text));
}

static const char *add(const char *text)
{
    size_t size = strlen(text) + 1;
    struct interned *entry = g_malloc(sizeof *entry + size);
    memcpy(entry->text, text, size);
    entry->identity = entry->text;
    g_ptr_array_add(entries, entry);
    g_hash_table_add(texts, entry->text);
    return entry->text;
}

const char *name_intern(const char *text)
{
    if (!text)
        return NULL;
    pthread_mutex_lock(&lock);
    if (!texts) {
        texts = g_hash_table_new(g_str_hash, g_str_equal);
        entries = g_ptr_array_new();
    }
    const char *name = g_hash_table_lookup(texts, text);
    if (!name) {
        name = add(text);
        g_autofree char *folded = fold(text);
        const char *identity = g_hash_table_lookup(texts, folded);
        entry_of(name)->identity = identity ? entry_of(identity)->identity : add(folded);
    }
    pthread_mutex_unlock(&lock);
    return name;
}

const char *name_identity(const char *name)
{
    return name ? entry_of(name)->identity : NULL;
}

bool name_same(const char *a, const char *b)
{
    return a == b || name_identity(a) == name_identity(b);
}

int name_compare(const char *a, const char *b)
{
    return name_same(a, b) ? 0 : strcmp(name_identity(a), name_identity(b));
}

const char *name_any(void)
{
    static const char *_Atomic any;
    if (!any)
        any = name_intern("*");
    return any;
}

/* By address, so a map's order differs between runs: nothing may depend on it. */
static guint hash(gconstpointer name)
{
    return (guint)((uintptr_t)name_identity(name) >> 4);
}

static gboolean equal(gconstpointer a, gconstpointer b)
{
    return name_same(a, b);
}

GHashTable *name_map_new(GDestroyNotify free_value)
{
    return g_hash_table_new_full(hash, equal, NULL, free_value);
}
