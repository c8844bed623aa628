/* entente-console: the web console and the HTTP API, as a client of a set's mediator. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/base/error.h"
#include "common/client/accounts.h"
#include "console/live/webhook.h"
#include "console/server/server.h"
#include "console/site/token.h"

/* For requests in flight. The console keeps no state, so nothing is lost by cutting them off. */
enum { STOP_PATIENCE_SECONDS = 2 };

const char *argp_program_version = "entente-console " ENTENTE_VERSION;

static char *find_token(const struct console_options *options, GError **error)
{
    const char *state = options->target.state;
    if (state && !g_file_test(state, G_FILE_TEST_IS_DIR)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "there is no state folder %s; `entente up` makes one", state);
        return NULL;
    }
    g_autofree char *usual = state ? g_build_filename(state, "console.token", NULL) : NULL;
    return token_load(options->token_file ? options->token_file : usual, error);
}

/* Returns false if whoever asked to be told is no longer there. */
static bool announce(const struct console_options *options, const char *origin, const char *token)
{
    sd_notify(0, "READY=1");
    log_info("listening on %s", origin);
    g_autofree char *address = g_strdup_printf("%s/?token=%s", origin, token);
    if (options->ready_fd >= 0) {
        bool heard = dprintf(options->ready_fd, "READY %s\n", address) > 0;
        close(options->ready_fd);
        return heard;
    }
    if (options->json)
        printf("{\"console\": \"%s\", \"origin\": \"%s\", \"token\": \"%s\"}\n", address, origin,
               token);
    else /* under systemd, standard output is a journal that others may read */
        printf("The console is at %s\n", g_getenv("JOURNAL_STREAM") ? origin : address);
    return fflush(stdout) == 0;
}

static void give_up_waiting(G_GNUC_UNUSED int number)
{
    _exit(ENTENTE_DONE);
}

static bool serve(const struct console_options *options, GError **error)
{
    sigset_t stops; /* blocked before there are threads, so that only sigwait hears them */
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);

    g_autofree char *token = find_token(options, error);
    struct webhook *webhook =
        token && options->webhook
            ? webhook_start(&options->target, options->webhook, options->webhook_secret, error)
            : NULL;
    struct http_server *server = *error ? NULL : http_server_start(options, token, error);
    if (!server) {
        webhook_stop(webhook);
        return false;
    }
    int stop = 0;
    if (announce(options, http_server_origin(server), token) || !options->die_with_parent)
        sigwait(&stops, &stop);

    sd_notify(0, "STOPPING=1");
    signal(SIGALRM, give_up_waiting);
    alarm(STOP_PATIENCE_SECONDS);
    http_server_stop(server);
    webhook_stop(webhook);
    alarm(0);
    return true;
}

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
    struct console_options options = console_options_parse(argc, argv);
    log_configure("console", options.log_level, options.log_json);
    signal(SIGPIPE, SIG_IGN);
    if (options.die_with_parent)
        prctl(PR_SET_PDEATHSIG, SIGTERM);

    const char *state = options.accounts_file ? NULL : options.target.state;
    g_autofree char *usual = state ? g_build_filename(state, ACCOUNTS_FILE, NULL) : NULL;
    options.accounts_file = usual ? usual : options.accounts_file;

    g_autoptr(GError) error = NULL;
    bool served = serve(&options, &error);
    g_ptr_array_unref(options.hosts);
    if (served)
        return ENTENTE_DONE;
    if (options.ready_fd >= 0)
        dprintf(options.ready_fd, "%s\n", error->message);
    return error_report(error);
}
