/* The changes to the owners' rows that were decided here, and that the ERP has yet to show. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* Adds the inquiry's own to `state`. Ends those that it shows to be entered, and those whose cells
 * it sets otherwise. */
void decisions_update(const struct inquiry *inquiry, Entente__StoredState *state);
