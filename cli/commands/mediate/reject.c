#include "cli/commands/command.h"
#include "cli/session/outcome.h"
#include "common/tables/cells/parse.h"

#define RESTRICTION(kind) ENTENTE__RESTRICTION__KIND__##kind

/* An option that restricts has the restriction's kind in its key. */
enum { REASON = 0x100, KEEP, RESTRICT = 0x200 };

struct reject {
    struct detail detail;
    Arena *arena;
    Entente__Reject *request;
    bool keep;
};

static const struct argp_option options[] = {
    {"reason", REASON, "TEXT", 0, "Why, for the history", 0},
    {"keep", KEEP, NULL, 0, "Let the conditions last, as the dates do", 0},
    {"on-time", RESTRICT + RESTRICTION(ON_TIME), "ORDER", 0, "Keep this order on time", 0},
    {"deadline", RESTRICT + RESTRICTION(DEADLINE), "ORDER=TIME", 0, "Finish this order by then", 0},
    {"leave", RESTRICT + RESTRICTION(LEAVE), "ORDER[:STEP]", 0,
     "Leave this activity, or this whole order, where it is", 0},
    {"no-overtime", RESTRICT + RESTRICTION(NO_OVERTIME), "NAME", OPTION_ARG_OPTIONAL,
     "Buy no overtime, or not this one", 0},
    {"no-rush", RESTRICT + RESTRICTION(NO_RUSH), "SUPPLY", OPTION_ARG_OPTIONAL,
     "Rush no supply, or not this one", 0},
    {"no-waiver", RESTRICT + RESTRICTION(NO_WAIVER), "NAME", OPTION_ARG_OPTIONAL,
     "Waive no maintenance, or not this one", 0},
    {0},
};

/* An order's name may hold a colon itself: only a whole number after the last one is a step. */
static void name_activity(Entente__Restriction *restriction, char *text)
{
    char *colon = strrchr(text, ':');
    restriction->order = text;
    restriction->all_steps = !colon || !g_ascii_string_to_signed(colon + 1, 10, 0, LIMIT_WHOLE,
                                                                 &restriction->step, NULL);
    if (colon && (!restriction->all_steps || !colon[1]))
        *colon = '\0';
}

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct reject *reject = parser->input;
    if (key == ARGP_KEY_INIT) {
        parser->child_inputs[0] = &reject->detail;
    } else if (key == REASON) {
        reject->request->reason = argument;
    } else if (key == KEEP) {
        reject->keep = true;
    } else if (key > RESTRICT && key <= RESTRICT + RESTRICTION(NO_WAIVER)) {
        Entente__Restriction *restriction =
            ADD(reject->arena, reject->request, restrictions, restriction);
        restriction->kind = (Entente__Restriction__Kind)(key - RESTRICT);
        if (restriction->kind == RESTRICTION(LEAVE))
            name_activity(restriction, argument);
        else if (restriction->kind >= RESTRICTION(NO_OVERTIME))
            restriction->subject = lent(argument);
        else
            restriction->order = argument;
    } else {
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static const struct argp own_argp = {.options = options,
                                     .parser = parse_option,
                                     .children =
                                         (const struct argp_child[]){{.argp = &detail_argp}, {0}}};

/* A time can be read only once the set has given its settings. */
static bool read_deadlines(const Entente__Reject *request, const struct settings *settings,
                           GError **error)
{
    EACH (Entente__Restriction, restriction, request, restrictions) {
        if (restriction->kind != RESTRICTION(DEADLINE))
            continue;
        char *equals = strrchr(restriction->order, '=');
        if (!equals)
            return refuse_input(error, "--deadline takes ORDER=TIME, not \"%s\"",
                                restriction->order);
        *equals = '\0';
        if (!parse_due(settings, equals + 1, &restriction->time, error)) {
            g_prefix_error(error, "--deadline: ");
            return false;
        }
    }
    return true;
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct reject *reject = self;
    Entente__Reject *request = reject->request;
    request->proposal = session->words[0];
    request->options = &session->search;
    request->token = decision_token();
    EACH (Entente__Restriction, restriction, request, restrictions)
        restriction->lasting = reject->keep;
    const Entente__Status *status = session_connect(session, error);
    if (!status)
        return false;
    struct settings settings = client_settings(session->client, status->settings);
    if (!read_deadlines(request, &settings, error) ||
        !outcome_narrate(session, &reject->detail, error))
        return false;

    const Entente__Receipt *receipt = outcome_decide(session, request, request->proposal, error);
    if (!receipt)
        return false;
    if (!receipt->mediation)
        return outcome_print_none(
            session, "No proposal is left. `entente proposals --again` searches anew.", error);
    return outcome_conclude(
        session, outcome_await(session, &reject->detail, session->arena, receipt->mediation, error),
        error);
}

static int main_of_reject(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "ID",
        .doc = "Turn a proposal down, and have the mediator search again under your conditions.\v"
               "Each condition may be given more than once, and those of earlier rejections still "
               "hold. A date is a promise, which lasts until `entente promises` lifts it; the "
               "others end with the next event or acceptance. With none, the proposal is only "
               "withdrawn.\n\n"
               "Example:\n"
               "  entente reject 7.1 --on-time O17 --leave O4:20 --reason 'key customer'",
        .least_words = 1,
        .most_words = 1,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    g_autoptr(Arena) arena = arena_new();
    struct reject reject = {.arena = arena, .request = NEW(arena, reject)};
    return session_main(&spec, &reject, argc, argv);
}

const struct command command_reject = {"reject", COMMANDS_MEDIATE,
                                       "Turn a proposal down, with conditions for the next",
                                       main_of_reject};
