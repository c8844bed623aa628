/* A file may hold several instances, each under a heading, as OR-Library's and Taillard's do. */
#include <string.h>

#include "common/tables/import/importer.h"
#include "common/tables/near.h"

/* The name under which the present line begins an instance, or NULL. Those that the file does not
 * name are counted from 1. */
static char *heading_at(const char *line, unsigned number)
{
    static const char named[] = "instance ";
    line += strspn(line, " \t");
    if (!g_ascii_strncasecmp(line, "Nb of jobs", strlen("Nb of jobs")) ||
        !g_ascii_strncasecmp(line, "number of jobs,", strlen("number of jobs,")) ||
        g_str_has_prefix(line, "file with basedata"))
        return g_strdup_printf("%u", number);
    if (g_ascii_strncasecmp(line, named, strlen(named)) != 0)
        return NULL;
    g_autofree char *name =
        g_strstrip(g_strndup(line + strlen(named), strcspn(line + strlen(named), "\r\n")));
    return *name && !strpbrk(name, " \t") ? g_steal_pointer(&name) : NULL;
}

bool choose_instance(struct import *import, char *text, const char *wanted)
{
    enum { LISTED = 100 };
    g_autoptr(GString) names = g_string_new(NULL);
    struct import chosen = {0};
    const char *end = NULL;
    unsigned count = 0;
    for (struct import line = *import; *line.at; next_line(&line)) {
        g_autofree char *name = heading_at(line.at, count + 1);
        if (!name)
            continue;
        if (++count <= LISTED + 1)
            g_string_append_printf(names, "%s%s", count > 1 ? ", " : "",
                                   count > LISTED ? "..." : quote(name).text);
        if (chosen.at && !end)
            end = line.at;
        if (!chosen.at && (!wanted || !g_ascii_strcasecmp(name, wanted)))
            chosen = line;
    }
    import->place.row = 0;
    if (wanted && !chosen.at)
        return import_fail(import, "has no instance %s%s%s", quote(wanted).text,
                           count ? "; it has " : "", names->str);
    if (!wanted && count > 1)
        return import_fail(import, "holds %u instances; choose one with --instance: %s", count,
                           names->str);
    import->place.row = 1;
    if (wanted)
        *import = chosen;
    if (end)
        text[end - text] = '\0';
    return true;
}
