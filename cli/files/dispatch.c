#include "cli/files/dispatch.h"

#include "common/model/job.h"
#include "common/report/loads.h"
#include "common/tables/format.h"
#include "common/tables/write/book.h"

static const char *const usual_header[] = {"start",   "end",      "order",    "step", "operation",
                                           "product", "quantity", "customer", "due",  "note"};

/* One resource's list. It has the last columns only where they say something. */
struct sheet {
    Arena *arena;
    struct book *book;
    const struct scenario *scenario;
    const char *resource;
    bool batch, crews;
};

static bool has_started(const struct planned *work, int64_t now)
{
    return booking_started(&(struct booking){.begun = work->committed->begun, .start = work->start},
                           now);
}

static const char *note_on(const struct sheet *sheet, const struct planned *work)
{
    const Entente__Booking *booking = work->committed;
    int64_t now = sheet->scenario->settings.now;
    bool started = has_started(work, now);
    const char *notes[] = {
        started ? "in progress" : NULL,
        !started && work->start < now ? "not started" : NULL,
        !started && booking->pinned ? "pinned" : NULL,
        !started && booking->reduced ? "reduced quality" : NULL,
        booking->has_began
            ? arena_printf(sheet->arena, "resumed with %s done", format_decimal(booking->done).text)
            : NULL,
    };
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(notes); i++)
        if (notes[i])
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", notes[i]);
    return text->len ? arena_strdup(sheet->arena, text->str) : NULL;
}

static void write_crew(const struct sheet *sheet, const struct planned *work)
{
    g_autoptr(GString) roles = g_string_new(NULL);
    EACH_OF (const Entente__Assignment, held, work->with, work->with_count)
        if (name_same(name_intern(held->resource), sheet->resource))
            g_string_append_printf(roles, "%s%s", roles->len ? ", " : "", held->role);
    book_text(sheet->book, work->resource);
    book_text(sheet->book, roles->len ? roles->str : NULL);
    const char *others = crew_in_words(sheet->arena, work->with, work->with_count, sheet->resource);
    book_text(sheet->book, *others ? others : NULL);
}

static void write_line(const struct sheet *sheet, const struct planned *work, unsigned load)
{
    struct book *book = sheet->book;
    g_autoptr(Row) blank = row_new(TABLE_ORDERS);
    const struct row *order = table_get(sheet->scenario->tables[TABLE_ORDERS], work->order);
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
    book_text(book, note_on(sheet, work));
    if (sheet->batch) {
        const char *family = work->committed->family;
        book_whole(book, load);
        book_text(book, *family ? family : row_text(order, ORDERS_PRODUCT));
    }
    if (sheet->crews)
        write_crew(sheet, work);
    book_end_row(book);
}

static void write_header(const struct sheet *sheet)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; i < G_N_ELEMENTS(usual_header); i++)
        g_strv_builder_add(names, usual_header[i]);
    if (sheet->batch)
        g_strv_builder_add_many(names, "load", "family", NULL);
    if (sheet->crews)
        g_strv_builder_add_many(names, "on", "role", "with", NULL);
    g_auto(GStrv) header = g_strv_builder_end(names);
    book_sheet(sheet->book, sheet->resource, (const char *const *)header);
}

/* `all` may be NULL. */
static void write_sheet(struct sheet *sheet, const GPtrArray *all)
{
    int64_t now = sheet->scenario->settings.now;
    GPtrArray *left = arena_list(sheet->arena);
    for (guint i = 0; all && i < all->len; i++) {
        struct planned *work = all->pdata[i];
        sheet->crews |= work->with_count > 0;
        if (!has_started(work, now) || work->end > now)
            g_ptr_array_add(left, work);
    }
    write_header(sheet);
    const GPtrArray *loads = loads_of(sheet->arena, left, sheet->batch);
    unsigned number = 0;
    EACH_IN (const struct load, load, loads) {
        number++;
        EACH_IN (const struct planned, work, load->work)
            write_line(sheet, work, number);
    }
}

bool dispatch_write(const char *path, const struct scenario *scenario, const Entente__Plan *plan,
                    GError **error)
{
    struct book *book = book_new(path, &scenario->settings, error);
    if (!book)
        return false;
    g_autoptr(Arena) arena = arena_new();
    GHashTable *work = work_by_resource(arena, plan_compose(arena, plan, NULL));
    TABLE_FOREACH (resource, scenario->tables[TABLE_RESOURCES]) {
        g_autoptr(Arena) scratch = arena_new();
        struct sheet sheet = {scratch, book, scenario, row_text(resource, RESOURCES_RESOURCE),
                              .batch = row_number(resource, RESOURCES_BATCH)};
        write_sheet(&sheet, g_hash_table_lookup(work, sheet.resource));
    }
    return book_close(book, error);
}
