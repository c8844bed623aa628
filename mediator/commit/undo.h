/* Taking back an event or an acceptance. That is an event like any other, whose changes are the
 * inverse ones, and which puts the plan, the settings and the clock back as they were. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* After admission, asks the owners for those changes; after their notices, restores the plan. */
extern const struct phase recall_phase, restore_phase;

/* Inside the transaction that makes `after` the state: keeps what it takes to undo the inquiry. */
void undo_write(const struct inquiry *inquiry, const Entente__StoredState *after);

/* Counts the inquiry among the steps of `state`, or takes the one that it undoes back out. */
void undo_update(const struct inquiry *inquiry, Entente__StoredState *state);
