/* Netting what is wanted against all that is in stock, on order or being made, level by level, and
 * what the sources could do about the rest. */
#pragma once

#include "common/kinds/resources/stock.h"

/* A new work order or purchase that is on offer. */
struct sourcing {
    const char *name; /* of the row that it would create */
    const struct row *source;
    int64_t quantity;
    bool first_choice; /* it is of its material's first source, as is all that it is for */
    struct job *job;   /* NULL for a purchase */
    /* If not CG_NEVER, the time of a count of 0 that keeps the material's past closed. */
    cg_time count_at;
};

/* Opens the stocks that making the open ones could draw on. Before the moves from outside. */
void netting_open_levels(struct stocks *stocks);

/* Once the stocks are counted: fills in their `offers`, and adds what those would draw to the
 * levels below. `orders` has the names that a work order may not take. */
void netting_offer(struct compiler *c, struct stocks *stocks, const struct name_set *orders);
