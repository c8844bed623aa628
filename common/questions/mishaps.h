/* What a stress test tries. */
#pragma once

#include "common/questions/trial.h"

enum mishap_kind {
    MISHAP_OUTAGE,  /* a resource is down */
    MISHAP_ABSENCE, /* one that only fills roles is away */
    MISHAP_LOSS,    /* half of a pool is */
    MISHAP_DELAY,   /* a supply is late */
    MISHAP_PART,    /* an order that makes a part is */
};

struct mishap {
    enum mishap_kind kind;
    const char *subject;
    int64_t from;   /* when the resource is next at work, or the supply or part is due */
    int64_t amount; /* the units lost */
    const Entente__Booking *held_up; /* of a part: its next step, or its last if all have begun */
};

/* Of struct mishap, in the trial's arena; or NULL. `horizon` is when the work that is left ends. */
GArray *mishaps_list(struct trial *trial, int64_t *horizon, GError **error);

Entente__Submit *mishap_question(struct trial *trial, const struct mishap *mishap,
                                 int64_t duration);

const char *mishap_kind_name(enum mishap_kind kind);
