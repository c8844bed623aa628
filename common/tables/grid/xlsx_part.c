#include "common/tables/grid/xlsx_part.h"

#include <expat.h>
#include <string.h>

#include "common/tables/limits.h"

enum { CHUNK = 1 << 14, LONGEST_TAG = 1 << 22, DEEPEST = 100 };

struct parsing {
    struct xml_pass *pass;
    int depth;
    size_t since_element; /* bytes, so that one endless tag cannot fill the memory */
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0 && !g_str_has_prefix(*attributes, "xmlns"))
            return attributes[1];
    return NULL;
}

static bool running(const struct xml_pass *pass)
{
    return !pass->stopped && !pass->fault;
}

static void on_start(void *data, const char *element, const char **attributes)
{
    struct parsing *parsing = data;
    parsing->since_element = 0;
    if (++parsing->depth > DEEPEST)
        parsing->pass->fault = "is damaged: its XML is nested too deeply";
    if (running(parsing->pass))
        parsing->pass->start(parsing->pass, local_name(element), attributes);
}

static void on_end(void *data, const char *element)
{
    struct parsing *parsing = data;
    parsing->depth--;
    if (running(parsing->pass) && parsing->pass->end)
        parsing->pass->end(parsing->pass, local_name(element));
}

/* Overlong text stops growing; it stays overlong, and is refused in the cell that uses it. */
static void on_text(void *data, const char *text, int length)
{
    struct xml_pass *pass = ((struct parsing *)data)->pass;
    if (pass->collecting && pass->text->len <= (size_t)8 * LIMIT_CELL_BYTES)
        g_string_append_len(pass->text, text, length);
}

static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int internal)
{
    (void)name, (void)system, (void)public, (void)internal;
    ((struct parsing *)data)->pass->fault = "has a DOCTYPE, which no workbook needs";
}

static void feed(zip_file_t *file, zip_uint64_t declared, struct xml_pass *pass)
{
    struct parsing parsing = {.pass = pass};
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetUserData(parser, &parsing);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    char buffer[CHUNK];
    for (zip_int64_t count = 1; count > 0 && running(pass);) {
        count = zip_fread(file, buffer, sizeof buffer);
        if (count < 0 || (zip_uint64_t)count > declared)
            pass->fault = "is damaged: it does not unzip as its index says";
        else if ((parsing.since_element += (size_t)count) > LONGEST_TAG)
            pass->fault = "has a cell longer than the limit of 32,767 bytes";
        else if (!XML_Parse(parser, buffer, (int)count, !count) && running(pass))
            pass->fault = "is damaged: its XML is not well formed";
        else
            declared -= (zip_uint64_t)count;
    }
    XML_ParserFree(parser);
}

char *part_key(const char *name)
{
    g_autofree char *plain = g_uri_unescape_string(name, NULL);
    const char *text = plain ? plain : name;
    return g_strdelimit(g_ascii_strdown(text + strspn(text, "/\\"), -1), "\\", '/');
}

static size_t index_of(const struct workbook *workbook, const char *part)
{
    g_autofree char *key = part_key(part);
    return GPOINTER_TO_SIZE(g_hash_table_lookup(workbook->parts, key));
}

bool xml_read_part(const struct workbook *workbook, const char *part, struct xml_pass *pass,
                   const struct place *place, struct problems *problems)
{
    zip_stat_t status;
    size_t index = index_of(workbook, part);
    zip_file_t *file = index && zip_stat_index(workbook->zip, index - 1, 0, &status) == 0
                           ? zip_fopen_index(workbook->zip, status.index, 0)
                           : NULL;
    if (!file) {
        problems_error(problems, *place,
                       "is damaged, or is not an .xlsx workbook: its part %s cannot be read", part);
        return false;
    }
    pass->text = g_string_new(NULL);
    feed(file, status.size, pass);
    g_string_free(pass->text, TRUE);
    zip_fclose(file);
    if (pass->fault)
        problems_error(problems, *place, "%s", pass->fault);
    return !pass->fault;
}

struct linking {
    const char *folder; /* that relative targets start from */
    link_finder *found;
    void *context;
};

static void on_relationship(struct xml_pass *pass, const char *element, const char **attributes)
{
    const struct linking *linking = pass->context;
    const char *id = xml_attribute(attributes, "Id"), *type = xml_attribute(attributes, "Type");
    const char *target = xml_attribute(attributes, "Target");
    if (strcmp(element, "Relationship") != 0 || !id || !type || !target || !strchr(type, '/'))
        return;
    g_autofree char *slashed = g_strdelimit(g_strdup(target), "\\", '/');
    g_autofree char *path = g_canonicalize_filename(slashed, linking->folder);
    linking->found(linking->context, id, strrchr(type, '/'), path + strspn(path, "/"));
}

bool xml_read_links(const struct workbook *workbook, const char *part, bool required,
                    link_finder *found, void *context, const struct place *place,
                    struct problems *problems)
{
    const char *slash = strrchr(part, '/'), *base = slash ? slash + 1 : part;
    g_autofree char *folder = g_strdup_printf("/%.*s", (int)(base - part), part);
    g_autofree char *links = g_strdup_printf("%s_rels/%s.rels", folder + 1, base);
    struct xml_pass pass = {.start = on_relationship,
                            .context = &(struct linking){folder, found, context}};
    return (!required && !index_of(workbook, links)) ||
           xml_read_part(workbook, links, &pass, place, problems);
}

void xml_string_start(struct xml_pass *pass, const char *element)
{
    pass->phonetic += strcmp(element, "rPh") == 0;
    pass->collecting = !pass->phonetic && strcmp(element, "t") == 0;
}

void xml_string_end(struct xml_pass *pass, const char *element)
{
    pass->phonetic -= pass->phonetic && strcmp(element, "rPh") == 0;
    pass->collecting = false;
}

void xml_unescape(GString *text)
{
    for (char *at = text->str; (at = strstr(at, "_x"));) {
        gssize offset = at - text->str;
        bool escape = strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_';
        gunichar c = escape ? (gunichar)g_ascii_strtoull(at + 2, NULL, 16) : 0;
        if (c && g_unichar_validate(c)) {
            g_string_erase(text, offset, 7);
            g_string_insert_unichar(text, offset, c);
        }
        at = text->str + offset + 1;
    }
}
