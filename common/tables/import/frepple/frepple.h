/* A scenario from frePPLe's data: a JSON fixture, or a workbook with a sheet for each table. */
#pragma once

#include "common/tables/scenario.h"

/* Something in the file that the scenario does not say as frePPLe does. The texts are interned. */
struct omission {
    const char *what;   /* "closed sales orders", "operation.posttime" */
    const char *effect; /* "left out" */
    unsigned count;     /* of the file's rows */
};

/* A checked scenario, or NULL after adding errors. `today` is the wall-clock time to plan from if
 * the file names none. `omissions` is an array of struct omission, which gets each kind once. */
struct scenario *import_frepple(const char *name, GBytes *bytes, int64_t today, GArray *omissions,
                                struct problems *problems);
