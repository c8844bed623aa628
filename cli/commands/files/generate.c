/* entente generate: a scenario from a seed, or an empty one to fill in. */
#include "common/tables/make/generate.h"
#include "cli/commands/command.h"
#include "cli/files/scenario_files.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"

struct request {
    struct recipe recipe;
    const char *target;
    bool json, forced, template, ticks;
};

enum {
    OPTION_SEED = 256,
    OPTION_ORDERS,
    OPTION_PRODUCTS,
    OPTION_RESOURCES,
    OPTION_FACTORIES,
    OPTION_STEPS,
    OPTION_DISRUPTIONS,
    OPTION_UNIT,
    OPTION_CORE,
    OPTION_CREWS,
    OPTION_FLOWS,
    OPTION_TICKS,
    OPTION_TEMPLATE,
    OPTION_FORCE,
};

enum { MOST_NAMES = 1000000, MOST_ACTIVITIES = 6000000 };

static const struct argp_option options[] = {
    {"seed", OPTION_SEED, "N", 0, "The same seed and options give the same scenario (1)", 0},
    {"orders", OPTION_ORDERS, "N", 0, "How many orders (50)", 0},
    {"products", OPTION_PRODUCTS, "N", 0, "How many products (one for 3 orders)", 0},
    {"resources", OPTION_RESOURCES, "N", 0, "How many resources (one for 8 orders)", 0},
    {"factories", OPTION_FACTORIES, "N", 0, "How many factories (3)", 0},
    {"steps", OPTION_STEPS, "N", 0, "Each product has from half of N to N steps (5)", 0},
    {"disruptions", OPTION_DISRUPTIONS, "N", 0, "How many events, each at its own time (3)", 0},
    {"unit", OPTION_UNIT, "UNIT", 0, "The length of a tick: hour, minute or second (hour)", 0},
    {"core", OPTION_CORE, NULL, 0,
     "Leave out shifts, capacities, changeovers, lanes, materials, maintenance and declining", 0},
    {"crews", OPTION_CREWS, NULL, 0,
     "Add operators with skills, pools of fitters, dies and absences", 0},
    {"flows", OPTION_FLOWS, NULL, 0,
     "Add made parts, ovens, transfer lots, longest waits, families, and prices on change and "
     "interruption",
     0},
    {"ticks", OPTION_TICKS, NULL, 0, "Write times as ticks, not as dates", 0},
    {"template", OPTION_TEMPLATE, NULL, 0, "Write empty tables, with their columns explained", 0},
    {"force", OPTION_FORCE, NULL, 0, "Replace a scenario that is already there", 0},
    {0}};

static error_t parse_recipe(int key, char *text, struct argp_state *parser, struct recipe *recipe)
{
    if (key == OPTION_SEED)
        recipe->seed = (uint32_t)option_integer(parser, "--seed", text, 0, UINT32_MAX);
    else if (key == OPTION_ORDERS)
        recipe->orders = (int)option_integer(parser, "--orders", text, 1, MOST_NAMES);
    else if (key == OPTION_PRODUCTS)
        recipe->products = (int)option_integer(parser, "--products", text, 1, MOST_NAMES);
    else if (key == OPTION_RESOURCES)
        recipe->resources = (int)option_integer(parser, "--resources", text, 1, MOST_NAMES);
    else if (key == OPTION_FACTORIES)
        recipe->factories = (int)option_integer(parser, "--factories", text, 1, 1000);
    else if (key == OPTION_STEPS)
        recipe->steps = (int)option_integer(parser, "--steps", text, 1, 1000);
    else if (key == OPTION_DISRUPTIONS)
        recipe->disruptions = (int)option_integer(parser, "--disruptions", text, 0, 100000);
    else if (key == OPTION_CORE)
        recipe->core = true;
    else if (key == OPTION_CREWS)
        recipe->crews = true;
    else if (key == OPTION_FLOWS)
        recipe->flows = true;
    else if (key != OPTION_UNIT)
        return ARGP_ERR_UNKNOWN;
    else if (g_strv_contains((const char *[]){"hour", "minute", "second", NULL}, text))
        recipe->unit = text;
    else
        argp_error(parser, "--unit must be hour, minute or second");
    return 0;
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    const struct recipe *recipe = &request->recipe;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == OPTION_TICKS)
        request->ticks = true;
    else if (key == OPTION_TEMPLATE)
        request->template = true;
    else if (key == OPTION_FORCE)
        request->forced = true;
    else if (key == ARGP_KEY_ARG && !request->target)
        request->target = text;
    else if (key == ARGP_KEY_NO_ARGS)
        argp_error(parser, "name a folder or an .xlsx workbook to write");
    else if (key == ARGP_KEY_END &&
             MAX(recipe->orders, recipe->products) * recipe->steps > MOST_ACTIVITIES)
        argp_error(parser, "orders or products, times steps, may be at most 6,000,000");
    else if (key == ARGP_KEY_END && recipe->core && recipe->flows)
        argp_error(parser, "--flows needs the materials and changeovers that --core leaves out");
    else
        return parse_recipe(key, text, parser, &request->recipe);
    return 0;
}

static int write_template(const struct request *request)
{
    g_autoptr(GError) error = NULL;
    if (!generate_template(request->target, &error))
        return error_report(error);
    g_autofree char *shown = g_utf8_make_valid(request->target, -1);
    g_autoptr(json_t) report = json_pack("{s:s}", "path", shown);
    struct terminal terminal = terminal_of(stdout);
    if (request->json)
        print_json(report);
    else
        terminal_print(&terminal, STYLE_PLAIN,
                       "Wrote %s. Fill in resources, routings and orders; the rest is optional.\n",
                       shown);
    return ENTENTE_DONE;
}

static int run(int argc, char **argv)
{
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "FOLDER|FILE.xlsx",
        .doc = "Writes a made-up plant of any size, with a lawful plan and disruptions to repair; "
               "or, with --template, an empty scenario to fill in.",
        .children = children};
    struct request request = {
        .recipe = {.seed = 1, .orders = 50, .factories = 3, .steps = 5, .disruptions = 3}};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autoptr(GError) error = NULL;
    if (!target_is_free(request.target, request.forced, &error))
        return error_report(error);
    if (request.template)
        return write_template(&request);
    g_autoptr(Scenario) scenario = generate_scenario(&request.recipe);
    g_autoptr(json_t) json = request.json ? json_object() : NULL;
    return deliver_scenario(scenario, request.target, request.ticks, json);
}

const struct command command_generate = {"generate", COMMANDS_FILES,
                                         "Write a made-up scenario, or an empty template", run};
