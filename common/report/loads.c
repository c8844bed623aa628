#include "common/report/loads.h"

#include <string.h>

#include "common/tables/name.h"

static int by_start(const void *a, const void *b)
{
    int64_t first = (*(struct planned *const *)a)->start;
    int64_t second = (*(struct planned *const *)b)->start;
    return (first > second) - (first < second);
}

static void hold(Arena *arena, GHashTable *lists, const char *resource, struct planned *work)
{
    const char *name = name_intern(resource);
    GPtrArray *list = g_hash_table_lookup(lists, name);
    if (!list)
        g_hash_table_insert(lists, (char *)name, list = arena_list(arena));
    if (!list->len || list->pdata[list->len - 1] != work)
        g_ptr_array_add(list, work);
}

GHashTable *work_by_resource(Arena *arena, const GArray *activities)
{
    GPtrArray *in_turn = arena_list(arena);
    for (guint i = 0; i < activities->len; i++)
        g_ptr_array_add(in_turn, &g_array_index(activities, struct planned, i));
    g_ptr_array_sort(in_turn, by_start);
    GHashTable *lists = arena_name_map(arena);
    EACH_IN (struct planned, work, in_turn) {
        hold(arena, lists, work->resource, work);
        EACH_OF (const Entente__Assignment, held, work->with, work->with_count)
            hold(arena, lists, held->resource, work);
    }
    return lists;
}

GPtrArray *loads_of(Arena *arena, const GPtrArray *work, bool batch)
{
    GPtrArray *loads = arena_list(arena);
    struct load *load = NULL;
    for (guint i = 0; work && i < work->len; i++) {
        struct planned *next = work->pdata[i];
        if (!batch || !load || load->start != next->start || load->end != next->end) {
            load = ARENA_ARRAY(arena, struct load, 1);
            *load = (struct load){next->start, next->end, arena_list(arena), false};
            g_ptr_array_add(loads, load);
        }
        g_ptr_array_add(load->work, next);
        load->changed |= next->changed;
    }
    return loads;
}

const char *load_label(Arena *arena, const struct load *load)
{
    const char *first = ((const struct planned *)load->work->pdata[0])->order;
    return load->work->len > 1 ? arena_printf(arena, "%s+%u", first, load->work->len - 1) : first;
}

const char *crew_in_words(Arena *arena, Entente__Assignment *const *with, size_t count,
                          const char *except)
{
    g_autoptr(GString) text = g_string_new(NULL);
    EACH_OF (const Entente__Assignment, held, with, count)
        if (!except || !name_same(name_intern(held->resource), name_intern(except)))
            g_string_append_printf(text, "%s%s %s", text->len ? ", " : "", held->role,
                                   held->resource);
    return arena_strdup(arena, text->str);
}

bool period_stops_work(const Entente__Plant__Period *period)
{
    return !period->amount &&
           (strcmp(period->kind, "outage") == 0 || strcmp(period->kind, "maintenance") == 0);
}

static bool among(char *const *names, size_t count, const char *name)
{
    EACH_OF (const char, other, names, count)
        if (strcmp(other, name) == 0)
            return true;
    return false;
}

bool proposal_opens(const Entente__Proposal *proposal, const Entente__Plant__Period *period)
{
    if (proposal && strcmp(period->kind, "offer") == 0)
        return among(proposal->overtime, proposal->n_overtime, period->name);
    return proposal && strcmp(period->kind, "maintenance") == 0 &&
           among(proposal->waived, proposal->n_waived, period->name);
}
