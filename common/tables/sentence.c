#include "common/tables/sentence.h"

#include <string.h>

#include "common/tables/format.h"

/* In these texts, a digit after # stands for the cell of that column. */
static const char *const subjects[TABLE_COUNT] = {
    [TABLE_SETTINGS] = "the setting #0",
    [TABLE_CALENDARS] = "the shift of #0 on #1 from #2",
    [TABLE_RESOURCES] = "resource #0",
    [TABLE_ROUTINGS] = "step #1 of #0 on #2",
    [TABLE_ORDERS] = "order #0",
    [TABLE_SUPPLIES] = "supply #0",
    [TABLE_SOURCES] = "source #1 of #0",
    [TABLE_MATERIALS] = "the #2 for step #1 of #0",
    [TABLE_MAINTENANCE] = "maintenance #0",
    [TABLE_LANES] = "the lane from #0 to #1",
    [TABLE_OUTAGES] = "outage #0",
    [TABLE_OVERTIME] = "overtime #0",
    [TABLE_CHANGEOVERS] = "the changeover of #0 from #1 to #2",
    [TABLE_SKILLS] = "the skill #1 of #0",
    [TABLE_NEEDS] = "#3 as #2 for step #1 of #0",
    [TABLE_PLAN] = "#0 step #1",
    [TABLE_ASSIGNMENTS] = "the #2 of #0 step #1",
    [TABLE_PROGRESS] = "#0 step #1",
};

/* What comes before a column's value. Any other column "has NAME". */
static const char *const verbs[][2] = {
    {"product", "is for"},
    {"customer", "goes to"},
    {"due", "is due"},
    {"release", "is released"},
    {"deadline", "must end by"},
    {"status", "is"},
    {"makes", "makes"},
    {"material", "brings"},
    {"arrival", "arrives"},
    {"rush_arrival", "can be rushed for"},
    {"resource", "is on"},
    {"factory", "belongs to"},
    {"from", "begins"},
    {"to", "ends"},
    {"start", "starts"},
    {"actual_end", "ends"},
    {"started", "started"},
    {"finished", "finished"},
    {"duration", "takes"},
    {"quantity", "has a quantity of"},
    {"value", "is"},
};

static void add_cell(GString *text, const struct row *row, int index,
                     const struct settings *settings)
{
    g_autofree char *value = row_cell_in_words(row, index, settings);
    g_string_append(text, value ? value : "?");
}

static void add_filled(GString *text, const char *form, const struct row *row,
                       const struct settings *settings)
{
    for (; *form; form++) {
        if (*form == '#')
            add_cell(text, row, *++form - '0', settings);
        else
            g_string_append_c(text, *form);
    }
}

static const char *verb_for(const struct column *column)
{
    for (size_t i = 0; i < G_N_ELEMENTS(verbs); i++)
        if (strcmp(verbs[i][0], column->name) == 0)
            return verbs[i][1];
    return NULL;
}

/* A setting's value may be a price too. */
static bool is_secret(const struct row *row, const struct column *column)
{
    const struct column *setting =
        row->table == TABLE_SETTINGS ? setting_named(row_text(row, SETTINGS_KEY)) : column;
    return !setting || setting->price;
}

static char *clause_for(const struct row *row, int index, const struct settings *settings)
{
    const struct column *column = &table_spec(row->table)->columns[index];
    g_autofree char *noun = g_strdelimit(g_strdup(column->name), "_", ' ');
    if (!row_has(row, index))
        return g_strconcat("has no ", noun, NULL);
    if (is_secret(row, column))
        return g_strconcat("has a new ", noun, NULL);
    if (column->type == COLUMN_FLAG) {
        bool is_noun = !g_str_has_suffix(noun, "ed") && !g_str_has_suffix(noun, "able");
        return g_strconcat(row_number(row, index) ? "is " : "is not ", is_noun ? "a " : "", noun,
                           NULL);
    }
    g_autofree char *value = row_cell_in_words(row, index, settings);
    return verb_for(column) ? g_strconcat(verb_for(column), " ", value, NULL)
                            : g_strconcat("has ", noun, " ", value, NULL);
}

static void add_clauses(GString *text, const struct event *event, const struct settings *settings)
{
    const struct table_spec *spec = table_spec(event->table);
    g_autoptr(GPtrArray) clauses = g_ptr_array_new_with_free_func(g_free);
    for (int i = spec->key_count; i < spec->column_count; i++)
        if ((event->row->given | event->cleared) >> i & 1)
            g_ptr_array_add(clauses, clause_for(event->row, i, settings));
    for (char **pair = event->row->unknown; pair && *pair; pair += 2)
        g_ptr_array_add(clauses, g_strconcat("has a new ", *pair, NULL));
    for (guint i = 0; i < clauses->len; i++)
        g_string_append_printf(text, "%s %s", !i ? "" : (i + 1 < clauses->len ? "," : " and"),
                               (const char *)clauses->pdata[i]);
    if (!clauses->len)
        g_string_append(text, " is entered");
}

/* The commonest news has a sentence of its own. */
static const char *whole_form(const struct event *event)
{
    const struct row *row = event->row;
    if (event->table == TABLE_SKILLS)
        return "#0 has the skill #1";
    if (event->table != TABLE_OUTAGES || !row_has(row, OUTAGES_RESOURCE) ||
        !row_has(row, OUTAGES_FROM) || !row_has(row, OUTAGES_TO))
        return NULL;
    return row_has(row, OUTAGES_AMOUNT) ? "#1 loses #4 of its units from #2 to #3 (#0)"
                                        : "#1 is out from #2 to #3 (#0)";
}

char *event_in_words(const struct event *event, const struct settings *settings)
{
    const char *whole = event->deletes ? NULL : whole_form(event);
    if (!whole && !subjects[event->table])
        return event_describe(event, settings, false);
    GString *text = g_string_new(NULL);
    add_filled(text, whole ? whole : subjects[event->table], event->row, settings);
    if (event->deletes)
        g_string_append(text, " is removed");
    else if (!whole)
        add_clauses(text, event, settings);
    return g_string_free(text, FALSE);
}
