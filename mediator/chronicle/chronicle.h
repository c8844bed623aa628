/* How the plan has changed from version to version: each acceptance, where work stood before it
 * was moved, and the dates that customers could expect. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* Inside the inquiry's transaction. `state` is what that stores. */
void chronicle_write(const struct inquiry *inquiry, const Entente__StoredState *state);

/* The reply. */
void *chronicle_get(const struct mediator *mediator, Arena *arena,
                    const Entente__GetChronicle *request);

/* Adds to the entry of an acceptance what it costs, and whose work it changes. */
void chronicle_describe(const struct inquiry *inquiry, Entente__Entry *entry);
