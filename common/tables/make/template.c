/* An empty scenario to fill in, made from the declaration of the columns. */
#include "common/tables/make/generate.h"
#include "common/tables/read/source.h"
#include "common/tables/write/backend.h"

static char *blank_means(const struct column *column)
{
    return column->blank ? g_strconcat("Blank: ", column->blank, NULL) : g_strdup("Required");
}

static const char *how_to_write(const struct column *column)
{
    static const char *const forms[] = {
        [COLUMN_NAME] = "a name",
        [COLUMN_TEXT] = "any text",
        [COLUMN_STEPS] = "steps, or none",
        [COLUMN_WHOLE] = "a whole number",
        [COLUMN_DECIMAL] = "a number, to four places",
        [COLUMN_TIME] = "ticks, or 2027-01-07 14:00",
        [COLUMN_DURATION] = "ticks, or 90m, 2h, 1:30",
        [COLUMN_PACE] = "ticks to four places, or 90m, 2h",
        [COLUMN_FLAG] = "yes or no",
        [COLUMN_CHOICE] = "one of the words given",
        [COLUMN_DAYS] = "Mon-Fri, or Sat Sun",
        [COLUMN_CLOCK] = "06:00",
        [COLUMN_DATE] = "2027-01-04 00:00",
    };
    return forms[column->type];
}

/* The events have their own columns, and those of the commonest disruptions. */
static GPtrArray *columns_of(int table)
{
    static const enum table_id disrupted[] = {TABLE_OUTAGES, TABLE_ORDERS, TABLE_SUPPLIES};
    GPtrArray *columns = g_ptr_array_new();
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; table == ANY_TABLE && i < EVENTS_OWN_COLUMNS; i++)
        g_ptr_array_add(columns, (void *)events_column(i));
    for (size_t t = 0; t < (table == ANY_TABLE ? G_N_ELEMENTS(disrupted) : 1); t++) {
        const struct table_spec *spec =
            table_spec(table == ANY_TABLE ? disrupted[t] : (enum table_id)table);
        for (int i = 0; i < spec->column_count; i++)
            if (g_hash_table_add(names, (char *)spec->columns[i].name))
                g_ptr_array_add(columns, (void *)&spec->columns[i]);
    }
    return columns;
}

static void explain(struct book *book, const char *sheet, const struct column *column)
{
    book_text(book, sheet);
    book_text(book, column->name);
    book_text(book, column->help);
    book_text(book, how_to_write(column));
    book_text(book, column->blank ? column->blank : "(required)");
    book_end_row(book);
}

static void write_guide(struct book *book)
{
    book_sheet(book, "guide",
               (const char *[]){"sheet", "column", "meaning", "write", "blank means", NULL});
    for (int i = 0; setting_spec(i); i++)
        explain(book, "settings", setting_spec(i));
    for (enum table_id id = TABLE_SETTINGS + 1; id < TABLE_COUNT; id++) {
        const struct table_spec *spec = table_spec(id);
        g_autofree char *summary =
            g_strdup_printf("%s (%s)", spec->help, spec->required ? "required" : "optional");
        book_end_row(book);
        book_text(book, spec->name);
        book_text(book, NULL);
        book_text(book, summary);
        book_end_row(book);
        for (int i = 0; i < spec->column_count; i++)
            explain(book, spec->name, &spec->columns[i]);
    }
    book_end_row(book);
    for (int i = 0; i < EVENTS_OWN_COLUMNS; i++)
        explain(book, "events", events_column(i));
}

/* Where a blank is what older scenarios need, and not what a new one wants. */
static const char *advised_value(const struct column *setting)
{
    if (setting == setting_named("date_alone"))
        return "end";
    return setting == setting_named("archive_days") ? "30" : NULL;
}

static void write_empty(struct book *book, int table)
{
    g_autoptr(GPtrArray) columns = columns_of(table);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < columns->len; i++) {
        const struct column *column = columns->pdata[i];
        bool borrowed = table == ANY_TABLE && i >= EVENTS_OWN_COLUMNS;
        g_autofree char *blank =
            borrowed ? g_strdup("Blank leaves it; none clears it") : blank_means(column);
        g_ptr_array_add(names, (char *)column->name);
        g_ptr_array_add(notes, g_strdup_printf("%s. %s.", column->help, blank));
    }
    book_sheet_with_notes(book, source_table_name(table), (const char **)names->pdata,
                          (const char **)notes->pdata);
    for (int i = 0; table == TABLE_SETTINGS && setting_spec(i); i++) {
        book_text(book, setting_spec(i)->name);
        book_text(book, advised_value(setting_spec(i)));
        book_end_row(book);
    }
}

bool generate_template(const char *path, GError **error)
{
    struct book *book = book_new(path, NULL, error);
    if (!book)
        return false;
    book_replaces_scenario(book);
    if (path_is_workbook(path))
        write_guide(book);
    for (int table = 0; table <= ANY_TABLE; table++)
        write_empty(book, table);
    return book_close(book, error);
}
