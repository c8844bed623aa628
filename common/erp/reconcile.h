/* The rules by which an export is taken. An ERP lags: it knows less of the floor than the plan
 * does, and nothing yet of what has been decided here. */
#pragma once

#include "common/model/rows.h"

struct reconciliation {
    Arena *arena;
    struct scenario *present; /* with its orders and plan, at the export's time; it is spoiled */
    const struct scenario *export;
    unsigned tables; /* that the export has */
    const Entente__Decisions *decisions;
    bool with_plan; /* its plan replaces the committed one */
    const char *path;
    struct problems *problems;

    GPtrArray *events;       /* the differences, from which each rule takes some out */
    Entente__Submit *submit; /* gets the lots, the warnings and the decisions that are entered */
};

/* Sets `events`, which the arena owns, and fills in the Submit. False after adding errors. */
bool reconcile(struct reconciliation *r);
