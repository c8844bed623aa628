#include "tests/support/fixture.h"

#include <inttypes.h>

#include "common/tables/check/check.h"
#include "common/tables/read/load.h"
#include "common/tables/read/pairs.h"

const char *fixture_with(const char *const *tables)
{
    static int count;
    char name[32];
    g_snprintf(name, sizeof name, "fixture-%d", ++count);
    const char *routings =
        "product,step,resource,duration\nchair,10,saw,2\nchair,10,laser,2\nchair,20,bench,3\n";
    const char *plan =
        "order,step,resource,start\nO1,10,saw,0\nO1,20,bench,2\nO2,10,saw,5\nO2,20,bench,7\n";
    scratch_scenario(name, "settings", "key,value\nunit,hour\nepoch,2027-01-04\n", "resources",
                     "resource,factory\nsaw,Mill\nlaser,Mill\nbench,Shop\n", "routings", routings,
                     "orders", "order,product,due,late_cost\nO1,chair,8,1.5\nO2,chair,12,2\n",
                     "plan", plan);
    for (const char *const *table = tables; *table; table += 2) {
        g_autofree char *file = g_strdup_printf("%s/%s.csv", name, *table);
        remove(scratch_path(file));
    }
    return scratch_scenario_from(name, tables);
}

const char *problem_lines(const struct problems *problems)
{
    static GString *lines;
    lines = lines ? g_string_truncate(lines, 0) : g_string_new(NULL);
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(problems, i)); i++) {
        struct problem shortened = *problem;
        if (problem->place.file && strchr(problem->place.file, '/'))
            shortened.place.file = strrchr(problem->place.file, '/') + 1;
        g_autofree char *text = problem_text(&shortened);
        g_string_append_printf(lines, "%s%s\n", problem->warning ? "warning: " : "error: ", text);
    }
    return lines->str;
}

const char *problems_at(const char *path)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = scenario_load(path, TABLES_ALL, NULL, problems);
    cr_assert_eq(!scenario, problems_errors(problems) > 0);
    return problem_lines(problems);
}

void assert_contains_once(const char *lines, const char *part)
{
    assert_contains(lines, part);
    cr_assert_eq(strchr(lines, '\n')[1], '\0', "more than one problem:\n%s", lines);
}

struct scenario *load_sound(const char *path)
{
    g_autoptr(Problems) problems = problems_new();
    struct scenario *scenario = scenario_load(path, TABLES_ALL, NULL, problems);
    cr_assert_not_null(scenario, "%s", problem_lines(problems));
    return scenario;
}

static void add_pairs(GString *state, char **pairs)
{
    g_autofree char *joined = g_strjoinv("|", pairs);
    g_string_append_printf(state, "%s\n", joined);
    g_strfreev(pairs);
}

const char *state_of(const struct scenario *scenario)
{
    g_autoptr(GString) state = g_string_new(NULL);
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        TABLE_FOREACH (row, scenario->tables[id])
            add_pairs(state, row_to_pairs(row));
    for (unsigned i = 0; i < scenario->events->len; i++) {
        const struct event *event = scenario->events->pdata[i];
        g_string_append_printf(state, "%" PRId64 " %s %d ", event->at,
                               table_spec(event->table)->name, event->deletes);
        add_pairs(state, event_to_pairs(event));
    }
    return name_intern(state->str);
}

const char *state_at(const char *path)
{
    g_autoptr(Scenario) scenario = load_sound(path);
    return state_of(scenario);
}

struct event *event_of(const struct scenario *scenario, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(Problems) problems = problems_new();
    bool deletes = strcmp(words[1], "-") == 0;
    struct event *event = event_from_words(&scenario->settings, words[0],
                                           (const char **)words + 1 + deletes, deletes, problems);
    cr_assert_not_null(event, "%s", problem_lines(problems));
    return event;
}

struct changes *apply(struct scenario *scenario, const char *const *lines,
                      struct problems *problems)
{
    g_autoptr(GPtrArray) events = g_ptr_array_new_with_free_func((GDestroyNotify)event_free);
    for (; *lines; lines++)
        g_ptr_array_add(events, event_of(scenario, *lines));
    return scenario_apply(scenario, (struct event **)events->pdata, events->len, problems);
}
