#include "cli/session/session.h"

#include "cli/options/options.h"
#include "cli/options/search.h"
#include "common/base/error.h"
#include "common/base/text.h"
#include "common/tables/cells/parse.h"

enum { MOST_GROUPS = 4 };

/* A set that lacks an agent at its first start is never ready. */
enum { READY_PATIENCE_SECONDS = 30 };

struct parse {
    const struct session_spec *spec;
    struct session *session;
    struct argp_child groups[MOST_GROUPS + 1];
    void *inputs[MOST_GROUPS];
    int group_count;
};

static void add_group(struct parse *parse, const struct argp *group, void *input,
                      const char *heading)
{
    parse->inputs[parse->group_count] = input;
    parse->groups[parse->group_count] =
        (struct argp_child){.argp = group, .header = heading, .group = parse->group_count + 1};
    parse->group_count++;
}

static void take_words(struct argp_state *parser, const struct parse *parse)
{
    const struct session_spec *spec = parse->spec;
    int count = parser->argc - parser->next;
    parse->session->words = parser->argv + parser->next;
    if (count < spec->least_words)
        argp_error(parser, "it needs %.*s", (int)strcspn(spec->usage, "\n"), spec->usage);
    if (count > spec->most_words)
        argp_error(parser, "\"%s\" is one argument too many",
                   text_for_terminal(parse->session->words[spec->most_words]));
    parser->next = parser->argc;
}

static error_t parse_option(int key, G_GNUC_UNUSED char *argument, struct argp_state *parser)
{
    struct parse *parse = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        memcpy(parser->child_inputs, parse->inputs, (size_t)parse->group_count * sizeof(void *));
        return 0;
    case ARGP_KEY_ARGS:
    case ARGP_KEY_NO_ARGS:
        take_words(parser, parse);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static void parse_arguments(struct session *session, const struct session_spec *spec, void *self,
                            int argc, char **argv)
{
    struct parse parse = {.spec = spec, .session = session};
    if (spec->own)
        add_group(&parse, spec->own, self, NULL);
    add_group(&parse, &json_argp, &session->json, NULL);
    if (spec->place == SESSION_ANYWHERE)
        add_group(&parse, &target_argp, &session->target, "Which set:");
    if (spec->place == SESSION_LOCAL)
        add_group(&parse, &state_argp, &session->target.state, NULL);
    if (spec->searches)
        add_group(&parse, &search_argp, &session->search,
                  spec->place == SESSION_ANYWHERE
                      ? "The search (by default, as the set was started):"
                      : "The search (by default, 1 second and 3 proposals):");
    const struct argp argp = {.parser = parse_option,
                              .args_doc = spec->usage,
                              .doc = spec->doc,
                              .children = parse.groups};
    argp_parse(&argp, argc, argv, 0, NULL, &parse);
}

int session_main(const struct session_spec *spec, void *self, int argc, char **argv)
{
    struct session session = {.search = ENTENTE__SEARCH_OPTIONS__INIT};
    parse_arguments(&session, spec, self, argc, argv);
    g_autoptr(Arena) arena = arena_new();
    session.arena = arena;
    session.terminal = terminal_of(stdout);
    session.narrator = narrator_for(&session.terminal);
    session.narrator.stoppable = spec->place != SESSION_OWN_SET;

    g_autoptr(GError) error = NULL;
    spec->run(&session, self, &error);
    narrator_pause(&session.narrator);
    client_free(session.client);
    fflush(stdout); /* so that an error comes after what led to it */
    return error ? error_report(error) : ENTENTE_DONE;
}

const Entente__Status *session_connect(struct session *session, GError **error)
{
    session->client = client_open(&session->target, error);
    if (!session->client)
        return NULL;
    return client_await_ready(session->client, session->arena, READY_PATIENCE_SECONDS, error);
}

bool session_narrate(struct session *session, GError **error)
{
    return session->json ||
           client_listen(session->client, &narrator_listener, &session->narrator, error);
}

bool refuse_input(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(ENTENTE_ERROR, ENTENTE_BAD_INPUT, format, arguments));
    va_end(arguments);
    return false;
}

bool read_time(const struct settings *settings, const char *option, const char *text, int64_t *time,
               GError **error)
{
    if (parse_value(settings, COLUMN_TIME, text, time, error))
        return true;
    g_prefix_error(error, "%s: ", option);
    return false;
}
