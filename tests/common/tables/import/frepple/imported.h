/* Imports for the tests, at midnight on Monday 4 January 2027. */
#pragma once

#include "tests/support/fixture.h"

#define TODAY "parameter|name=currentdate|value=2027-01-04 00:00:00\n"

struct imported {
    struct scenario *scenario; /* NULL if it was refused */
    const char *state;         /* as state_of gives it */
    const char *omissions;     /* "2 closed sales orders: left out", on a line each */
    const char *problems;
};

/* Kept until the next import. An import that succeeds must also be written and load again. */
struct imported import_bytes(GBytes *bytes);
struct imported import_lines(const char *lines);

/* Fails the test if the import does. */
struct imported import_sound(const char *lines);
