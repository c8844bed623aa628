#include "common/tables/read/titles.h"

#include <string.h>

int table_titled(const char *title)
{
    g_autofree char *folded = keyword_fold(title);
    return strcmp(folded, "events") == 0 ? ANY_TABLE : table_named(folded);
}

/* "Table 1" or "Sheet1", in the languages that spreadsheets commonly speak. */
static bool is_unnamed(const char *title)
{
    static const char *const words[] = {
        "table",   "sheet", "tabelle", "blatt",  "tableau",  "feuille", "tabla",  "hoja", "tabella",
        "foglio",  "tabel", "blad",    "tabela", "planilha", "folha",   "tabell", "ark",  "arkusz",
        "Таблица", "Лист",  "表",      "表格",   "シート",   "工作表",  NULL};
    g_autofree char *folded = keyword_fold(title);
    char *number = folded + strcspn(folded, "0123456789");
    if (!*number || number[strspn(number, "0123456789")])
        return false;
    *number = '\0';
    return g_strv_contains(words, folded);
}

int table_titled_by_program(const char *title)
{
    const char *dash = strchr(title, '-'), *dot = strrchr(title, '.');
    g_autofree char *stem =
        dot && !g_ascii_strcasecmp(dot, ".csv") ? g_strndup(title, (size_t)(dot - title)) : NULL;
    if (stem || !dash)
        return stem ? table_titled(stem) : -1;
    g_autofree char *first = g_strndup(title, (size_t)(dash - title));
    int before = table_titled(first), after = table_titled(dash + 1);
    if (before >= 0 && (before == after || is_unnamed(dash + 1)))
        return before;
    return is_unnamed(first) ? after : -1;
}

int table_titled_last(const char *title, size_t *prefix)
{
    const char *dash = strrchr(title, '-');
    *prefix = dash ? (size_t)(dash - title) + 1 : 0;
    return dash ? table_titled(dash + 1) : -1;
}

int table_mentioned(const char *title)
{
    g_auto(GStrv) words = g_strsplit_set(title, "-_ .#()", -1);
    int table = -1;
    for (char **word = words; *word && table < 0; word++)
        table = table_titled(*word);
    return table;
}
