/* What the readers of instances share: a file of numbers, taken one by one. Each function that
 * returns false for a fault has added an error with its line. */
#pragma once

#include "common/tables/import/import.h"

struct import {
    const char *at;
    struct place place;
    struct problems *problems;
    struct scenario *scenario;
    int factories;
};

/* Moves past spaces and comments, and says whether the line has ended. */
bool at_line_end(struct import *import);
/* Likewise past blank lines, and says whether the file has. */
bool at_file_end(struct import *import);
void next_line(struct import *import);
/* Past the line or two of description that collections put first. */
void skip_description(struct import *import);

/* A whole number from this line; or, with take_next, from a later one. `what` is such as "a
 * duration". */
bool take(struct import *import, const char *what, int64_t least, int64_t most, int64_t *value);
bool take_next(struct import *import, const char *what, int64_t least, int64_t most,
               int64_t *value);

/* Adds an error at the present line, and returns false. */
bool import_fail(struct import *import, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Order O`number`, of product P`number`. */
struct row *import_order(struct import *import, int64_t number);

/* Narrows `text`, at whose start the import stands, to one instance. `wanted` may be NULL if the
 * file has no more. */
bool choose_instance(struct import *import, char *text, const char *wanted);

bool take_shop(struct import *import, enum instance_format format);
bool take_psplib(struct import *import);
bool take_patterson(struct import *import);
