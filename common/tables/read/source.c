#include "common/tables/read/source.h"

#include <string.h>

#include "common/tables/grid/csv_grid.h"
#include "common/tables/grid/decode.h"
#include "common/tables/grid/xlsx.h"
#include "common/tables/near.h"

struct source {
    char *path;
    struct workbook *workbook; /* NULL for a folder */
    GPtrArray *names;          /* of its files or sheets */
    int found[ANY_TABLE + 1];  /* an index into the names, or -1 */
};

const char *source_table_name(int table)
{
    return table == ANY_TABLE ? "events" : table_spec((enum table_id)table)->name;
}

static int table_of_title(const char *title)
{
    g_autofree char *folded = keyword_fold(title);
    return strcmp(folded, "events") == 0 ? ANY_TABLE : table_named(folded);
}

static bool has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    g_autofree char *folded = dot ? keyword_fold(dot) : NULL;
    return dot && strcmp(folded, extension) == 0;
}

bool path_is_workbook(const char *path)
{
    return has_extension(path, ".xlsx");
}

static bool is_csv(const char *name)
{
    return has_extension(name, ".csv") || has_extension(name, ".tsv");
}

int source_table_of_file(const char *name)
{
    if (!is_csv(name))
        return -1;
    g_autofree char *stem = g_strndup(name, (size_t)(strrchr(name, '.') - name));
    return table_of_title(stem);
}

static int table_at(const struct source *source, unsigned index)
{
    const char *name = source->names->pdata[index];
    return source->workbook ? table_of_title(name) : source_table_of_file(name);
}

static struct source *source_new(const char *path, struct workbook *workbook, GPtrArray *names)
{
    struct source *source = g_new(struct source, 1);
    *source = (struct source){.path = g_strdup(path), .workbook = workbook, .names = names};
    memset(source->found, -1, sizeof source->found);
    for (unsigned i = names->len; i-- > 0;) {
        int table = table_at(source, i);
        if (table >= 0)
            source->found[table] = (int)i;
    }
    return source;
}

struct source *source_of_workbook(const char *name, GBytes *bytes, struct problems *problems)
{
    struct workbook *workbook = xlsx_new(name, bytes, problems);
    if (!workbook)
        return NULL;
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (const char *sheet; (sheet = xlsx_sheet_name(workbook, names->len));)
        g_ptr_array_add(names, g_strdup(sheet));
    return source_new(name, workbook, names);
}

static int by_name(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

struct source *source_open(const char *path, struct problems *problems)
{
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        if (is_csv(path) && g_file_test(path, G_FILE_TEST_EXISTS)) {
            problems_error(problems, (struct place){.file = path},
                           "is one table; name the folder that holds all of a scenario's tables");
            return NULL;
        }
        g_autoptr(GBytes) bytes = file_bytes(path, problems);
        return bytes ? source_of_workbook(path, bytes, problems) : NULL;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) folder = g_dir_open(path, 0, &error);
    if (!folder) {
        problems_error(problems, (struct place){0}, "%s", error->message);
        return NULL;
    }
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(folder));)
        if (*name != '.' && *name != '~') /* hidden files, and office programs' locks */
            g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, by_name);
    return source_new(path, NULL, names);
}

struct source *source_open_part(const char *path, struct problems *problems)
{
    g_autofree char *name = g_path_get_basename(path), *folder = g_path_get_dirname(path);
    if (!is_csv(name) || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return source_open(path, problems);
    if (source_table_of_file(name) < 0) {
        problems_error(problems, (struct place){.file = path},
                       "its name must say which table it is, as orders.csv does");
        return NULL;
    }
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(names, g_steal_pointer(&name));
    return source_new(folder, NULL, names);
}

void source_free(struct source *source)
{
    if (!source)
        return;
    xlsx_free(source->workbook);
    g_ptr_array_unref(source->names);
    g_free(source->path);
    g_free(source);
}

bool source_has(const struct source *source, int table)
{
    return source->found[table] >= 0;
}

/* The missing table that a file or sheet was meant to be, or -1. */
static int meant_table(const struct source *source, const char *name)
{
    if (!source->workbook && !is_csv(name) && !path_is_workbook(name) &&
        !has_extension(name, ".xls") && !has_extension(name, ".txt"))
        return -1;
    g_autofree char *stem = g_strndup(name, strcspn(name, ".("));
    struct nearest nearest = {.typed = stem};
    for (int table = 0; table <= ANY_TABLE; table++)
        nearest_offer(&nearest, source_table_name(table));
    if (!nearest.best && !g_ascii_strcasecmp(stem, "supply"))
        nearest.best = "supplies";
    int table = nearest.best ? table_of_title(nearest.best) : -1;
    return table >= 0 && !source_has(source, table) ? table : -1;
}

void source_check(const struct source *source, unsigned tables, struct problems *problems)
{
    struct place place = {.file = source->path};
    const char *kind = source->workbook ? "sheet" : "file";
    const char *extension = source->workbook ? "" : ".csv";
    unsigned misspelled = 0;
    for (unsigned i = 0; i < source->names->len; i++) {
        const char *name = source->names->pdata[i];
        int table = table_at(source, i), meant = table < 0 ? meant_table(source, name) : -1;
        if (table >= 0 && tables & TABLE_BIT(table) && source->found[table] != (int)i) {
            problems_error(problems, place, "the %ss %s and %s are the same table", kind,
                           quote(source->names->pdata[source->found[table]]).text,
                           quote(name).text);
        } else if (meant >= 0 && tables & TABLE_BIT(meant)) {
            problems_error(problems, place, "the %s %s is not a table; did you mean \"%s%s\"?",
                           kind, quote(name).text, source_table_name(meant), extension);
            misspelled |= TABLE_BIT(meant);
        } else if (table < 0 && tables == TABLES_ALL && !source->workbook && is_csv(name)) {
            problems_warn(problems, place, "the file %s is not a table, and is not read",
                          quote(name).text);
        }
    }
    for (enum table_id table = 0; table < TABLE_COUNT; table++)
        if (table_spec(table)->required && tables & ~misspelled & TABLE_BIT(table) &&
            !source_has(source, (int)table))
            problems_error(problems, place, "there is no %s %s%s", kind, table_spec(table)->name,
                           extension);
}

struct grid *source_grid(const struct source *source, int table, const char *encoding,
                         struct problems *problems)
{
    if (!source_has(source, table))
        return NULL;
    unsigned index = (unsigned)source->found[table];
    if (source->workbook) {
        struct grid *sheet = xlsx_sheet(source->workbook, index);
        sheet->workbook = source;
        return sheet;
    }
    g_autofree char *path = g_build_filename(source->path, source->names->pdata[index], NULL);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        problems_error(problems, (struct place){.file = path}, "is not an ordinary file");
        return NULL;
    }
    g_autoptr(GBytes) bytes = file_bytes(path, problems);
    return bytes ? csv_grid_new(path, bytes, encoding, problems) : NULL;
}
