#include "cli/commands/command.h"
#include "cli/session/disruption.h"
#include "common/daemon/state.h"
#include "common/model/repeats.h"
#include "common/tables/check/check.h"
#include "common/tables/format.h"
#include "common/tables/read/load.h"
#include "common/tables/read/pairs.h"

enum { FILE_OF_EVENTS = 0x100, DELETE, SEPARATELY, AGENT, NEW_ROW, CHANGE };

struct inject {
    struct disruption disruption;
    const char *file, *agent;
    bool deletes, separately;
    enum intent intent;
};

static const struct argp_option options[] = {
    {"file", FILE_OF_EVENTS, "EVENTS", 0, "Take the rows from an events table, in CSV or .xlsx", 0},
    {"separately", SEPARATELY, NULL, 0, "Send each row of the file as an event of its own", 0},
    {"delete", DELETE, NULL, 0, "Delete the row that has this key", 0},
    {"new", NEW_ROW, NULL, 0, "Create the row, and refuse a key that is taken", 0},
    {"change", CHANGE, NULL, 0, "Change the row, and refuse a key that is not there", 0},
    {"agent", AGENT, "NAME", 0,
     "Leave the row with its owner on this host (orders, resources or a factory's name), which "
     "works while the mediator is out of reach",
     0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct inject *inject = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &inject->disruption;
        return 0;
    case FILE_OF_EVENTS:
        inject->file = argument;
        return 0;
    case SEPARATELY:
        inject->separately = true;
        return 0;
    case DELETE:
        inject->deletes = true;
        return 0;
    case NEW_ROW:
    case CHANGE:
        if (inject->intent)
            argp_error(parser, "give one of --new and --change");
        inject->intent = key == NEW_ROW ? INTENT_CREATE : INTENT_CHANGE;
        return 0;
    case AGENT:
        inject->agent = argument;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp own_argp = {
    .options = options,
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &disruption_argp}, {0}}};

static bool check_usage(const struct session *session, const struct inject *inject, GError **error)
{
    bool has_row = session->words[0] != NULL;
    if (has_row && inject->file)
        return refuse_input(error, "give a row or --file, not both");
    if (!has_row && inject->deletes)
        return refuse_input(error, "--delete goes with TABLE COLUMN=VALUE");
    if (!has_row && !inject->file && !inject->disruption.at)
        return refuse_input(error,
                            "give TABLE COLUMN=VALUE..., or --file, or --at to move the clock");
    if (inject->intent && (inject->deletes || (!has_row && !inject->file)))
        return refuse_input(error, "--new and --change go with a row or --file, and not --delete");
    if (inject->separately && !inject->file)
        return refuse_input(error, "--separately goes with --file");
    if (inject->agent && (!has_row || !session->target.state || inject->disruption.what_if))
        return refuse_input(error, "--agent needs a row and --state, and takes no --what-if");
    return true;
}

static GPtrArray *read_events(const struct session *session, const struct inject *inject,
                              const struct settings *settings, GError **error)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GPtrArray) events = inject->file
                                      ? events_load(inject->file, settings, problems)
                                      : g_ptr_array_new_with_free_func((GDestroyNotify)event_free);
    char *const *words = session->words;
    struct event *event = words[0]
                              ? event_from_words(settings, words[0], (const char *const *)words + 1,
                                                 inject->deletes, problems)
                              : NULL;
    if (event)
        g_ptr_array_add(events, event);
    if (events && inject->file && !events->len)
        problems_error(problems, (struct place){.file = inject->file}, "it has no events");
    problems_print_warnings(problems);
    return problems_pass(problems, error) ? g_steal_pointer(&events) : NULL;
}

/* A Submit for each moment. An event with no time of its own happens at `at`. */
static GPtrArray *divide(Arena *arena, const struct inject *inject, GPtrArray *events, int64_t at)
{
    EACH_IN (struct event, event, events) {
        event->at = event->at == EVENT_NOW ? at : event->at;
        event->intent = inject->intent;
    }
    GPtrArray *submits = arena_list(arena);
    if (!events->len)
        g_ptr_array_add(submits, submit_of_events(arena, events, 0, 0, at));
    for (guint first = 0, last; first < events->len; first = last) {
        last = inject->separately ? first + 1 : events_end_of_moment(events, first);
        int64_t moment = ((const struct event *)events->pdata[first])->at;
        g_ptr_array_add(submits, submit_of_events(arena, events, first, last, moment));
    }
    return submits;
}

static bool was_sent_before(struct session *session, const char *id, guint parts)
{
    if (!id)
        return false;
    Entente__GetHistory *search = NEW(session->arena, get_history);
    search->words = lent(disruption_part_id(session->arena, id, 0, parts));
    APPEND(session->arena, search, kinds, lent("event"));
    const Entente__History *found =
        client_search_history(session->client, session->arena, search, NULL);
    for (size_t i = 0; found && i < found->n_entries; i++)
        if (g_str_equal(found->entries[i]->id, search->words))
            return true;
    return false;
}

/* The mediator takes or refuses each Submit by itself. Trying them all on a copy of the tables
 * first means that a bad row late in a file stops the earlier ones too. */
static bool rehearse(struct session *session, const struct inject *inject, const GPtrArray *events,
                     const GPtrArray *submits, GError **error)
{
    g_autoptr(Scenario) copy =
        submits->len > 1 ? client_scenario(session->client, TABLES_STATE, NULL) : NULL;
    if (!copy)
        return true;
    g_autoptr(Problems) problems = problems_new();
    struct event *const *next = (struct event *const *)events->pdata;
    EACH_IN (const Entente__Submit, submit, submits) {
        if (submit->has_at && submit->at < copy->settings.now)
            problems_error(problems, (struct place){(*next)->row->source, (*next)->row->line, "at"},
                           "it is in the past: the clock is at %s by then",
                           format_time(&copy->settings, copy->settings.now).text);
        else if (submit->has_at)
            scenario_set_now(copy, submit->at);
        struct changes *changes = scenario_apply(copy, next, (unsigned)submit->n_changes, problems);
        if (changes)
            changes_keep(changes);
        next += submit->n_changes;
    }
    return !problems_errors(problems) ||
           was_sent_before(session, inject->disruption.id, submits->len) ||
           problems_pass(problems, error);
}

static bool add_typed_row(const struct session *session, const struct inject *inject,
                          Entente__Submit *submit, GError **error)
{
    Arena *arena = session->arena;
    Entente__Row *change = submit_add(arena, submit, session->words[0], (const char *[]){NULL});
    change->deletes = inject->deletes;
    change->intent = (Entente__Row__Intent)inject->intent;
    for (char **word = session->words + 1; *word; word++) {
        char *equals = strchr(*word, '=');
        if (!equals)
            return refuse_input(error, "\"%s\" is not COLUMN=VALUE", *word);
        APPEND(arena, change, cells, arena_printf(arena, "%.*s", (int)(equals - *word), *word));
        APPEND(arena, change, cells, equals + 1);
    }
    return true;
}

/* "now+2h" is read here, and will be another time if the command is given again. */
static void mark_origins(const struct session *session, const struct inject *inject,
                         const GPtrArray *submits, int64_t at)
{
    Entente__Submit *typed = NEW(session->arena, submit);
    bool has_row = session->words[0] && add_typed_row(session, inject, typed, NULL);
    EACH_IN (Entente__Submit, submit, submits)
        submit->origin = origin_of_typing(session->arena, has_row ? typed : submit,
                                          submit->at == at ? inject->disruption.at : NULL);
}

/* Only the agent knows the settings, so it reads the cells, and --at is in ticks. */
static bool leave_with_agent(struct session *session, struct inject *inject, GError **error)
{
    Arena *arena = session->arena;
    Entente__Submit *submit = submit_new(arena);
    submit->as_typed = true;
    submit->has_at = inject->disruption.at != NULL;
    if (submit->has_at &&
        !read_time(&(struct settings){0}, "--at", inject->disruption.at, &submit->at, error))
        return false;
    if (!add_typed_row(session, inject, submit, error))
        return false;

    enum role role;
    if (!role_parse(inject->agent, &role) || !role_is_agent(role))
        role = ROLE_FACTORY;
    g_autofree char *state = state_folder(session->target.state, NULL);
    if (!state_holder(state, role, inject->agent))
        return refuse_input(error, "no agent named \"%s\" is running in %s", inject->agent, state);
    g_autofree char *address = state_address(state, role, inject->agent);
    session->client = client_open(&(struct target){.address = address}, error);
    inject->disruption.no_wait = inject->disruption.confirmed = true;
    return session->client && disruption_report_one(session, &inject->disruption, submit, error);
}

/* The mediator reads the cells, so that it can name an outage. */
static bool create_row(struct session *session, const struct inject *inject, int64_t at,
                       GError **error)
{
    GPtrArray *submits = divide(session->arena, inject, arena_list(session->arena), at);
    Entente__Submit *submit = submits->pdata[0];
    submit->as_typed = true;
    mark_origins(session, inject, submits, at);
    return add_typed_row(session, inject, submit, error) &&
           disruption_report(session, &inject->disruption, submits, error);
}

static bool run(struct session *session, void *self, GError **error)
{
    struct inject *inject = self;
    if (!check_usage(session, inject, error))
        return false;
    if (inject->agent)
        return leave_with_agent(session, inject, error);
    const Entente__Status *status = session_connect(session, error);
    if (!status)
        return false;

    struct settings settings = client_settings(session->client, status->settings);
    int64_t at = EVENT_NOW;
    if (inject->disruption.at && !read_time(&settings, "--at", inject->disruption.at, &at, error))
        return false;
    if (inject->intent == INTENT_CREATE && session->words[0])
        return create_row(session, inject, at, error);
    g_autoptr(GPtrArray) events = read_events(session, inject, &settings, error);
    if (!events)
        return false;
    const GPtrArray *submits = divide(session->arena, inject, events, at);
    mark_origins(session, inject, submits, at);
    return rehearse(session, inject, events, submits, error) &&
           disruption_report(session, &inject->disruption, submits, error);
}

static int main_of_inject(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "TABLE COLUMN=VALUE...\n--file EVENTS\n--at TIME",
        .doc = "Report a disruption, which is a change to a row, and print the proposals.\v"
               "The key columns say which row; it is created if there is none, unless --new or "
               "--change says which is meant. A new outage needs no name. A column that is "
               "left out keeps its value, and `none` clears it. Rows of a file that share a time "
               "are one disruption. The plan is not repaired until a proposal is accepted.\n\n"
               "Examples:\n"
               "  entente inject --new outages resource=Saw from=8 to=14\n"
               "  entente inject --change orders order=O17 due='2027-01-08 16:00'\n"
               "  entente inject orders order=O9 status=cancelled --what-if\n"
               "  entente inject plan order=O3 step=20 actual_end=31 --at 30",
        .most_words = INT_MAX,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct inject){.disruption.by_hand = true}, argc, argv);
}

const struct command command_inject = {"inject", COMMANDS_MEDIATE,
                                       "Report a disruption and get proposals", main_of_inject};
