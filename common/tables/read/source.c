#include "common/tables/read/source.h"

#include <string.h>

#include "common/tables/grid/csv_grid.h"
#include "common/tables/grid/decode.h"
#include "common/tables/grid/xlsx.h"
#include "common/tables/near.h"
#include "common/tables/read/titles.h"

struct source {
    char *path;
    struct workbook *workbook; /* NULL for a folder */
    GPtrArray *names;          /* of its files or sheets */
    GArray *tables;            /* the table of each of those, or -1 */
    int found[ANY_TABLE + 1];  /* an index into the names, or -1 */
};

const char *source_table_name(int table)
{
    return table == ANY_TABLE ? "events" : table_spec((enum table_id)table)->name;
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
    return table_titled(stem);
}

static int table_at(const struct source *source, unsigned index)
{
    return g_array_index(source->tables, int, index);
}

/* Empty for a file that is not CSV. */
static char *title_at(const struct source *source, unsigned index)
{
    const char *name = source->names->pdata[index];
    if (source->workbook)
        return g_strdup(name);
    return is_csv(name) ? g_strndup(name, (size_t)(strrchr(name, '.') - name)) : g_strdup("");
}

/* The prefix under which all the required tables are there, as LibreOffice and Google Sheets export
 * them; or NULL. */
static char *common_prefix(const struct source *source)
{
    g_autoptr(GHashTable) sets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const unsigned required =
        TABLE_BIT(TABLE_RESOURCES) | TABLE_BIT(TABLE_ROUTINGS) | TABLE_BIT(TABLE_ORDERS);
    g_autofree char *found = NULL;
    for (unsigned i = 0; i < source->names->len; i++) {
        g_autofree char *title = title_at(source, i);
        size_t length;
        int table = table_titled_last(title, &length);
        if (table < 0 || !(required & TABLE_BIT(table)))
            continue;
        title[length] = '\0';
        unsigned set = GPOINTER_TO_UINT(g_hash_table_lookup(sets, title)) | TABLE_BIT(table);
        g_hash_table_insert(sets, g_strdup(title), GUINT_TO_POINTER(set));
        if (set == required && found)
            return NULL;
        if (set == required)
            found = g_steal_pointer(&title);
    }
    return g_steal_pointer(&found);
}

/* A table's own name comes first. In a folder that has any such file, the others are left alone:
 * they may be older copies. */
static void find_tables(struct source *source)
{
    unsigned own = 0;
    for (unsigned i = 0; i < source->names->len; i++) {
        g_autofree char *title = title_at(source, i);
        int table = table_titled(title);
        g_array_append_val(source->tables, table);
        own |= table < 0 ? 0 : TABLE_BIT(table);
    }
    g_autofree char *prefix = own ? NULL : common_prefix(source);
    for (unsigned i = source->names->len; i-- > 0;) {
        g_autofree char *title = title_at(source, i);
        int *table = &g_array_index(source->tables, int, i);
        int other = prefix && g_str_has_prefix(title, prefix) ? table_titled(title + strlen(prefix))
                                                              : table_titled_by_program(title);
        if (*table < 0 && other >= 0 && !(own & (source->workbook ? TABLE_BIT(other) : TABLES_ALL)))
            *table = other;
        if (*table >= 0)
            source->found[*table] = (int)i;
    }
}

static struct source *source_new(const char *path, struct workbook *workbook, GPtrArray *names)
{
    struct source *source = g_new(struct source, 1);
    *source = (struct source){.path = g_strdup(path),
                              .workbook = workbook,
                              .names = names,
                              .tables = g_array_new(FALSE, FALSE, sizeof(int))};
    memset(source->found, -1, sizeof source->found);
    find_tables(source);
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
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(names, g_steal_pointer(&name));
    g_autoptr(Source) source = source_new(folder, NULL, names);
    if (table_at(source, 0) >= 0)
        return g_steal_pointer(&source);
    problems_error(problems, (struct place){.file = path},
                   "its name must say which table it is, as orders.csv does");
    return NULL;
}

void source_free(struct source *source)
{
    if (!source)
        return;
    xlsx_free(source->workbook);
    g_ptr_array_unref(source->names);
    g_array_unref(source->tables);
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
    int table = nearest.best ? table_titled(nearest.best) : -1;
    return table >= 0 && !source_has(source, table) ? table : -1;
}

static void doubt_sheet(const struct source *source, const char *name, struct problems *problems)
{
    int table = table_mentioned(name);
    if (table >= 0 && !source_has(source, table))
        problems_warn(problems, (struct place){.file = source->path},
                      "the sheet %s is not read; if it is that table, name it \"%s\"",
                      quote(name).text, source_table_name(table));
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
        } else if (table < 0 && tables == TABLES_ALL && source->workbook) {
            doubt_sheet(source, name, problems);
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
