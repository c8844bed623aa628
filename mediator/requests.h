/* What each peer may ask of the mediator, and what is done about it. */
#pragma once

#include "mediator/state/state.h"

/* Takes the arena, which holds the envelope. */
void request_serve(struct mediator *mediator, Arena *arena, const struct peer *peer,
                   const Entente__Envelope *envelope);
