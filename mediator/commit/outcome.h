/* What committing an inquiry does to the mediator's own state, and what it has to say about it. */
#pragma once

#include "mediator/inquiry/inquiry.h"
#include "mediator/state/mediation.h"

struct outcome {
    Entente__StoredState *state;
    bool ends_mediation;
    bool quiet; /* a live clock has moved on, and that is no news */
    enum mediation_event ending;
    const Entente__Proposal *accepted;
    GPtrArray *receipts; /* by task */
    GPtrArray *entries;  /* for the history */
};

struct outcome outcome_of(struct inquiry *inquiry);
