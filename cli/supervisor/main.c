/* The process that `entente up` leaves running, and that `entente run` cleans up with. */
#include <argp.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/supervisor/supervisor.h"
#include "cli/supervisor/tether.h"
#include "common/base/error.h"
#include "common/base/folder.h"
#include "common/base/log.h"
#include "common/client/target.h"
#include "common/daemon/state.h"
#include "common/wire/descriptors.h"

enum { STATE = 0x100, THROWAWAY, CONSOLE, PORT, LOG_LEVEL, LOG_JSON };

const char *argp_program_version = "entente-supervisor " ENTENTE_VERSION;

static const struct argp_option options[] = {
    {"state", STATE, "DIR", 0, "The set's state folder", 0},
    {"throwaway", THROWAWAY, NULL, 0, "Restart nothing, and remove the folder at the end", 0},
    {"console", CONSOLE, NULL, 0, "Run the web console too", 0},
    {"port", PORT, "N", 0, "The console's port", 0},
    {"log-level", LOG_LEVEL, "LEVEL", 0, "For every daemon", 0},
    {"log-json", LOG_JSON, NULL, 0, "For every daemon", 0},
    {0},
};

struct arguments {
    struct supervision supervision;
    GStrvBuilder *for_daemons;
    enum log_level log_level;
    bool log_json;
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct arguments *arguments = parser->input;
    struct supervision *supervision = &arguments->supervision;
    switch (key) {
    case STATE:
        supervision->state = argument;
        return 0;
    case THROWAWAY:
        supervision->throwaway = true;
        return 0;
    case CONSOLE:
        supervision->console = true;
        return 0;
    case PORT:
        supervision->console_port = argument;
        return 0;
    case LOG_LEVEL:
        log_level_parse(argument, &arguments->log_level);
        g_strv_builder_add_many(arguments->for_daemons, "--log-level", argument, NULL);
        return 0;
    case LOG_JSON:
        arguments->log_json = true;
        g_strv_builder_add(arguments->for_daemons, "--log-json");
        return 0;
    case ARGP_KEY_END: {
        struct stat input;
        if (!supervision->state || fstat(STDIN_FILENO, &input) != 0 || !S_ISSOCK(input.st_mode))
            argp_error(parser, "this program is started by `entente up`");
        return 0;
    }
    case ARGP_KEY_ARGS:
        supervision->mediator_arguments = (const char *const *)parser->argv + parser->next;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static void log_to_state(const struct arguments *arguments)
{
    g_autofree char *path =
        state_path(arguments->supervision.state, ROLE_PLANNER, SUPERVISOR_NAME, "log");
    int log = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (log >= 0) {
        dup2(log, STDERR_FILENO);
        close(log);
    }
    log_configure(SUPERVISOR_NAME, arguments->log_level, arguments->log_json);
}

static bool run(const struct arguments *arguments, GError **error)
{
    const struct supervision *supervision = &arguments->supervision;
    /* The lock is held until the process ends, which is how `entente down` knows that it has. */
    if (state_lock(supervision->state, ROLE_PLANNER, SUPERVISOR_NAME, error) < 0)
        return false;
    log_to_state(arguments);
    dprintf(STDIN_FILENO, TETHER_LOCKED "\n");
    char word = 0;
    bool go = read(STDIN_FILENO, &word, 1) == 1 && word == TETHER_GO;
    bool clean = !go || supervise(supervision, error);
    if (supervision->throwaway)
        folder_remove(supervision->state);
    return clean;
}

int main(int argc, char **argv)
{
    static const struct argp argp = {
        options, parse_option, "[-- MEDIATOR-OPTION...]",
        .doc = "Keep a set's processes running. `entente up` and `entente run` start it."};
    g_autoptr(GStrvBuilder) for_daemons = g_strv_builder_new();
    struct arguments arguments = {.supervision.mediator_arguments = (const char *[]){NULL},
                                  .for_daemons = for_daemons,
                                  .log_level = LOG_LEVEL_INFO};
    argp_err_exit_status = ENTENTE_BAD_INPUT;
    argp_parse(&argp, argc, argv, 0, NULL, &arguments);
    g_auto(GStrv) daemon_arguments = g_strv_builder_end(for_daemons);
    arguments.supervision.daemon_arguments = (const char *const *)daemon_arguments;
    descriptors_raise_limit();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    g_autoptr(GError) error = NULL;
    if (run(&arguments, &error))
        return ENTENTE_DONE;
    dprintf(STDIN_FILENO, "%s\n", error->message);
    return error->domain == ENTENTE_ERROR ? error->code : ENTENTE_FAILED;
}
