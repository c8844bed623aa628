#include "common/daemon/daemon.h"

#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/base/error.h"
#include "common/daemon/server.h"
#include "common/wire/descriptors.h"

static void prepare_process(const struct daemon_options *options)
{
    umask(S_IRWXG | S_IRWXO);
    /* A closed log or a file size limit is a failed write, not the end. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (options->die_with_parent)
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    descriptors_raise_limit();
}

/* Returns false if whoever asked to be told is no longer there. */
static bool announce(const struct daemon_options *options, const char *news)
{
    if (options->ready_fd < 0)
        return true;
    bool heard = dprintf(options->ready_fd, "%s\n", news) > 0;
    close(options->ready_fd);
    return heard;
}

static int fail(const GError *error)
{
    g_auto(GStrv) lines = g_strsplit(error->message, "\n", -1);
    for (char **line = lines; *line; line++)
        log_error("%s", *line);
    return error->domain == ENTENTE_ERROR ? error->code : ENTENTE_FAILED;
}

static bool serve(struct server *server, const struct daemon_options *options, GError **error)
{
    malloc_trim(0); /* reading the tables took more than keeping them does */
    sd_notify(0, "READY=1");
    /* A parent that died before we asked for its death signal sends none. */
    if (!announce(options, "READY") && options->die_with_parent)
        return true;
    log_info("ready");
    bool clean = server_run(server, error);
    sd_notify(0, "STOPPING=1");
    log_info("stopping");
    return clean;
}

int daemon_main(const struct daemon *daemon, int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
    struct daemon_options options = daemon_options_parse(daemon, argc, argv);
    g_autofree char *title = peer_title(options.role, options.name);
    log_configure(title, options.log_level, options.log_json);
    prepare_process(&options);

    g_autoptr(GError) error = NULL;
    struct server *server = server_new(&options, daemon->node, daemon->settings, &error);
    if (!server) {
        announce(&options, error->message);
        return fail(error);
    }
    bool clean = serve(server, &options, &error);
    server_free(server);
    return clean ? ENTENTE_DONE : fail(error);
}
