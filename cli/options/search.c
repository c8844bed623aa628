#include "cli/options/search.h"

#include <inttypes.h>

#include "cli/options/options.h"

enum { TIME_LIMIT = 0x1200, PROPOSALS, THREADS, SEED, ITERATIONS };
enum { MOST_PROPOSALS = 20, MOST_THREADS = 256 };

static const struct argp_option options[] = {
    {"time-limit", TIME_LIMIT, "SECONDS", 0, "The longest that a search may take", 0},
    {"proposals", PROPOSALS, "K", 0, "Offer up to K alternatives", 0},
    {"threads", THREADS, "N", 0, "Search on N threads", 0},
    {"seed", SEED, "N", 0, "Seed the search's random choices", 0},
    {"iterations", ITERATIONS, "N", 0,
     "Limit the work and not the time, so that a seed gives the same result on every machine", 0},
    {0},
};

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    Entente__SearchOptions *search = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        entente__search_options__init(search);
        return 0;
    case TIME_LIMIT:
        search->time_limit = option_seconds(parser, "--time-limit", text);
        return 0;
    case PROPOSALS:
        search->proposals =
            (uint32_t)option_integer(parser, "--proposals", text, 1, MOST_PROPOSALS);
        return 0;
    case THREADS:
        search->threads = (uint32_t)option_integer(parser, "--threads", text, 1, MOST_THREADS);
        return 0;
    case SEED:
        search->seed = (uint64_t)option_integer(parser, "--seed", text, 0, INT64_MAX);
        return 0;
    case ITERATIONS:
        search->iterations = (uint64_t)option_integer(parser, "--iterations", text, 1, INT64_MAX);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp search_argp = {.options = options, .parser = parse_option};

static void add_count(GStrvBuilder *arguments, const char *option, uint64_t count)
{
    g_autofree char *argument = g_strdup_printf("--%s=%" PRIu64, option, count);
    if (count)
        g_strv_builder_add(arguments, argument);
}

void search_add_arguments(const Entente__SearchOptions *search, GStrvBuilder *arguments)
{
    char seconds[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *limit = g_strconcat(
        "--time-limit=", g_ascii_dtostr(seconds, sizeof seconds, search->time_limit), NULL);
    if (search->time_limit > 0)
        g_strv_builder_add(arguments, limit);
    add_count(arguments, "proposals", search->proposals);
    add_count(arguments, "threads", search->threads);
    add_count(arguments, "seed", search->seed);
    add_count(arguments, "iterations", search->iterations);
}
