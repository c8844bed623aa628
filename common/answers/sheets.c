/* An answer as a workbook, or as CSV files. */
#include <math.h>

#include "common/answers/answer.h"
#include "common/tables/write/book.h"

enum { HOUR = 3600, PERCENT = 100 };

/* A sheet gives durations in hours if ticks have a unit, so that they can be added up. */
static const char *heading_of(Arena *arena, const struct field *field,
                              const struct settings *settings)
{
    const char *unit = field->type == FIELD_SHARE                        ? " (%)"
                       : field->type == FIELD_DURATION && settings->unit ? " (hours)"
                                                                         : "";
    return g_strdelimit(arena_printf(arena, "%s%s", field->key, unit), "_", ' ');
}

static void write_cell(struct book *book, const struct field *field, const json_t *value,
                       const struct settings *settings)
{
    double scale = field->type == FIELD_SHARE                        ? PERCENT
                   : field->type == FIELD_DURATION && settings->unit ? (double)settings->unit / HOUR
                                                                     : 1;
    double number = json_number_value(value) * scale;
    g_autofree char *text = field_text(value);
    if (!json_is_number(value))
        book_text(book, text);
    else if (field->type == FIELD_TIME)
        book_time(book, json_integer_value(value));
    else if (fabs(number) < (double)(INT64_MAX / DECIMAL_ONE / 2))
        book_decimal(book, llround(number * DECIMAL_ONE));
    else
        book_text(book, g_ascii_dtostr((char[G_ASCII_DTOSTR_BUF_SIZE]){0}, G_ASCII_DTOSTR_BUF_SIZE,
                                       number));
}

static void write_sheet(struct book *book, const struct sheet *sheet, const json_t *rows,
                        const struct settings *settings)
{
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *header = arena_list(arena);
    for (const struct field *field = sheet->fields; field->key; field++)
        g_ptr_array_add(header, lent(heading_of(arena, field, settings)));
    g_ptr_array_add(header, NULL);
    book_sheet(book, sheet->key, (const char *const *)header->pdata);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        for (const struct field *field = sheet->fields; field->key; field++)
            write_cell(book, field, json_object_get(json_array_get(rows, i), field->key), settings);
        book_end_row(book);
    }
}

/* A sheet that is sent on says what it was made from. */
static void write_stamp(struct book *book, const json_t *report, const struct settings *settings)
{
    const json_t *since = json_object_get(report, "since");
    book_sheet(
        book, "about",
        (const char *[]){"as of", "plan version", since ? "since plan version" : NULL, NULL});
    book_time(book, settings->now);
    book_whole(book, json_integer_value(json_object_get(report, "plan_version")));
    if (since)
        book_whole(book, json_integer_value(since));
    book_end_row(book);
}

bool answer_write(const struct answer *answer, const json_t *report, const char *path,
                  GError **error)
{
    struct settings settings = answer_settings(report);
    struct book *book = book_new(path, &settings, error);
    if (!book)
        return false;
    for (const struct sheet *sheet = answer->sheets; sheet->key; sheet++)
        write_sheet(book, sheet, json_object_get(report, sheet->key), &settings);
    write_stamp(book, report, &settings);
    return book_close(book, error);
}
