/* A setup matrix is a list of patterns. It becomes a changeover for each pair of the setups that a
 * resource's ways need. */
#include <string.h>

#include "common/tables/import/frepple/plant.h"

struct rule {
    struct entry *entry;
    double priority;
    GRegex *pattern;
};

static void rule_clear(void *rule)
{
    g_clear_pointer(&((struct rule *)rule)->pattern, g_regex_unref);
}

static int by_priority(gconstpointer a, gconstpointer b)
{
    double x = ((const struct rule *)a)->priority, y = ((const struct rule *)b)->priority;
    return (x > y) - (x < y);
}

/* Old versions have wildcards, as in *green, where later ones have regular expressions. */
static char *expression_of(const char *text)
{
    if (!text)
        return g_strdup(".*");
    const char *star = strchr(text, '*');
    if (!star || (star > text && strchr(".)]", star[-1])) || strchr(text, '\\'))
        return g_strdup(text);
    g_autofree char *escaped = g_regex_escape_string(text, -1);
    GString *expression = g_string_new(escaped);
    g_string_replace(expression, "\\*", ".*", 0);
    g_string_replace(expression, "\\?", ".", 0);
    return g_string_free(expression, FALSE);
}

static GArray *rules_of(struct data *data, const char *matrix)
{
    GArray *rules = g_array_new(FALSE, FALSE, sizeof(struct rule));
    g_array_set_clear_func(rules, rule_clear);
    ENTRIES (entry, data_where(data, MODEL_SETUP_RULE, "setupmatrix", matrix)) {
        g_autofree char *from = expression_of(entry_text(data, entry, "fromsetup"));
        g_autofree char *to = expression_of(entry_text(data, entry, "tosetup"));
        g_autofree char *both = g_strdup_printf("(*LIMIT_MATCH=2000)^(?:%s to %s)$", from, to);
        struct rule rule = {entry, entry_number(data, entry, "priority", 0),
                            g_regex_new(both, 0, 0, NULL)};
        if (rule.pattern)
            g_array_append_val(rules, rule);
        else
            entry_fail(data, entry, "fromsetup", "and its tosetup are not a regular expression");
    }
    g_array_sort(rules, by_priority);
    return rules;
}

static struct entry *rule_for(struct plant *plant, const GArray *rules, const char *from,
                              const char *to)
{
    g_autofree char *change = g_strconcat(from, " to ", to, NULL);
    for (unsigned i = 0; i < rules->len; i++) {
        const struct rule *rule = &g_array_index(rules, struct rule, i);
        g_autoptr(GError) error = NULL;
        if (!plant_spend(plant, rule->entry, 200))
            return NULL;
        if (g_regex_match_full(rule->pattern, change, -1, 0, 0, NULL, &error))
            return rule->entry;
        if (error)
            entry_fail(plant->data, rule->entry, "fromsetup",
                       "and its tosetup take too long to match");
    }
    return NULL;
}

static void add_changeover(struct plant *plant, const struct machine *machine, const GArray *rules,
                           const char *from, const char *to)
{
    struct entry *rule = rule_for(plant, rules, from, to);
    if (!rule) {
        data_note(plant->data, machine, "resources with changeovers that no setup rule allows",
                  "those take no time");
        return;
    }
    struct row *changeover = plant_row(TABLE_CHANGEOVERS, rule, machine->name);
    row_set_text(changeover, CHANGEOVERS_FROM, from);
    row_set_text(changeover, CHANGEOVERS_TO, to);
    plant_set(plant, changeover, CHANGEOVERS_TIME,
              entry_duration(plant->data, rule, "duration", 0));
    plant_set(plant, changeover, CHANGEOVERS_COST, entry_amount(plant->data, rule, "cost", 0));
    plant_put(plant, changeover);
}

static GPtrArray *families_on(const struct plant *plant, const struct machine *machine)
{
    const GPtrArray *ways =
        table_where(plant->scenario->tables[TABLE_ROUTINGS], ROUTINGS_RESOURCE, machine->name);
    g_autoptr(GHashTable) seen = name_map_new(NULL);
    GPtrArray *families = g_ptr_array_new();
    for (unsigned i = 0; i < ways->len; i++) {
        char *family = (char *)row_text(ways->pdata[i], ROUTINGS_FAMILY);
        if (family && g_hash_table_add(seen, family))
            g_ptr_array_add(families, family);
    }
    return families;
}

static void add_matrix(struct plant *plant, const struct machine *machine, const char *matrix)
{
    if (machine->capacity > 1 || machine->has_role) {
        data_note(plant->data, machine,
                  "setup matrices of resources that have several units or assist another",
                  "left out");
        return;
    }
    g_autoptr(GPtrArray) families = families_on(plant, machine);
    g_autoptr(GArray) rules = rules_of(plant->data, matrix);
    for (unsigned i = 0; i < families->len; i++)
        for (unsigned k = 0; k < families->len && plant_spend(plant, machine->entry, 200); k++)
            if (i != k)
                add_changeover(plant, machine, rules, families->pdata[i], families->pdata[k]);
}

void add_changeovers(struct plant *plant)
{
    for (unsigned i = 0; i < plant->machines->len; i++) {
        const struct machine *machine = plant->machines->pdata[i];
        const char *matrix = entry_text(plant->data, machine->entry, "setupmatrix");
        if (matrix && !data_failed(plant->data))
            add_matrix(plant, machine, matrix);
    }
}
