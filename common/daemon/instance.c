#include "common/daemon/instance.h"

#include <string.h>

#include "common/tables/read/load.h"

static char *unescaped(const char *instance, char hyphen)
{
    GString *name = g_string_new(NULL);
    for (const char *at = instance; *at; at++) {
        if (g_str_has_prefix(at, "\\x") && g_ascii_isxdigit(at[2]) && g_ascii_isxdigit(at[3])) {
            int byte = g_ascii_xdigit_value(at[2]) << 4 | g_ascii_xdigit_value(at[3]);
            g_string_append_c(name, (char)byte);
            at += strlen("xNN");
        } else {
            g_string_append_c(name, *at == '-' ? hyphen : *at);
        }
    }
    return g_string_free(name, FALSE);
}

static bool has_factory(const struct scenario *scenario, const char *name)
{
    TABLE_FOREACH (row, scenario->tables[TABLE_RESOURCES])
        if (name_same(row_text(row, RESOURCES_FACTORY), name_intern(name)))
            return true;
    return false;
}

char *instance_factory(const char *instance, const char *scenario)
{
    g_autofree char *plain = unescaped(instance, '-'), *slashed = unescaped(instance, '/');
    g_autoptr(Problems) ignored = problems_new();
    g_autoptr(Scenario) tables =
        scenario && strchr(instance, '-') && g_utf8_validate(plain, -1, NULL)
            ? scenario_load(scenario, TABLE_BIT(TABLE_RESOURCES), NULL, ignored)
            : NULL;
    bool has_slash = tables && has_factory(tables, slashed) && !has_factory(tables, plain);
    return g_strdup(has_slash ? slashed : plain);
}
