/* The command line that `backup` and `restore` share: FOLDER, --state and --json. */
#pragma once

#include <stdbool.h>

struct transfer {
    const char *folder, *state;
    bool json;
};

struct transfer transfer_parse(int argc, char **argv, const char *doc);
