/* A short way to write frePPLe's fixtures. */
#pragma once

#include <glib.h>

/* JSON from lines such as "operation|name=Saw|duration=60": a table, and its fields. */
GBytes *frepple_from_lines(const char *lines);
