/* What a mediation has to say about the floor, whatever its search finds. */
#pragma once

#include "mediator/graph/dossier.h"

/* Adds the work that has been reopened, and the warnings. */
void notes_add(const struct dossier *dossier, Entente__Mediation *mediation);

/* The arena has the message, and the names are lent. */
Entente__Placement *placement_of_booking(Arena *arena, const struct booking *booking);
