/* What the commands that deal with a set of agents have in common: their options, the connection,
 * and the way from an error to an exit status. */
#pragma once

#include "cli/show/narrator.h"
#include "common/client/requests.h"

struct session {
    /* From the command line. */
    bool json;
    struct target target;
    Entente__SearchOptions search;
    char **words; /* the arguments that are not options, ended by NULL */

    Arena *arena;
    struct terminal terminal;
    struct client *client; /* NULL until it connects; the session frees it */
    struct narrator narrator;
};

enum session_place {
    SESSION_ANYWHERE, /* --state or --connect */
    SESSION_LOCAL,    /* --state */
    SESSION_OWN_SET,  /* neither */
};

struct session_spec {
    const char *usage, *doc; /* as argp's args_doc and doc */
    int least_words, most_words;
    enum session_place place;
    bool searches;          /* it takes --time-limit and the like */
    const struct argp *own; /* its own options, whose input is `self`; or NULL */
    bool (*run)(struct session *session, void *self, GError **error);
};

int session_main(const struct session_spec *spec, void *self, int argc, char **argv);

/* Connects to the target, and waits until the set is ready. */
const Entente__Status *session_connect(struct session *session, GError **error);

/* From now on, and unless the output is JSON, prints the dialogue and the search's progress. */
bool session_narrate(struct session *session, GError **error);

/* Sets an error of bad usage or input, and returns false. */
bool refuse_input(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Reads the value of an option such as --at. */
bool read_time(const struct settings *settings, const char *option, const char *text, int64_t *time,
               GError **error);
