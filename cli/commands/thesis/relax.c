/* entente relax: the thesis's algorithms on a weighted constraint problem. */
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/show/relax_report.h"
#include "common/base/error.h"
#include "common/base/text.h"
#include "constraint/wcsp.h"

/* "subgraph" goes on until it is stopped or has a proof. The others end by themselves. */
enum { SUBGRAPH_SECONDS = 3, OTHER_SECONDS = 60, MOST_FILE_MIB = 1024 };

enum {
    OPTION_ALGORITHM = 'a',
    OPTION_TIME_LIMIT = 256,
    OPTION_SEED,
    OPTION_TRACE,
    OPTION_CHECKS,
    OPTION_SUFFICIENT,
    OPTION_LOOKAHEAD,
    OPTION_CYCLES,
    OPTION_MEMORY,
};

struct request {
    const char *path;
    bool json;
    struct cg_relax_options options;
};

static atomic_int signalled;

static void note_signal(int number)
{
    signalled = number;
}

static bool interrupted(void *context)
{
    (void)context;
    return signalled;
}

static const char *parse_algorithm(const struct argp_state *parser, const char *text)
{
    const char *name = cg_algorithm_find(text);
    if (name)
        return name;
    g_autoptr(GString) names = g_string_new(cg_algorithm_name(0));
    for (int i = 1; cg_algorithm_name(i); i++)
        g_string_append_printf(names, ", %s", cg_algorithm_name(i));
    g_autofree char *shown = text_for_terminal(text);
    argp_error(parser, "there is no algorithm \"%s\"; choose from %s", shown, names->str);
    return NULL;
}

static enum cg_cycle_policy parse_cycles(const struct argp_state *parser, const char *text)
{
    static const char *const names[] = {[CG_CYCLES_RELAX] = "relax",
                                        [CG_CYCLES_SATISFY] = "satisfy",
                                        [CG_CYCLES_IGNORE] = "ignore"};
    for (enum cg_cycle_policy policy = 0; policy < G_N_ELEMENTS(names); policy++)
        if (g_ascii_strcasecmp(text, names[policy]) == 0)
            return policy;
    argp_error(parser, "--cycles takes relax, satisfy or ignore");
    return CG_CYCLES_RELAX;
}

static void refuse_idle_options(const struct argp_state *parser,
                                const struct cg_relax_options *options)
{
    const char *given = options->lookahead      ? "--lookahead"
                        : options->cycles       ? "--cycles"
                        : options->memory_limit ? "--memory"
                                                : NULL;
    if (given && !cg_algorithm_has_caches(options->algorithm))
        argp_error(parser, "%s is for SMV, MMV, MC and exhaustive, not for %s", given,
                   options->algorithm);
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    struct cg_relax_options *options = &request->options;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == OPTION_ALGORITHM)
        options->algorithm = parse_algorithm(parser, text);
    else if (key == OPTION_TIME_LIMIT)
        options->time_limit = MAX(option_seconds(parser, "--time-limit", text), G_MINDOUBLE);
    else if (key == OPTION_SEED)
        options->seed = (uint64_t)option_integer(parser, "--seed", text, 0, INT64_MAX);
    else if (key == OPTION_TRACE)
        options->trace = relax_print_step;
    else if (key == OPTION_CHECKS)
        options->check_limit = option_integer(parser, "--checks", text, 1, INT64_MAX);
    else if (key == OPTION_SUFFICIENT)
        options->sufficient = option_integer(parser, "--sufficient", text, 0, CG_INFINITE);
    else if (key == OPTION_LOOKAHEAD)
        options->lookahead = (int)option_integer(parser, "--lookahead", text, 1, INT_MAX);
    else if (key == OPTION_CYCLES)
        options->cycles = parse_cycles(parser, text);
    else if (key == OPTION_MEMORY)
        options->memory_limit = (size_t)option_integer(parser, "--memory", text, 1, 1 << 20) << 20;
    else if (key == ARGP_KEY_ARG && !request->path)
        request->path = text;
    else if (key == ARGP_KEY_NO_ARGS)
        argp_error(parser, "name a .wcsp file");
    else if (key == ARGP_KEY_END)
        refuse_idle_options(parser, options);
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static void parse_request(int argc, char **argv, struct request *request)
{
    static const struct argp_option options[] = {
        {"algorithm", OPTION_ALGORITHM, "NAME", 0, "One of those below, in any letter case", 0},
        {"time-limit", OPTION_TIME_LIMIT, "SECONDS", 0,
         "Stop then with the best so far (default 3 for subgraph and 60 for the others, or none "
         "with --checks)",
         0},
        {"checks", OPTION_CHECKS, "N", 0,
         "Stop after about N consistency checks, with the same result on every run", 0},
        {"sufficient", OPTION_SUFFICIENT, "COST", 0, "Stop at a solution that costs no more", 0},
        {"seed", OPTION_SEED, "N", 0, "Seed the random choices (default 0)", 0},
        {"trace", OPTION_TRACE, NULL, 0, "Show the steps of the search on standard error", 0},
        {NULL, 0, NULL, 0, "For SMV, MMV, MC and exhaustive:", 1},
        {"lookahead", OPTION_LOOKAHEAD, "N", 0,
         "Change no variable more than N constraints from the source", 1},
        {"cycles", OPTION_CYCLES, "POLICY", 0,
         "A constraint that closes a cycle: relax (default), satisfy or ignore", 1},
        {"memory", OPTION_MEMORY, "MIB", 0, "Cap the cost caches (default 256)", 1},
        {0}};
    static const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    static const struct argp argp = {
        .options = options,
        .parser = parse_option,
        .args_doc = "FILE.wcsp",
        .doc = "Finds the cheapest constraints to relax in a weighted constraint problem, given as "
               "tables in toulbar2's format. The file - is standard input.\v"
               "Algorithms:\n"
               "  subgraph (default)    for problems of any size; proves the optimum if it can\n"
               "  PEFC3, exhaustive     complete, for small problems\n"
               "  PNB                   one greedy pass, which the next three repair\n"
               "  SMV{R,HL,LH,V}{5,10}  such as SMVLH5\n"
               "  MMV{R,HL,LH,V}{1,2}   such as MMVLH2\n"
               "  MC20, MC50\n\n"
               "Ctrl-C stops with the best so far. The exit status is 3 if no solution was found.",
        .children = children};
    argp_parse(&argp, argc, argv, 0, NULL, request);
}

/* Not g_file_get_contents, which would read an endless stream until memory ran out. */
static GString *read_bounded(const char *path, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    FILE *file = g_str_equal(path, "-") ? stdin : fopen(path, "rbe");
    char block[1 << 16];
    for (size_t got;
         file && text->len >> 20 < MOST_FILE_MIB && (got = fread(block, 1, sizeof block, file));)
        g_string_append_len(text, block, (gssize)got);
    const char *fault = !file || ferror(file) ? g_strerror(errno)
                        : !feof(file)         ? "the file is over 1 GiB"
                                              : NULL;
    if (file && file != stdin)
        fclose(file);
    if (fault)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s: %s", path, fault);
    return fault ? NULL : g_steal_pointer(&text);
}

static struct cg_graph *read_graph(const char *path, GError **error)
{
    g_autoptr(GString) text = read_bounded(path, error);
    if (!text)
        return NULL;
    struct cg_wcsp_error fault;
    struct cg_graph *graph = cg_wcsp_parse(text->str, text->len, &fault);
    if (!graph)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s, line %zu, column %zu: %s", path,
                    fault.line, fault.column, fault.message);
    return graph;
}

static double seconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

/* The limit is on the whole command, so reading the file counts. */
static void set_time_limit(struct cg_relax_options *options, double spent)
{
    if (options->time_limit == 0 && options->check_limit == 0)
        options->time_limit =
            options->algorithm == cg_algorithm_name(0) ? SUBGRAPH_SECONDS : OTHER_SECONDS;
    if (options->time_limit > 0)
        options->time_limit = MAX(options->time_limit - spent, G_MINDOUBLE);
}

static int run(int argc, char **argv)
{
    gint64 start = g_get_monotonic_time();
    struct request request = {
        .options = {.algorithm = cg_algorithm_name(0), .interrupted = interrupted}};
    parse_request(argc, argv, &request);
    g_autoptr(GError) error = NULL;
    struct cg_graph *graph = read_graph(request.path, &error);
    if (!graph)
        return error_report(error);

    double reading = seconds_since(start);
    set_time_limit(&request.options, reading);
    sigaction(SIGINT,
              &(struct sigaction){.sa_handler = note_signal,
                                  .sa_flags = (int)(SA_RESETHAND | SA_RESTART)},
              NULL);
    struct cg_solution *solution = cg_relax(graph, &request.options);
    int status = solution && solution->assignment ? ENTENTE_DONE : ENTENTE_NO_PLAN;
    if (solution) {
        solution->found_after += reading;
        struct relax_report report = {graph, solution, request.options.algorithm,
                                      seconds_since(start)};
        (request.json ? relax_print_json : relax_print_text)(&report);
    } else {
        g_set_error(&error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "%s: the domains are too large: over %d values, counting each domain again for "
                    "each cost function on it",
                    request.path, CG_MOST_VALUES);
        status = error_report(error);
    }
    cg_solution_free(solution);
    cg_graph_free(graph);
    return status;
}

const struct command command_relax = {"relax", COMMANDS_THESIS,
                                      "Solve a weighted constraint problem (.wcsp)", run};
