/* The secret that admits a browser or a program to the console. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The token in a file, which is made if it is missing. With no file, one for this run alone. */
char *token_load(const char *path, GError **error);

/* In a time that says nothing of how nearly they match. `offered` may be NULL. */
bool token_matches(const char *token, const char *offered);
