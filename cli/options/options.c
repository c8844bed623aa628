#include "cli/options/options.h"

#include <glib.h>
#include <inttypes.h>

#include "common/base/text.h"

enum { OPTION_JSON = 0x1000, OPTION_STATE };

enum { LONGEST_SECONDS = 7 * 24 * 60 * 60 };

int64_t option_integer(const struct argp_state *parser, const char *option, const char *text,
                       int64_t least, int64_t most)
{
    gint64 value = 0;
    if (!g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
        argp_error(parser, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                   option, least, most, text_for_terminal(text));
    return value;
}

double option_seconds(const struct argp_state *parser, const char *option, const char *text)
{
    char *end = NULL;
    double value = g_ascii_strtod(text, &end);
    if (end == text || *end || !(value > 0 && value <= LONGEST_SECONDS))
        argp_error(parser, "%s takes a number of seconds above 0 and up to %d, not \"%s\"", option,
                   LONGEST_SECONDS, text_for_terminal(text));
    return value;
}

const char *option_default_state(void)
{
    const char *state = g_getenv("ENTENTE_STATE");
    return state && *state ? state : NULL;
}

static error_t parse_json(int key, char *argument, struct argp_state *parser)
{
    (void)argument;
    if (key != OPTION_JSON)
        return ARGP_ERR_UNKNOWN;
    *(bool *)parser->input = true;
    return 0;
}

const struct argp json_argp = {
    .options =
        (const struct argp_option[]){
            {"json", OPTION_JSON, NULL, 0, "Print JSON, one object a line", 0}, {0}},
    .parser = parse_json,
};

static error_t parse_state(int key, char *argument, struct argp_state *parser)
{
    const char **state = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        *state = option_default_state();
        return 0;
    case OPTION_STATE:
        *state = argument;
        return 0;
    case ARGP_KEY_END:
        if (!*state || !**state)
            argp_error(parser, "name the set's state folder with --state or ENTENTE_STATE");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp state_argp = {
    .options = (const struct argp_option[]){{"state", OPTION_STATE, "DIR", 0,
                                             "The set's state folder (default: ENTENTE_STATE)", 0},
                                            {0}},
    .parser = parse_state,
};
