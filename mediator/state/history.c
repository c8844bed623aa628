#include "mediator/state/history.h"

#include "common/base/log.h"
#include "mediator/state/status.h"

enum { MOST_ENTRIES = 10000 };
/* The dialogue is kept among so many of the latest entries, and pruned so many at a time. */
enum { WHOLE_ENTRIES = 2000, PRUNED_AT_ONCE = 200 };

Entente__Entry *history_entry(const struct mediator *mediator, Arena *arena, const char *kind,
                              const char *from, const char *to, const char *text)
{
    Entente__Entry *entry = NEW(arena, entry);
    entry->wall_us = host_wall_us(mediator->host);
    entry->now = mediator->settings.now;
    entry->kind = lent(kind);
    entry->from = lent(from);
    entry->to = lent(to);
    entry->text = lent(text);
    return entry;
}

struct pruning {
    int64_t last;
    GArray *numbers;
};

static bool note_dialogue(void *self, int64_t number, const uint8_t *bytes, size_t size)
{
    static const char *const kinds[] = {"question", "answer", "vote", "notice", NULL};
    struct pruning *pruning = self;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Entry *entry = message_unpack(arena, &entente__entry__descriptor, bytes, size);
    if (number <= pruning->last && entry && g_strv_contains(kinds, entry->kind))
        g_array_append_val(pruning->numbers, number);
    return number < pruning->last;
}

/* It begins after what format 1 has left. */
static void prune(struct store *store)
{
    int64_t end = store_history_end(store), done = store_get_number(store, "history", "pruned", -1);
    if (done < 0)
        store_put_number(store, "history", "pruned", end);
    if (done < 0 || end - done < WHOLE_ENTRIES + PRUNED_AT_ONCE)
        return;
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(int64_t));
    store_history(store, done, note_dialogue, &(struct pruning){end - WHOLE_ENTRIES, numbers},
                  NULL);
    EACH_ELEMENT (const int64_t, number, numbers)
        store_forget(store, *number);
    store_put_number(store, "history", "pruned", end - WHOLE_ENTRIES);
}

void history_write(struct mediator *mediator, const GPtrArray *entries)
{
    prune(mediator->host->store);
    EACH_IN (const Entente__Entry, entry, entries) {
        g_autoptr(GBytes) bytes = message_pack(entry);
        store_append(mediator->host->store, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
}

void history_tell(struct mediator *mediator, const GPtrArray *entries)
{
    EACH_IN (const Entente__Entry, entry, entries) {
        bool routine = g_str_equal(entry->kind, "question") || g_str_equal(entry->kind, "answer");
        log_write(routine ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO, "%s from %s: %s", entry->kind,
                  entry->from, entry->text);
        watchers_tell(mediator, entry, true);
    }
}

void history_record(struct mediator *mediator, const GPtrArray *entries)
{
    g_autoptr(GError) error = NULL;
    store_begin(mediator->host->store, STORE_LAZY);
    history_write(mediator, entries);
    if (!store_commit(mediator->host->store, &error))
        log_warning("cannot add to the history: %s", error->message);
    history_tell(mediator, entries);
}

void history_note(struct mediator *mediator, const char *kind, const char *from, const char *text)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *entries = arena_list(arena);
    g_ptr_array_add(entries, history_entry(mediator, arena, kind, from, NULL, text));
    history_record(mediator, entries);
}

struct page {
    Arena *arena;
    Entente__History *history;
    size_t limit;
};

static bool add_entry(void *self, int64_t number, const uint8_t *bytes, size_t size)
{
    struct page *page = self;
    Entente__Entry *entry = message_unpack(page->arena, &entente__entry__descriptor, bytes, size);
    if (entry) {
        entry->number = (uint64_t)number;
        APPEND(page->arena, page->history, entries, entry);
    }
    return page->history->n_entries < page->limit;
}

void *history_get(const struct mediator *mediator, Arena *arena, const Entente__GetHistory *request)
{
    struct store *store = mediator->host->store;
    struct page page = {arena, NEW(arena, history),
                        request->limit ? MIN(request->limit, MOST_ENTRIES) : MOST_ENTRIES};
    uint64_t end = page.history->end = (uint64_t)store_history_end(store);
    uint64_t after = MIN(request->after, end);
    if (request->latest)
        after = MAX(after, (uint64_t)store_history_before(store, (int64_t)page.limit));
    g_autoptr(GError) error = NULL;
    if (!store_history(store, (int64_t)after, add_entry, &page, &error))
        return refusal_new(arena, REFUSAL(STORAGE), "%s", error->message);
    return page.history;
}
