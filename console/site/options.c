#include "console/site/options.h"

#include "common/base/error.h"
#include "common/client/accounts.h"

enum { USUAL_PORT = 7480 };
enum {
    PORT = 0x100,
    LISTEN,
    HOST,
    TOKEN_FILE,
    ACCOUNTS,
    WEBHOOK,
    WEBHOOK_SECRET,
    JSON,
    LOG_LEVEL,
    LOG_JSON,
    READY_FD,
    WITH_PARENT
};

static const struct argp_option declared[] = {
    {"port", PORT, "N", 0, "The port, or 0 for any that is free (default: 7480)", 1},
    {"listen", LISTEN, "IP", 0, "The address to listen on (default: 127.0.0.1)", 1},
    {"allow-host", HOST, "NAME", 0, "Answer to this host name too; may be repeated", 1},
    {"token-file", TOKEN_FILE, "FILE", 0,
     "Where the token is kept; made if it is missing (default: console.token in the state folder)",
     1},
    {"accounts", ACCOUNTS, "FILE", 0,
     "The file of `entente accounts` (default: " ACCOUNTS_FILE " in the state folder)", 1},
    {"webhook", WEBHOOK, "URL", 0, "Post each new mediation and each acceptance here", 1},
    {"webhook-secret", WEBHOOK_SECRET, "FILE", 0, "The key that signs them; made if it is missing",
     1},
    {"json", JSON, NULL, 0, "Print the address and the token as JSON", 2},
    {"log-level", LOG_LEVEL, "LEVEL", 0, "debug, info, warning, error or off (default: info)", 2},
    {"log-json", LOG_JSON, NULL, 0, "Log one JSON object per line", 2},
    {"ready-fd", READY_FD, "N", 0, "Write READY and the address here, in place of printing it", 3},
    {"die-with-parent", WITH_PARENT, NULL, 0, "Stop when the parent ends", 3},
    {0},
};

static unsigned whole_number(struct argp_state *parser, const char *option, const char *text)
{
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT16, &value, NULL))
        argp_error(parser, "%s takes a whole number from 0 to %d", option, G_MAXUINT16);
    return (unsigned)value;
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct console_options *options = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &options->target;
        break;
    case PORT:
        options->port = whole_number(parser, "--port", text);
        break;
    case LISTEN:
        if (!g_hostname_is_ip_address(text))
            argp_error(parser, "--listen takes an IP address, such as 127.0.0.1 or ::1");
        options->listen = text;
        break;
    case HOST:
        if (!*text || (strpbrk(text, ":/") && !g_hostname_is_ip_address(text)))
            argp_error(parser, "--allow-host takes a bare name, with no scheme or port");
        g_ptr_array_add(options->hosts, text);
        break;
    case TOKEN_FILE:
        options->token_file = text;
        break;
    case ACCOUNTS:
        options->accounts_file = text;
        break;
    case WEBHOOK:
        if (!g_str_has_prefix(text, "http://") && !g_str_has_prefix(text, "https://"))
            argp_error(parser, "--webhook takes an http:// or https:// address");
        options->webhook = text;
        break;
    case WEBHOOK_SECRET:
        options->webhook_secret = text;
        break;
    case ARGP_KEY_END:
        if (!options->webhook != !options->webhook_secret)
            argp_error(parser, "--webhook and --webhook-secret go together");
        break;
    case JSON:
        options->json = true;
        break;
    case LOG_LEVEL:
        if (!log_level_parse(text, &options->log_level))
            argp_error(parser, "--log-level takes debug, info, warning, error or off");
        break;
    case LOG_JSON:
        options->log_json = true;
        break;
    case READY_FD:
        options->ready_fd = (int)whole_number(parser, "--ready-fd", text);
        break;
    case WITH_PARENT:
        options->die_with_parent = true;
        break;
    default:
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

struct console_options console_options_parse(int argc, char **argv)
{
    static const struct argp_child children[] = {{.argp = &target_argp}, {0}};
    static const struct argp argp = {
        .options = declared,
        .parser = parse_option,
        .children = children,
        .doc = "Serves the web console and the HTTP API of a set until it is interrupted, and "
               "prints the address to open.\v"
               "The address holds the token, and whoever has that can do all that a planner can. "
               "`entente accounts` gives each person a token and a role of their own. "
               "The console speaks plain HTTP: to reach it from another machine, put a reverse "
               "proxy with TLS in front of it, and name the proxy's host with --allow-host.",
    };
    struct console_options options = {.listen = "127.0.0.1",
                                      .port = USUAL_PORT,
                                      .hosts = g_ptr_array_new(),
                                      .log_level = LOG_LEVEL_INFO,
                                      .ready_fd = -1};
    argp_err_exit_status = ENTENTE_BAD_INPUT;
    argp_parse(&argp, argc, argv, 0, NULL, &options);
    return options;
}
