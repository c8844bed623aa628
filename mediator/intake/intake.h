/* The phases that take a request in: what it says, whose rows it changes, and what that breaks. */
#pragma once

#include "mediator/inquiry/inquiry.h"

extern const struct phase admit_phase, route_phase, fetch_phase, transfer_phase, notice_phase,
    replan_phase, adopt_phase;

/* The changes of a Submit, with a name for each new outage that has none. */
Entente__Row **intent_name_outages(struct inquiry *inquiry, const Entente__Submit *submit);

/* Adds an error for each event that means to change a resource, an outage or overtime that is not
 * there, since routing it would take it for a new one. */
void intent_check_listed(const struct inquiry *inquiry, struct problems *problems);
