/* The committed plan as a flat list, alone or with a proposal's differences worked in. */
#pragma once

#include "common/model/message.h"

struct planned {
    const char *order, *resource;
    int64_t step, start, end;
    const Entente__Booking *committed; /* NULL if it has no commitment */
    bool changed; /* the proposal gives it another resource, start, end or role */
    Entente__Assignment *const *with;
    size_t with_count;
};

/* An array of struct planned that the arena owns, and which borrows from both messages. `proposal`
 * may be NULL. */
GArray *plan_compose(Arena *arena, const Entente__Plan *plan, const Entente__Proposal *proposal);
