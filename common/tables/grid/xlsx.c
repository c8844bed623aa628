/* A workbook's index of sheets, its shared strings and its number formats. */
#include <string.h>

#include "common/tables/grid/xlsx_part.h"
#include "common/tables/limits.h"

struct opening {
    struct workbook *workbook;
    struct place place;
    struct problems *problems;
    GHashTable *targets; /* a part for each relationship's id, and for each "/type" */
    GHashTable *formats; /* a style for the id of each format that the workbook defines */
    bool in_cell_formats;
};

static bool read_part(struct opening *opening, const char *part, struct xml_pass pass)
{
    pass.context = opening;
    return xml_read_part(opening->workbook, part, &pass, &opening->place, opening->problems);
}

static void add_target(void *context, const char *id, const char *type, const char *part)
{
    struct opening *opening = context;
    g_hash_table_insert(opening->targets, g_strdup(id), g_strdup(part));
    g_hash_table_insert(opening->targets, g_strdup(type), g_strdup(part));
}

static bool read_links(struct opening *opening, const char *part)
{
    g_hash_table_remove_all(opening->targets);
    return xml_read_links(opening->workbook, part, true, add_target, opening, &opening->place,
                          opening->problems);
}

static bool is_set(const char **attributes, const char *name, bool blank)
{
    const char *value = xml_attribute(attributes, name);
    return value ? !strcmp(value, "1") || !strcmp(value, "true") : blank;
}

static void on_workbook(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct opening *opening = pass->context;
    const char *name = xml_attribute(attributes, "name"), *id = xml_attribute(attributes, "id");
    if (strcmp(element, "workbookPr") == 0)
        opening->workbook->from_1904 |= is_set(attributes, "date1904", false);
    if (strcmp(element, "calcPr") == 0) {
        bool stale =
            !is_set(attributes, "calcOnSave", true) || !is_set(attributes, "calcCompleted", true);
        opening->workbook->by_hand =
            stale && !g_strcmp0(xml_attribute(attributes, "calcMode"), "manual");
        opening->workbook->uncalculated =
            opening->workbook->by_hand || is_set(attributes, "fullCalcOnLoad", false);
    }
    if (strcmp(element, "sheet") != 0 || !name)
        return;
    const char *part = id ? g_hash_table_lookup(opening->targets, id) : NULL;
    g_ptr_array_add(opening->workbook->sheet_names, g_strdup(name));
    g_ptr_array_add(opening->workbook->sheet_parts, g_strdup(part ? part : name));
}

static void on_string_start(struct xml_pass *pass, const char *element, const char **attributes)
{
    (void)attributes;
    xml_string_start(pass, element);
}

static void on_string_end(struct xml_pass *pass, const char *element)
{
    struct workbook *workbook = ((struct opening *)pass->context)->workbook;
    xml_string_end(pass, element);
    if (strcmp(element, "si") != 0)
        return;
    xml_unescape(pass->text);
    g_ptr_array_add(workbook->strings,
                    g_string_chunk_insert(workbook->string_store, pass->text->str));
    g_string_truncate(pass->text, 0);
}

static void on_style_start(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct opening *opening = pass->context;
    const char *id = xml_attribute(attributes, "numFmtId");
    const char *code = xml_attribute(attributes, "formatCode");
    gpointer defined;
    if (strcmp(element, "cellXfs") == 0) {
        opening->in_cell_formats = true;
    } else if (strcmp(element, "numFmt") == 0 && id && code) {
        g_hash_table_insert(opening->formats, g_strdup(id), GUINT_TO_POINTER(style_of_code(code)));
    } else if (strcmp(element, "xf") == 0 && opening->in_cell_formats) {
        guint8 style = !id ? STYLE_NUMBER
                       : g_hash_table_lookup_extended(opening->formats, id, NULL, &defined)
                           ? (guint8)GPOINTER_TO_UINT(defined)
                           : (guint8)style_built_in(g_ascii_strtoull(id, NULL, 10));
        g_byte_array_append(opening->workbook->styles, &style, 1);
    }
}

static void on_style_end(struct xml_pass *pass, const char *element)
{
    if (strcmp(element, "cellXfs") == 0)
        ((struct opening *)pass->context)->in_cell_formats = false;
}

static bool read_index(struct opening *opening)
{
    if (!read_links(opening, ""))
        return false;
    const char *named = g_hash_table_lookup(opening->targets, "/officeDocument");
    g_autofree char *index = g_strdup(named ? named : "xl/workbook.xml");
    if (!read_links(opening, index) ||
        !read_part(opening, index, (struct xml_pass){.start = on_workbook}))
        return false;
    const char *strings = g_hash_table_lookup(opening->targets, "/sharedStrings");
    const char *styles = g_hash_table_lookup(opening->targets, "/styles");
    struct xml_pass string_pass = {.start = on_string_start, .end = on_string_end};
    struct xml_pass style_pass = {.start = on_style_start, .end = on_style_end};
    return (!strings || read_part(opening, strings, string_pass)) &&
           (!styles || read_part(opening, styles, style_pass));
}

/* Judges them by the sizes that the archive declares; each part is then held to its declared size.
 */
static const char *list_parts(struct workbook *workbook, size_t packed)
{
    zip_t *zip = workbook->zip;
    const zip_uint64_t small = 1 << 24;
    zip_uint64_t total = 0;
    for (zip_int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        zip_stat_t status;
        if (zip_stat_index(zip, (zip_uint64_t)i, 0, &status) != 0)
            return "is damaged: its index cannot be read";
        if (status.size > LIMIT_UNZIPPED_BYTES || (total += status.size) > LIMIT_UNZIPPED_BYTES)
            return "unzips to more than the limit of 2 GiB";
        g_hash_table_insert(workbook->parts, part_key(status.name),
                            GSIZE_TO_POINTER((size_t)i + 1));
    }
    if (total > small && total / LIMIT_ZIP_RATIO > packed)
        return "unzips to more than the limit of 200 times its size";
    return NULL;
}

static const char *open_archive(struct workbook *workbook)
{
    size_t size;
    const char *data = g_bytes_get_data(workbook->bytes, &size);
    if (size >= 4 && memcmp(data, "\xD0\xCF\x11\xE0", 4) == 0)
        return "is an old .xls workbook, or has a password; save it as .xlsx without one";
    zip_source_t *source = size ? zip_source_buffer_create(data, size, 0, NULL) : NULL;
    if (source && (workbook->zip = zip_open_from_source(source, ZIP_RDONLY, NULL)))
        return list_parts(workbook, size);
    zip_source_free(source);
    return "is neither a folder of CSV files nor a whole .xlsx workbook";
}

struct workbook *xlsx_new(const char *name, GBytes *bytes, struct problems *problems)
{
    struct workbook *workbook = g_new(struct workbook, 1);
    *workbook =
        (struct workbook){.name = g_strdup(name),
                          .bytes = g_bytes_ref(bytes),
                          .parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .sheet_names = g_ptr_array_new_with_free_func(g_free),
                          .sheet_parts = g_ptr_array_new_with_free_func(g_free),
                          .string_store = g_string_chunk_new(1 << 16),
                          .strings = g_ptr_array_new(),
                          .styles = g_byte_array_new()};
    g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) formats = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct opening opening = {workbook, {.file = name}, problems, targets, formats, false};
    const char *fault = open_archive(workbook);
    if (fault)
        problems_error(problems, opening.place, "%s", fault);
    if (fault || !read_index(&opening))
        g_clear_pointer(&workbook, xlsx_free);
    return workbook;
}

void xlsx_free(struct workbook *workbook)
{
    if (!workbook)
        return;
    if (workbook->zip)
        zip_discard(workbook->zip);
    g_bytes_unref(workbook->bytes);
    g_hash_table_unref(workbook->parts);
    g_ptr_array_unref(workbook->sheet_names);
    g_ptr_array_unref(workbook->sheet_parts);
    g_string_chunk_free(workbook->string_store);
    g_ptr_array_unref(workbook->strings);
    g_byte_array_unref(workbook->styles);
    g_free(workbook->name);
    g_free(workbook);
}

const char *xlsx_sheet_name(const struct workbook *workbook, unsigned index)
{
    return index < workbook->sheet_names->len ? workbook->sheet_names->pdata[index] : NULL;
}
