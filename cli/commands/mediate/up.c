#include <stdio.h>

#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/options/search.h"
#include "cli/session/launch.h"
#include "cli/session/session.h"
#include "cli/session/set_options.h"
#include "cli/show/status.h"
#include "cli/supervisor/tether.h"
#include "common/base/error.h"
#include "common/base/folder.h"
#include "common/base/log.h"
#include "common/client/views.h"
#include "common/daemon/state.h"

enum { CONSOLE = 0x100, PORT, LISTEN, KEYS, LOG_LEVEL, LOG_JSON, RESET, FOREGROUND };
enum { JOIN_POLL_MS = 10, JOIN_PATIENCE_SECONDS = 60 };

struct up {
    GKeyFile *options;
    bool console, has_port, resets, foreground;
    bool refuses; /* the set runs, but the mediator has turned an agent away */
    char *state;
};

static const struct argp_option options[] = {
    {"console", CONSOLE, NULL, 0, "Start the web console too, and print its address", 0},
    {"port", PORT, "N", 0, "The console's port, or 0 for any that is free", 0},
    {"listen", LISTEN, "ADDRESS", 0, "Admit holders of keys at tcp://HOST:PORT", 0},
    {"keys", KEYS, "DIR", 0, "The keys for --listen (default: keys in the state folder)", 0},
    {"log-level", LOG_LEVEL, "LEVEL", 0, "debug, info (default), warning, error or off", 0},
    {"log-json", LOG_JSON, NULL, 0, "Log one JSON object a line", 0},
    {"reset-options", RESET, NULL, 0, "Forget the options of earlier starts", 0},
    {"foreground", FOREGROUND, NULL, 0, "Do not return; Ctrl-C then stops the set", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct up *up = parser->input;
    enum log_level level;
    switch (key) {
    case CONSOLE:
        up->console = true;
        set_options_put(up->options, FOR_SUPERVISOR, "console", NULL);
        break;
    case PORT:
        option_integer(parser, "--port", argument, 0, UINT16_MAX);
        up->has_port = true;
        set_options_put(up->options, FOR_SUPERVISOR, "port", argument);
        break;
    case LISTEN:
        set_options_put(up->options, FOR_MEDIATOR, "listen", argument);
        break;
    case KEYS: {
        g_autofree char *keys = g_canonicalize_filename(argument, NULL);
        set_options_put(up->options, FOR_MEDIATOR, "keys", keys);
        break;
    }
    case LOG_LEVEL:
        if (!log_level_parse(argument, &level))
            argp_error(parser, "--log-level is debug, info, warning, error or off");
        set_options_put(up->options, FOR_SUPERVISOR, "log-level", argument);
        break;
    case LOG_JSON:
        set_options_put(up->options, FOR_SUPERVISOR, "log-json", NULL);
        break;
    case RESET:
        up->resets = true;
        break;
    case FOREGROUND:
        up->foreground = true;
        break;
    case ARGP_KEY_END:
        if (up->has_port && !up->console)
            argp_error(parser, "--port goes with --console");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static bool has_joined(const Entente__Status *status, const struct state_member *member)
{
    EACH (const Entente__Status__Process, process, status, processes)
        if (process->up && member->pid && process->pid == (uint32_t)member->pid)
            return true;
    return false;
}

/* Sets `absent` to the name of a member of the state folder that the mediator lacks, or to NULL. */
static bool find_absent(const char *state, const Entente__Status *status, char **absent,
                        GError **error)
{
    g_autoptr(GPtrArray) members = state_members(state, error);
    if (members)
        EACH_IN (const struct state_member, member, members)
            if (!*absent && member->role <= ROLE_FACTORY && !has_joined(status, member))
                *absent = peer_title(member->role, member->name);
    return members != NULL;
}

/* Fails if the mediator refuses an agent that it has no other of. */
static bool check_refusals(struct up *up, const Entente__Status *status, GError **error)
{
    g_autoptr(GString) reasons = g_string_new(NULL);
    EACH (const Entente__Status__Refused, refused, status, refused) {
        bool second = false;
        EACH (const Entente__Status__Process, process, status, processes)
            second |= process->up && g_str_equal(process->name, refused->name);
        if (!second)
            g_string_append_printf(reasons, "%s.\n", refused->text);
    }
    up->refuses = reasons->len && (status->ready || *status->failure);
    if (up->refuses)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "%sThe processes are running; `entente down` stops them", reasons->str);
    return !up->refuses;
}

static const Entente__Status *await_ready(struct session *session, struct up *up, Arena *arena,
                                          GError **error)
{
    g_autoptr(GError) failure = NULL;
    const Entente__Status *ready =
        client_await_ready(session->client, arena, LAUNCH_PATIENCE_SECONDS, &failure);
    const Entente__Status *status = ready;
    if (g_error_matches(failure, ENTENTE_ERROR, ENTENTE_BAD_INPUT))
        status = client_status(session->client, arena, NULL);
    if (status && !check_refusals(up, status, error))
        return NULL;
    if (failure)
        g_propagate_error(error, g_steal_pointer(&failure));
    return ready;
}

static const Entente__Status *await_all(struct session *session, struct up *up, GError **error)
{
    const char *state = up->state;
    gint64 deadline = g_get_monotonic_time() + (gint64)JOIN_PATIENCE_SECONDS * G_USEC_PER_SEC;
    do {
        g_autoptr(Arena) arena = arena_new();
        g_autofree char *absent = NULL;
        const Entente__Status *status = await_ready(session, up, arena, error);
        if (!status || !find_absent(state, status, &absent, error))
            return NULL;
        if (!absent)
            return message_copy(session->arena, status);
        if (g_get_monotonic_time() > deadline) {
            g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "%s has not joined; its log is in %s",
                        absent, state);
            return NULL;
        }
    } while (client_wait(session->client, JOIN_POLL_MS, error));
    return NULL;
}

static void report(struct session *session, const struct up *up, const Entente__Status *status,
                   const char *console)
{
    const struct terminal *terminal = &session->terminal;
    if (session->json) {
        g_autoptr(json_t) json = message_json(status);
        if (*console)
            json_object_set_new(json, "console", json_string(console));
        print_json(json);
        return;
    }
    show_set(terminal, status);
    show_state(terminal, status);
    terminal_print(terminal, STYLE_GOOD, "The set is up, with its state in %s\n", up->state);
    if (*console)
        terminal_print(terminal, STYLE_STRONG, "The console is at %s\n", console);
    fflush(stdout);
}

static bool holds_a_set(const char *state)
{
    g_autofree char *tables = g_build_filename(state, TETHER_TABLES, NULL);
    g_autoptr(GPtrArray) members = state_members(state, NULL);
    g_autofree char *database = state_path(state, ROLE_MEDIATOR, NULL, "db");
    return (members && members->len) || g_file_test(database, G_FILE_TEST_EXISTS) ||
           g_file_test(tables, G_FILE_TEST_EXISTS);
}

/* Takes away what a first start that failed has left, so that it can be tried again. */
static void undo_first_start(const char *state, GHashTable *found)
{
    g_autoptr(GDir) folder = g_dir_open(state, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(state, name, NULL);
        if (!g_hash_table_contains(found, name))
            folder_remove(path);
    }
}

static GHashTable *entries_of(const char *state)
{
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GDir) folder = g_dir_open(state, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));)
        g_hash_table_add(names, g_strdup(name));
    return names;
}

static void add_search_options(struct up *up, const Entente__SearchOptions *search)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    search_add_arguments(search, builder);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    for (char **argument = arguments; *argument; argument++) {
        g_auto(GStrv) halves = g_strsplit(*argument + strlen("--"), "=", 2);
        set_options_put(up->options, FOR_MEDIATOR, halves[0], halves[1]);
    }
}

static struct launch *claim(struct up *up, bool resumes, GError **error)
{
    if (resumes && !up->resets && !set_options_recall(up->options, up->state, error))
        return NULL;
    g_auto(GStrv) arguments = set_options_arguments(up->options);
    return state_prepare(up->state, error)
               ? launch_new(up->state, (const char *const *)arguments, error)
               : NULL;
}

static bool provide(struct launch *launch, struct scenario **loaded, GError **error)
{
    g_autoptr(Scenario) scenario = g_steal_pointer(loaded);
    if (!scenario)
        return true;
    g_ptr_array_set_size(scenario->events, 0);
    return launch_provide(launch, scenario, error);
}

static bool start(struct session *session, struct up *up, const char *path, GError **error)
{
    g_autoptr(Scenario) scenario = path ? launch_load(path, error) : NULL;
    g_autoptr(Launch) launch = !path || scenario ? claim(up, !path, error) : NULL;
    if (!launch)
        return false;
    g_autoptr(GHashTable) found = entries_of(up->state);
    session->client = provide(launch, &scenario, error) ? launch_start(launch, error) : NULL;
    const Entente__Status *status = session->client ? await_all(session, up, error) : NULL;
    if (up->refuses && !path && !up->foreground) {
        launch_keep(launch);
        return false;
    }
    if (!status || !set_options_keep(up->options, up->state, error)) {
        launch_explain(launch, error);
        if (path)
            undo_first_start(up->state, found);
        return false;
    }
    if (!up->foreground)
        launch_keep(launch);
    report(session, up, status, launch_console(launch));
    g_clear_pointer(&session->client, client_free);
    return !up->foreground || launch_wait(launch, error);
}

/* A supervisor that is there is already starting whatever has died. */
static bool rejoin(struct session *session, struct up *up, GError **error)
{
    session->client = client_open(&session->target, error);
    const Entente__Status *status = session->client ? await_all(session, up, error) : NULL;
    if (status)
        report(session, up, status, "");
    return status != NULL;
}

/* A mediator whose supervisor has died is taken over as it runs. */
static bool changes_running_mediator(const struct up *up)
{
    return (up->resets || g_key_file_has_group(up->options, FOR_MEDIATOR)) &&
           state_holder(up->state, ROLE_MEDIATOR, NULL);
}

static bool run(struct session *session, void *self, GError **error)
{
    struct up *up = self;
    const char *path = session->words[0];
    up->state = arena_own(session->arena, state_folder(session->target.state, NULL), g_free);
    add_search_options(up, &session->search);
    if (!state_check_all(up->state, error))
        return false;
    bool resumable = holds_a_set(up->state);
    if (path && resumable)
        return refuse_input(
            error,
            "%s holds a set already: resume it by giving no scenario, bring it up to "
            "date with `entente sync`, or name another state folder",
            up->state);
    if (!path && !resumable)
        return refuse_input(error, "%s holds no set to resume: give a scenario to start one",
                            up->state);
    bool supervised = !path && state_holder(up->state, ROLE_PLANNER, SUPERVISOR_NAME);
    bool configured = up->resets || !set_options_empty(up->options);
    if ((supervised && (configured || up->foreground)) || changes_running_mediator(up)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "the set in %s is up already; `entente down` it to start it with other options",
                    up->state);
        return false;
    }
    return supervised ? rejoin(session, up, error) : start(session, up, path, error);
}

static int main_of_up(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "[SCENARIO]",
        .doc = "Start a set of agents in the background, and return when it is ready.\v"
               "With SCENARIO, a new set starts from its tables; its events are not played. "
               "Without it, the set resumes from the state folder, where the logs are too. A "
               "supervisor restarts any process that dies, and starts one for each factory that "
               "joins later. Options are kept for later starts, where any that is given replaces "
               "the kept one.",
        .most_words = 1,
        .place = SESSION_LOCAL,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    g_autoptr(GKeyFile) given = g_key_file_new();
    struct up up = {.options = given};
    return session_main(&spec, &up, argc, argv);
}

const struct command command_up = {"up", COMMANDS_MEDIATE,
                                   "Start or resume a set of agents in the background", main_of_up};
