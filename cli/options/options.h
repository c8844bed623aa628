/* The option groups that commands share, as argp children, and checked option values. */
#pragma once

#include <argp.h>
#include <stdbool.h>
#include <stdint.h>

/* --json. Its input is a bool. */
extern const struct argp json_argp;

/* --state, or else ENTENTE_STATE; a command line with neither is refused. Its input is a
 * const char *. */
extern const struct argp state_argp;

/* Each of these ends the program with a usage error that names `option` if `text` will not do. */
int64_t option_integer(const struct argp_state *parser, const char *option, const char *text,
                       int64_t least, int64_t most);
double option_seconds(const struct argp_state *parser, const char *option, const char *text);

/* The state folder that the environment names, or null. */
const char *option_default_state(void);
