#include "cli/files/dispatch.h"

#include "common/client/plan.h"
#include "common/tables/write/book.h"

static const char *const header[] = {"start",     "end",     "order",    "step",
                                     "operation", "product", "quantity", "customer",
                                     "due",       "note",    NULL};

static int by_start(const void *a, const void *b)
{
    const struct planned *x = a, *y = b;
    return (x->start > y->start) - (x->start < y->start);
}

static const char *note_on(const struct planned *work, int64_t now)
{
    if (work->start < now)
        return "in progress";
    if (work->committed->reduced)
        return work->committed->pinned ? "pinned, reduced quality" : "reduced quality";
    return work->committed->pinned ? "pinned" : NULL;
}

static void write_line(struct book *book, const struct scenario *scenario,
                       const struct planned *work)
{
    g_autoptr(Row) blank = row_new(TABLE_ORDERS);
    const struct row *order = table_get(scenario->tables[TABLE_ORDERS], work->order);
    order = order ? order : blank;
    book_time(book, work->start);
    book_time(book, work->end);
    book_text(book, work->order);
    book_whole(book, work->step);
    book_text(book, work->committed->name);
    book_text(book, row_text(order, ORDERS_PRODUCT));
    book_decimal(book, row_number(order, ORDERS_QUANTITY));
    book_text(book, row_text(order, ORDERS_CUSTOMER));
    book_time(book, row_number(order, ORDERS_DUE));
    book_text(book, note_on(work, scenario->settings.now));
    book_end_row(book);
}

/* A list of struct planned for each resource that has work left. */
static GHashTable *queues_of(Arena *arena, const Entente__Plan *plan, int64_t now)
{
    GArray *list = plan_compose(arena, plan, NULL);
    g_array_sort(list, by_start);
    GHashTable *queues = arena_name_map(arena);
    for (guint i = 0; i < list->len; i++) {
        struct planned *work = &g_array_index(list, struct planned, i);
        if (work->start < now && work->end <= now)
            continue;
        const char *resource = name_intern(work->resource);
        if (!g_hash_table_contains(queues, resource))
            g_hash_table_insert(queues, (char *)resource, arena_list(arena));
        g_ptr_array_add(g_hash_table_lookup(queues, resource), work);
    }
    return queues;
}

bool dispatch_write(const char *path, const struct scenario *scenario, const Entente__Plan *plan,
                    GError **error)
{
    struct book *book = book_new(path, &scenario->settings, error);
    if (!book)
        return false;
    g_autoptr(Arena) arena = arena_new();
    GHashTable *queues = queues_of(arena, plan, scenario->settings.now);
    TABLE_FOREACH (resource, scenario->tables[TABLE_RESOURCES]) {
        const char *name = row_text(resource, RESOURCES_RESOURCE);
        const GPtrArray *queue = g_hash_table_lookup(queues, name);
        book_sheet(book, name, header);
        if (queue)
            EACH_IN (const struct planned, work, queue)
                write_line(book, scenario, work);
    }
    return book_close(book, error);
}
