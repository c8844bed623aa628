#include "mediator/chronicle/lookup.h"

#include "mediator/state/history.h"

enum { STRETCH = 5000 };

struct filter {
    const Entente__GetHistory *request;
    GStrv words; /* these two are folded */
    char *order;
};

static bool joins_a_name(const char *at)
{
    return g_unichar_isalnum(g_utf8_get_char(at)) || *at == '-' || *at == '_' || *at == '/';
}

/* "O7" is not in "O71". */
static bool has_name(const char *text, const char *name)
{
    for (const char *at = text; (at = strstr(at, name)); at++)
        if ((at == text || !joins_a_name(g_utf8_prev_char(at))) && !joins_a_name(at + strlen(name)))
            return true;
    return false;
}

static bool is_of_kind(const Entente__GetHistory *request, const Entente__Entry *entry)
{
    EACH (const char, kind, request, kinds)
        if (g_str_equal(kind, entry->kind))
            return true;
    return !request->n_kinds;
}

static bool matches(const struct filter *filter, const Entente__Entry *entry)
{
    if (!is_of_kind(filter->request, entry) ||
        (filter->request->mediation && entry->mediation != filter->request->mediation))
        return false;
    if (!*filter->words && !*filter->order)
        return true;
    g_autoptr(GString) all = g_string_new(entry->text);
    EACH (const char, order, entry, orders)
        g_string_append_printf(all, "\n%s", order);
    g_autofree char *about = g_utf8_casefold(all->str, -1);
    g_string_printf(all, "%s\n%s\n%s\n%s", entry->kind, entry->from, entry->to, entry->id);
    g_autofree char *names = g_utf8_casefold(all->str, -1);
    for (char **word = filter->words; *word; word++)
        if (!strstr(about, *word) && !strstr(names, *word))
            return false;
    return !*filter->order || has_name(about, filter->order);
}

/* Keeps those that match and are numbered up to `last`. */
static void sift(const Entente__GetHistory *request, uint64_t last, Entente__History *page)
{
    g_autofree char *words = g_utf8_casefold(request->words, -1);
    g_autofree char *order = g_utf8_casefold(request->order, -1);
    g_auto(GStrv) split = g_strsplit_set(words, " \t", -1);
    const struct filter filter = {request, split, order};
    size_t kept = 0;
    EACH (Entente__Entry, entry, page, entries)
        if (entry->number <= last && matches(&filter, entry))
            page->entries[kept++] = entry;
    page->n_entries = kept;
}

void *history_look_up(const struct mediator *mediator, Arena *arena,
                      const Entente__GetHistory *request)
{
    if (!request->before && !request->mediation && !request->n_kinds && !*request->words &&
        !*request->order)
        return history_get(mediator, arena, request);
    uint64_t end = (uint64_t)store_history_end(mediator->host->store);
    end = request->before ? MIN(end, request->before - 1) : end;
    uint64_t after = MIN(request->after, end), count = MIN(end - after, STRETCH);
    Entente__GetHistory stretch = ENTENTE__GET_HISTORY__INIT;
    stretch.after = request->latest ? end - count : after;
    stretch.limit = STRETCH;
    Entente__History *page = history_get(mediator, arena, &stretch);
    if (page->base.descriptor != &entente__history__descriptor)
        return page;
    sift(request, stretch.after + count, page);
    if (request->limit && page->n_entries >= request->limit) {
        page->entries += request->latest ? page->n_entries - request->limit : 0;
        page->n_entries = request->limit;
    } else if (count < end - after) {
        page->resume = request->latest ? stretch.after + 1 : after + count;
    }
    return page;
}
