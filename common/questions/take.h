/* Taking a quoted order: it is entered, the quoted plan is committed, and the date is a promise. */
#pragma once

#include "common/questions/quote.h"

struct taking {
    int64_t date;                     /* of one of the offers; CG_NEVER for the promise */
    const char *order;                /* NULL for the first of Q1, Q2 and so on that is free */
    const char *customer, *late_cost; /* as typed, or NULL */
};

/* The `Taken` of console/openapi.yaml. */
json_t *quote_take(struct client *client, const Quote *quote, const struct taking *taking,
                   GError **error);
