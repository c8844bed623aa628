#include "common/questions/stress.h"
#include "cli/commands/command.h"
#include "cli/session/outcome.h"
#include "cli/show/words.h"

enum { DURATION = 0x100 };
enum { COST_WIDTH = 12, WIDEST_CASE = 44 };

static const struct argp_option options[] = {
    {"duration", DURATION, "LENGTH", 0,
     "How long each outage or delay lasts (default: a day; without a unit, a tenth of the plan)",
     0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    if (key != DURATION)
        return ARGP_ERR_UNKNOWN;
    ((struct stress_request *)parser->input)->duration = argument;
    return 0;
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static bool on_progress(void *progress, unsigned done, unsigned total, const char *subject)
{
    progress_show(progress, (double)done / total, "%u of %u: %s", done + 1, total, subject);
    return true;
}

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static char *describe(const json_t *mishap, const struct settings *settings)
{
    const char *kind = text_of(mishap, "kind"), *subject = text_of(mishap, "subject");
    bool late = g_str_equal(kind, "delay") || g_str_equal(kind, "part");
    struct formatted time =
        format_moment(settings, json_integer_value(json_object_get(mishap, late ? "to" : "from")));
    if (g_str_equal(kind, "loss"))
        return g_strdup_printf("%s %" JSON_INTEGER_FORMAT " short from %s", subject,
                               json_integer_value(json_object_get(mishap, "amount")), time.text);
    return g_strdup_printf("%s %s %s", subject,
                           late                           ? "late until"
                           : g_str_equal(kind, "absence") ? "away from"
                                                          : "down from",
                           time.text);
}

static void show_cases(const struct terminal *terminal, const struct settings *settings,
                       const json_t *report)
{
    const json_t *cases = json_object_get(report, "cases");
    if (!json_array_size(cases)) {
        terminal_print(terminal, STYLE_PLAIN, "No work is left and no supply is awaited.\n");
        return;
    }
    g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
    int width = 0;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        g_ptr_array_add(titles, describe(json_array_get(cases, i), settings));
        width = MAX(width, MIN(terminal_width(titles->pdata[i]), WIDEST_CASE));
    }
    int64_t duration = json_integer_value(json_object_get(report, "duration"));
    terminal_print(terminal, STYLE_STRONG, "What it would cost to lose %s, worst first",
                   format_duration(settings, duration).text);
    terminal_print(terminal, STYLE_FAINT, " (plan version %" JSON_INTEGER_FORMAT ")\n\n",
                   json_integer_value(json_object_get(report, "plan_version")));
    terminal_print(terminal, STYLE_FAINT, "%*s  %-*s  %s\n", COST_WIDTH, "EXTRA COST", width, "IF",
                   "BEST REPAIR FOUND");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *mishap = json_array_get(cases, i), *cost = json_object_get(mishap, "cost");
        if (json_is_number(cost))
            terminal_cell(terminal, json_number_value(cost) > 0 ? STYLE_STRONG : STYLE_GOOD,
                          format_money(json_number_value(cost)).text, -COST_WIDTH);
        else
            terminal_cell(terminal, STYLE_BAD,
                          g_str_equal(text_of(mishap, "status"), "infeasible") ? "no plan"
                                                                               : "none found",
                          -COST_WIDTH);
        int used = MAX(width, terminal_width(titles->pdata[i])) + 2;
        terminal_print(terminal, STYLE_PLAIN, "  ");
        terminal_cell(terminal, STYLE_PLAIN, titles->pdata[i], used);
        terminal_paragraph(terminal, STYLE_FAINT, text_of(mishap, "summary"),
                           COST_WIDTH + 2 + used);
    }
}

static bool run(struct session *session, void *self, GError **error)
{
    struct stress_request *request = self;
    request->options = session->search;
    request->progress = on_progress;
    request->context = &session->narrator.progress;
    const Entente__Status *status = session_connect(session, error);
    if (!status)
        return false;
    outcome_warn_if_open(status);
    g_autoptr(json_t) report = stress_plan(session->client, request, error);
    progress_clear(&session->narrator.progress);
    if (!report)
        return false;
    struct settings settings = settings_of(status->settings);
    if (session->json)
        print_json(report);
    else
        show_cases(&session->terminal, &settings, report);
    return true;
}

static int main_of_stress(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Try in turn each machine down, each person away, half of each pool lost, and each "
               "supply and made part late, and rank them by the cost of the best repair found. "
               "Nothing changes.\v"
               "A resource goes down when it is next at work. Each case takes a search of its "
               "own, to which --time-limit applies.",
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct stress_request){0}, argc, argv);
}

const struct command command_stress = {"stress", COMMANDS_ASK, "Find where the plan is fragile",
                                       main_of_stress};
