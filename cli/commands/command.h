/* A subcommand of `entente`. Each file GROUP/NAME.c defines one, as command_NAME. */
#pragma once

/* The headings of `entente --help`, in their order. */
enum command_group {
    COMMANDS_MEDIATE,
    COMMANDS_FLOOR,
    COMMANDS_ASK,
    COMMANDS_FILES,
    COMMANDS_OPERATE,
    COMMANDS_THESIS,
    COMMAND_GROUPS
};

struct command {
    const char *name;
    enum command_group group;
    const char *summary;
    /* argv[0] is "entente NAME", ready for argp. Returns the exit status. */
    int (*run)(int argc, char **argv);
};
