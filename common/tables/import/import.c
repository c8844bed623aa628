#include <inttypes.h>
#include <string.h>

#include "common/tables/grid/decode.h"
#include "common/tables/import/importer.h"
#include "common/tables/make/rows.h"
#include "common/tables/near.h"

static const char SPACE[] = " \t\f\v\x1A";

int instance_format_named(const char *name)
{
    static const char *const names[INSTANCE_FORMATS] = {"jsp", "fjsp", "fjsw", "sm", "rcp"};
    for (int format = 0; format < INSTANCE_FORMATS; format++)
        if (g_ascii_strcasecmp(name, names[format]) == 0)
            return format;
    return -1;
}

int instance_format_of_file(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (!dot)
        return -1;
    return g_ascii_strcasecmp(dot, ".fjs") == 0 ? INSTANCE_FJSP : instance_format_named(dot + 1);
}

bool import_fail(struct import *import, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    problems_add(import->problems, false, import->place, format, arguments);
    va_end(arguments);
    return false;
}

bool at_line_end(struct import *import)
{
    import->at += strspn(import->at, SPACE);
    if (*import->at == '#' || *import->at == '%' || !strncmp(import->at, "//", 2))
        import->at += strcspn(import->at, "\r\n");
    return !*import->at || *import->at == '\r' || *import->at == '\n';
}

void next_line(struct import *import)
{
    import->at += strcspn(import->at, "\r\n");
    if (*import->at) {
        import->at += !strncmp(import->at, "\r\n", 2) ? 2 : 1;
        import->place.row++;
    }
}

bool at_file_end(struct import *import)
{
    while (at_line_end(import) && *import->at)
        next_line(import);
    return !*import->at;
}

bool take(struct import *import, const char *what, int64_t least, int64_t most, int64_t *value)
{
    if (at_line_end(import))
        return import_fail(import, "the %s ends where %s should be", *import->at ? "line" : "file",
                           what);
    size_t length = strcspn(import->at, " \t\f\v\r\n#");
    g_autofree char *word = g_strndup(import->at, length);
    import->at += length;
    if (g_ascii_string_to_signed(word, 10, least, most, value, NULL))
        return true;
    if (least == most)
        return import_fail(import, "%s is not %s, which is %" PRId64, quote(word).text, what,
                           least);
    return import_fail(import, "%s is not %s: a whole number from %" PRId64 " to %" PRId64,
                       quote(word).text, what, least, most);
}

bool take_next(struct import *import, const char *what, int64_t least, int64_t most, int64_t *value)
{
    at_file_end(import);
    return take(import, what, least, most, value);
}

void skip_description(struct import *import)
{
    while (!at_file_end(import) &&
           (!g_ascii_isdigit(*import->at) ||
            strspn(import->at, "0123456789., \t") < strcspn(import->at, "\r\n#%")))
        next_line(import);
}

struct row *import_order(struct import *import, int64_t number)
{
    struct row *order = row_numbered(TABLE_ORDERS, "O", number);
    row_set_numbered(order, ORDERS_PRODUCT, "P", number);
    return scenario_put(import->scenario, order);
}

struct scenario *import_instance(const char *name, GBytes *bytes, enum instance_format format,
                                 const char *instance, int factories, struct problems *problems)
{
    g_autoptr(GBytes) decoded = decode_text(name, bytes, "ISO-8859-1", problems);
    if (!decoded)
        return NULL;
    size_t size;
    const char *data = g_bytes_get_data(decoded, &size);
    if (size && memchr(data, '\0', size)) {
        problems_error(problems, (struct place){.file = name}, "is not a text file");
        return NULL;
    }
    g_autoptr(GString) text = g_string_new_len(data, (gssize)size);
    g_string_replace(text, "\u00A0", " ", 0);
    g_autoptr(Scenario) scenario = scenario_new(TABLES_ALL);
    scenario_put_setting(scenario, "makespan_cost", "1");
    struct import import = {.at = text->str,
                            .place = {name, 1, NULL},
                            .problems = problems,
                            .scenario = scenario,
                            .factories = factories};
    if (!choose_instance(&import, text->str, instance))
        return NULL;
    bool sound = format == INSTANCE_SM    ? take_psplib(&import)
                 : format == INSTANCE_RCP ? take_patterson(&import)
                                          : take_shop(&import, format);
    return sound ? g_steal_pointer(&scenario) : NULL;
}
