/* entente estimate: what it would cost to start one activity at each time (the thesis's chapter
 * 5). */

#include "cli/commands/command.h"
#include "cli/curve/curve.h"
#include "cli/curve/whole.h"
#include "cli/options/options.h"
#include "common/base/error.h"
#include "common/tables/cells/parse.h"
#include "common/tables/format.h"
#include "common/tables/near.h"
#include "common/tables/read/load.h"

struct request {
    const char *scenario, *order;
    int64_t step;
    const struct cg_estimator *estimator;
    const char *from, *to, *every; /* they can be read only once the scenario's unit is known */
    const char *svg;
    bool json;
    struct cg_repair_options search;
};

enum { ALGORITHM = 'a', FROM = 256, TO, EVERY, SVG, TIME_LIMIT, ITERATIONS, THREADS, SEED };

static const struct argp_option options[] = {
    {"algorithm", ALGORITHM, "NAME", 0, "How to find the costs (default Optimiser)", 0},
    {"from", FROM, "TIME", 0, "The first start to try (default: the earliest possible)", 0},
    {"to", TO, "TIME", 0, "The last start to try (default: well past its plan and due time)", 0},
    {"every", EVERY, "DURATION", 0, "The time between starts (default: enough for about 30)", 0},
    {"svg", SVG, "FILE", 0, "Draw the curve in FILE; - is standard output", 0},
    {"time-limit", TIME_LIMIT, "SECONDS", 0,
     "The Optimiser's time for all starts (default 3, and 1 more for each 2,000 activities)", 0},
    {"iterations", ITERATIONS, "N", 0,
     "A work limit in place of the time limit, so that a run replays", 0},
    {"threads", THREADS, "N", 0, "The Optimiser's threads (default 1)", 0},
    {"seed", SEED, "N", 0, "The seed of the random choices (default 0)", 0},
    {0},
};

static const struct cg_estimator *estimator_named(const struct argp_state *parser, const char *name)
{
    const struct cg_estimator *named = cg_estimator_named(name);
    if (named || g_ascii_strcasecmp(name, "Optimiser") == 0 ||
        g_ascii_strcasecmp(name, "Optimizer") == 0)
        return named;
    char names[256] = "Optimiser";
    for (const struct cg_estimator *each = cg_estimators(); each->name; each++) {
        g_strlcat(names, ", ", sizeof names);
        g_strlcat(names, each->name, sizeof names);
    }
    argp_error(parser, "--algorithm must be one of %s", names);
    return NULL;
}

static void take_argument(struct request *request, const char *text, struct argp_state *parser)
{
    if (parser->arg_num == 0)
        request->scenario = text;
    else if (parser->arg_num == 1)
        request->order = text;
    else if (parser->arg_num == 2)
        request->step = option_integer(parser, "STEP", text, 0, LIMIT_WHOLE);
    else
        argp_error(parser, "give one scenario, one order and one step");
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &request->json;
        break;
    case ALGORITHM:
        request->estimator = estimator_named(parser, text);
        break;
    case FROM:
        request->from = text;
        break;
    case TO:
        request->to = text;
        break;
    case EVERY:
        request->every = text;
        break;
    case SVG:
        request->svg = text;
        break;
    case TIME_LIMIT:
        request->search.seconds = option_seconds(parser, "--time-limit", text);
        break;
    case ITERATIONS:
        request->search.iterations =
            (uint64_t)option_integer(parser, "--iterations", text, 1, INT64_C(1) << 50);
        break;
    case THREADS:
        request->search.threads = (int)option_integer(parser, "--threads", text, 1, 256);
        break;
    case SEED:
        request->search.seed = (uint64_t)option_integer(parser, "--seed", text, 0, INT64_MAX);
        break;
    case ARGP_KEY_ARG:
        take_argument(request, text, parser);
        break;
    case ARGP_KEY_END:
        if (parser->arg_num < 3)
            argp_error(parser, "give a scenario, an order and a step");
        if (request->json && g_strcmp0(request->svg, "-") == 0)
            argp_error(parser, "--json and --svg - would both write to standard output");
        break;
    default:
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static const struct argp argp = {
    .options = options,
    .parser = parse_option,
    .args_doc = "SCENARIO ORDER STEP",
    .doc = "Shows what it would cost to start one step of an order at each time. It reads the "
           "scenario as it stands, without its events, and changes nothing.\v"
           "The Optimiser pins the step at each start and repairs the whole plan around it. The "
           "other algorithms are quick estimates that schedule only a few activities: Depth, "
           "TemporalOnly, TopCost4, TopCost10, C/R4 and C/R10 are the thesis's, and BestCase "
           "schedules none. TemporalOnly and TopCost may end in (500), the default, or (100,20).",
    .children = (const struct argp_child[]){{.argp = &json_argp}, {0}},
};

#define REFUSE(error, ...)                                                                         \
    (g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, __VA_ARGS__), false)

static bool refuse_order(const struct scenario *scenario, const char *name, GError **error)
{
    struct nearest nearest = {.typed = name};
    TABLE_FOREACH (row, scenario->tables[TABLE_ORDERS])
        nearest_offer(&nearest, row_text(row, ORDERS_ORDER));
    g_autofree char *hint = nearest_hint(&nearest);
    return REFUSE(error, "there is no order %s%s", quote(name).text, hint);
}

static bool refuse_step(const struct curve *curve, const struct network *whole,
                        const struct row *order, GError **error)
{
    g_autoptr(GString) steps = g_string_new(NULL);
    const struct order_entry *entry =
        ORDER_ENTRY(whole, network_find_order(whole, row_text(order, ORDERS_ORDER)));
    for (int a = entry->first; a < entry->first + entry->count; a++)
        g_string_append_printf(steps, " %" G_GINT64_FORMAT, ACTIVITY_ENTRY(whole, a)->step);
    return REFUSE(error, "%s has no step %" G_GINT64_FORMAT "; its steps are%s", curve->order,
                  curve->step, steps->str);
}

static bool find_activity(struct curve *curve, const struct network *whole, const char *name,
                          GError **error)
{
    if (!g_utf8_validate(name, -1, NULL))
        return REFUSE(error, "the order's name is not UTF-8 text");
    const struct row *order = table_get(curve->scenario->tables[TABLE_ORDERS], name);
    if (!order)
        return refuse_order(curve->scenario, name, error);
    curve->order = row_text(order, ORDERS_ORDER);
    if (row_number(order, ORDERS_STATUS) != STATUS_OPEN)
        return REFUSE(error, "%s is cancelled", curve->order);
    curve->activity =
        network_find_activity(whole, network_find_order(whole, curve->order), curve->step, false);
    if (curve->activity == CG_NONE)
        return refuse_step(curve, whole, order, error);
    const struct cg_activity *activity = &curve->shop->activities[curve->activity];
    if (activity->freedom == CG_FIXED)
        return REFUSE(error, "%s step %" G_GINT64_FORMAT " has already started, at %s",
                      curve->order, curve->step,
                      format_time(&curve->scenario->settings, activity->start).text);
    return true;
}

/* Leaves `value` as it is if the option was not given. */
static bool read_option(const struct curve *curve, const char *option, enum column_type type,
                        const char *text, cg_time *value, GError **error)
{
    if (!text || parse_value(&curve->scenario->settings, type, text, value, error))
        return true;
    g_prefix_error(error, "%s: ", option);
    return false;
}

static bool choose_starts(struct curve *curve, const struct request *request, GError **error)
{
    struct cg_span usual = cg_start_window(curve->shop, curve->activity);
    cg_time first = usual.from, last = usual.to - 1, every = 0;
    if (!read_option(curve, "--from", COLUMN_TIME, request->from, &first, error) ||
        !read_option(curve, "--to", COLUMN_TIME, request->to, &last, error) ||
        !read_option(curve, "--every", COLUMN_DURATION, request->every, &every, error))
        return false;
    if (request->every && every <= 0)
        return REFUSE(error, "--every must be more than 0");
    if (request->from && request->to && last < first)
        return REFUSE(error, "--to lies before --from");
    if (request->from && !request->to && last < first)
        last = first + MAX(0, usual.to - 1 - usual.from);
    if (!request->from)
        first = MAX(curve->shop->now, request->to ? MIN(first, last) : first);
    return last < first ||
           curve_choose_starts(curve, (struct cg_span){first, last + 1}, every, error);
}

/* Each search sets up the whole shop anew, so a large one needs longer to reach every start. */
static double usual_seconds(const struct cg_shop *shop)
{
    return 3 + shop->activity_count / 2000.0;
}

static void find_costs(struct curve *curve, const struct request *request)
{
    struct cg_repair_options search = request->search;
    if (search.seconds < 0)
        search.seconds = usual_seconds(curve->shop);
    struct terminal progress = terminal_of(stderr);
    if (progress.interactive)
        fprintf(stderr, "Pricing %d start times...", curve->count);
    if (curve->estimator)
        curve->changes = cg_estimate_curve(curve->shop, curve->activity, curve->estimator,
                                           search.seed, curve->points, curve->count);
    else if (curve->count > 0)
        curve->untried = curve->count - cg_pinned_curve(curve->shop, curve->activity, &search,
                                                        curve->points, curve->count);
    if (progress.interactive)
        fputs("\r\033[K", stderr);
}

static bool show(const struct curve *curve, const struct request *request, GError **error)
{
    g_autofree char *svg = request->svg ? curve_to_svg(curve) : NULL;
    if (g_strcmp0(request->svg, "-") == 0) {
        fputs(svg, stdout);
        return true;
    }
    if (request->json) {
        g_autoptr(json_t) json = curve_to_json(curve);
        print_json(json);
    } else if (curve->count > 0) {
        struct terminal terminal = terminal_of(stdout);
        curve_print(curve, &terminal);
    }
    return !svg ||
           g_file_set_contents_full(request->svg, svg, -1, G_FILE_SET_CONTENTS_NONE, 0666, error);
}

static bool explain_no_cost(const struct curve *curve, GError **error)
{
    const char *reason = "its resources are closed, or its order cannot meet its deadline";
    if (curve->estimator)
        reason = "this estimator finds no room for it; the Optimiser has more choices";
    else if (curve->count > 0)
        reason = "no plan was found for any of these starts";
    g_set_error(error, ENTENTE_ERROR, ENTENTE_NO_PLAN, "%s step %" G_GINT64_FORMAT ": %s",
                curve->order, curve->step, reason);
    return false;
}

static bool estimate(const struct request *request, GError **error)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = scenario_load(request->scenario, TABLES_ALL, NULL, problems);
    problems_print_warnings(problems);
    if (!problems_pass(problems, error))
        return false;

    g_autoptr(Arena) arena = arena_new();
    const struct network *whole = whole_network(arena, scenario);
    struct curve curve = {.scenario = scenario,
                          .shop = whole_shop(arena, whole, error),
                          .step = request->step,
                          .estimator = request->estimator};
    if (!curve.shop || !find_activity(&curve, whole, request->order, error) ||
        !choose_starts(&curve, request, error))
        return false;
    find_costs(&curve, request);
    if (!show(&curve, request, error))
        return false;
    return curve_cheapest(&curve) || explain_no_cost(&curve, error);
}

static int run(int argc, char **argv)
{
    struct request request = {.search = {.seconds = -1, .threads = 1}};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(GError) error = NULL;
    return estimate(&request, &error) ? ENTENTE_DONE : error_report(error);
}

const struct command command_estimate = {
    .name = "estimate",
    .group = COMMANDS_THESIS,
    .summary = "Show what it would cost to start an activity at each time",
    .run = run,
};
