#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/session/outcome.h"

#define STATE(name) ENTENTE__MEDIATION__STATE__##name

enum { NO_WAIT = 0x100, STOP, LONGER, AGAIN };

struct proposals {
    struct detail detail;
    int action; /* the key of one of the options, or 0 */
    double seconds;
};

static const struct argp_option options[] = {
    {"no-wait", NO_WAIT, NULL, 0, "Print the best so far, and let the search go on", 0},
    {"stop", STOP, NULL, 0, "End the search now, with its best so far", 0},
    {"longer", LONGER, "SECONDS", 0, "Search on from the proposals so far", 0},
    {"again", AGAIN, NULL, 0, "Open a new mediation, with no event and no earlier rejection", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct proposals *proposals = parser->input;
    if (key == ARGP_KEY_INIT) {
        parser->child_inputs[0] = &proposals->detail;
        return 0;
    }
    if (key < NO_WAIT || key > AGAIN)
        return ARGP_ERR_UNKNOWN;
    if (proposals->action)
        argp_error(parser, "give only one of --no-wait, --stop, --longer and --again");
    proposals->action = key;
    if (key == LONGER)
        proposals->seconds = option_seconds(parser, "--longer", argument);
    return 0;
}

static const struct argp own_argp = {.options = options,
                                     .parser = parse_option,
                                     .children =
                                         (const struct argp_child[]){{.argp = &detail_argp}, {0}}};

static bool search_more(struct session *session, const struct proposals *proposals, GError **error)
{
    Entente__Extend *extend = NEW(session->arena, extend);
    extend->seconds = proposals->seconds;
    Entente__Mediate *mediate = NEW(session->arena, mediate);
    mediate->options = &session->search;
    const void *request = proposals->action == LONGER ? (void *)extend : (void *)mediate;

    if (!outcome_narrate(session, &proposals->detail, error))
        return false;
    const Entente__Receipt *receipt = client_ask(session->client, session->arena, request, error);
    return receipt && outcome_conclude(session,
                                       outcome_await(session, &proposals->detail, session->arena,
                                                     receipt->mediation, error),
                                       error);
}

/* Showing a conflict is no failure of this command, so its exit status stays 0. */
static bool conclude(struct session *session, const Entente__Mediation *mediation)
{
    outcome_conclude(session, mediation, NULL);
    return mediation != NULL;
}

static bool show_named(struct session *session, const struct proposals *proposals, const char *id,
                       GError **error)
{
    Entente__GetMediation *request = NEW(session->arena, get_mediation);
    g_autofree char *number = g_strndup(id, strcspn(id, "."));
    if (!g_ascii_string_to_unsigned(number, 10, 1, INT64_MAX, &request->number, NULL))
        return refuse_input(
            error, "\"%s\" is neither a mediation, such as 7, nor a proposal, such as 7.2", id);
    request->wait = proposals->action != NO_WAIT;
    const Entente__Mediation *mediation =
        client_ask(session->client, session->arena, request, error);
    if (!mediation)
        return false;
    bool known = !strchr(id, '.');
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        known = known || strcmp(proposal->id, id) == 0;
    if (!known)
        return refuse_input(error, "mediation %s has no proposal %s", number, id);
    return outcome_print(session, &proposals->detail, mediation, id, error) &&
           conclude(session, mediation);
}

static bool show_open(struct session *session, const struct proposals *proposals,
                      const Entente__Status *status, GError **error)
{
    Arena *arena = session->arena;
    if (status->state != STATE(SEARCHING) && status->state != STATE(OPEN))
        return outcome_print_none(session, "No mediation is open.", error);
    if (proposals->action == NO_WAIT) {
        const Entente__Mediation *mediation =
            client_ask(session->client, arena, NEW(arena, get_mediation), error);
        return mediation && outcome_print(session, &proposals->detail, mediation, NULL, error) &&
               conclude(session, mediation);
    }
    session->narrator.muted = true;
    return session_narrate(session, error) &&
           conclude(session,
                    outcome_await(session, &proposals->detail, arena, status->mediation, error));
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct proposals *proposals = self;
    const char *id = session->words[0];
    if (id && proposals->action > NO_WAIT)
        return refuse_input(error,
                            "--stop, --longer and --again act on the open mediation: name none");
    if (proposals->action != AGAIN && protobuf_c_message_get_packed_size(&session->search.base))
        return refuse_input(error, "the options of a search go with --again");
    const Entente__Status *status = session_connect(session, error);
    if (!status)
        return false;
    if (proposals->action == LONGER || proposals->action == AGAIN)
        return search_more(session, proposals, error);
    if (proposals->action == STOP && status->state == STATE(SEARCHING) &&
        !client_ask(session->client, session->arena, NEW(session->arena, stop), error))
        return false;
    return id ? show_named(session, proposals, id, error)
              : show_open(session, proposals, status, error);
}

static int main_of_proposals(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "[ID]",
        .doc = "Print the open mediation, once its search has ended.\v"
               "ID is the number of an earlier mediation, such as 7, or a proposal to draw in "
               "place of the cheapest, such as 7.2.",
        .most_words = 1,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct proposals){0}, argc, argv);
}

const struct command command_proposals = {
    "proposals", COMMANDS_MEDIATE, "Print the open proposals, stop their search or prolong it",
    main_of_proposals};
