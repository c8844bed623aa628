#include "cli/commands/command.h"
#include "cli/session/outcome.h"
#include "common/client/views.h"
#include "common/model/restriction.h"

enum { LIFT = 0x100 };

struct promises {
    struct detail detail;
    GPtrArray *lifted; /* as typed */
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct promises *promises = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &promises->detail;
    else if (key == LIFT)
        g_ptr_array_add(promises->lifted, argument);
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {
    .options =
        (const struct argp_option[]){
            {"lift", LIFT, "ORDER", 0,
             "Lift the promises about this order; or #N, by its place in the list; or all", 0},
            {0}},
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &detail_argp}, {0}}};

static void list(struct session *session, const Entente__Status *status)
{
    struct settings settings = settings_of(status->settings);
    g_autoptr(json_t) all = json_array();
    for (size_t i = 0; i < status->n_promises; i++) {
        const char *words = restriction_in_words(session->arena, &settings, status->promises[i]);
        json_t *promise = message_json(status->promises[i]);
        json_object_set_new(promise, "text", json_string(words));
        json_array_append_new(all, promise);
        if (!session->json)
            terminal_print(&session->terminal, STYLE_PLAIN, "#%zu  %s\n", i + 1, words);
    }
    g_autoptr(json_t) json = json_pack("{sO}", "promises", all);
    if (session->json)
        print_json(json);
    else if (!status->n_promises)
        terminal_print(&session->terminal, STYLE_PLAIN, "No promise holds.\n");
}

static bool choose(Arena *arena, const Entente__Status *status, const char *typed,
                   Entente__Mediate *wish, GError **error)
{
    size_t before = wish->n_lifted;
    for (size_t i = 0; i < status->n_promises; i++)
        if (name_same(name_intern(typed), name_from(status->promises[i]->order)))
            APPEND(arena, wish, lifted, status->promises[i]);
    for (size_t i = 0, named = wish->n_lifted - before; !named && i < status->n_promises; i++)
        if (g_str_equal(typed, "all") || g_str_equal(typed, arena_printf(arena, "#%zu", i + 1)))
            APPEND(arena, wish, lifted, status->promises[i]);
    return wish->n_lifted > before ||
           refuse_input(error, "no promise is about \"%s\"; `entente promises` lists them", typed);
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct promises *promises = self;
    const Entente__Status *status = session_connect(session, error);
    if (status && !promises->lifted->len)
        list(session, status);
    if (!status || !promises->lifted->len)
        return status != NULL;
    Entente__Mediate *wish = NEW(session->arena, mediate);
    wish->options = &session->search;
    EACH_IN (const char, typed, promises->lifted)
        if (!choose(session->arena, status, typed, wish, error))
            return false;
    const Entente__Receipt *receipt = outcome_narrate(session, &promises->detail, error)
                                          ? client_ask(session->client, session->arena, wish, error)
                                          : NULL;
    return receipt && outcome_conclude(session,
                                       outcome_await(session, &promises->detail, session->arena,
                                                     receipt->mediation, error),
                                       error);
}

static int main_of_promises(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "",
        .doc = "List the promises and other conditions that last, or lift some and search again.\v"
               "A date given with `reject --on-time` or `--deadline` is a promise. It holds in "
               "every search until its order is done or it is lifted.",
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    g_autoptr(GPtrArray) lifted = g_ptr_array_new();
    return session_main(&spec, &(struct promises){.lifted = lifted}, argc, argv);
}

const struct command command_promises = {"promises", COMMANDS_MEDIATE, "List or lift promises",
                                         main_of_promises};
