/* Makes a lot of an order: what `split` and `rework` have in common. */
#pragma once

#include "cli/session/disruption.h"

struct lot_wish {
    struct disruption disruption;
    const char *name, *due; /* as typed; or NULL */
};

/* --as, --due and disruption_argp. Its input is a struct lot_wish. */
extern const struct argp lot_argp;

/* Fills in the rest of the lot, sends it and prints the mediation. */
bool lot_report(struct session *session, const struct lot_wish *wish, Entente__Lot *lot,
                const char *quantity, GError **error);
