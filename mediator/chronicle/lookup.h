/* Searching the history. */
#pragma once

#include "mediator/state/state.h"

/* The reply. One request reads a bounded stretch, so that the loop is not held up. */
void *history_look_up(const struct mediator *mediator, Arena *arena,
                      const Entente__GetHistory *request);
