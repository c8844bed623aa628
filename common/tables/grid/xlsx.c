/* A workbook's index of sheets, its shared strings and its number formats. */
#include <string.h>

#include "common/tables/grid/xlsx_part.h"
#include "common/tables/limits.h"

struct opening {
    struct workbook *workbook;
    struct place place;
    struct problems *problems;
    char *folder;        /* that relative targets start from */
    GHashTable *targets; /* a part for each relationship's id, and for each "/type" */
    GHashTable *formats; /* a style for the id of each format that the workbook defines */
    bool in_cell_formats;
};

static bool read_part(struct opening *opening, const char *part, struct xml_pass pass)
{
    pass.context = opening;
    return xml_read_part(opening->workbook, part, &pass, &opening->place, opening->problems);
}

static void on_relationship(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct opening *opening = pass->context;
    const char *id = xml_attribute(attributes, "Id"), *type = xml_attribute(attributes, "Type");
    const char *target = xml_attribute(attributes, "Target");
    if (strcmp(element, "Relationship") != 0 || !id || !type || !target || !strchr(type, '/'))
        return;
    g_autofree char *path = g_canonicalize_filename(target, opening->folder);
    const char *part = path + strspn(path, "/");
    g_hash_table_insert(opening->targets, g_strdup(id), g_strdup(part));
    g_hash_table_insert(opening->targets, g_strdup(strrchr(type, '/')), g_strdup(part));
}

static void on_workbook(struct xml_pass *pass, const char *element, const char **attributes)
{
    struct opening *opening = pass->context;
    const char *from_1904 = xml_attribute(attributes, "date1904");
    const char *name = xml_attribute(attributes, "name"), *id = xml_attribute(attributes, "id");
    if (strcmp(element, "workbookPr") == 0 && from_1904)
        opening->workbook->from_1904 = !strcmp(from_1904, "1") || !strcmp(from_1904, "true");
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

/* By its letters, outside quotes, brackets and escapes. A lone m is a month. */
static enum number_style style_of_code(const char *code)
{
    bool date = false, clock = false, month = false;
    for (const char *at = code; *at; at++) {
        char c = g_ascii_tolower(*at);
        if (c == '[' && at[1] && at[1 + strspn(at + 1, "hHmMsS")] == ']')
            return STYLE_ELAPSED;
        if (c == '"' || c == '[')
            at = strchr(at + 1, c == '"' ? '"' : ']');
        else if (strchr("\\_*", c) && at[1])
            at++;
        if (!at)
            break;
        date |= c == 'y' || c == 'd';
        clock |= c == 'h' || c == 's';
        month |= c == 'm';
    }
    if (date && clock)
        return STYLE_DATE_AND_CLOCK;
    return date ? STYLE_DATE : clock ? STYLE_CLOCK : month ? STYLE_DATE : STYLE_NUMBER;
}

/* The formats that ECMA-376 numbers, the East Asian ones included. */
static enum number_style built_in_style(guint64 id)
{
    if (id == 22)
        return STYLE_DATE_AND_CLOCK;
    if (id == 46)
        return STYLE_ELAPSED;
    if ((id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47)
        return STYLE_CLOCK;
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return date ? STYLE_DATE : STYLE_NUMBER;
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
                           : (guint8)built_in_style(g_ascii_strtoull(id, NULL, 10));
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
    if (!read_part(opening, "_rels/.rels", (struct xml_pass){.start = on_relationship}))
        return false;
    const char *named = g_hash_table_lookup(opening->targets, "/officeDocument");
    g_autofree char *index = g_strdup(named ? named : "xl/workbook.xml");
    g_autofree char *folder = g_path_get_dirname(index), *base = g_path_get_basename(index);
    g_autofree char *links = g_strdup_printf("%s/_rels/%s.rels", folder, base);
    g_free(opening->folder);
    opening->folder = g_strconcat("/", folder, NULL);
    g_hash_table_remove_all(opening->targets);
    if (!read_part(opening, links + (*folder == '.' ? 2 : 0),
                   (struct xml_pass){.start = on_relationship}) ||
        !read_part(opening, index, (struct xml_pass){.start = on_workbook}))
        return false;
    const char *strings = g_hash_table_lookup(opening->targets, "/sharedStrings");
    const char *styles = g_hash_table_lookup(opening->targets, "/styles");
    struct xml_pass string_pass = {.start = on_string_start, .end = on_string_end};
    struct xml_pass style_pass = {.start = on_style_start, .end = on_style_end};
    return (!strings || read_part(opening, strings, string_pass)) &&
           (!styles || read_part(opening, styles, style_pass));
}

/* By the sizes that the archive declares; each part is then held to its declared size. */
static const char *judge_sizes(zip_t *zip, size_t packed)
{
    const zip_uint64_t small = 1 << 24;
    zip_uint64_t total = 0;
    for (zip_int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        zip_stat_t status;
        if (zip_stat_index(zip, (zip_uint64_t)i, 0, &status) != 0)
            return "is damaged: its index cannot be read";
        if (status.size > LIMIT_UNZIPPED_BYTES || (total += status.size) > LIMIT_UNZIPPED_BYTES)
            return "unzips to more than the limit of 2 GiB";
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
        return judge_sizes(workbook->zip, size);
    zip_source_free(source);
    return "is neither a folder of CSV files nor a whole .xlsx workbook";
}

struct workbook *xlsx_new(const char *name, GBytes *bytes, struct problems *problems)
{
    struct workbook *workbook = g_new(struct workbook, 1);
    *workbook = (struct workbook){.name = g_strdup(name),
                                  .bytes = g_bytes_ref(bytes),
                                  .sheet_names = g_ptr_array_new_with_free_func(g_free),
                                  .sheet_parts = g_ptr_array_new_with_free_func(g_free),
                                  .string_store = g_string_chunk_new(1 << 16),
                                  .strings = g_ptr_array_new(),
                                  .styles = g_byte_array_new()};
    g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) formats = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct opening opening = {workbook, {.file = name}, problems, g_strdup("/"),
                              targets,  formats,        false};
    const char *fault = open_archive(workbook);
    if (fault)
        problems_error(problems, opening.place, "%s", fault);
    if (fault || !read_index(&opening))
        g_clear_pointer(&workbook, xlsx_free);
    g_free(opening.folder);
    return workbook;
}

void xlsx_free(struct workbook *workbook)
{
    if (!workbook)
        return;
    if (workbook->zip)
        zip_discard(workbook->zip);
    g_bytes_unref(workbook->bytes);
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
