#include "cli/session/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/supervisor/tether.h"
#include "common/base/disk.h"
#include "common/base/error.h"
#include "common/base/folder.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"

struct launch {
    char *state, *console;
    bool temporary;
    FILE *news; /* from the supervisor */
};

/* These are not in the launch, because a signal handler needs them. */
static volatile sig_atomic_t tether = -1, supervisor;

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};

struct scenario *launch_load(const char *path, GError **error)
{
    g_autoptr(Problems) problems = problems_new();
    struct scenario *scenario = scenario_load(path, TABLES_ALL, NULL, problems);
    problems_print_warnings(problems);
    problems_pass(problems, error);
    return scenario;
}

/* Returns the supervisor's exit status. Safe in a signal handler. */
static int cut_tether(void)
{
    int status = 0;
    if (supervisor) {
        shutdown(tether, SHUT_WR);
        while (waitpid(supervisor, &status, 0) < 0 && errno == EINTR)
            continue;
        supervisor = 0;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : ENTENTE_FAILED;
}

/* The supervisor would clean up after our death anyway. This makes it happen before. */
static void on_fatal_signal(int number)
{
    cut_tether();
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_fatal_signals(void)
{
    struct sigaction action = {.sa_handler = on_fatal_signal}, before;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < G_N_ELEMENTS(fatal_signals); i++) {
        sigaction(fatal_signals[i], &action, &before);
        if (fatal_signals[i] == SIGHUP && before.sa_handler == SIG_IGN)
            sigaction(SIGHUP, &before, NULL); /* nohup */
    }
}

/* In a session of its own, and with none of our descriptors: Ctrl-C must reach only us, and a
 * pipe from us must close when we end. */
static int spawn_detached(char **argv, int input)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawn_file_actions_addchdir_np(&files, "/");

    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK);

    pid_t pid = 0;
    int failure = posix_spawn(&pid, argv[0], &files, &attributes, argv, environ);
    supervisor = failure ? 0 : pid;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

static bool spawn_supervisor(struct launch *launch, const char *const *arguments, GError **error)
{
    g_autofree char *program = folder_sibling_program("entente-supervisor");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, program, "--state", launch->state,
                            launch->temporary ? "--throwaway" : NULL, NULL);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return disk_fail(program, error);
    tether = ends[0];
    launch->news = fdopen(ends[0], "r");
    int failure = spawn_detached(argv, ends[1]);
    close(ends[1]);
    errno = failure;
    return !failure || disk_fail(program, error);
}

/* Reads all that the supervisor has left to say, and waits for its end. */
static bool hear_out(struct launch *launch, const char *beginning, GError **error)
{
    g_autoptr(GString) reason = g_string_new(beginning);
    for (int c; (c = fgetc(launch->news)) != EOF;)
        g_string_append_c(reason, (char)c);
    int status = cut_tether();
    if (status == ENTENTE_DONE)
        return true;
    g_set_error_literal(error, ENTENTE_ERROR, status == ENTENTE_BAD_INPUT ? status : ENTENTE_FAILED,
                        reason->len ? g_strchomp(reason->str) : "the supervisor was ended");
    return false;
}

/* The rest of the supervisor's next line, if it begins with `word`. */
static char *expect(struct launch *launch, const char *word, GError **error)
{
    g_autofree char *line = NULL;
    size_t size = 0;
    bool heard = getline(&line, &size, launch->news) > 0;
    if (heard && g_str_has_prefix(line, word))
        return g_strdup(g_strstrip(line + strlen(word)));
    if (hear_out(launch, heard ? line : "", error))
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "the set was stopped as it started");
    return NULL;
}

static void say(char word)
{
    send(tether, &word, 1, MSG_NOSIGNAL);
}

static char *make_temporary_folder(GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("entente-XXXXXX", error);
    return folder ? g_canonicalize_filename(folder, NULL) : NULL;
}

struct launch *launch_new(const char *state, const char *const *arguments, GError **error)
{
    /* No signal may come between the making of a folder and of the process that removes it. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    catch_fatal_signals();
    g_autoptr(Launch) launch = g_new0(struct launch, 1);
    launch->temporary = !state;
    launch->state = state ? g_strdup(state) : make_temporary_folder(error);
    bool spawned = launch->state && spawn_supervisor(launch, arguments, error);
    sigprocmask(SIG_SETMASK, &before, NULL);

    g_autofree char *locked = spawned ? expect(launch, TETHER_LOCKED, error) : NULL;
    return locked ? g_steal_pointer(&launch) : NULL;
}

void launch_free(struct launch *launch)
{
    cut_tether();
    if (launch->temporary && launch->state)
        folder_remove(launch->state);
    if (launch->news)
        fclose(launch->news);
    g_free(launch->state);
    g_free(launch->console);
    g_free(launch);
}

/* One clean copy spares each process the reading of a workbook, and settles its dates alike. */
bool launch_provide(struct launch *launch, const struct scenario *scenario, GError **error)
{
    g_autofree char *tables = g_build_filename(launch->state, TETHER_TABLES, NULL);
    g_autofree char *draft = g_strconcat(tables, ".draft", NULL);
    folder_remove(draft);
    return scenario_write(scenario, draft, WRITE_TICKS, error) &&
           (rename(draft, tables) == 0 || disk_fail(tables, error));
}

struct client *launch_start(struct launch *launch, GError **error)
{
    say(TETHER_GO);
    launch->console = expect(launch, TETHER_READY, error);
    return launch->console ? client_open(&(struct target){.state = launch->state}, error) : NULL;
}

const char *launch_console(const struct launch *launch)
{
    return launch->console;
}

void launch_keep(G_GNUC_UNUSED struct launch *launch)
{
    supervisor = 0;
    say(TETHER_KEEP);
}

bool launch_wait(struct launch *launch, GError **error)
{
    return hear_out(launch, "", error);
}

void launch_explain(struct launch *launch, GError **error)
{
    if (!supervisor)
        return;
    shutdown(tether, SHUT_WR);
    GError *reason = NULL;
    if (!hear_out(launch, "", &reason)) {
        g_clear_error(error);
        g_propagate_error(error, reason);
    }
}
