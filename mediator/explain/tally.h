/* What a schedule gives up: its breaches, added up by kind, owner and subject. */
#pragma once

#include "mediator/graph/augmented.h"

struct entry {
    struct origin origin;
    struct cg_net_breach first; /* the earliest of them */
    int64_t amount;
    cg_price price;
    int count;
};

struct tally {
    GPtrArray *entries; /* in the order of their constraints */
    GHashTable *set;
    cg_price total;
    unsigned broken; /* activities that break a hard constraint, and bookings that must go */
};

/* The arena owns it. Restrictions play no part. */
struct tally *tally_new(Arena *arena, const struct augmented *graph,
                        const struct cg_net_schedule *schedule);

/* Of the committed plan, with only the lateness that has been agreed. */
struct tally *tally_of_commitments(Arena *arena, const struct augmented *graph);

/* An entry that has grown from the committed plan's. */
struct concession {
    const struct entry *entry;
    int64_t amount; /* these two are the increase */
    cg_price price;
    int agreed_count;
};

/* Of struct concession, dearest first. A gain elsewhere does not offset one. */
GArray *tally_concessions(Arena *arena, const struct tally *tally, const struct tally *committed);

/* Tells `visit` of each booking of the region that must go, or that has roles which it must lose.
 */
void each_surplus_booking(const struct augmented *graph,
                          void (*visit)(void *context, const struct booking *booking),
                          void *context);
