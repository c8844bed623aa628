#include "common/daemon/options.h"

#include <errno.h>
#include <stdio.h>

#include "common/base/error.h"
#include "common/daemon/instance.h"

enum {
    STATE = 0x7000,
    SCENARIO,
    NAME,
    INSTANCE,
    CONNECT,
    KEY,
    LISTEN,
    KEYS,
    HEARTBEAT,
    LEVEL,
    JSON,
    NO_SYNC,
    READY_FD,
    DIE_WITH_PARENT,
};

enum audience { EVERYONE, READERS, FACTORIES, AGENTS, MEDIATOR };

static const struct {
    enum audience audience;
    struct argp_option option;
} offers[] = {
    {EVERYONE, {"state", STATE, "DIR", 0, "Keep the state here (default: $ENTENTE_STATE)", 1}},
    {READERS,
     {"scenario", SCENARIO, "PATH", 0, "Read the tables from here, at the first start", 1}},
    {FACTORIES, {"name", NAME, "NAME", 0, "Which factory this is", 1}},
    {FACTORIES,
     {"instance", INSTANCE, "NAME", 0, "The same, as systemd writes it in a unit's name", 1}},
    {AGENTS,
     {"connect", CONNECT, "ADDRESS", 0,
      "The mediator, as tcp://HOST:PORT or ipc://PATH (default: in the state folder)", 2}},
    {AGENTS, {"key", KEY, "FILE", 0, "This agent's key, which TCP needs", 2}},
    {MEDIATOR, {"listen", LISTEN, "ADDRESS", 0, "Listen on tcp://HOST:PORT as well", 2}},
    {MEDIATOR, {"keys", KEYS, "DIR", 0, "The keys for TCP (default: keys in the state folder)", 2}},
    {MEDIATOR,
     {"heartbeat-ms", HEARTBEAT, "N", 0, "An agent that misses three is down (default: 5000)", 2}},
    {EVERYONE, {"log-level", LEVEL, "LEVEL", 0, "debug, info (default), warning, error or off", 3}},
    {EVERYONE, {"log-json", JSON, NULL, 0, "Log one JSON object per line", 3}},
    {EVERYONE, {"no-sync", NO_SYNC, NULL, 0, "Never wait for the disk: for throwaway state", 4}},
    {EVERYONE,
     {"ready-fd", READY_FD, "N", 0, "Write READY, or why not, to this descriptor and close it", 4}},
    {EVERYONE, {"die-with-parent", DIE_WITH_PARENT, NULL, 0, "Stop when the parent ends", 4}},
};

struct parse {
    const struct daemon *daemon;
    struct daemon_options options;
    const char *instance;
};

static bool addressed(const struct daemon *daemon, enum audience audience)
{
    const bool member[] = {
        [EVERYONE] = true,
        [READERS] = daemon->scenario != NULL,
        [FACTORIES] = daemon->role == ROLE_FACTORY,
        [AGENTS] = role_is_agent(daemon->role),
        [MEDIATOR] = daemon->role == ROLE_MEDIATOR,
    };
    return member[audience];
}

static unsigned number(struct argp_state *state, const char *option, const char *text, int least,
                       int most)
{
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(text, 10, (guint64)least, (guint64)most, &value, NULL))
        argp_error(state, "%s takes a whole number from %d to %d", option, least, most);
    return (unsigned)value;
}

static void finish(struct argp_state *state, struct daemon_options *options)
{
    if (!options->name)
        argp_error(state, "say which factory this is, with --name");
    else if (!peer_name_valid(options->role, options->name))
        argp_error(state, "--name takes 1 to %d bytes of UTF-8", PEER_NAME_LIMIT);
    if (options->key && !options->connect)
        argp_error(state, "--key goes with --connect");
}

static error_t parse_option(int key, char *text, struct argp_state *state)
{
    struct parse *parse = state->input;
    struct daemon_options *options = &parse->options;
    switch (key) {
    case ARGP_KEY_INIT:
        if (parse->daemon->options)
            state->child_inputs[0] = parse->daemon->settings;
        break;
    case STATE:
        options->state = text;
        break;
    case SCENARIO:
        *parse->daemon->scenario = text;
        break;
    case NAME:
        options->name = text;
        break;
    case INSTANCE:
        parse->instance = text;
        break;
    case CONNECT:
        options->connect = text;
        break;
    case KEY:
        options->key = text;
        break;
    case LISTEN:
        options->listen = text;
        break;
    case KEYS:
        options->keys = text;
        break;
    case HEARTBEAT:
        options->heartbeat_ms = number(state, "--heartbeat-ms", text, 10, 3600000);
        break;
    case LEVEL:
        if (!log_level_parse(text, &options->log_level))
            argp_error(state, "--log-level is debug, info, warning, error or off");
        break;
    case JSON:
        options->log_json = true;
        break;
    case NO_SYNC:
        options->no_sync = true;
        break;
    case READY_FD:
        options->ready_fd = (int)number(state, "--ready-fd", text, 1, G_MAXINT);
        break;
    case DIE_WITH_PARENT:
        options->die_with_parent = true;
        break;
    case ARGP_KEY_END:
        if (parse->instance && !options->name) {
            g_autofree char *name = instance_factory(parse->instance, *parse->daemon->scenario);
            options->name = g_intern_string(name);
        }
        finish(state, options);
        break;
    default:
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static void print_version(FILE *out, G_GNUC_UNUSED struct argp_state *state)
{
    fprintf(out, "%s %s\n", program_invocation_short_name, ENTENTE_VERSION);
}

struct daemon_options daemon_options_parse(const struct daemon *daemon, int argc, char **argv)
{
    struct argp_option table[G_N_ELEMENTS(offers) + 1] = {0};
    for (size_t i = 0, count = 0; i < G_N_ELEMENTS(offers); i++)
        if (addressed(daemon, offers[i].audience))
            table[count++] = offers[i].option;
    const struct argp_child children[] = {{.argp = daemon->options, .group = 5}, {0}};
    const struct argp argp = {table, parse_option, .doc = daemon->doc, .children = children};
    struct parse parse = {daemon,
                          {.role = daemon->role,
                           .name = role_is_single(daemon->role) ? role_name(daemon->role) : NULL,
                           .log_level = LOG_LEVEL_INFO,
                           .ready_fd = -1},
                          NULL};
    argp_program_version_hook = print_version;
    argp_err_exit_status = ENTENTE_BAD_INPUT;
    argp_parse(&argp, argc, argv, 0, NULL, &parse);
    return parse.options;
}
