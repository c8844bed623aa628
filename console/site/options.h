/* The console's command line. */
#pragma once

#include "common/base/log.h"
#include "common/client/target.h"

struct console_options {
    struct target target;
    const char *listen; /* an IP address */
    unsigned port;      /* 0 for any that is free */
    GPtrArray *hosts;   /* further names by which it may be reached */
    const char *token_file;
    const char *accounts_file;            /* NULL if there are to be no accounts */
    const char *webhook, *webhook_secret; /* both NULL, or an address and a file */
    enum log_level log_level;
    bool json, log_json, die_with_parent;
    int ready_fd; /* or -1 */
};

/* Exits on --help, --version or bad usage. The caller frees `hosts`. */
struct console_options console_options_parse(int argc, char **argv);
