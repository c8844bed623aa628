/* The changes that would take others back. An agent keeps those of its last votes, so that what an
 * event replaced, prices and all, stays with its owner until the event is undone. */
#include <inttypes.h>

#include "agents/shell/shell.h"
#include "common/model/validate.h"

static const char space[] = "inverses";

/* Votes that were not committed, and those of undoing itself, take up room too. */
enum { KEPT = 4 * UNDO_STEPS };

void inverses_of(Arena *arena, const struct changes *changes, Entente__Tables *inverses)
{
    const struct change *change;
    for (unsigned i = 0; (change = changes_get(changes, i)); i++) {
        g_autoptr(Event) inverse = event_inverse(change->before, change->after);
        APPEND(arena, inverses, rows, inverse ? event_to_message(arena, inverse) : NEW(arena, row));
    }
}

static const char *key_of(Arena *arena, uint64_t transaction)
{
    return arena_printf(arena, "%016" PRIx64, transaction);
}

static bool list_key(void *keys, const char *key, const uint8_t *value G_GNUC_UNUSED,
                     size_t size G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    g_ptr_array_add(keys, g_strdup(key));
    return true;
}

bool inverses_write(struct agent *agent, uint64_t transaction, const Entente__Tables *inverses,
                    GError **error)
{
    struct store *store = agent->host->store;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    store_each(store, space, list_key, keys, NULL);
    store_begin(store, STORE_LAZY);
    for (guint i = 0; i + KEPT <= keys->len; i++)
        store_delete(store, space, keys->pdata[i]);
    message_store(store, space, key_of(arena, transaction), inverses);
    return store_commit(store, error);
}

void inverses_recall(const struct agent *agent, Arena *arena, uint64_t transaction,
                     Entente__Answer *answer)
{
    const Entente__Tables *inverses = message_load(
        arena, &entente__tables__descriptor, agent->host->store, space, key_of(arena, transaction));
    answer->recalled = inverses != NULL;
    for (size_t i = inverses ? inverses->n_rows : 0; i-- > 0;)
        if (*inverses->rows[i]->table)
            APPEND(arena, answer, rows, inverses->rows[i]);
}
