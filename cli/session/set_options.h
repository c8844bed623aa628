/* The options that a set runs with, kept in its state folder from one start to the next. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define FOR_SUPERVISOR "supervisor"
#define FOR_MEDIATOR "mediator"

/* Options are a key file, with a group for each program. A NULL value is a flag. */
void set_options_put(GKeyFile *options, const char *program, const char *name, const char *value);
bool set_options_empty(GKeyFile *options);

/* Adds those that were kept, unless `options` has them. */
bool set_options_recall(GKeyFile *options, const char *state, GError **error);
bool set_options_keep(GKeyFile *options, const char *state, GError **error);

/* As entente-supervisor takes them. */
GStrv set_options_arguments(GKeyFile *options);
